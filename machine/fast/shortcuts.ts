/**
 * Special cases of the rules. Each does what its rule would, less what is known to change nothing.
 */
import type { Local, Rvalue, Statement, Terminator } from "../../semantics/mir/mir.ts";
import type { Layout } from "../layout/layout.ts";
import { codecOf } from "../memory/codec.ts";
import { BYTES_A_STEP } from "../memory/memory.ts";
import type { Pointer } from "../memory/value.ts";
import { toInt } from "../numbers/integers.ts";
import { operand } from "../rules/operands.ts";
import { address } from "../rules/places.ts";
import { aggregate, evaluate } from "../rules/rvalues.ts";
import type { Assign } from "../rules/statements.ts";
import type { Switch } from "../rules/terminators.ts";
import type { Code, Instruction, Run } from "../state/code.ts";
import type { Location } from "../state/location.ts";
import { computed, constant, get, type Source } from "../state/source.ts";
import { quickCall, quickDrop } from "./calls.ts";
import type { FastCode } from "./fast-code.ts";
import { skipsRetag } from "./retags.ts";

/** Undefined where the rule itself is used. */
export function shortcut(
  code: FastCode,
  node: Statement | Terminator,
  at: Instruction,
): Run | undefined {
  switch (node.kind) {
    case "assign":
      return quickAssign(code, node, at);
    case "storageDead":
      return code.inMemory(node.local) ? undefined : emptySlot(node.local, code.after(at));
    case "switch":
      return node.values.length === 1 ? twoWaySwitch(code, node) : undefined;
    case "call":
      return quickCall(code, node, at);
    case "drop":
      return node.boxShell ? undefined : quickDrop(code, node, at);
    default:
      return undefined;
  }
}

function quickAssign(code: FastCode, statement: Assign, at: Instruction): Run | undefined {
  const { place, value: rvalue } = statement;
  if (code.layoutOfPlace(place).hasReferences && !skipsRetag(code, statement, at)) return undefined;
  const { layout, slot, store } = code.store(place);
  const next = code.after(at);
  if (store && rvalue.kind === "repeat" && layout.size > 0) {
    return fillInPlace(code.locate(place, "writing"), operand(code, rvalue.operand), next);
  }
  const value = evaluateUntagged(code, rvalue, layout);
  if (store) {
    return (frame) => {
      store(frame, get(value, frame));
      return next;
    };
  }
  return (frame) => {
    frame.slots[slot] = get(value, frame);
    return next;
  };
}

/**
 * As `evaluate`, but a borrow keeps its parent's tag unless that is a raw pointer's or a `Box`'s.
 */
export function evaluateUntagged(code: Code, rvalue: Rvalue, layout: Layout): Source {
  if (rvalue.kind === "ref") {
    const location = code.locate(rvalue.place, "making a reference to");
    if (location.behind !== "raw" && location.behind !== "box") return address(location);
  }
  if (rvalue.kind !== "aggregate") return evaluate(code, rvalue, layout);
  const fields = rvalue.operands.map((each) => operand(code, each));
  return (
    smallAggregate(layout, rvalue.variant, fields) ?? aggregate(layout, rvalue.variant, fields)
  );
}

function smallAggregate(layout: Layout, variant: number, fields: Source[]): Source | undefined {
  if (layout.size === 0 || layout.shape === "union" || layout.carrier >= 0) return undefined;
  const parts = layout.shape === "enum" ? [constant(layout, variant), ...fields] : fields;
  const known = parts.map((part) => part.constant);
  if (known.every((value) => value !== undefined)) return constant(layout, known);
  if (parts.length !== 2) return undefined;
  const [first, second] = parts as [Source, Source];
  return computed(layout, (frame) => [get(first, frame), get(second, frame)]);
}

/** `[item; N]` in memory, without a value for each element. */
function fillInPlace(array: Location, item: Source, next: Instruction): Run {
  const { base, offset, align, layout } = array;
  const { encode } = codecOf(item.layout);
  return (frame) => {
    const { memory } = frame;
    const value = get(item, frame);
    const at = memory.write(get(base, frame) as Pointer, offset, layout.size, align);
    const { block } = at.allocation;
    const start = at.offset + offset;
    memory.charge(layout.size / BYTES_A_STEP);
    encode(block, start, value, memory);
    for (let done = item.layout.size; done < layout.size; done *= 2) {
      block.copyFrom(block, start, start + done, Math.min(done, layout.size - done));
    }
    return next;
  };
}

function emptySlot(local: Local, next: Instruction): Run {
  return ({ slots }) => {
    slots[local] = undefined;
    return next;
  };
}

function twoWaySwitch(code: Code, terminator: Switch): Run {
  const scrutinee = operand(code, terminator.operand);
  const value = scrutinee.layout.int!.wrap(toInt(terminator.values[0]!));
  const target = code.instructionAt(terminator.targets[0]!);
  const otherwise = code.instructionAt(terminator.otherwise);
  return (frame) => (get(scrutinee, frame) === value ? target : otherwise);
}
