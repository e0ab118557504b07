/** Notices where an answer could turn on something that the search leaves out, and says so. */
import type { Actor } from "./actor.ts";
import { type Clock, knows, type Moment } from "./clock.ts";
import { Mode, type Operation } from "./operation.ts";
import type { Location, Store } from "./weak-memory.ts";
import type { World } from "./world.ts";

export const Omission = {
  LOAD_BUFFERING: "whether a load sees a store that comes after it (load buffering)",
  STALENESS: "how soon a thread sees another's change to a count, lock or channel",
  WAKE_UPS: "spurious wake-ups",
  FAILURES: "how often a weak compare-and-exchange fails spuriously",
} as const;

/** An older answer is missed if the change cannot come later, and yet does not happen before. */
export function noteStaleness(world: World, actor: Actor, operation: Operation): void {
  for (const { object } of operation.touches()) {
    const latest = object.history.flatMap((entries) => entries.slice(-world.actors.length));
    const known = latest.filter(({ event }) => knows(actor.clock, event.moment));
    const missed = latest.some(
      ({ event, touch }) =>
        touch.mode !== Mode.READ &&
        knows(actor.order, event) &&
        !known.some((later) => knows(later.event.order, event)),
    );
    if (missed) world.machine.unspecified.add(Omission.STALENESS);
  }
}

interface Load extends Moment {
  readonly location: Location;
  readonly seen: Store;
  acquires: boolean;
}

/** Which loads come before each store, by program order and by what loads saw. */
export class Causes {
  private readonly ofActor = new Map<Actor, readonly Load[]>();
  private readonly ofStore = new Map<Store, readonly Load[]>();

  loaded(self: Actor, location: Location, seen: Store, acquires: boolean): void {
    const load = { ...self.now, location, seen, acquires };
    const loads = [...(this.ofActor.get(self) ?? []), ...(this.ofStore.get(seen) ?? []), load];
    const isLatest = (one: Load, at: number): boolean =>
      at ===
      loads.findLastIndex(
        ({ thread, location }) => thread === one.thread && location === one.location,
      );
    this.ofActor.set(self, loads.filter(isLatest));
  }

  /** An acquire fence strengthens the loads before it. */
  acquired(self: Actor): void {
    for (const load of this.ofActor.get(self) ?? []) load.acquires ||= load.thread === self.id;
  }

  /** Whether a load that led to this store could have seen it, in C++20. */
  closesCycle(self: Actor, before: Clock, location: Location, made: Store): boolean {
    const loads = this.ofActor.get(self) ?? [];
    // Coherence rules out a cycle within one location.
    const elsewhere = loads.filter((load) => load.location !== location);
    this.ofStore.set(made, elsewhere);
    return loads.some(
      (load) =>
        load.location === location &&
        load.seen.value !== made.value &&
        !knows(self.clock, load) &&
        !(load.acquires && made.released.length > 0) &&
        location.oldestVisible(before) <= load.seen.position,
    );
  }
}
