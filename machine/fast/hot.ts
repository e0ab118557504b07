/**
 * A library function that one run calls often is replaced by a tighter body that makes the same
 * retags and the same accesses to its user's memory. Each run counts for itself, so a replay
 * switches at the same step.
 */
import { Code } from "../state/code.ts";
import type { Machine } from "../state/machine.ts";
import { extractExpressions } from "./expressions.ts";
import { inlineCalls } from "./inline.ts";
import { propagate } from "./propagate.ts";

export const HOT_CALLS = 1000;

function tighten(code: Code): Code {
  const draft = inlineCalls(code);
  propagate(draft);
  const expressions = extractExpressions(draft);
  const body = { ...code.body, locals: draft.locals, blocks: draft.blocks };
  return Object.assign(new Code(body, code.args, code.kind, code), { expressions });
}

/** The code to run for this call of a library function. */
export function countCall(machine: Machine, code: Code): Code {
  // Exploring schedules compares the frames of different runs, and so needs one body for each.
  if (machine.memory.observer) return code;
  const calls = (machine.callCounts.get(code) ?? 0) + 1;
  machine.callCounts.set(code, calls);
  if (calls < machine.hotCalls) return code;
  code.hotIn = machine.id;
  return (code.tightened ??= tighten(code));
}
