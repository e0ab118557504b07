/** Where the user's frames stood when a run panicked. It is no part of the result's JSON. */
import type { Span } from "../../semantics/span.ts";
import { type Frame, userFrame } from "./frame.ts";

const stacks = new WeakMap<object, readonly Span[]>();

/** Innermost first. */
export function userStack(innermost: Frame): Span[] {
  const spans: Span[] = [];
  for (let frame = userFrame(innermost); frame; frame = frame.caller && userFrame(frame.caller)) {
    spans.push(frame.at.span);
  }
  return spans;
}

/** For a panic in flight, or the report of one. */
export function withStack<T extends object>(panic: T, stack: readonly Span[]): T {
  stacks.set(panic, stack);
  return panic;
}

export function stackOf(panic: object | undefined): readonly Span[] {
  return (panic && stacks.get(panic)) ?? [];
}
