/**
 * What happens to a reference or `Box` when it is made or copied: it must point to live, aligned
 * memory of the right size, and it gets a new tag from the aliasing model.
 */
import { showTy } from "../../semantics/types/print.ts";
import type { Retag } from "../aliasing/model.ts";
import { WILDCARD } from "../aliasing/model.ts";
import { undefinedBehavior } from "./faults.ts";
import { isUnpin, pointeeOf } from "../layout/layout-of.ts";
import type { Field, Layout } from "../layout/layout.ts";
import { alignOfValue, cellsOf, sizeOfValue } from "../layout/unsized.ts";
import { partsOf } from "./aggregates.ts";
import { advance } from "./pointers.ts";
import type { Value } from "./value.ts";
import { Pointer } from "./value.ts";
import type { Allocation } from "./allocation.ts";
import { describeAllocation } from "./allocation.ts";
import { checkAlignment } from "./checks.ts";
import { isNull } from "./codec.ts";
import type { Memory } from "./memory.ts";

export type RetagKind = Retag["pointer"];

/** Collects the pointers that a call protects. */
export interface Protector {
  protect(pointer: Pointer): void;
}

/** Checks and retags every reference in a value. */
export type Refresh = (value: Value, memory: Memory, protector?: Protector) => Value;

const MAKING: Record<RetagKind, string> = {
  shared: "making a reference to",
  mut: "making a reference to",
  twoPhase: "making a reference to",
  box: "making a `Box` of",
  rawConst: "making a raw pointer from a reference to",
  rawMut: "making a raw pointer from a reference to",
};

function hasNoValues(layout: Layout): boolean {
  const { uninhabited, pointer } = layout;
  return pointer === "shared" || pointer === "mut" ? hasNoValues(pointeeOf(layout)) : uninhabited;
}

/** Checks a reference to the place `offset` past the pointer, and sets `memory.start`. */
export function checkReference(
  memory: Memory,
  pointer: Pointer,
  offset: number,
  pointee: Layout,
  kind: RetagKind,
  size: number,
): Allocation | undefined {
  const what = MAKING[kind];
  const raw = kind === "rawConst" || kind === "rawMut";
  const align = raw ? 1 : alignOfValue(pointee, pointer.metadata);
  if (!raw && hasNoValues(pointee)) {
    undefinedBehavior("invalid-value", `${what} a \`${showTy(pointee.ty)}\`, which has no values`);
  }
  if (size === 0 || (offset & (align - 1)) !== 0) {
    const place = advance(pointer, offset, pointer.metadata);
    if (size > 0) return memory.locate(place, 0, size, align, what);
    if (isNull(place) && !raw)
      undefinedBehavior("invalid-value", `${what} a null pointer's target`);
    checkAlignment(place, align, what);
    // A reference to no bytes may dangle. Where it does not, it still gets a tag.
    const { allocation, offset: start } = memory.resolve(place);
    if (!allocation?.live || start < 0 || start > allocation.size) return undefined;
    memory.start = start as number;
    return allocation;
  }
  return memory.locate(pointer, offset, size, align, what);
}

/** A new reference, `Box` or raw pointer to the place `offset` past the pointer. */
export function reborrow(
  memory: Memory,
  pointer: Pointer,
  offset: number,
  pointee: Layout,
  kind: RetagKind,
  protector?: Protector,
): Pointer {
  const metadata = pointee.sized ? undefined : pointer.metadata;
  const size = pointee.sized ? pointee.size : sizeOfValue(pointee, metadata);
  const allocation = checkReference(memory, pointer, offset, pointee, kind, size);
  if (!allocation) return advance(pointer, offset, metadata);
  // Only Stacked Borrows counts the making of a mutable reference as a write.
  if (
    allocation.readOnly &&
    size > 0 &&
    kind !== "shared" &&
    kind !== "rawConst" &&
    memory.model?.name === "stacked"
  ) {
    const message = `making a mutable reference to ${describeAllocation(allocation)}, which is read-only memory`;
    undefinedBehavior("invalid-value", message, allocation);
  }
  const { freeze } = pointee;
  const unpin = kind === "shared" || kind === "rawConst" || isUnpin(pointee);
  const tagged = !memory.constant && memory.model?.retags(kind, freeze, unpin);
  const permissions = tagged && memory.permissionsOf(allocation);
  if (!permissions) return advance(pointer, offset, metadata);
  if (kind !== "shared") allocation.settledRead = undefined;
  const { start } = memory;
  const retag: Retag = {
    parent: pointer.tag,
    tag: memory.nextTag++,
    start,
    end: start + size,
    pointer: kind,
    cells: cellsOf(pointee, metadata, start),
    freeze,
    unpin,
    protect: protector !== undefined,
  };
  memory.recorder?.event(allocation, "retag", pointer.tag, retag);
  memory.current = allocation;
  permissions.retag(retag, memory.impliedAccess(allocation));
  if (permissions.weight > allocation.pruneAt) {
    allocation.pruneAt = Infinity;
    memory.crowded.push(allocation);
  }
  const result = new Pointer(allocation, retag.tag, start, metadata);
  protector?.protect(result);
  return result;
}

