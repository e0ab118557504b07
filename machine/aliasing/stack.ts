/** The permission stack of one run of bytes. */
import type { Tag } from "./model.ts";
import type { Protector } from "./states.ts";
import { STACK_STATES } from "./states.ts";

export const UNIQUE = STACK_STATES.indexOf("Unique");
export const SHARED_READ_WRITE = STACK_STATES.indexOf("SharedReadWrite");
export const SHARED_READ_ONLY = STACK_STATES.indexOf("SharedReadOnly");
export const DISABLED = STACK_STATES.indexOf("Disabled");

/** One retag makes one item, which all the stacks that it covers share. */
export interface Item {
  readonly tag: Tag;
  readonly permission: number;
  protector: Protector;
}

/** The item lies in the part of the stack that a wildcard access made unknown. */
export const IN_UNKNOWN = -1;
export const ABSENT = -2;

export class Stack {
  constructor(
    /** Bottom first. Nothing is ever put above a SharedReadOnly item but another one. */
    public items: Item[],
    /** Where the SharedReadOnly items begin. Their tags ascend. */
    public firstReader: number,
    /** Any tag under this bound may lie beneath `items`. */
    public unknownBelow: Tag,
  ) {}

  indexOf(tag: Tag): number {
    const { items, firstReader } = this;
    if (items.length > firstReader && tag >= items[firstReader]!.tag) {
      let low = firstReader;
      let high = items.length - 1;
      if (items[high]!.tag === tag) return high;
      while (low < high) {
        const middle = (low + high) >>> 1;
        if (items[middle]!.tag < tag) low = middle + 1;
        else high = middle;
      }
      if (items[low]!.tag === tag) return low;
    }
    // From both ends: a loop keeps using an old pointer while new ones pile up above it.
    for (let low = 0, high = firstReader - 1; low <= high; low++, high--) {
      if (items[high]!.tag === tag) return high;
      if (items[low]!.tag === tag) return low;
    }
    return ABSENT;
  }

  /** The height that a write through the item at `index` leaves. */
  heightAfterWrite(index: number): number {
    let height = index + 1;
    if (index >= 0 && this.items[index]!.permission === SHARED_READ_WRITE) {
      while (height < this.firstReader && this.items[height]!.permission === SHARED_READ_WRITE) {
        height++;
      }
    }
    return height;
  }

  forget(bound: Tag): void {
    this.items = [];
    this.firstReader = 0;
    this.unknownBelow = bound;
  }

  /** Drops dead items, except one under a run of SharedReadWrite: it keeps later ones out of the run. */
  prune(isLive: (item: Item) => boolean): void {
    const kept: Item[] = [];
    let firstReader = 0;
    for (let index = this.items.length - 1; index >= 0; index--) {
      const item = this.items[index]!;
      const parts =
        item.permission !== SHARED_READ_WRITE && kept.at(-1)?.permission === SHARED_READ_WRITE;
      if (index > 0 && !parts && !isLive(item)) continue;
      kept.push(item);
      if (index < this.firstReader) firstReader++;
    }
    this.items = kept.reverse();
    this.firstReader = firstReader;
  }

  clone(): Stack {
    return new Stack(this.items.slice(), this.firstReader, this.unknownBelow);
  }

  equals(other: Stack): boolean {
    const { items } = this;
    if (items.length !== other.items.length || this.unknownBelow !== other.unknownBelow) {
      return false;
    }
    for (let index = items.length - 1; index >= 0; index--) {
      const mine = items[index]!;
      const theirs = other.items[index]!;
      if (mine.tag !== theirs.tag || mine.permission !== theirs.permission) return false;
    }
    return true;
  }
}
