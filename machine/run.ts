/** From a program's text or tree to its result: check it, then run it. */
import { compile, type Program } from "../semantics/compile.ts";
import {
  type Diagnostic,
  FatalError,
  LimitExceeded,
  required,
  Unsupported,
} from "../semantics/diagnostics.ts";
import { LIMITS } from "../semantics/limits.ts";
import type { Crate } from "../semantics/names/def.ts";
import { cleanPaste } from "../semantics/paste.ts";
import { SourceText } from "../semantics/source.ts";
import { USER_FILE } from "../semantics/span.ts";
import { finish, type Staged } from "../semantics/staged.ts";
import type * as ast from "../semantics/syntax/ast.ts";
import { type ParsedProgram, parseProgram } from "../semantics/syntax/parse.ts";
import { variantsNamed } from "../semantics/variants/registry.ts";
import type { ModelName } from "./aliasing/model.ts";
import { compareModels } from "./driver/both-models.ts";
import { constEvaluator } from "./driver/const-eval.ts";
import { errorsNeverRun, hasEmptyMain, uncalledFunctions } from "./driver/coverage.ts";
import { execute } from "./driver/execute.ts";
import { reportDiagnostics } from "./driver/report-diagnostic.ts";
import { engineFor, type Entry } from "./driver/start.ts";
import { runTests } from "./driver/test-harness.ts";
import type { Prevented, RunOptions, RunResult } from "./result.ts";
import { isUndecided } from "./search/severity.ts";

export const DEFAULT_EDITION = 2024;

/** A program after checking. `result` is final unless the program is accepted. */
export interface Checked {
  readonly accepted: boolean;
  readonly result: RunResult;
  readonly program?: Program;
  /** The tree before expansion. */
  readonly file?: ast.SourceFile;
}

const NO_SOURCE = new SourceText("");
const MODELS: readonly ModelName[] = ["stacked", "tree"];

export function isStackOverflow(error: unknown): boolean {
  return error instanceof Error && /call stack|too much recursion/i.test(error.message);
}

/** The result for an exception that the program caused. Any other is a bug, and is rethrown. */
function resultOfFailure(error: unknown, source: SourceText): RunResult {
  if (error instanceof FatalError) {
    const diagnostics = reportDiagnostics([error.diagnostic], source, false);
    return { verdict: "rejected", stdout: "", diagnostics };
  }
  if (error instanceof Unsupported || error instanceof LimitExceeded) {
    const placed = error.span?.file === USER_FILE && source !== NO_SOURCE;
    const place = placed && error.span ? ` (line ${source.line(error.span.lo)})` : "";
    const verdict = error instanceof Unsupported ? "unsupported" : "limit";
    return { verdict, stdout: "", diagnostics: [], reason: error.message + place };
  }
  if (!isStackOverflow(error)) throw error;
  const reason = "the nesting of expressions or types is over the limit of the checker's stack";
  return { verdict: "limit", stdout: "", diagnostics: [], reason };
}

interface Setting {
  readonly warnings: boolean;
  /** What was found in the text already. */
  readonly found: readonly Diagnostic[];
  readonly base?: Crate;
}

function* check(
  read: () => { file: ast.SourceFile; test?: boolean },
  source: SourceText,
  options: RunOptions,
  { warnings, found, base }: Setting,
): Staged<Checked> {
  try {
    const { file, test } = read();
    const program = yield* compile(file, {
      edition: options.edition ?? DEFAULT_EDITION,
      variants: variantsNamed(options.with ?? []),
      allow: options.allow ?? [],
      evaluate: constEvaluator(engineFor(options)),
      source,
      warnings,
      base,
      test,
    });
    const { accepted } = program;
    const all = [...found, ...program.diagnostics];
    const diagnostics = reportDiagnostics(all, source, options.trace === true);
    const result: RunResult = { verdict: accepted ? "ok" : "rejected", stdout: "", diagnostics };
    return { accepted, result, program, file };
  } catch (error) {
    return { accepted: false, result: resultOfFailure(error, source) };
  }
}

