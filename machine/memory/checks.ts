/** Why a pointer cannot be used: bounds, liveness and alignment. */
import { WILDCARD } from "../aliasing/model.ts";
import { add, type Int, remainder } from "../numbers/integers.ts";
import { type Allocation, describeAllocation, showBytes } from "./allocation.ts";
import { undefinedBehavior } from "./faults.ts";
import type { Memory } from "./memory.ts";
import { addressOf, showAddress } from "./pointers.ts";
import type { Pointer } from "./value.ts";

function describeDead(allocation: Allocation): string {
  const fate = allocation.kind === "heap" ? "has been freed" : "has gone out of scope";
  return `${describeAllocation(allocation)}, which ${fate}`;
}

function describeWild(pointer: Pointer): string {
  if (pointer.offset === 0) return "a null pointer";
  const lack =
    pointer.tag === WILDCARD ? "where no exposed allocation lies" : "which has no provenance";
  return `the address ${showAddress(pointer)}, ${lack}`;
}

export function inaccessible(pointer: Pointer, offset: number, size: number, what: string): never {
  const { allocation } = pointer;
  if (!allocation) undefinedBehavior("dangling", `${what} memory at ${describeWild(pointer)}`);
  if (!allocation.live) {
    undefinedBehavior("dangling", `${what} ${describeDead(allocation)}`, allocation);
  }
  const range = `${showBytes(size)} at offset ${add(pointer.offset, offset)}`;
  const bounds = `${describeAllocation(allocation)}, which has ${showBytes(allocation.size)}`;
  return undefinedBehavior("dangling", `${what} ${range}, out of bounds of ${bounds}`, allocation);
}

/**
 * An allocation may lie at any address that suits its own alignment. So unless the program has
 * looked at the address, an access that needs more is UB in some run, and is reported in this one.
 */
export function checkAlignment(pointer: Pointer, align: number, what: string): void {
  if (align === 1) return;
  const { allocation } = pointer;
  const needs = `${what} a value that needs alignment ${align}`;
  if (allocation && align > allocation.align && !allocation.addressObserved) {
    const holder = `${describeAllocation(allocation)}, which is only aligned to ${allocation.align}`;
    undefinedBehavior("misaligned", `${needs} in ${holder}`, allocation);
  }
  const excess = Number(remainder(addressOf(pointer), align));
  if (excess !== 0) {
    const message = `${needs} at an address that is only aligned to ${excess & -excess}`;
    undefinedBehavior("misaligned", message, allocation);
  }
}

/** The rule of `offset` and of field projections: both ends lie in one live allocation. */
export function checkInBounds(memory: Memory, origin: Pointer, bytes: Int, what?: string): void {
  if (bytes === 0) return;
  const pointer = origin.allocation ? origin : memory.resolve(origin);
  const { allocation, offset } = pointer;
  const end = add(offset, bytes);
  if (allocation?.live && offset >= 0 && end >= 0) {
    if (offset <= allocation.size && end <= allocation.size) return;
  }
  if (what && !allocation?.live) inaccessible(pointer, 0, 0, what);
  const moving = `offsetting a pointer by ${showBytes(bytes)}`;
  if (!allocation) undefinedBehavior("dangling", `${moving} from ${describeWild(pointer)}`);
  if (!allocation.live) {
    undefinedBehavior("dangling", `${moving} in ${describeDead(allocation)}`, allocation);
  }
  const bounds = `${describeAllocation(allocation)}, which has ${showBytes(allocation.size)}`;
  undefinedBehavior("dangling", `${moving} from offset ${offset} leaves ${bounds}`, allocation);
}
