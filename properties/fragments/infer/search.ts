/**
 * Finds stand-ins with which a fragment type-checks. Each round checks the sketch with the real
 * checker and adds what that shows. Only when nothing is shown is a type guessed, and a guess that
 * leads to a type error is taken back.
 */
import { FatalError, LimitExceeded, Unsupported } from "../../../semantics/diagnostics.ts";
import { allDefs } from "../../../semantics/names/crate.ts";
import type * as ast from "../../../semantics/syntax/ast.ts";
import { withScratchTerms } from "../../../semantics/types/intern.ts";
import { TermTable } from "../../../semantics/types/term-table.ts";
import { withWorkLimit } from "../../../semantics/work.ts";
import type { Earlier } from "../earlier.ts";
import { isAboutOwnership } from "../judge.ts";
import { assume, type Sketch, STAND_IN } from "../sketch.ts";
import { stdNames, stdTraitsWith } from "../std-names.ts";
import { Draft, type Language, sameSpan } from "./draft.ts";
import { type AllClues, gatherClues, guesses } from "./guess.ts";
import { fillHoles } from "./holes.ts";
import { addImpls, mend } from "./mend.ts";
import { supplyNames, withImport } from "./names.ts";
import { Survey } from "./survey.ts";

const MOST_ROUNDS = 120;

/** The sketches to go on with, or `settled` if there is nothing more to add. */
type Next = Iterable<Sketch> | "settled";

function surveyBodies(draft: Draft): Next {
  const { sketch } = draft;
  const clues: AllClues = new Map();
  const imports: string[] = [];
  let [learnt, failed] = [false, false];
  for (const def of allDefs(draft.crate)) {
    const body = def.kind === "fn" ? (def.node as ast.FnItem).body : undefined;
    if (!body || draft.textAt(body.span) === `{ ${STAND_IN}() }`) continue;
    withScratchTerms(new TermTable(), () => {
      const cx = new Survey(def, sketch);
      // What an earlier body decided in this round, this one has not seen.
      if ([...cx.holes.keys()].some((id) => sketch.holes[id]!.type !== undefined)) return;
      const filled = fillHoles(sketch, cx);
      const errors = cx.errors.filter((error) => !isAboutOwnership(error));
      const mendable = errors.filter(({ code }) => !filled || code !== "E0308");
      const mended = mendable.filter((error) => mend(draft, cx, error));
      learnt = addImpls(sketch, cx) || learnt || filled || mended.length > 0;
      failed ||= errors.length > 0;
      for (const { span } of errors.filter(({ code }) => code === "E0599")) {
        const call = draft
          .all("methodCall")
          .find(({ method }) => sameSpan(method.ident.span, span));
        imports.push(...stdTraitsWith(call?.method.ident.name ?? draft.textAt(span)));
      }
      if (!learnt && !failed) gatherClues(draft, cx, clues);
    });
  }
  if (learnt) return [sketch];
  const isNew = (path: string): boolean =>
    !sketch.imports.some((known) => known.split("::").at(-1) === path.split("::").at(-1));
  if (imports.length > 0)
    return [...new Set(imports)].filter(isNew).map((path) => withImport(sketch, path));
  if (sketch.holes.every(({ type }) => type !== undefined)) return "settled";
  return failed ? [] : guesses(sketch, clues);
}

/** The name of a module that is not in scope, which the checker takes for another crate's. */
export function unknownCrate(reason: string | undefined): string | undefined {
  return /^the crate `(\w+)`/.exec(reason ?? "")?.[1];
}

function addLogger(sketch: Sketch, name: string): boolean {
  const text = `macro_rules! ${name} { ($($words:tt)*) => { eprintln!($($words)*) } }`;
  if (!/^(trace|debug|info|warn|error|log)$/.test(name) || sketch.macros.includes(text))
    return false;
  sketch.macros.push(text);
  assume(sketch, `\`${name}!\` formats its arguments as \`eprintln!\` does.`);
  return true;
}

function missingMacro(message: string): string | undefined {
  return /^cannot find macro `(\w+)`/.exec(message)?.[1];
}

function supplyMacro(sketch: Sketch, name: string, earlier: Earlier): Sketch[] {
  return earlier.addItems(sketch, name) || addLogger(sketch, name) ? [sketch] : [];
}

function round(sketch: Sketch, language: Language, earlier: Earlier): Next {
  try {
    return withWorkLimit(() => {
      const draft = new Draft(sketch, language);
      const macros = draft.crate.diagnostics.flatMap(({ message }) => missingMacro(message) ?? []);
      if (macros[0]) return supplyMacro(sketch, macros[0], earlier);
      return supplyNames(draft, earlier) ?? surveyBodies(draft);
    });
  } catch (error) {
    if (error instanceof FatalError || error instanceof LimitExceeded) return [];
    if (!(error instanceof Unsupported)) throw error;
    const name = unknownCrate(error.message);
    if (!name) return [];
    if (earlier.addItems(sketch, name)) return [sketch];
    return stdNames(name, sketch.text)
      .filter(({ kind, path }) => kind === "mod" && !sketch.imports.includes(path))
      .map(({ path }) => withImport(sketch, path));
  }
}

/** Sketches without an open hole, the likeliest first. */
export function* settledSketches(
  start: Sketch,
  language: Language,
  earlier: Earlier,
): Generator<Sketch> {
  let rounds = 0;
  function* from(sketch: Sketch): Generator<Sketch> {
    if (rounds++ >= MOST_ROUNDS) return;
    const next = round(sketch, language, earlier);
    if (next === "settled") yield sketch;
    else for (const one of next) yield* from(one);
  }
  yield* from(start);
}