/**
 * For generated programs, so it looks for no warnings. `source` is the text that those of the
 * tree's nodes which have spans were parsed from.
 */
export function checkAst(
  file: ast.SourceFile,
  options: RunOptions,
  source = NO_SOURCE,
  base?: Crate,
): Staged<Checked> {
  return check(() => ({ file }), source, options, { warnings: false, found: [], base });
}

export function checkSource(pasted: string, options: RunOptions): Checked {
  const { text, warnings } = cleanPaste(pasted);
  const read = (): ParsedProgram => {
    if (text.length > LIMITS.sourceBytes) {
      throw new LimitExceeded("the file's size in bytes", LIMITS.sourceBytes);
    }
    const edition = options.edition ?? DEFAULT_EDITION;
    return parseProgram(
      text,
      { edition, variants: variantsNamed(options.with ?? []) },
      options.test,
    );
  };
  return finish(check(read, new SourceText(text), options, { warnings: true, found: warnings }));
}

function runEntry(entry: Entry, source: SourceText, options: RunOptions): RunResult {
  if (options.model === "both") {
    return compareModels(
      runEntry(entry, source, { ...options, model: "stacked" }),
      runEntry(entry, source, { ...options, model: "tree" }),
    );
  }
  try {
    return execute(entry, source, options);
  } catch (error) {
    return resultOfFailure(error, source);
  }
}

function runProgram(program: Program, options: RunOptions): RunResult {
  const { crate, accepted } = program;
  const isStandard = crate.variants.length === 0 && !options.allow?.length;
  const safe = accepted && isStandard && !crate.usesUnsafe;
  const run = (entry: Entry): RunResult => runEntry({ ...entry, safe }, program.source, options);
  if (crate.isTest) return runTests(program, options, run);
  return run({ main: required(program.main, "`main`") });
}

function coverageOf(program: Program): Partial<RunResult> {
  return {
    uncalled: uncalledFunctions(program),
    ...(hasEmptyMain(program) && { nothingRan: true }),
  };
}

/** What one aliasing model forbids and the other allows is no proof of harm. */
function lenientModel(
  program: Program,
  run: RunResult,
  options: RunOptions,
): ModelName | undefined {
  const { model = "stacked" } = options;
  if (run.verdict !== "ub" || model === "none") return undefined;
  const under = (name: ModelName): RunResult =>
    run.models?.[name] ?? runProgram(program, { ...options, model: name, trace: false });
  return MODELS.find((name) => {
    const verdict = name === model ? "ub" : under(name).verdict;
    return verdict !== "ub" && !isUndecided(verdict);
  });
}

function runAnyway(program: Program, options: RunOptions): Prevented {
  const run = { ...runProgram(program, options), ...coverageOf(program) };
  const neverRan = errorsNeverRun(program);
  const allowedBy = lenientModel(program, run, options);
  return { ...run, ...(neverRan.length > 0 && { neverRan }), ...(allowedBy && { allowedBy }) };
}

export function runChecked({ accepted, result, program }: Checked, options: RunOptions): RunResult {
  if (!program || options.checkOnly) return result;
  if (!accepted) {
    const explained = options.explain && program.runnable;
    return explained ? { ...result, prevented: runAnyway(program, options) } : result;
  }
  const { verdict, stdout, diagnostics, ...rest } = runProgram(program, options);
  return { verdict, stdout, diagnostics: [...result.diagnostics, ...diagnostics], ...rest };
}

/** Unlike a generated program's, this result also says what was not looked at. */
export function runSource(text: string, options: RunOptions = {}): RunResult {
  const checked = checkSource(text, options);
  const { accepted, program } = checked;
  const result = runChecked(checked, options);
  return {
    ...result,
    ...(program && accepted && !options.checkOnly && coverageOf(program)),
    ...(program?.testsLeftOut && { testsLeftOut: true }),
  };
}
