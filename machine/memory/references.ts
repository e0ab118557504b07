/** What a reference must be, and how it gets its tag. */
import { showTy } from "../../semantics/types/print.ts";
import type { Retag } from "../aliasing/model.ts";
import { isUnpin, pointeeOf } from "../layout/layout-of.ts";
import type { Layout } from "../layout/layout.ts";
import { alignOfValue, cellsOf, sizeOfValue } from "../layout/unsized.ts";
import { type Allocation, describeAllocation } from "./allocation.ts";
import { checkAlignment } from "./checks.ts";
import { isNull } from "./codec.ts";
import { undefinedBehavior } from "./faults.ts";
import type { Located, Memory } from "./memory.ts";
import { Pointer } from "./value.ts";

export type RetagKind = Retag["pointer"];

/** Collects the pointers that a call protects. */
export interface Protector {
  protect(pointer: Pointer): void;
}

const isRaw = (kind: RetagKind): boolean => kind === "rawConst" || kind === "rawMut";

/** The start of a message. */
export function making(kind: RetagKind): string {
  if (isRaw(kind)) return "making a raw pointer from a reference to";
  return kind === "box" ? "making a `Box` of" : "making a reference to";
}

/**
 * A new reference, `Box` or raw pointer to `place`: check it, then have the aliasing model derive
 * a fresh tag from the one that the place was reached by (INV-retag).
 * The papers call this a retag. Miri: `sb_retag_place`, `tb_retag_place`.
 */
export function reborrow(
  memory: Memory,
  place: Pointer,
  pointee: Layout,
  kind: RetagKind,
  protector?: Protector,
): Pointer {
  const { model } = memory;
  const { metadata } = place;
  const size = sizeOfValue(pointee, metadata);
  const target = isRaw(kind)
    ? checkDereferenceable(memory, place, size, 1, making(kind))
    : checkReference(memory, place, pointee, making(kind));
  if (!target || !model) return place;
  const { allocation, offset: start } = target;
  if (allocation.readOnly && size > 0 && model.accessOf(kind) === "write") readOnly(allocation);

  const { freeze } = pointee;
  const unpin = kind !== "shared" && !isRaw(kind) && isUnpin(pointee);
  if (memory.constant || !model.retags(kind, unpin)) return place;
  const tag = memory.nextTag++;
  const cells = cellsOf(pointee, metadata, start);
  const protect = protector !== undefined;
  const parent = place.tag;
  const end = start + size;
  memory.retag(allocation, {
    parent,
    tag,
    start,
    end,
    pointer: kind,
    cells,
    freeze,
    unpin,
    protect,
  });
  const result = new Pointer(allocation, tag, start, metadata);
  protector?.protect(result);
  return result;
}

function readOnly(allocation: Allocation): never {
  const message = `making a mutable reference to ${describeAllocation(allocation)}, which is read-only memory`;
  return undefinedBehavior("invalid-value", message, allocation);
}

/**
 * A reference or `Box` is aligned, not null, and points to live memory of a type that has values.
 * What is in that memory is not checked. Reference: [undefined.validity.reference-box].
 */
export function checkReference(
  memory: Memory,
  pointer: Pointer,
  pointee: Layout,
  what: string,
): Located | undefined {
  if (hasNoValues(pointee)) {
    undefinedBehavior("invalid-value", `${what} a \`${showTy(pointee.ty)}\`, which has no values`);
  }
  const size = sizeOfValue(pointee, pointer.metadata);
  if (size === 0 && isNull(pointer))
    undefinedBehavior("invalid-value", `${what} a null pointer's target`);
  return checkDereferenceable(memory, pointer, size, alignOfValue(pointee, pointer.metadata), what);
}

function hasNoValues(layout: Layout): boolean {
  const { uninhabited, pointer } = layout;
  return pointer === "shared" || pointer === "mut" ? hasNoValues(pointeeOf(layout)) : uninhabited;
}

/**
 * A pointer to no bytes may dangle, and then has no target. Reference:
 * [undefined.dangling.zero-size].
 */
function checkDereferenceable(
  memory: Memory,
  pointer: Pointer,
  size: number,
  align: number,
  what: string,
): Located | undefined {
  if (size > 0) return memory.locate(pointer, 0, size, align, what);
  checkAlignment(pointer, align, what);
  const target = memory.resolve(pointer);
  const { allocation, offset } = target;
  const inBounds = allocation?.live && offset >= 0 && offset <= allocation.size;
  return inBounds && allocation.kind !== "function" ? (target as Located) : undefined;
}
