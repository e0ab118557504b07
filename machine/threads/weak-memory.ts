/**
 * Each atomic location keeps all its stores in modification order. A load may see any that
 * coherence allows, and a store may take any such place in the order. Memory holds the last.
 */
import type { Value } from "../memory/value.ts";
import type { Actor } from "./actor.ts";
import { type Clock, DAWN, join, knows, type Moment } from "./clock.ts";
import { SyncObject } from "./operation.ts";
import type { AtomicEvent } from "./seq-cst.ts";

/** In the order of `std::sync::atomic::Ordering`. */
export const Ordering = { RELAXED: 0, RELEASE: 1, ACQUIRE: 2, ACQ_REL: 3, SEQ_CST: 4 } as const;

export const acquires = (ordering: number): boolean => ordering >= Ordering.ACQUIRE;
export const releases = (ordering: number): boolean =>
  ordering === Ordering.RELEASE || ordering >= Ordering.ACQ_REL;

export interface Store {
  /** The same in every schedule that has this store. */
  readonly key: number;
  /** Undefined for bytes that were never initialised. */
  readonly value: Value | undefined;
  /** What an acquire load of it learns: its own release and those of its release sequence. */
  readonly released: Clock;
  /** It read the store just before it, so nothing may come between the two. */
  readonly updates: boolean;
  /** When it was made, and when each thread first saw it. */
  readonly seen: Moment[];
  position: number;
}

export class Location extends SyncObject {
  readonly stores: Store[] = [];

  /** The oldest store that a thread with this clock can still see. */
  oldestVisible(clock: Clock): number {
    const position = this.stores.findLastIndex(({ seen }) =>
      seen.some((moment) => knows(clock, moment)),
    );
    return Math.max(0, position);
  }

  canWriteAfter({ position }: Store): boolean {
    return !this.stores[position + 1]?.updates;
  }

  insertAfter({ position }: Store, store: Store): void {
    const { stores } = this;
    stores.splice(position + 1, 0, store);
    for (let at = position + 1; at < stores.length; at++) stores[at]!.position = at;
  }
}

export class AtomicLog {
  readonly events: AtomicEvent[] = [];
  hasSeqCst = false;
  /** An access came while another, not ordered before it, was the latest. */
  contended = false;
}

export function initialStore(value: Value | undefined): Store {
  return { key: 0, value, released: DAWN, updates: false, seen: [], position: 0 };
}

export function see(self: Actor, store: Store, ordering: number): void {
  if (!store.seen.some(({ thread }) => thread === self.id)) store.seen.push(self.now);
  if (acquires(ordering)) self.acquire(store.released);
  else self.acquirable = join(self.acquirable, store.released);
}

/** Even, so that the odd number above it can stand for a spurious failure. */
const KEYS_PER_THREAD = 2 ** 32;

export function newStore(self: Actor, value: Value, ordering: number, updated?: Store): Store {
  const own = releases(ordering) ? self.clock : self.released;
  return {
    key: self.id * KEYS_PER_THREAD + 2 * self.events.length,
    value,
    released: updated ? join(own, updated.released) : own,
    updates: updated !== undefined,
    seen: [self.now],
    position: 0,
  };
}
