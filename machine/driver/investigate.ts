/**
 * Explains or traces an execution by replaying it. The first run keeps no history; a second finds
 * the events that matter, and a third looks closely at them.
 */
import { bug } from "../../semantics/diagnostics.ts";
import type { SourceText } from "../../semantics/source.ts";
import { NO_SPAN } from "../../semantics/span.ts";
import { AliasingViolation } from "../aliasing/model.ts";
import { UndefinedBehavior, UninitializedRead } from "../memory/faults.ts";
import type { Halt, Machine } from "../state/machine.ts";
import type { RunResult, UbReport } from "../result.ts";
import { Tracer } from "../trace/tracer.ts";
import type { Focus, Occurrence } from "../explain/history.ts";
import { History } from "../explain/history.ts";
import { danglingStory, uninitializedStory } from "../explain/memory-story.ts";
import { aliasingStory, plainMessage } from "../explain/story.ts";

/** A machine that has stopped, and how to bring a fresh one to the same point. */
export interface Execution {
  readonly machine: Machine;
  readonly fresh: () => Machine;
  readonly replay: (machine: Machine) => unknown;
}

interface Replayed {
  readonly machine: Machine;
  readonly history: History;
  readonly tracer: Tracer | undefined;
}

function replay(
  execution: Execution,
  source: SourceText,
  focus: Focus,
  keySteps?: number[],
): Replayed {
  const machine = execution.fresh();
  const history = new History(machine, focus);
  const tracer =
    keySteps && new Tracer(machine, history, source, keySteps, execution.machine.steps);
  history.listener = tracer;
  execution.replay(machine);
  if (machine.steps !== execution.machine.steps) bug("a replay that differs from its run");
  return { machine, history, tracer };
}

/** The event that took the permission or the memory away. */
function lossIn({ machine, history }: Replayed): Occurrence | undefined {
  const cause = machine.halt?.cause;
  if (cause instanceof AliasingViolation) return cause.lostTo?.site as Occurrence | undefined;
  return cause instanceof UndefinedBehavior && cause.kind === "dangling"
    ? history.freed
    : undefined;
}

export function investigate(
  execution: Execution,
  source: SourceText,
  traced: boolean,
): Pick<RunResult, "ub" | "trace"> {
  const { halt } = execution.machine;
  const cause = halt?.cause;
  const violation = cause instanceof AliasingViolation ? cause : undefined;
  const dangling = cause instanceof UndefinedBehavior && cause.kind === "dangling";
  let focus: Focus = {
    allocation: halt?.allocation?.root,
    tags: violation ? [violation.tag, violation.culprit] : [],
  };
  const keySteps: number[] = [];
  let last: Replayed | undefined;
  if (halt?.allocation && (violation || dangling) && source.text) {
    last = replay(execution, source, focus);
    const { history, machine } = last;
    const loss = lossIn(last);
    const made = focus.tags.map((tag) => history.borrowOf(machine.halt!.allocation!, tag).made);
    for (const event of [loss, ...made]) if (event) keySteps.push(event.step);
    focus = { ...focus, event: (loss ?? history.last)?.serial };
  }
  if (traced || (last && violation))
    last = replay(execution, source, focus, traced ? keySteps : undefined);

  const ub =
    halt && reportOf(last?.machine.halt ?? halt, source, source.text ? last?.history : undefined);
  const trace = last?.tracer?.finish(ub, violation, lossIn(last)?.step);
  return { ...(ub && { ub }), ...(trace && { trace }) };
}

function reportOf(
  halt: Halt,
  source: SourceText,
  history: History | undefined,
): UbReport | undefined {
  const { cause, allocation, span = NO_SPAN } = halt;
  const position = source.position(span);
  if (cause instanceof AliasingViolation) {
    const told = history && allocation && aliasingStory(history, source, cause, allocation, span);
    return {
      kind: "aliasing",
      ...position,
      rule: cause.rule,
      ...(told ?? { message: plainMessage(cause) }),
    };
  }
  if (cause instanceof UninitializedRead && source.text) {
    return {
      kind: cause.kind,
      ...position,
      ...uninitializedStory(cause, source, allocation, span),
    };
  }
  if (!(cause instanceof UndefinedBehavior)) return undefined;
  const { kind, message, details } = cause;
  const story =
    kind === "dangling" &&
    history &&
    allocation &&
    danglingStory(history, source, allocation, span);
  return { kind, ...position, message, ...(story && { story }), ...details };
}
