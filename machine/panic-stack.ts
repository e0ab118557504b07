/** Where the user's frames stood when a run panicked. It is no part of the result's JSON. */
import type { Span } from "../semantics/span.ts";
import { type Frame, userFrame } from "./frame.ts";
import type { RunResult } from "./result.ts";

type PanicReport = NonNullable<RunResult["panic"]>;

const stacks = new WeakMap<PanicReport, readonly Span[]>();

/** Innermost first. */
export function userStack(innermost: Frame): Span[] {
  const spans: Span[] = [];
  for (let frame = userFrame(innermost); frame; frame = frame.caller && userFrame(frame.caller)) {
    spans.push(frame.at.span);
  }
  return spans;
}

export function withStack<T extends PanicReport>(report: T, stack: readonly Span[]): T {
  stacks.set(report, stack);
  return report;
}

export function panicStack({ panic }: RunResult): readonly Span[] {
  return (panic && stacks.get(panic)) ?? [];
}
