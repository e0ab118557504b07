/** Runs generated programs. A fault of borrowlab's own is a result here, so that it can be shrunk. */
import type { RunOptions, RunResult } from "../machine/result.ts";
import { checkAst, type Checked, runChecked, runSource } from "../machine/run.ts";
import type { Crate } from "../semantics/names/def.ts";
import type { SourceText } from "../semantics/source.ts";
import type { Staged } from "../semantics/staged.ts";
import type { SourceFile } from "../semantics/syntax/ast.ts";
import type { Trial } from "./campaign/subject.ts";
import { errorCodes } from "./describe.ts";
import { type GeneratedFile, withoutHelpers } from "./helper-crate.ts";

/** Far more than a generated program needs, and little enough to waste on an endless loop. */
export const CAMPAIGN_STEPS = 40_000;

const CRASH = "borrowlab failed on it";

function crashed(error: unknown): RunResult {
  const message = error instanceof Error ? error.message : String(error);
  return { verdict: "unsupported", stdout: "", diagnostics: [], reason: `${CRASH}: ${message}` };
}

export function isCrash({ reason }: RunResult): boolean {
  return reason?.startsWith(CRASH) ?? false;
}

export function* check(
  file: GeneratedFile,
  options: RunOptions,
  source?: SourceText,
): Staged<Checked> {
  try {
    const { own, base } = withoutHelpers(file, options);
    return yield* checkAst(own, options, source, base);
  } catch (error) {
    return { accepted: false, result: crashed(error) };
  }
}

/** Checks a program that builds on a crate which was checked before. */
export function* checkOn(base: Crate, file: SourceFile, options: RunOptions): Staged<Checked> {
  try {
    return yield* checkAst(file, options, undefined, base);
  } catch (error) {
    return { accepted: false, result: crashed(error) };
  }
}

export function* run(checked: Checked, options: RunOptions): Staged<RunResult> {
  yield;
  try {
    return runChecked(checked, options);
  } catch (error) {
    return crashed(error);
  }
}

export function* checkAndRun(file: GeneratedFile, options: RunOptions): Staged<RunResult> {
  return yield* run(yield* check(file, options), options);
}

export function runText(source: string, options: RunOptions): RunResult {
  try {
    return runSource(source, options);
  } catch (error) {
    return crashed(error);
  }
}

export function isUndecided({ verdict }: RunResult): boolean {
  return verdict === "unsupported" || verdict === "limit";
}

/** The trial of a case, if one of its runs has no verdict. */
export function undecidedTrial(runs: readonly RunResult[]): Trial | undefined {
  const open = runs.find(isCrash) ?? runs.find(isUndecided);
  if (!open) return undefined;
  const detail = open.reason?.replace(/ \(line \d+\)$/, "");
  return { status: isCrash(open) ? "suspect" : "undecided", detail, accepted: false, runs };
}

/** What a program prints before its undefined behaviour is no behaviour to compare. */
export function behaveAlike(left: RunResult, right: RunResult): boolean {
  if (left.verdict !== right.verdict) return false;
  if (left.verdict === "rejected" || left.verdict === "ub") return true;
  return (left.exitCode ?? 0) === (right.exitCode ?? 0) && outputsOf(left) === outputsOf(right);
}

/** For two spellings of one program, which must also be rejected for the same reasons. */
export function agree(left: RunResult, right: RunResult): boolean {
  return behaveAlike(left, right) && errorCodes(left).join() === errorCodes(right).join();
}

function outputsOf(result: RunResult): string {
  const outcomes = (result.outcomes ?? [result]).map(
    ({ verdict, stdout }) => `${verdict} ${stdout}`,
  );
  return JSON.stringify(outcomes.sort());
}