/**
 * The access that a borrow makes, without its tag. That is the same to both models if only a part
 * is then borrowed from it, and it is never used again.
 */
export function borrowBriefly(
  memory: Memory,
  pointer: Pointer,
  pointee: Layout,
  kind: "shared" | "mut",
): Pointer {
  const size = sizeOfValue(pointee, pointer.metadata);
  const plain = pointee.freeze && isUnpin(pointee) && size > 0 && !memory.observer;
  if (!plain) return reborrow(memory, pointer, 0, pointee, kind);
  if (kind === "mut" && memory.model?.name === "stacked") {
    memory.write(pointer, 0, size, pointee.align);
    return pointer;
  }
  const allocation = memory.locate(pointer, 0, size, pointee.align, MAKING[kind]);
  const { start } = memory;
  const { tag } = pointer;
  const last = allocation.settledRead;
  if (last?.tag === tag && last.start === start && last.size === size) return pointer;
  memory.read(pointer, 0, size, pointee.align);
  allocation.settledRead = tag === WILDCARD ? undefined : { tag, start, size };
  return pointer;
}

/** Undefined for a type that has no references. */
export function refreshOf(layout: Layout): Refresh | undefined {
  if (!layout.hasReferences || !layout.sized || layout.uninhabited) return undefined;
  return (layout.refresh ??= buildRefresh(layout));
}

function forEachReference(
  layout: Layout,
  value: Value,
  visit: (pointer: Pointer, layout: Layout) => void,
): void {
  if (layout.pointer) return visit(value as Pointer, layout);
  for (const part of partsOf(layout, value)) {
    if (part.layout.hasReferences && !part.layout.maybeDangling)
      forEachReference(part.layout, part.value, visit);
  }
}

/** Checks every reference in a value, which keeps its tag. */
export function validateReferences(memory: Memory, layout: Layout, value: Value): void {
  if (!layout.hasReferences || layout.maybeDangling) return;
  forEachReference(layout, value, (pointer, type) => {
    const pointee = pointeeOf(type);
    const size = sizeOfValue(pointee, pointer.metadata);
    checkReference(memory, pointer, 0, pointee, type.pointer as RetagKind, size);
  });
}

/** Up to Rust 1.95 a move checked and retagged what is inside. Since then it does not. */
function moveManuallyDropped(layout: Layout): Refresh {
  return (value, memory) => {
    forEachReference(layout, value, ({ allocation }, type) => {
      if (allocation ? !allocation.live : pointeeOf(type).size > 0)
        memory.unspecified.add("whether a `ManuallyDrop` may dangle (UB up to Rust 1.95)");
    });
    return value;
  };
}

function buildRefresh(layout: Layout): Refresh {
  if (layout.maybeDangling) return moveManuallyDropped(layout);
  const kind = layout.pointer;
  if (kind === "shared" || kind === "mut" || kind === "box") {
    const pointee = pointeeOf(layout);
    return (value, memory, protector) =>
      reborrow(memory, value as Pointer, 0, pointee, kind, protector);
  }
  if (layout.item) {
    const refresh = refreshOf(layout.item)!;
    return (value, memory, protector) =>
      (value as readonly Value[]).map((item) => refresh(item, memory, protector));
  }
  if (layout.shape === "enum") {
    const variants = layout.variants.map((variant) => refreshFields(variant.fields, 1));
    return (value, memory, protector) => {
      const refresh = variants[(value as readonly Value[])[0] as number];
      return refresh ? refresh(value, memory, protector) : value;
    };
  }
  const inner =
    layout.carrier >= 0
      ? refreshOf(layout.fields[layout.carrier]!.layout)
      : refreshFields(layout.fields, 0);
  return inner ?? ((value) => value);
}

function refreshFields(fields: readonly Field[], first: number): Refresh | undefined {
  const parts = fields.flatMap((field, index) => {
    const refresh = refreshOf(field.layout);
    return refresh ? [{ index: first + index, refresh }] : [];
  });
  if (parts.length === 0) return undefined;
  return (value, memory, protector) => {
    const values = (value as readonly Value[]).slice();
    for (const { index, refresh } of parts)
      values[index] = refresh(values[index]!, memory, protector);
    return values;
  };
}
