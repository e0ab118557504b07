/** Values outside memory. They are immutable, and only their layout says what they mean. */
import type { Tag } from "../aliasing/model.ts";
import type { Metadata } from "../layout/layout.ts";
import type { Int } from "../numbers/integers.ts";
import type { Allocation } from "./allocation.ts";

/**
 * Integers, `bool` and `char` are `Int`s and floats are numbers. Tuples, structs, closures and
 * arrays list their fields, and an enum lists its variant's index and then its fields. A struct
 * with only one field that has bytes is that field's value, so a `Box` is a `Pointer`.
 */
export type Value = Int | Pointer | RawBytes | readonly Value[];

/** Every value without bytes. */
export const ZERO_SIZED: Value = [];

/** The tag of a pointer that may access nothing. */
export const NO_PROVENANCE: Tag = -1;

export class Pointer {
  constructor(
    /** Absent if the tag is `NO_PROVENANCE` or `WILDCARD`. */
    readonly allocation: Allocation | undefined,
    readonly tag: Tag,
    /** From the allocation's start, or else from address zero, as a signed 64-bit integer. */
    readonly offset: Int,
    readonly metadata: Metadata,
  ) {}

  withMetadata(metadata: Metadata): Pointer {
    if (metadata === this.metadata) return this;
    return new Pointer(this.allocation, this.tag, this.offset, metadata);
  }
}

export const NULL = new Pointer(undefined, NO_PROVENANCE, 0, undefined);

/** The value of a union: bytes as they were in memory, initialised or not. */
export class RawBytes {
  constructor(
    readonly data: readonly number[],
    readonly marks: readonly number[],
    readonly provenance: readonly (Pointer | undefined)[] | undefined,
  ) {}
}

export function forEachPointer(value: Value | undefined, visit: (pointer: Pointer) => void): void {
  if (typeof value !== "object") return;
  if (value instanceof Pointer) visit(value);
  else if (value instanceof RawBytes) value.provenance?.forEach((part) => part && visit(part));
  else for (const field of value) forEachPointer(field, visit);
}
