/** A hash table of interned terms, chained through the terms themselves. */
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

export class TermTable {
  private count = 0;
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

  private grow(): void {
    const old = this.buckets;
    this.buckets = new Array<Entry | undefined>(old.length * GROWTH);
    for (let entry of old) {
      while (entry) {
        const { next } = entry;
        this.link(entry);
        entry = next;
      }
    }
  }
}
