/** The rule for entering a function. Miri: `init_stack_frame`. */
import type { Local } from "../../semantics/mir/mir.ts";
import { localPlace } from "../../semantics/mir/places.ts";
import { tupleTy } from "../../semantics/types/make.ts";
import { layoutOf } from "../layout/layout-of.ts";
import { fieldOf } from "../memory/aggregates.ts";
import { type Retagger, retaggerOf } from "../memory/retag.ts";
import { type Code, type Enter, Instruction } from "../state/code.ts";
import type { Frame } from "../state/frame.ts";
import { put } from "../state/source.ts";

export type Step = (frame: Frame) => void;

/** Each argument is retagged, protected until the call returns (INV-protect), and stored. */
export function entry(code: Code): Enter {
  const steps = parametersOf(code).map((local) =>
    receive(code, local, retaggerOf(code.layoutOfLocal(local))),
  );
  return entering(code, steps);
}

export function parametersOf({ body }: Code): Local[] {
  const locals: Local[] = [];
  for (let local = 1; local <= body.argCount; local++) locals.push(local);
  return locals;
}

export function entering(code: Code, receiving: readonly Step[]): Enter {
  const steps = code.body.closure ? [untuple(code), ...receiving] : receiving;
  const first = code.instructionAt(0);
  return (frame) => {
    for (const step of steps) step(frame);
    return first;
  };
}

export function receive(code: Code, local: Local, retag: Retagger | undefined): Step {
  const parameter = code.store(localPlace(local));
  // A failed retag is reported at the parameter.
  const declaration = new Instruction(code.body.locals[local]!.span);
  return (frame) => {
    const argument = frame.slots[local]!;
    frame.at = declaration;
    frame.slots[local] = undefined;
    put(parameter, frame, retag ? retag(argument, frame.memory, frame) : argument);
  };
}

/** A closure is called with its environment and one tuple. */
function untuple(code: Code): Step {
  const types = code.instance.inputs.slice(1);
  const layout = layoutOf(tupleTy(types));
  return ({ slots }) => {
    const tuple = slots[2]!;
    slots[2] = undefined;
    for (let index = 0; index < types.length; index++)
      slots[index + 2] = fieldOf(layout, tuple, index);
  };
}
