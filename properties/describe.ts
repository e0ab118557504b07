/** Words for how a run ended, and for how two runs differ. */
import { errorCodes } from "../machine/driver/error-codes.ts";
import type { RunResult } from "../machine/result.ts";

export { errorCodes };

/** A phrase that follows "the program". */
export function describeEnd(run: RunResult): string {
  if (run.verdict === "ok" && run.nothingRan) return "is accepted, but nothing of it ran";
  const tests = run.tests?.filter(({ verdict }) => verdict !== "ignored") ?? [];
  const failed = tests.find(({ verdict }) => verdict === run.verdict);
  if (!failed) return describeOneEnd(run);
  if (run.verdict === "ok") return `passes ${counted(tests.length, "test")}`;
  return `${describeOneEnd(run)} in the test \`${failed.name}\``;
}

function describeOneEnd(run: RunResult): string {
  switch (run.verdict) {
    case "ok":
      return run.exitCode ? `exits with status ${run.exitCode}` : "is accepted and runs to its end";
    case "rejected": {
      const error = run.diagnostics.find(({ level }) => level === "error");
      const codes = errorCodes(run).join(", ");
      return `is rejected${codes && ` with ${codes}`}${error?.message ? ` (${error.message})` : ""}`;
    }
    case "panic":
      return `panics${run.panic ? ` (${run.panic.message.split("\n")[0]})` : ""}`;
    case "ub":
      return `has undefined behaviour${run.ub ? ` (${run.ub.message})` : ""}`;
    case "deadlock":
      return "can deadlock";
    case "unsupported":
    case "limit":
      return `is undecided (${run.reason})`;
  }
}

/** One sentence. `names` are the subjects of its two halves. */
export function describeDifference(
  left: Pick<RunResult, "verdict" | "stdout" | "diagnostics">,
  right: Pick<RunResult, "verdict" | "stdout" | "diagnostics">,
  names: readonly [string, string] = ["The left side", "the right side"],
): string {
  if (left.verdict !== right.verdict || left.stdout === right.stdout) {
    return `${names[0]} ${describeEnd(left)}, but ${names[1]} ${describeEnd(right)}.`;
  }
  const leftLines = left.stdout.split("\n");
  const rightLines = right.stdout.split("\n");
  const at = leftLines.findIndex((line, index) => line !== rightLines[index]);
  const [ours, theirs] = [leftLines[at], rightLines[at]].map((line) =>
    line ? `\`${line}\`` : "nothing",
  );
  if (leftLines.toSorted().join("\n") === rightLines.toSorted().join("\n")) {
    return `${names[0]} prints ${ours} before ${theirs}, but ${names[1]} prints it after.`;
  }
  return `${names[0]} prints ${ours} where ${names[1]} prints ${theirs}.`;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}
