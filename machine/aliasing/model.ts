/** The interface between memory and an aliasing model. */

/** A pointer's identity. The machine numbers them upwards from 1. */
export type Tag = number;

/** The tag of a pointer that was made from an integer. */
export const WILDCARD: Tag = 0;

export type ModelName = "stacked" | "tree";

/** The bytes `start..end` of an allocation. */
export type Range = readonly [start: number, end: number];

export interface Retag {
  readonly parent: Tag;
  readonly tag: Tag;
  readonly start: number;
  readonly end: number;
  readonly pointer: "mut" | "twoPhase" | "shared" | "box" | "rawMut" | "rawConst";
  /** The parts of `start..end` inside an `UnsafeCell`, in order. */
  readonly cells: readonly Range[];
  /** The pointee's type has no `UnsafeCell`, even where it has no bytes. */
  readonly freeze: boolean;
  /** For a `&mut` or `Box`: the pointee is `Unpin`. */
  readonly unpin: boolean;
  /** A retag on entry to a function: `release` is called when it returns. */
  readonly protect: boolean;
}

/** Whatever the machine needs to say later where an event was. The model only hands it back. */
export type Site = object;

/** An access that a model performs on its own account, which the race detector must see. */
export type ImpliedAccess = (kind: "read" | "write", start: number, end: number) => void;

export type Action = "read" | "write" | "retag" | "free" | "release";

export interface Event {
  readonly action: Action;
  /** The pointer that was used; for a retag, the parent. */
  readonly tag: Tag;
  readonly site: Site | undefined;
}

/** Thrown by a model. The machine puts it into the user's names. */
export class AliasingViolation extends Error {
  constructor(
    /** The allocation's first tag. */
    readonly root: Tag,
    /** The rule's name in traces and the docs. */
    readonly rule: string,
    override readonly cause:
      /** The pointer had the permission, until `lostTo`. */
      | "lost"
      /** It never covered this byte. */
      | "never-had"
      /** It may only read, since it was made or since `lostTo`. */
      | "read-only"
      /** The access would take the permission of `culprit`, which a running call protects. */
      | "protected"
      | "no-exposed",
    readonly action: Action,
    readonly tag: Tag,
    readonly offset: number,
    /** The pointer whose permission is at fault: `tag`, an ancestor or a protected one. */
    readonly culprit: Tag,
    readonly lostTo?: Event,
  ) {
    super(rule);
  }
}

export interface PermissionItem {
  readonly tag: Tag;
  readonly permission: string;
  readonly protected: boolean;
  /** Under Tree Borrows. */
  readonly parent?: Tag;
}

/** A stack from bottom to top, or a tree with parents first, shared by a range of bytes. */
export interface PermissionRange {
  readonly start: number;
  readonly end: number;
  readonly items: readonly PermissionItem[];
}

/** The permissions of one allocation. Ranges are in bounds; a retag's may be empty. */
export interface Permissions {
  read(tag: Tag, start: number, end: number): void;
  write(tag: Tag, start: number, end: number): void;
  retag(retag: Retag, implied?: ImpliedAccess): void;
  /** Ends the protection that a retag began. */
  release(tag: Tag, implied?: ImpliedAccess): void;
  free(tag: Tag): void;
  expose(tag: Tag): void;
  /** How many tags it tracks, which tells when pruning pays. */
  readonly weight: number;
  /** Forgets tags that no pointer carries any more. */
  prune(live: Pick<ReadonlySet<Tag>, "has">): void;
  snapshot(): PermissionRange[];
}

export interface AliasingModel {
  /** For reports. No rule depends on it. */
  readonly name: ModelName;
  /** Whether such a pointer gets a tag of its own. If not, it keeps its parent's. */
  retags(pointer: Retag["pointer"], unpin: boolean): boolean;
  /** What making such a pointer needs its parent, and the memory, to allow. */
  accessOf(pointer: Retag["pointer"]): "read" | "write";
  /**
   * With `site`, the model keeps the history that fills `lostTo`. That is slow, so a run is
   * repeated with it only once it has failed.
   */
  allocate(
    size: number,
    root: Tag,
    kind: "stack" | "heap" | "global",
    site?: () => Site,
  ): Permissions;
}
