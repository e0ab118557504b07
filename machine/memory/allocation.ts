import type { Span } from "../../semantics/span.ts";
import type { Permissions, Tag } from "../aliasing/model.ts";
import type { Instance } from "../instances/instance.ts";
import type { Layout } from "../layout/layout.ts";
import type { Block } from "./block.ts";

/** Globals are statics, constants and literals. Functions and vtables have only an address. */
export type AllocationKind = "stack" | "heap" | "global" | "function";

/** What the user calls a piece of memory, and where it comes from. */
export interface Origin {
  readonly name?: string;
  readonly span: Span;
}

/** Permissions of no more weight than this are not worth pruning. */
export const LIGHT = 16;

export class Allocation {
  live = true;
  readOnly = false;
  isStatic = false;
  /** A pointer to it was cast to an integer, so one made from an integer may reach it. */
  exposed = false;
  /** The program has seen the address, so it may know more of the alignment than `align`. */
  addressObserved = false;
  permissions: Permissions | undefined = undefined;
  /** The function, or the type whose vtable this is. */
  target: Instance | Layout | undefined = undefined;
  /** How often it has been written or mutably borrowed. */
  changes = 0;
  /** For the engine's own use. */
  cached: unknown = undefined;
  newestTag: Tag = 0;
  /** No later tag of its own has ever been written to memory. */
  newestStored: Tag = 0;
  /** The weight of its permissions at which their dead tags should go. */
  pruneAt = LIGHT;
  /** Its place in the list of live allocations. */
  index = -1;
  /** For the observer's own use. */
  observed: unknown = undefined;

  constructor(
    /** The tag of its first pointer, which also identifies it from one run to the next. */
    readonly root: Tag,
    readonly kind: AllocationKind,
    readonly address: number,
    readonly size: number,
    readonly align: number,
    public block: Block,
    readonly origin: Origin | undefined,
    /** The type of its content, where that is known. */
    public layout: Layout | undefined,
  ) {}
}

/** For messages: "`x`", "a heap allocation". */
export function describeAllocation(allocation: Allocation): string {
  const name = allocation.origin?.name;
  if (name !== undefined) return `\`${name}\``;
  switch (allocation.kind) {
    case "stack":
      return "a temporary";
    case "heap":
      return "a heap allocation";
    case "global":
      return "a constant";
    case "function":
      return "a function";
  }
}

export function showBytes(count: number | bigint): string {
  return count === 1 ? "1 byte" : `${count} bytes`;
}
