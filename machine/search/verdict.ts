import { LimitExceeded, Unsupported } from "../../semantics/diagnostics.ts";
import type { Verdict } from "../result.ts";
import { Abort, Exit } from "../state/ends.ts";
import type { Machine } from "../state/machine.ts";

/** A machine whose main thread has not finished, and that has not halted, is in a deadlock. */
export function verdictOf({ halt, threads }: Machine): Verdict {
  const main = threads[0]!;
  if (!halt) return !main.finished ? "deadlock" : main.panics.length > 0 ? "panic" : "ok";
  if (halt.cause instanceof Exit) return "ok";
  if (halt.cause instanceof Abort) return "panic";
  if (halt.cause instanceof Unsupported) return "unsupported";
  return halt.cause instanceof LimitExceeded ? "limit" : "ub";
}
