/** Where the parts of a type lie in memory, on a 64-bit little-endian target. */
import type { Ty } from "../../semantics/types/ty.ts";
import type { Int, IntType } from "../numbers/integers.ts";
import type { Niche } from "./niche.ts";

export const POINTER_SIZE = 8;

export type Shape =
  /** Also `bool` and `char`. */
  | "int"
  | "float"
  | "pointer"
  /** Also tuples, closures, function items and `!`. */
  | "struct"
  | "enum"
  | "union"
  | "array"
  /** Also `str`. */
  | "slice"
  | "dyn";

/** The bytes `start..end` of a value. */
export type Range = readonly [start: number, end: number];

export interface Field {
  readonly layout: Layout;
  readonly offset: number;
}

export interface VariantLayout {
  readonly fields: readonly Field[];
  readonly uninhabited: boolean;
  /** What the tag holds, unsigned. Absent for the variant that a niche leaves untagged. */
  readonly tag: Int | undefined;
}

export interface TagLayout {
  readonly offset: number;
  readonly size: number;
  /** With a niche: the variant that every other value of the tag stands for. */
  readonly untagged: number | undefined;
  /** With a niche: the values that the untagged variant can have there. The range may wrap around. */
  readonly valid: readonly [first: Int, last: Int] | undefined;
}

/** The length of a slice, or a vtable. */
export type Metadata = Int | Layout | undefined;

export type PointerKind = "shared" | "mut" | "box" | "raw" | "fn";
export type MetadataKind = "none" | "length" | "vtable";

const NONE: readonly never[] = [];

/** One class for every shape keeps the interpreter's property loads monomorphic. */
export class Layout {
  /** If not, `size` and `align` are those of a value whose tail is empty. */
  sized = true;
  uninhabited = false;
  niche: Niche | undefined = undefined;
  /** In the order of declaration. */
  fields: readonly Field[] = NONE;
  /** The only field of a struct that has bytes, or -1. */
  carrier = -1;
  packed: number | undefined = undefined;
  /** Marked `#[non_null]`. */
  nonZero = false;
  variants: readonly VariantLayout[] = NONE;
  /** Absent if at most one variant can exist. */
  tag: TagLayout | undefined = undefined;
  item: Layout | undefined = undefined;
  length = 0;
  int: IntType | undefined = undefined;
  /** Set if all its bytes are one integer, of which every value is valid. */
  plainInt: IntType | undefined = undefined;
  /** Set for `Box` too, whose shape is a struct's. */
  pointer: PointerKind | undefined = undefined;
  /** What a pointer of this type carries. */
  metadata: MetadataKind = "none";
  /** Set if this stands for a vtable. */
  traitKey: Ty | undefined = undefined;
  isCell = false;
  /** A `ManuallyDrop`, whose references may dangle. */
  maybeDangling = false;
  /** Has no `UnsafeCell` outside a pointer. */
  freeze = true;
  /** Has a `PhantomPinned` or `dyn` outside a pointer. */
  pinned = false;
  /** Has a reference or `Box` that a typed copy checks and retags. */
  hasReferences = false;
  hasPointers = false;

  // Filled on first use; the codec and the retagger by `memory/`.
  pointee: Layout | undefined = undefined;
  codec: unknown = undefined;
  retagger: unknown = undefined;
  cells: readonly Range[] | undefined = undefined;
  unpin: boolean | undefined = undefined;

  constructor(
    readonly ty: Ty,
    readonly shape: Shape,
    public size: number,
    public align: number,
  ) {}

  get zeroSized(): boolean {
    return this.size === 0 && this.sized;
  }

  /** Takes over the properties that a type has through its parts. */
  inherit(parts: readonly Layout[]): this {
    for (const part of parts) {
      this.freeze &&= part.freeze;
      this.pinned ||= part.pinned;
      this.hasReferences ||= part.hasReferences;
      this.hasPointers ||= part.hasPointers;
    }
    return this;
  }
}

/** Those of a struct or union, or of one variant of an enum. */
export function fieldsOf(layout: Layout, variant: number): readonly Field[] {
  return layout.shape === "enum" ? layout.variants[variant]!.fields : layout.fields;
}

export function alignUp(offset: number, align: number): number {
  return Math.ceil(offset / align) * align;
}
