/** Statements: assignments, and the start and end of a local's storage. */
import { bug } from "../../semantics/diagnostics.ts";
import type { Local, Place, Rvalue, Statement } from "../../semantics/mir/mir.ts";
import { codecOf } from "../memory/codec.ts";
import { BYTES_A_STEP } from "../memory/memory.ts";
import type { Pointer } from "../memory/value.ts";
import type { Code, Instruction, Run } from "../state/code.ts";
import { compileOperand } from "./operands.ts";
import type { Stored } from "./places.ts";
import { inMemory, locate, targetOf } from "./places.ts";
import { needsNoTag } from "../fast/retags.ts";
import { checkedBase, compileRvalue } from "./rvalues.ts";
import type { Source } from "../state/source.ts";
import { get } from "../state/source.ts";

const isIndirect = (place: Place): boolean => place.projection.some(({ kind }) => kind === "deref");

/** Statements without an effect get no instruction, and take no step. */
export function hasEffect(code: Code, statement: Statement): boolean {
  switch (statement.kind) {
    case "assign": {
      const { place, value } = statement;
      if (value.kind === "ref") return value.borrow !== "fake";
      if (place.projection.length > 0) return true;
      if (value.kind === "aggregate") return value.ty.kind !== "tuple" || value.operands.length > 0;
      const operand = value.kind === "use" ? value.operand : undefined;
      return operand?.kind !== "constant" || operand.value.kind !== "zeroSized";
    }
    case "storageDead": {
      // A temporary's slot is always written before it is read, so it may keep a stale value.
      const { local } = statement;
      return code.inMemory(local) || (code.isUser && code.body.locals[local]!.name !== undefined);
    }
    case "mention":
      return isIndirect(statement.place);
    default:
      return false;
  }
}

export function compileStatement(code: Code, statement: Statement, at: Instruction): Run {
  const next = code.instructionAt(at.block, at.index + 1);
  switch (statement.kind) {
    case "assign":
      return assignment(code, statement.place, statement.value, at, next);
    case "storageDead":
      return storageDead(code, statement.local, next);
    case "mention": {
      const evaluate = checkedBase(inMemory(locate(code, statement.place)));
      return (frame) => {
        evaluate(frame);
        return next;
      };
    }
    default:
      return bug(`an instruction for \`${statement.kind}\``);
  }
}

function assignment(
  code: Code,
  place: Place,
  rvalue: Rvalue,
  at: Instruction,
  next: Instruction,
): Run {
  const { layout, slot, store } = targetOf(code, place);
  if (store && rvalue.kind === "repeat" && layout.size > 0) {
    return fillInPlace(inMemory(locate(code, place)), compileOperand(code, rvalue.operand), next);
  }
  const twoPhase = rvalue.kind === "ref" && rvalue.borrow === "twoPhase";
  const retags = code.isUser && layout.hasReferences && (twoPhase || !needsNoTag(code, place, at));
  const source = compileRvalue(code, rvalue, layout, retags);
  if (store) {
    return (frame) => {
      store(frame, get(source, frame));
      return next;
    };
  }
  return (frame) => {
    frame.slots[slot] = get(source, frame);
    return next;
  };
}

/** `[item; N]` in memory, without a value for each element. */
function fillInPlace(
  { base, offset, align, layout }: Stored,
  item: Source,
  next: Instruction,
): Run {
  const { encode } = codecOf(item.layout);
  return (frame) => {
    const { memory } = frame;
    const value = get(item, frame);
    const { block } = memory.write(get(base, frame) as Pointer, offset, layout.size, align);
    const { start } = memory;
    memory.charge(layout.size / BYTES_A_STEP);
    encode(block, start, value, memory);
    for (let done = item.layout.size; done < layout.size; done *= 2) {
      block.copyFrom(block, start, start + done, Math.min(done, layout.size - done));
    }
    return next;
  };
}

function storageDead(code: Code, local: Local, next: Instruction): Run {
  const ownsMemory = code.inMemory(local) && code.layoutOfLocal(local).sized;
  return ({ slots, memory }) => {
    const storage = slots[local] as Pointer | undefined;
    if (ownsMemory && storage) memory.free(storage.allocation!, storage.tag);
    slots[local] = undefined;
    return next;
  };
}
