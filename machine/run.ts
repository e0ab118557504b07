/** From a program's text or tree to its result: check it, then run it. */
import type { Program } from "../semantics/compile.ts";
import { required } from "../semantics/diagnostics.ts";
import type { SourceText } from "../semantics/source.ts";
import type { ModelName } from "./aliasing/model.ts";
import { compareModels } from "./driver/both-models.ts";
import { type Checked, checkSource, resultOfFailure } from "./driver/check.ts";
import { errorsNeverRun, hasEmptyMain, uncalledFunctions } from "./driver/coverage.ts";
import { execute } from "./driver/execute.ts";
import type { Entry } from "./driver/start.ts";
import { runTests } from "./driver/test-harness.ts";
import type { Prevented, RunOptions, RunResult } from "./result.ts";
import { isUndecided } from "./search/severity.ts";

export {
  checkAst,
  type Checked,
  checkSource,
  DEFAULT_EDITION,
  isStackOverflow,
} from "./driver/check.ts";

const MODELS: readonly ModelName[] = ["stacked", "tree"];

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
  return {
    ...result,
    verdict,
    stdout,
    diagnostics: [...result.diagnostics, ...diagnostics],
    ...rest,
  };
}

/** Unlike a generated program's, this result also says what was not looked at. */
export function resultOf(checked: Checked, options: RunOptions): RunResult {
  const { accepted, program } = checked;
  const result = runChecked(checked, options);
  return {
    ...result,
    ...(program && accepted && !options.checkOnly && coverageOf(program)),
    ...(program?.testsLeftOut && { testsLeftOut: true }),
  };
}

export function runSource(text: string, options: RunOptions = {}): RunResult {
  return resultOf(checkSource(text, options), options);
}
