/** Holds borrowlab's result for a program against rustc's answer. */
import type { RunResult } from "../machine/result.ts";
import { errorCodes } from "../properties/describe.ts";
import type { CrossCheck } from "../reports/cross-check.ts";
import { type NativeRun, PANIC_STATUS, type RustcAnswer, showStatus } from "./rustc.ts";

export type Comparison = Pick<CrossCheck, "agrees" | "note">;

/** What the machine reports for an abort, and what the systems do. */
const ABORT_STATUS = 134;
const NATIVE_ABORTS: readonly NativeRun["status"][] = ["SIGABRT", 0xc0000409];
const LONGEST_QUOTE = 200;

const agrees = (note?: string): Comparison => ({ agrees: true, note });
const differs = (note: string): Comparison => ({ agrees: false, note });
const open = (note: string): Comparison => ({ agrees: null, note });

function endsAlike({ verdict, exitCode = 0 }: RunResult, { status }: NativeRun): boolean {
  if (verdict === "panic" && exitCode === ABORT_STATUS) return NATIVE_ABORTS.includes(status);
  if (typeof status === "string") return false;
  // Unix keeps only the lowest byte of a status.
  return process.platform === "win32"
    ? status >>> 0 === exitCode >>> 0
    : status === (exitCode & 0xff);
}

/** The outputs of our executions that end as the native run did. */
function outputsEndingAlike(ours: RunResult, native: NativeRun): string[] {
  const isPanic = native.status === PANIC_STATUS || NATIVE_ABORTS.includes(native.status);
  const outcomes = ours.outcomes ?? [ours];
  // Only the execution that is shown has an exit status.
  const fits = ({ verdict }: (typeof outcomes)[number]): boolean =>
    verdict === ours.verdict
      ? endsAlike(ours, native)
      : verdict === (native.status === 0 ? "ok" : isPanic ? "panic" : undefined);
  return outcomes.filter(fits).map(({ stdout }) => stdout);
}

function compareRun(ours: RunResult, native: NativeRun, isOneSchedule: boolean): Comparison {
  if (native.verdict === "timeout") return open("the native run did not finish in time");
  const outputs = outputsEndingAlike(ours, native);
  if (outputs.includes(native.stdout)) return agrees();
  const isCut = native.stdout.length > LONGEST_QUOTE;
  const quote = JSON.stringify(native.stdout.slice(0, LONGEST_QUOTE)) + (isCut ? "…" : "");
  const how = { crash: "crashes", panic: "panics", ok: "exits" }[native.verdict];
  const found =
    outputs.length > 0
      ? `the native run prints ${quote}`
      : `the native run ${how} (${showStatus(native.status)})`;
  const leftOpen = ours.unspecified?.join(" and ");
  if (leftOpen && outputs.length > 0) {
    return agrees(`the outputs were not compared, as they may depend on ${leftOpen}`);
  }
  if (leftOpen && native.verdict !== "crash")
    return open(`${found}, which may depend on ${leftOpen}`);
  const hasOtherStatuses =
    outputs.length === 0 && native.verdict === "ok" && (ours.executions ?? 1) > 1;
  if (isOneSchedule || ours.allSchedules === false || hasOtherStatuses) {
    return open(`${found}, perhaps by another schedule`);
  }
  return differs(found);
}

function compareTests(ours: RunResult, theirs: RustcAnswer, isOneSchedule: boolean): Comparison {
  const { tests = [] } = ours;
  const missing = [...theirs.tests!.keys()].find(
    (name) => !tests.some((test) => test.name === name),
  );
  if (missing) return differs(`rustc also has the test \`${missing}\``);
  const each = tests.map((test): Comparison => {
    const native = theirs.tests!.get(test.name);
    if (!native) return differs(`rustc has no test \`${test.name}\``);
    if (native === "ignored" || test.verdict === "ignored") {
      return native === test.verdict
        ? agrees()
        : differs(`only one of the two ignores \`${test.name}\``);
    }
    if (test.afterOtherTests) {
      return theirs.status === 0 ? differs("the tests pass natively in one process") : agrees();
    }
    const { agrees: same, note } = compareRun(test, native, isOneSchedule);
    return { agrees: same, note: note && `in the test \`${test.name}\`, ${note}` };
  });
  const found = each.find((one) => one.agrees === false) ?? each.find((one) => one.agrees === null);
  if (found) return found;
  if (theirs.verdict === "timeout") return open("the native run did not finish in time");
  if (ours.verdict === "ok" && theirs.status !== 0) {
    return differs("the tests fail natively when they run in one process");
  }
  return each.find(({ note }) => note) ?? agrees();
}

/** `isOneSchedule`: ours is a replay, not an exploration. */
export function compareWithRustc(
  ours: RunResult,
  theirs: RustcAnswer,
  isOneSchedule = false,
): Comparison {
  const { verdict, status, stdout } = theirs;
  const allowed = ours.diagnostics.flatMap(({ level, code }) =>
    level === "warning" && code?.startsWith("E0") ? code : [],
  );
  const rejects = ours.verdict === "rejected" || allowed.length > 0;
  if (verdict === "rejected") {
    const codes = errorCodes(theirs).join(", ");
    const found = `rustc rejects it${codes && ` with ${codes}`}`;
    const same = [...new Set([...errorCodes(ours), ...allowed])].sort().join(", ") === codes;
    if (!rejects || !same) return differs(found);
    return ours.verdict === "rejected" ? agrees() : agrees(`${found}, so the run was not compared`);
  }
  if (rejects) return differs("rustc accepts it");
  if (status === undefined) return agrees("rustc accepts it; it was not run natively");
  if (theirs.tests) return compareTests(ours, theirs, isOneSchedule);
  return compareRun(ours, { verdict, status, stdout }, isOneSchedule);
}
