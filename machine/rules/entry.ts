/** Entry to a function: its arguments are retagged and protected, and get their storage. */
import type { Local } from "../../semantics/mir/mir.ts";
import { tupleTy } from "../../semantics/types/make.ts";
import type { Frame } from "../state/frame.ts";
import { layoutOf } from "../layout/layout-of.ts";
import { refreshOf } from "../memory/references.ts";
import { fieldOf } from "../memory/aggregates.ts";
import type { Code } from "../state/code.ts";
import { Instruction } from "../state/code.ts";
import { allocateLocal } from "./places.ts";

type Step = (frame: Frame) => void;

export function compileEntry(code: Code): (frame: Frame) => Instruction {
  const retagging = stepsOf(code, true);
  const plain = stepsOf(code, false);
  const first = code.instructionAt(0, 0);
  if (retagging.length === 0) return () => first;

  const always = code.isUser || code.kind === "dropGlue";
  return (frame) => {
    const steps = always || frame.caller?.at.retagsArguments ? retagging : plain;
    for (const step of steps) step(frame);
    return first;
  };
}

function stepsOf(code: Code, retags: boolean): Step[] {
  const steps: Step[] = code.body.closure ? [untuple(code)] : [];
  for (let local = 1; local <= code.body.argCount; local++) {
    const step = receive(code, local, retags);
    if (step) steps.push(step);
  }
  return steps;
}

/** A closure is called with its environment and one tuple. */
function untuple(code: Code): Step {
  const count = code.body.argCount - 1;
  const types = Array.from({ length: count }, (_, index) => code.layoutOfLocal(index + 2).ty);
  const layout = layoutOf(tupleTy(types));
  return ({ slots }) => {
    const tuple = slots[2]!;
    slots[2] = undefined;
    for (let index = 0; index < count; index++) slots[index + 2] = fieldOf(layout, tuple, index);
  };
}

function receive(code: Code, local: Local, retags: boolean): Step | undefined {
  const layout = code.layoutOfLocal(local);
  const refresh = retags ? refreshOf(layout) : undefined;
  const inMemory = layout.sized && code.inMemory(local);
  if (!refresh && !inMemory) return undefined;
  // A failed retag is reported at the parameter.
  const parameter = new Instruction(code.body.locals[local]!.span);
  return (frame) => {
    const { slots, memory } = frame;
    frame.at = parameter;
    const value = refresh ? refresh(slots[local]!, memory, frame) : slots[local]!;
    if (inMemory) memory.store(allocateLocal(frame, local), 0, layout, value);
    else slots[local] = value;
  };
}
