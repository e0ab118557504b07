/** The result of a machine that has stopped. */
import { LimitExceeded, Unsupported } from "../../semantics/diagnostics.ts";
import type { SourceText } from "../../semantics/source.ts";
import { NO_SPAN, type Span } from "../../semantics/span.ts";
import { showBytes } from "../memory/allocation.ts";
import type { DiagnosticReport, RunOptions, RunResult, Verdict } from "../result.ts";
import { verdictOf } from "../search/verdict.ts";
import { Abort, Exit } from "../state/ends.ts";
import type { Machine } from "../state/machine.ts";
import { stackOf, withStack } from "../state/panic-stack.ts";
import { leakedAllocations } from "../state/reachability.ts";
import { type Execution, investigate } from "./investigate.ts";

const PANIC_STATUS = 101;
/** What a shell reports for SIGABRT. */
const ABORT_STATUS = 134;
const MOST_LEAKS_SHOWN = 5;

/** Uses the machine up. To explain UB or to trace, it replays the execution. */
export function conclude(execution: Execution, source: SourceText, options: RunOptions): RunResult {
  const { machine } = execution;
  const { stdout, stderr } = machine.output;
  const verdict = verdictOf(machine);
  const finished = verdict === "ok" && !machine.halt;
  const result: RunResult = {
    verdict,
    stdout,
    diagnostics: finished ? leakWarnings(machine, source) : [],
    ...(stderr && { stderr }),
    ...ending(machine, verdict, source),
    ...(machine.unspecified.size > 0 && { unspecified: [...machine.unspecified] }),
    steps: machine.steps,
  };
  machine.memory.dispose();
  if (verdict !== "ub" && !options.trace) return result;
  return { ...result, ...investigate(execution, source, options.trace === true) };
}

function ending(machine: Machine, verdict: Verdict, source: SourceText): Partial<RunResult> {
  const { halt, lastPanic } = machine;
  const main = machine.threads[0]!;
  const lineOf = (span: Span | undefined): number =>
    source.line((span ?? machine.entry ?? NO_SPAN).lo);
  const cause = halt?.cause;
  if (cause instanceof Unsupported || cause instanceof LimitExceeded) {
    const place = halt?.span && source.text ? ` (line ${lineOf(halt.span)})` : "";
    return { reason: cause.message + place };
  }
  if (cause instanceof Abort) {
    const unwinding = machine.current.panics.length > 0 ? lastPanic : undefined;
    const message = unwinding ? `${unwinding.message} (${cause.message})` : cause.message;
    const stack = unwinding ? stackOf(unwinding) : [halt?.span ?? NO_SPAN];
    const panic = withStack({ message, line: lineOf(halt?.span) }, stack);
    return { panic, exitCode: ABORT_STATUS };
  }
  if (verdict === "panic") {
    const last = main.panics.at(-1)!;
    const panic = withStack({ message: last.message, line: lineOf(last.span) }, stackOf(last));
    return { panic, exitCode: PANIC_STATUS };
  }
  const exitCode = cause instanceof Exit ? cause.code : main.result;
  return typeof exitCode === "number" && exitCode !== 0 ? { exitCode } : {};
}

/** One for each place that allocated what leaked. A leak is not UB. */
function leakWarnings(machine: Machine, source: SourceText): DiagnosticReport[] {
  if (machine.threads.some((thread) => !thread.finished)) return [];
  const bySite = new Map<number, { span: Span; count: number; bytes: number }>();
  for (const { origin, size } of leakedAllocations(machine)) {
    if (!origin) continue;
    const site = bySite.get(origin.span.lo) ?? { span: origin.span, count: 0, bytes: 0 };
    bySite.set(origin.span.lo, { ...site, count: site.count + 1, bytes: site.bytes + size });
  }
  return [...bySite.values()].slice(0, MOST_LEAKS_SHOWN).map(({ span, count, bytes }) => ({
    level: "warning",
    code: "memory_leak",
    message: `memory leaked: ${showBytes(bytes)}${count > 1 ? ` in ${count} blocks` : ""} allocated here and never freed`,
    ...source.position(span),
  }));
}
