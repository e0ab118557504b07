/** Atomic loads, stores, updates and fences, as operations over the stores of `weak-memory.ts`. */
import type { Value } from "../memory/value.ts";
import type { Actor } from "./actor.ts";
import type { Cell } from "./cell.ts";
import { advanced, join } from "./clock.ts";
import { Causes, Omission } from "./omissions.ts";
import { Mode, type Operation, type Touch } from "./operation.ts";
import { type AtomicEvent, hasTotalOrder } from "./seq-cst.ts";
import { interrupt } from "./symmetry.ts";
import {
  acquires,
  AtomicLog,
  initialStore,
  Location,
  newStore,
  Ordering,
  releases,
  see,
  type Store,
} from "./weak-memory.ts";
import type { World } from "./world.ts";

export interface AtomicAccess {
  readonly verb: string;
  readonly ordering: number;
  /** The ordering when it ends up not writing. */
  readonly failure?: number;
  readonly reads: boolean;
  /** What it writes, given what it read. Absent for a load; undefined if it declines. */
  readonly write?: (old: Value) => Value | undefined;
  /** It may decline for no reason. */
  readonly weak?: boolean;
  /** An addition whose result nobody looks at. */
  readonly blindAddition?: boolean;
  result(old: Value, wrote: boolean): Value;
}

/** With one thread there is one schedule, and every load sees the last store. */
export function accessAlone(world: World, cell: Cell, access: AtomicAccess): Value {
  const old = access.reads ? cell.read() : 0;
  const value = access.write?.(old);
  if (value !== undefined) {
    cell.write(value);
    if (!access.reads || value !== old) world.self.spin.changed();
    if (access.weak) world.skippedFailure = true;
  }
  return access.result(old, value !== undefined);
}

/** Without a bound, a loop that counts its retries would have no last execution. */
const FAILURES_IN_A_ROW = 3;

/** An option is the key of the store that it reads or follows, plus one for a spurious failure. */
export class AtomicOperation implements Operation {
  readonly text: string;
  readonly polls: boolean;
  readonly stableOptions: boolean;
  private readonly commutes: boolean;
  private readonly log: AtomicLog;

  constructor(
    private readonly world: World,
    private readonly self: Actor,
    private readonly cell: Cell,
    private readonly access: AtomicAccess,
  ) {
    this.text = `${access.verb} ${cell.describe("an atomic")}`;
    this.log = world.part(AtomicLog);
    this.commutes = access.blindAddition === true && world.assumptions.blindAdditions;
    this.polls = access.reads && !access.blindAddition;
    this.stableOptions = !world.assumptions.sequential && !this.commutes;
    const { ordering, failure = ordering } = access;
    if (Math.min(ordering, failure) !== Ordering.SEQ_CST) world.refute("sequential");
  }

  touches(): Touch[] {
    const mode = this.commutes ? Mode.UPDATE : this.access.write ? Mode.EXCLUSIVE : Mode.READ;
    return [{ object: this.location(), mode }];
  }

  options(): number[] {
    const location = this.location();
    const { stores } = location;
    const onlyLast = this.commutes || this.world.assumptions.sequential;
    const oldest = onlyLast ? stores.length - 1 : location.oldestVisible(this.self.clock);
    const keys: number[] = [];
    for (let at = stores.length - 1; at >= oldest; at--) {
      const store = stores[at]!;
      const writes = this.written(store) !== undefined;
      if (this.isConsistent(location, store, writes)) keys.push(store.key);
      if (writes && this.mayFail && this.isConsistent(location, store, false))
        keys.push(store.key + 1);
    }
    return keys;
  }

