/** The ends of blocks: branches, checks, drops and returns. */
import type { Terminator } from "../../semantics/mir/mir.ts";
import { RETURN_PLACE } from "../../semantics/mir/mir.ts";
import { panic, undefinedBehavior } from "../memory/faults.ts";
import { unwindInto } from "../state/unwind.ts";
import { toInt } from "../numbers/integers.ts";
import type { Int } from "../memory/value.ts";
import { compileCall, compileDrop } from "./calls.ts";
import type { Code, Instruction, Run } from "../state/code.ts";
import { compileOperand } from "./operands.ts";
import { locate, valueAt } from "./places.ts";
import { get } from "../state/source.ts";

export function compileTerminator(code: Code, terminator: Terminator, at: Instruction): Run {
  switch (terminator.kind) {
    case "goto":
    case "falseEdge": {
      const next = code.instructionAt(terminator.target, 0);
      return () => next;
    }
    case "switch":
      return compileSwitch(code, terminator);
    case "call":
      return compileCall(code, terminator, at);
    case "drop":
      return compileDrop(code, terminator, at);
    case "boundsCheck": {
      const index = compileOperand(code, terminator.index);
      const length = compileOperand(code, terminator.length);
      const next = code.instructionAt(terminator.target, 0);
      return (frame) => {
        const wanted = get(index, frame) as Int;
        const count = get(length, frame) as Int;
        if (wanted < count) return next;
        return panic(`index out of bounds: the len is ${count} but the index is ${wanted}`);
      };
    }
    case "return":
      return compileReturn(code);
    case "resume":
      return (frame) => unwindInto(frame.machine, frame.machine.leave(frame));
    case "unreachable":
      return () => undefinedBehavior("other", "entering unreachable code");
  }
}

function compileSwitch(code: Code, terminator: Extract<Terminator, { kind: "switch" }>): Run {
  const operand = compileOperand(code, terminator.operand);
  const values = terminator.values.map((value) => operand.layout.int!.wrap(toInt(value)));
  const targets = terminator.targets.map((block) => code.instructionAt(block, 0));
  const otherwise = code.instructionAt(terminator.otherwise, 0);
  if (values.length === 1) {
    const [value] = values;
    const [target] = targets;
    return (frame) => (get(operand, frame) === value ? target : otherwise);
  }
  return (frame) => {
    const value = get(operand, frame);
    for (let index = 0; index < values.length; index++) {
      if (values[index] === value) return targets[index];
    }
    return otherwise;
  };
}

function compileReturn(code: Code): Run {
  const result = valueAt(locate(code, { local: RETURN_PLACE, projection: [] }));
  return (frame) => {
    const { machine } = frame;
    const value = get(result, frame);
    const caller = machine.leave(frame);
    if (caller) return caller.at.finish(caller, value);
    machine.current.result = value;
    return undefined;
  };
}
