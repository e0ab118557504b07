/** The rules for `as`, and for the coercions that change a value. Miri: `cast.rs`. */
import { bug } from "../../semantics/diagnostics.ts";
import { discriminantsOf } from "../../semantics/items/queries.ts";
import type { CastKind } from "../../semantics/thir/thir.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import { WILDCARD } from "../aliasing/model.ts";
import { reified } from "../instances/resolve.ts";
import { lastFieldOf, layoutOf, pointeeOf } from "../layout/layout-of.ts";
import type { Layout, Metadata } from "../layout/layout.ts";
import { traitKeyOf, vtableOf } from "../layout/vtable.ts";
import { variantOf } from "../memory/aggregates.ts";
import { numberOf } from "../memory/floats.ts";
import { observeAddress, pointerAt } from "../memory/pointers.ts";
import type { Pointer, Value } from "../memory/value.ts";
import { type Int, toInt } from "../numbers/integers.ts";
import type { Frame } from "../state/frame.ts";
import { computed, get, retyped, type Source } from "../state/source.ts";

type Convert = (value: never, frame: Frame) => Value;

export function cast(kind: CastKind, operand: Source, to: Layout): Source {
  const convert = conversion(kind, operand.layout, to);
  if (!convert) return retyped(operand, to);
  return computed(to, (frame) => convert(get(operand, frame) as never, frame));
}

/** Undefined if the value stays as it is. */
function conversion(kind: CastKind, from: Layout, to: Layout): Convert | undefined {
  switch (kind) {
    case "numeric":
      return numeric(from, to);
    case "enumToInt": {
      const all = from.ty.kind === "adt" ? discriminantsOf(from.ty.def) : bug("a cast of no enum");
      const values = all.map((discriminant) => to.int!.wrap(toInt(discriminant)));
      return (value: Value) => values[variantOf(from, value)]!;
    }
    case "ptrToPtr":
    case "mutToConstPtr":
    case "arrayToPtr":
    case "fnPtrToPtr":
    case "unsafeFnPtr":
      if (to.metadata === from.metadata) return undefined;
      return (pointer: Pointer) => pointer.withMetadata(undefined);
    case "ptrToInt":
      return (pointer: Pointer, { memory, machine, code }) => {
        memory.expose(pointer);
        if (code.isUser && pointer.allocation) machine.unspecified.add("an address");
        return to.int!.wrap(observeAddress(pointer));
      };
    case "intToPtr":
      return (address: Int) => pointerAt(address, WILDCARD);
    case "reifyFn":
    case "closureToFnPtr": {
      const instance = reified(from.ty);
      return (_, { memory }) => memory.pointerTo(instance);
    }
    case "unsize":
      return unsizing(from, to);
  }
}

/** Reference: [expr.as.numeric]. */
function numeric(from: Layout, to: Layout): Convert {
  const type = to.int;
  if (type && from.int) return (value: Int) => type.wrap(value);
  if (type) {
    return (float: Value) => {
      const value = numberOf(float);
      if (Number.isNaN(value)) return 0;
      const whole = Math.trunc(Math.min(Math.max(value, -(2 ** 128)), 2 ** 128)) + 0;
      return type.saturate(Number.isSafeInteger(whole) ? whole : BigInt(whole));
    };
  }
  if (from === to) return (value: Value) => value;
  if (!from.int) return to.size === 8 ? numberOf : (float: Value) => Math.fround(numberOf(float));
  if (to.size === 8) return (value: Int) => Number(value);
  return (value: Int) => Math.fround(typeof value === "number" ? value : roundedToOdd(value));
}

/** A double that rounds to the same `f32` as the integer itself does. */
function roundedToOdd(value: bigint): number {
  if (value < 0n) return -roundedToOdd(-value);
  const excess = BigInt(value.toString(2).length - 53);
  const kept = value >> excess;
  return Number(kept << excess === value ? value : (kept | 1n) << excess);
}

/** Reference: [coerce.unsize]. */
function unsizing(from: Layout, to: Layout): (value: Value) => Value {
  if (from.pointer) {
    const convert = metadataChange(pointeeOf(from).ty, pointeeOf(to).ty);
    return (value) => (value as Pointer).withMetadata(convert((value as Pointer).metadata));
  }
  // A smart pointer: the one field whose type changes is unsized in its turn.
  const index = from.fields.findIndex(
    ({ layout }, each) => layout.size > 0 && layout !== to.fields[each]!.layout,
  );
  if (index < 0) return (value) => value;
  const inner = unsizing(from.fields[index]!.layout, to.fields[index]!.layout);
  if (from.carrier >= 0) return inner;
  return (value) => {
    const fields = value as readonly Value[];
    return fields.with(index, inner(fields[index]!));
  };
}

function metadataChange(from: Ty, to: Ty): (old: Metadata) => Metadata {
  if (to.kind === "dyn") {
    const trait = traitKeyOf(to);
    if (from.kind !== "dyn") return always(vtableOf(from, trait));
    if (traitKeyOf(from) !== trait) return (old) => vtableOf((old as Layout).ty, trait);
  }
  if (from.kind === "array") return always(layoutOf(from).length);
  const fromTail = lastFieldOf(from);
  const toTail = lastFieldOf(to);
  return fromTail && toTail ? metadataChange(fromTail, toTail) : (old) => old;
}

const always = (metadata: Metadata) => (): Metadata => metadata;