  perform(option: number): Value {
    const { world, self, cell, access } = this;
    const location = this.location();
    const spurious = option % 2 === 1;
    const store = location.stores.findLast(({ key }) => key === option - Number(spurious))!;
    this.checkBlindAdditions(location);
    if (access.reads) cell.read();
    const value = spurious ? undefined : this.written(store);
    const ordering = this.orderingIf(value !== undefined);
    const before = self.clock;
    // The clock short of this operation's own moment.
    const past = advanced(before, self.id, self.now.time - 1);
    if (access.weak) this.countFailures(spurious, value !== undefined);
    if (access.reads && !access.blindAddition)
      this.causes?.loaded(self, location, store, acquires(ordering));
    // Which addition comes first is left open, so neither may learn from the other.
    if (access.reads) see(self, store, this.commutes ? Ordering.RELAXED : ordering);
    if (spurious || store !== location.stores.at(-1)) self.spin.unlucky(self);
    let rank = (): number => 2 * store.position + 1;
    if (value !== undefined) {
      const made = newStore(self, world.hold(value), ordering, access.reads ? store : undefined);
      if (this.causes?.closesCycle(self, past, location, made))
        world.machine.unspecified.add(Omission.LOAD_BUFFERING);
      location.insertAfter(store, made);
      cell.write(location.stores.at(-1)!.value!);
      if (!access.reads || value !== store.value) self.spin.changed();
      rank = () => 2 * made.position;
    }
    record(world, {
      ...self.now,
      seqCst: ordering === Ordering.SEQ_CST,
      before,
      after: self.clock,
      location,
      rank,
    });
    return access.result(store.value ?? 0, value !== undefined);
  }

  private get causes(): Causes | undefined {
    return this.world.assumptions.sequential ? undefined : this.world.part(Causes);
  }

  private get mayFail(): boolean {
    return this.access.weak === true && this.self.spuriousFailures < FAILURES_IN_A_ROW;
  }

  private countFailures(spurious: boolean, wrote: boolean): void {
    const { self, world } = this;
    if (wrote && !this.mayFail) world.machine.unspecified.add(Omission.FAILURES);
    if (spurious) self.spuriousFailures++;
    else if (wrote) self.spuriousFailures = 0;
  }

  private location(): Location {
    const location = this.cell.state(Location);
    if (location.stores.length === 0) {
      const value = this.cell.peek();
      location.stores.push(initialStore(value === undefined ? value : this.world.hold(value)));
    }
    return location;
  }

  private written({ value }: Store): Value | undefined {
    return this.access.reads && value === undefined ? undefined : this.access.write?.(value ?? 0);
  }

  private orderingIf(writes: boolean): number {
    return writes ? this.access.ordering : (this.access.failure ?? this.access.ordering);
  }

  private isConsistent(location: Location, store: Store, writes: boolean): boolean {
    // Nothing is ordered after an access that comes last, so it closes no cycle.
    if (store === location.stores.at(-1)) return true;
    if (writes && !location.canWriteAfter(store)) return false;
    if (this.access.reads && store.value === undefined) return false;
    if (!this.log.hasSeqCst) return true;
    const { clock, now } = this.self;
    const ordering = this.orderingIf(writes);
    const candidate: AtomicEvent = {
      thread: now.thread,
      time: now.time + 1,
      seqCst: ordering === Ordering.SEQ_CST,
      before: clock,
      after: this.access.reads && acquires(ordering) ? join(clock, store.released) : clock,
      location,
      rank: () => 2 * store.position + (writes ? 1.5 : 1),
    };
    this.world.work += this.log.events.length ** 2;
    return hasTotalOrder([...this.log.events, candidate]);
  }

  /** The order of blind additions stays unseen only while no other atomic access is contended. */
  private checkBlindAdditions(location: Location): void {
    const { world, log } = this;
    if (!world.assumptions.blindAdditions) return;
    const { clock } = this.self;
    if (this.commutes) world.relied.add("blindAdditions");
    else
      log.contended ||= location.stores.some(
        ({ seen: [made] }) => made && (clock[made.thread] ?? 0) < made.time,
      );
    if (log.contended && world.relied.has("blindAdditions")) world.refute("blindAdditions");
  }
}

function record(world: World, event: AtomicEvent): void {
  if (world.assumptions.sequential) return;
  const log = world.part(AtomicLog);
  log.events.push(event);
  log.hasSeqCst ||= event.seqCst;
}

/** A fence touches nothing, so it is no point at which to switch threads. */
export function fence(world: World, ordering: number): void {
  const { self } = world;
  const before = self.clock;
  interrupt(world, self);
  self.tick();
  if (acquires(ordering)) {
    world.part(Causes).acquired(self);
    self.acquire(self.acquirable);
    if (world.relied.has("blindAdditions")) world.refute("blindAdditions");
  }
  if (releases(ordering)) self.released = self.clock;
  if (ordering === Ordering.SEQ_CST) {
    record(world, { ...self.now, seqCst: true, before, after: self.clock, rank: () => 0 });
  }
  self.tick();
}
