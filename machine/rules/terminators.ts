/** The rules for branches. Miri: `eval_terminator`. */
import type { BlockId, Terminator } from "../../semantics/mir/mir.ts";
import { undefinedBehavior } from "../memory/faults.ts";
import { type Int, toInt } from "../numbers/integers.ts";
import type { Code, Run } from "../state/code.ts";
import { panic } from "../state/ends.ts";
import { get } from "../state/source.ts";
import { abortInCleanup, unwindInto } from "../state/unwind.ts";
import { operand } from "./operands.ts";

export type Switch = Extract<Terminator, { kind: "switch" }>;
type BoundsCheck = Extract<Terminator, { kind: "boundsCheck" }>;

export function goto(code: Code, target: BlockId): Run {
  const next = code.instructionAt(target);
  return () => next;
}

export function switchInt(code: Code, terminator: Switch): Run {
  const scrutinee = operand(code, terminator.operand);
  const values = terminator.values.map((value) => scrutinee.layout.int!.wrap(toInt(value)));
  const targets = terminator.targets.map((block) => code.instructionAt(block));
  const otherwise = code.instructionAt(terminator.otherwise);
  return (frame) => {
    const index = values.indexOf(get(scrutinee, frame) as Int);
    return index < 0 ? otherwise : targets[index];
  };
}

/** Reference: [expr.array.index.const]. */
export function boundsCheck(code: Code, terminator: BoundsCheck): Run {
  const index = operand(code, terminator.index);
  const length = operand(code, terminator.length);
  const next = code.instructionAt(terminator.target);
  return (frame) => {
    const wanted = get(index, frame) as Int;
    const count = get(length, frame) as Int;
    if (wanted < count) return next;
    return panic(`index out of bounds: the len is ${count} but the index is ${wanted}`);
  };
}

/** The cleanup is done, and unwinding goes on in the caller. */
export function resume(aborts = false): Run {
  if (aborts) return abortInCleanup;
  return (frame) => unwindInto(frame.machine, frame.machine.pop(frame));
}

export function unreachable(): Run {
  return () => undefinedBehavior("other", "entering unreachable code");
}
