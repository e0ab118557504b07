/** Panics: the message, and the walk up the stack to each cleanup block. */
import { hasAttr } from "../../semantics/items/queries.ts";
import type { Span } from "../../semantics/span.ts";
import type { Instruction } from "./code.ts";
import { Abort, type Panic } from "./ends.ts";
import { type Frame, userFrame } from "./frame.ts";
import type { Machine } from "./machine.ts";
import { userStack, withStack } from "./panic-stack.ts";

/** The place that a panic blames: the user's code, or its caller under `#[track_caller]`. */
export function callerSpan(machine: Machine): Span | undefined {
  let frame = userFrame(machine.frame);
  while (frame?.caller?.code.isUser && hasAttr(frame.code.body.def, "track_caller")) {
    frame = frame.caller;
  }
  return frame?.at.span;
}

export function beginPanic(machine: Machine, panic: Panic): Instruction | undefined {
  const { current, source } = machine;
  const span = callerSpan(machine);
  const inFlight = { message: panic.message, payload: panic.payload, span };
  if (panic.resumed) {
    inFlight.message = machine.lastPanic?.message ?? "";
  } else {
    const position = span && source?.position(span);
    const where = position ? ` at src/main.rs:${position.line}:${position.column}` : "";
    machine.output.write(
      "stderr",
      `\nthread '${current.name}' panicked${where}:\n${panic.message}\n`,
    );
    machine.lastPanic = inFlight;
  }
  current.panics.push(withStack(inFlight, userStack(machine.frame)));
  return unwindInto(machine, machine.frame);
}

export function abortInCleanup(): never {
  throw new Abort("panic in a destructor during cleanup");
}

/** Goes on unwinding at the instruction that the frame has reached. */
export function unwindInto(machine: Machine, first: Frame | undefined): Instruction | undefined {
  for (let frame = first; frame; frame = machine.pop(frame)) {
    const { at } = frame;
    frame.releaseSpill();
    if (at.catches) {
      machine.current.caught = machine.current.panics.pop();
      return at.finish(frame, 1);
    }
    if (at.unwind !== undefined) return frame.code.instructionAt(at.unwind);
    if (at.inCleanup) abortInCleanup();
  }
  return undefined;
}
