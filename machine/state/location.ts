import type { Layout, PointerKind } from "../layout/layout.ts";
import type { Source } from "./source.ts";

/** What a place expression evaluates to: `offset` bytes past a pointer, at a type. */
export interface Location {
  readonly layout: Layout;
  /** The pointer, which has the place's metadata if it needs any. */
  readonly base: Source;
  readonly offset: number;
  /** What `base` must be aligned to: that of the type it was dereferenced at, as in Miri. */
  readonly align: number;
  /** The last pointer that was dereferenced on the way. */
  readonly behind: PointerKind | undefined;
  /** Set by a downcast. */
  readonly variant: number;
}

/** What the place is wanted for. It begins the message if there is UB on the way. */
export type Use = "reading" | "writing" | "making a reference to" | "dropping" | "naming";
