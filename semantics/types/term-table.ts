/** Hash tables of interned terms. */
import { appended, NONE } from "../lists.ts";
import type { Arg, Interned } from "./ty.ts";

export interface Entry extends Interned {
  readonly hash: number;
  readonly head: number;
  readonly parts: readonly Arg[];
  /** The next term in the same bucket. */
  next: Entry | undefined;
}

const FIRST_BUCKETS = 64;
const GROWTH = 4;

function sameParts(left: readonly Arg[], right: readonly Arg[]): boolean {
  if (left.length !== right.length) return false;
  for (let index = 0; index < left.length; index++) {
    if (left[index] !== right[index]) return false;
  }
  return true;
}

/** Chained through the terms themselves, so a term can be in only one. */
export class TermTable {
  count = 0;
  private buckets = new Array<Entry | undefined>(FIRST_BUCKETS);

  find(hash: number, head: number, parts: readonly Arg[]): Entry | undefined {
    let entry = this.buckets[hash & (this.buckets.length - 1)];
    while (
      entry &&
      !(entry.hash === hash && entry.head === head && sameParts(entry.parts, parts))
    ) {
      entry = entry.next;
    }
    return entry;
  }

  add(entry: Entry): void {
    if (++this.count > this.buckets.length) this.grow();
    this.link(entry);
  }

  private link(entry: Entry): void {
    const bucket = entry.hash & (this.buckets.length - 1);
    entry.next = this.buckets[bucket];
    this.buckets[bucket] = entry;
  }

  /** Leaves the table empty. */
  unlinkAll(): Entry[] {
    const entries: Entry[] = [];
    for (const first of this.buckets) {
      for (let entry = first; entry; entry = entry.next) entries.push(entry);
    }
    for (const entry of entries) entry.next = undefined;
    this.buckets.fill(undefined);
    return entries;
  }

  private grow(): void {
    const entries = this.unlinkAll();
    this.buckets = new Array<Entry | undefined>(this.buckets.length * GROWTH);
    for (const entry of entries) this.link(entry);
  }
}

/** Terms that are kept only as long as something else refers to them. */
export class WeakTermTable {
  private byHash = new Map<number, readonly WeakRef<Entry>[]>();

  find(hash: number, head: number, parts: readonly Arg[]): Entry | undefined {
    for (const reference of this.byHash.get(hash) ?? NONE) {
      const entry = reference.deref();
      if (entry?.head === head && sameParts(entry.parts, parts)) return entry;
    }
    return undefined;
  }

  /** Takes over the terms of a table that is not used again, and forgets those that are gone. */
  absorb(table: TermTable): void {
    const entries = new Set(table.unlinkAll());
    for (const reference of [...this.byHash.values()].flat()) {
      const entry = reference.deref();
      if (entry) entries.add(entry);
    }
    this.byHash = new Map();
    for (const entry of entries) {
      const others = this.byHash.get(entry.hash) ?? NONE;
      this.byHash.set(entry.hash, appended(others, new WeakRef(entry)));
    }
  }
}
