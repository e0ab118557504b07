/** The right-hand sides of assignments. */
import type { BorrowKind, Rvalue } from "../../semantics/mir/mir.ts";
import { calledItem } from "../fast/draft.ts";
import type { Assign, Call } from "../fast/rewrite.ts";
import { compileIntrinsic } from "../intrinsics/table.ts";
import { pointeeOf } from "../layout/layout-of.ts";
import type { Layout } from "../layout/layout.ts";
import { sizeOfValue } from "../layout/unsized.ts";
import { EMPTY_BLOCK } from "../memory/block-pool.ts";
import { checkInBounds } from "../memory/checks.ts";
import { checkNonZero, codecOf, decodeVariant, reinterpret } from "../memory/codec.ts";
import { checkReference, reborrow, refreshOf } from "../memory/references.ts";
import { advance } from "../memory/pointers.ts";
import type { Int, Pointer, Value } from "../memory/value.ts";
import { ZERO_SIZED } from "../memory/value.ts";
import { compileCast } from "./casts.ts";
import type { Code } from "../state/code.ts";
import { compileOperand } from "./operands.ts";
import { compileBinary, compileUnary } from "./operators.ts";
import type { Location, Stored } from "./places.ts";
import { addressAt, inMemory, locate } from "./places.ts";
import type { Compute, Source } from "../state/source.ts";
import { computed, constant, get, retyped } from "../state/source.ts";

/** Without `retags`, references keep their parent's tag, unless it is a raw pointer or `Box`. */
export function compileRvalue(code: Code, rvalue: Rvalue, layout: Layout, retags: boolean): Source {
  const retagged = (source: Source): Source => (retags ? typedCopy(source, layout) : source);
  switch (rvalue.kind) {
    case "use":
      return retagged(compileOperand(code, rvalue.operand));
    case "ref": {
      const location = inMemory(locate(code, rvalue.place));
      const through = location.through?.kind;
      const tagged = retags || through === "raw" || through === "box";
      return tagged ? borrow(location, rvalue.borrow, layout) : addressAt(location);
    }
    case "rawPtr":
      return computed(layout, rawBorrow(inMemory(locate(code, rvalue.place)), rvalue.mutable));
    case "binary": {
      const left = compileOperand(code, rvalue.left);
      return computed(layout, compileBinary(rvalue.op, left, compileOperand(code, rvalue.right)));
    }
    case "unary":
      return computed(layout, compileUnary(rvalue.op, compileOperand(code, rvalue.operand)));
    case "cast":
      return retagged(compileCast(rvalue.cast, compileOperand(code, rvalue.operand), layout));
    case "variantIndex":
      return computed(layout, variantIndex(locate(code, rvalue.place)));
    case "length": {
      const location = locate(code, rvalue.place);
      if (location.layout.sized) return constant(layout, location.layout.length);
      const { base } = inMemory(location);
      return computed(layout, (frame) => (get(base, frame) as Pointer).metadata as Int);
    }
    case "repeat":
      return computed(layout, repeat(compileOperand(code, rvalue.operand), layout));
    case "aggregate": {
      const operands = rvalue.operands.map((operand) => compileOperand(code, operand));
      return retagged(aggregate(layout, rvalue.variant, operands));
    }
  }
}

/** The value of a local that a tightened body computes where it is used. */
export function compileExpression(code: Code, definition: Assign | Call, layout: Layout): Source {
  if (definition.kind === "assign") {
    return retyped(compileRvalue(code, definition.value, layout, false), layout);
  }
  const args = definition.args.map((arg) => compileOperand(code, arg));
  return computed(layout, compileIntrinsic(calledItem(definition)!, args, layout) as Compute);
}

/** Gives each reference in the value a new tag. */
function typedCopy(source: Source, layout: Layout): Source {
  const refresh = refreshOf(layout);
  if (!refresh) return source;
  return computed(layout, (frame) => refresh(get(source, frame), frame.memory));
}

function borrow(location: Stored, written: BorrowKind, layout: Layout): Source {
  const { base, offset, layout: pointee } = location;
  const kind = written === "shared" || written === "twoPhase" ? written : "mut";
  return computed(layout, (frame) =>
    reborrow(frame.memory, get(base, frame) as Pointer, offset, pointee, kind),
  );
}

/** The place's base, after what evaluating a place checks even if it is never accessed. */
export function checkedBase({ base, offset, through }: Stored): Compute {
  if (!through) return (frame) => get(base, frame);
  const { kind, pointer } = through;
  const pointee = pointeeOf(pointer.layout);
  return (frame) => {
    const { memory } = frame;
    const start = get(base, frame) as Pointer;
    if (kind === "raw" || kind === "fn") {
      checkInBounds(memory, start, offset);
    } else if (pointer === base) {
      checkReference(memory, start, 0, pointee, "shared", sizeOfValue(pointee, start.metadata));
    }
    return start;
  };
}

function rawBorrow(location: Stored, mutable: boolean): Compute {
  const { layout, offset, through } = location;
  const base = checkedBase(location);
  if (through?.kind === "raw") {
    // A raw pointer made from a raw pointer is the same pointer to the aliasing models.
    return (frame) => {
      const pointer = base(frame) as Pointer;
      return advance(pointer, offset, layout.sized ? undefined : pointer.metadata);
    };
  }
  const kind = mutable ? "rawMut" : "rawConst";
  return (frame) => reborrow(frame.memory, base(frame) as Pointer, offset, layout, kind);
}

function variantIndex(location: Location): Compute {
  const { layout } = location;
  const { tag } = layout;
  if (!tag) return () => decodeVariant(layout, EMPTY_BLOCK, 0);
  if (location.kind === "held") {
    const { value } = location;
    return (frame) => (get(value, frame) as readonly Value[])[0]!;
  }
  const { base, offset, align } = location;
  return (frame) => {
    const { memory } = frame;
    const { block } = memory.read(
      get(base, frame) as Pointer,
      offset + tag.offset,
      tag.size,
      align,
    );
    return decodeVariant(layout, block, memory.start - tag.offset);
  };
}

function repeat(item: Source, layout: Layout): Compute {
  // This refuses an array that is over the memory limit.
  codecOf(layout);
  return (frame) => {
    const value = get(item, frame);
    if (layout.size > 0) frame.memory.charge(layout.length >> 4);
    return layout.size === 0 ? ZERO_SIZED : new Array<Value>(layout.length).fill(value);
  };
}

function aggregate(layout: Layout, variant: number, operands: readonly Source[]): Source {
  if (layout.size === 0) return constant(layout, ZERO_SIZED);
  if (layout.shape === "union") {
    const field = operands[0]!;
    return computed(layout, (frame) =>
      reinterpret(frame.memory, get(field, frame), field.layout, layout),
    );
  }
  if (layout.carrier >= 0) {
    const field = operands[layout.carrier]!;
    if (!layout.nonZero) return field;
    return computed(layout, (frame) => checkNonZero(layout, get(field, frame)));
  }
  const parts = layout.shape === "enum" ? [constant(layout, variant), ...operands] : operands;
  if (parts.every((part) => part.constant !== undefined)) {
    return constant(
      layout,
      parts.map((part) => part.constant!),
    );
  }
  if (parts.length === 2) {
    const [first, second] = parts as [Source, Source];
    return computed(layout, (frame) => [get(first, frame), get(second, frame)]);
  }
  return computed(layout, (frame) => {
    const values = new Array<Value>(parts.length);
    for (let index = 0; index < parts.length; index++) values[index] = get(parts[index]!, frame);
    return values;
  });
}
