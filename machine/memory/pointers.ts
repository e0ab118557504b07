/** Addresses, and arithmetic on pointers that checks nothing. */
import type { Tag } from "../aliasing/model.ts";
import type { Metadata } from "../layout/layout.ts";
import { add, type Int, ISIZE, subtract, USIZE } from "../numbers/integers.ts";
import { NO_PROVENANCE, Pointer } from "./value.ts";

export function addressOf(pointer: Pointer): Int {
  return USIZE.wrap(add(pointer.allocation?.address ?? 0, pointer.offset));
}

/** The address, for a program that may go on to compute with it. */
export function observeAddress(pointer: Pointer): Int {
  if (pointer.allocation) pointer.allocation.addressObserved = true;
  return addressOf(pointer);
}

export function pointerAt(address: Int, tag: Tag = NO_PROVENANCE): Pointer {
  return new Pointer(undefined, tag, ISIZE.wrap(address), undefined);
}

export function withAddress(pointer: Pointer, address: Int): Pointer {
  const offset = ISIZE.wrap(subtract(address, pointer.allocation?.address ?? 0));
  return new Pointer(pointer.allocation, pointer.tag, offset, pointer.metadata);
}

export function advance(pointer: Pointer, bytes: Int, metadata: Metadata): Pointer {
  if (bytes === 0) return pointer.withMetadata(metadata);
  const offset = ISIZE.wrap(add(pointer.offset, bytes));
  return new Pointer(pointer.allocation, pointer.tag, offset, metadata);
}

export function showAddress(pointer: Pointer): string {
  return `0x${addressOf(pointer).toString(16)}`;
}
