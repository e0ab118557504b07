/** Runs the phases on one program, in rustc's order: an error stops only the body that it is in. */
import { borrowCheck } from "./borrowck/borrowck.ts";
import { checkBody } from "./checks/checks.ts";
import { evaluateConstants } from "./checks/required-constants.ts";
import type { Diagnostic } from "./diagnostics.ts";
import { checkItems } from "./item-checks/check.ts";
import { applyLintLevels, deniesWarnings, lintBody, lintItems } from "./lints/lints.ts";
import { requireSilence } from "./lints/silence/silence.ts";
import { lintTextDirection } from "./lints/text-direction.ts";
import { builtMirOf } from "./mir/queries.ts";
import { allDefs, buildCrate, mainOf } from "./names/crate.ts";
import type { Crate, Def } from "./names/def.ts";
import { checkTypePrivacy } from "./names/type-privacy.ts";
import type { SourceText } from "./source.ts";
import type { Staged } from "./staged.ts";
import type * as ast from "./syntax/ast.ts";
import { type Expanded, expandFile } from "./syntax/expand/expand.ts";
import { thirOf } from "./typeck/typeck.ts";
import type { ConstEvaluator } from "./types/const-value.ts";
import { releaseScratchTerms } from "./types/intern.ts";
import type { Variant } from "./variants/variant.ts";
import { withWorkLimit } from "./work.ts";

export interface CompileOptions {
  readonly edition: ast.Edition;
  readonly variants: readonly Variant[];
  /** Ownership errors to report as warnings. */
  readonly allow: readonly string[];
  readonly evaluate: ConstEvaluator;
  /** Empty for a generated program. */
  readonly source: SourceText;
  /** Whether to look for what can only be a warning. */
  readonly warnings: boolean;
  readonly base?: Crate;
  /** As `rustc --test` does. */
  readonly test?: boolean;
}

export interface Program {
  readonly crate: Crate;
  readonly main: Def | undefined;
  /** It has items that only `rustc --test` would keep. */
  readonly testsLeftOut: boolean;
  readonly uses: Expanded["uses"];
  readonly diagnostics: readonly Diagnostic[];
  readonly accepted: boolean;
  /** Its errors, if it has any, are all the borrow checker's. */
  readonly runnable: boolean;
  readonly source: SourceText;
}

const isError = (diagnostic: Diagnostic): boolean => diagnostic.level === "error";

function hasBody({ kind, node }: Def): boolean {
  if (kind === "fn") return "body" in node && node.body !== undefined;
  if (kind === "const" || kind === "static") return "value" in node && node.value !== undefined;
  return kind === "anonConst";
}

function allowed(diagnostic: Diagnostic): Diagnostic {
  const notes = [...(diagnostic.notes ?? []), `rustc rejects this; ${diagnostic.code} is allowed`];
  return { ...diagnostic, level: "warning", notes };
}

/** Whether the body has MIR to borrow-check. Its errors go to the crate. */
function checkAndLower(def: Def): boolean {
  const typed = thirOf(def);
  if (typed) def.crate.diagnostics.push(...checkBody(typed));
  return builtMirOf(def) !== undefined;
}

function checkOwnership(def: Def, allow: readonly string[]): Diagnostic[] {
  const ownership = borrowCheck(def, allow);
  for (const variant of def.crate.variants) {
    const extra = variant.checkTyped?.(thirOf(def)!) ?? [];
    const reported = new Set(ownership.filter(isError).map(({ span }) => span));
    ownership.push(...extra.filter(({ span }) => !reported.has(span)));
  }
  return ownership.map((diagnostic) =>
    diagnostic.code && allow.includes(diagnostic.code) ? allowed(diagnostic) : diagnostic,
  );
}

function findMain(crate: Crate, file: ast.SourceFile): Def | undefined {
  const main = mainOf(crate);
  if (!main && !crate.isTest) {
    const last = file.items.at(-1)?.span ?? crate.root.span;
    const span = { ...last, lo: last.hi };
    const message = "`main` function not found";
    crate.diagnostics.push({ level: "error", code: "E0601", message, span });
  }
  return main;
}

/** Throws `FatalError`, `Unsupported` or `LimitExceeded`. */
export function* compile(file: ast.SourceFile, options: CompileOptions): Staged<Program> {
  const phases = compileInPhases(file, options);
  for (;;) {
    const step = withWorkLimit(() => phases.next());
    if (step.done) return step.value;
    yield;
  }
}

function* compileInPhases(file: ast.SourceFile, options: CompileOptions): Staged<Program> {
  releaseScratchTerms();
  const { edition, variants, evaluate, source, test } = options;
  const expanded = expandFile(file, { edition, variants, source, test });
  yield;
  const crate = buildCrate(expanded.file, {
    edition,
    variants,
    evaluate,
    diagnostics: expanded.diagnostics,
    base: options.base,
    test,
  });
  yield;
  const goesOn = checkItems(crate);
  const main = findMain(crate, file);
  yield;
  const bodies = goesOn ? allDefs(crate).filter(hasBody) : [];
  for (const def of bodies) thirOf(def);
  yield;
  const lowered = bodies.filter(checkAndLower);
  yield;

  const ownership: Diagnostic[] = [];
  const sound: Def[] = [];
  for (const def of lowered) {
    const found = checkOwnership(def, options.allow);
    ownership.push(...found);
    if (!found.some(isError)) sound.push(def);
  }
  yield;
  const runnable = !crate.diagnostics.some(isError);
  const lints = sound.flatMap((def) => lintBody(def, options.warnings));
  lints.push(...lintTextDirection(source));
  if (runnable && !ownership.some(isError)) {
    crate.diagnostics.push(...evaluateConstants(sound));
    for (const def of sound) checkTypePrivacy(thirOf(def)!);
    lints.push(...lintItems(crate));
  }

  const diagnostics = applyLintLevels(crate, [...crate.diagnostics, ...ownership, ...lints]);
  const accepted = !diagnostics.some(isError);
  if (accepted && deniesWarnings(crate)) requireSilence(crate, file, source);
  return {
    crate,
    main,
    testsLeftOut: expanded.testsLeftOut,
    uses: expanded.uses,
    diagnostics,
    accepted,
    runnable: !crate.diagnostics.some(isError),
    source,
  };
}
