/** The rules for the right-hand sides of assignments. Miri: `eval_rvalue_into_place`. */
import type { BorrowKind, Operand, Place, Rvalue } from "../../semantics/mir/mir.ts";
import type { Layout } from "../layout/layout.ts";
import { checkNonZero, checkSize, reinterpret } from "../memory/codec.ts";
import { reborrow } from "../memory/references.ts";
import { type Pointer, type Value, ZERO_SIZED } from "../memory/value.ts";
import type { Int } from "../numbers/integers.ts";
import type { Code } from "../state/code.ts";
import { type Compute, computed, constant, get, type Source } from "../state/source.ts";
import { cast } from "./casts.ts";
import { operand } from "./operands.ts";
import { binary, unary } from "./operators.ts";
import { address } from "./places.ts";

/** `layout` is that of the result. */
export function evaluate(code: Code, rvalue: Rvalue, layout: Layout): Source {
  const of = (each: Operand): Source => operand(code, each);
  switch (rvalue.kind) {
    case "use":
      return of(rvalue.operand);
    case "ref":
      return computed(layout, borrow(code, rvalue.place, rvalue.borrow));
    case "rawPtr":
      return computed(layout, rawBorrow(code, rvalue.place, rvalue.mutable));
    case "binary":
      return computed(layout, binary(rvalue.op, of(rvalue.left), of(rvalue.right)));
    case "unary":
      return computed(layout, unary(rvalue.op, of(rvalue.operand)));
    case "cast":
      return cast(rvalue.cast, of(rvalue.operand), layout);
    case "variantIndex":
      return computed(layout, code.loadVariant(rvalue.place));
    case "length":
      return computed(layout, length(code, rvalue.place));
    case "repeat":
      return computed(layout, repeat(of(rvalue.operand), layout));
    case "aggregate":
      return aggregate(layout, rvalue.variant, rvalue.operands.map(of));
  }
}

/**
 * `&place` and `&mut place`: the place's address, reborrowed. Reference: [expr.operator.borrow].
 */
export function borrow(code: Code, place: Place, written: BorrowKind): Compute {
  const location = code.locate(place, "making a reference to");
  const pointer = address(location, "making a reference to");
  const kind = written === "shared" || written === "twoPhase" ? written : "mut";
  return (frame) => reborrow(frame.memory, get(pointer, frame) as Pointer, location.layout, kind);
}

/** `&raw place`. Made from a raw pointer, it keeps that pointer's tag. Miri: `Rvalue::RawPtr`. */
export function rawBorrow(code: Code, place: Place, mutable: boolean): Compute {
  const location = code.locate(place, "naming");
  const pointer = address(location);
  if (location.behind === "raw") return pointer.compute;
  const kind = mutable ? "rawMut" : "rawConst";
  return (frame) => reborrow(frame.memory, get(pointer, frame) as Pointer, location.layout, kind);
}

/** An array's length is in its type, and a slice's in the pointer to it. */
function length(code: Code, place: Place): Compute {
  const layout = code.layoutOfPlace(place);
  if (layout.sized) return () => layout.length;
  const { base } = code.locate(place, "reading");
  return (frame) => (get(base, frame) as Pointer).metadata as Int;
}

/** `[item; N]`. Reference: [expr.array.repeat-behavior]. */
function repeat(item: Source, layout: Layout): Compute {
  checkSize(layout);
  return (frame) => {
    const value = get(item, frame);
    if (layout.size === 0) return ZERO_SIZED;
    frame.memory.charge(layout.length >> 4);
    return new Array<Value>(layout.length).fill(value);
  };
}

/** A tuple, array, struct, closure, enum or union, as `Value` represents each. */
export function aggregate(layout: Layout, variant: number, fields: readonly Source[]): Source {
  if (layout.size === 0) return constant(layout, ZERO_SIZED);
  if (layout.shape === "union") return transmuted(fields[0]!, layout);
  if (layout.carrier >= 0) return wrapped(fields[layout.carrier]!, layout);
  const parts = layout.shape === "enum" ? [constant(layout, variant), ...fields] : fields;
  return computed(layout, (frame) => parts.map((part) => get(part, frame)));
}

export function transmuted(value: Source, to: Layout): Source {
  return computed(to, (frame) => reinterpret(frame.memory, get(value, frame), value.layout, to));
}

/** A `NonNull` or `NonZero` must keep its promise (INV-valid). */
function wrapped(field: Source, layout: Layout): Source {
  if (!layout.nonZero) return field;
  return computed(layout, (frame) => checkNonZero(layout, get(field, frame)));
}
