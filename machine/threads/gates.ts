/** Locks, latches and reference counts: an integer that one step tests and changes. */
import type { Actor } from "./actor.ts";
import type { Cell } from "./cell.ts";
import { type Clock, DAWN, join } from "./clock.ts";
import { Mode, type Operation, SyncObject } from "./operation.ts";
import type { World } from "./world.ts";

/** A lock's integer is the number of its readers, or this. */
const WRITE_LOCKED = -1;

class Gate extends SyncObject {
  /** What exclusive steps released, and what shared ones did. Readers do not order each other. */
  exclusive: Clock = DAWN;
  shared: Clock = DAWN;
}

const valueOf = (cell: Cell): number => Number(cell.peek() ?? 0);

function holdersOf(world: World, gate: Gate): Actor[] {
  return world.actors.filter(({ holds }) => holds.includes(gate));
}

export function lock(
  world: World,
  self: Actor,
  cell: Cell,
  shared: boolean,
  blocks: boolean,
): Operation {
  const isFree = (state: number): boolean => (shared ? state !== WRITE_LOCKED : state === 0);
  return {
    text: `${blocks ? "locks" : "tries to lock"} ${cell.describe("a lock")}${shared ? " for reading" : ""}`,
    polls: true,
    touches() {
      const state = valueOf(cell);
      const taking = shared ? Mode.UPDATE : Mode.EXCLUSIVE;
      return [
        { object: cell.state(Gate), mode: blocks || isFree(state) ? taking : Mode.READ, state },
      ];
    },
    blocked() {
      if (!blocks || isFree(valueOf(cell))) return undefined;
      const holders = holdersOf(world, cell.state(Gate));
      const names = holders.map((holder) => (holder === self ? "itself" : holder.name));
      return `${cell.describe("a lock")}, held by ${names.join(" and ") || "a lost guard"}`;
    },
    enabledIn: (state) => !blocks || isFree(state),
    perform() {
      const gate = cell.state(Gate);
      const state = Number(cell.read());
      if (!isFree(state)) {
        // Whatever its holders are doing has now been noticed.
        for (const holder of holdersOf(world, gate)) if (holder !== self) holder.spin.changed();
        return 0;
      }
      cell.write(shared ? state + 1 : WRITE_LOCKED);
      self.acquire(shared ? gate.exclusive : join(gate.exclusive, gate.shared));
      self.holds.push(gate);
      return 1;
    },
  };
}

export function unlock(self: Actor, cell: Cell, shared: boolean): Operation {
  return {
    text: `unlocks ${cell.describe("a lock")}`,
    touches: () => [
      {
        object: cell.state(Gate),
        mode: shared ? Mode.UPDATE : Mode.EXCLUSIVE,
        state: valueOf(cell),
      },
    ],
    perform() {
      const gate = cell.state(Gate);
      cell.write(shared ? Number(cell.read()) - 1 : 0);
      if (shared) gate.shared = join(gate.shared, self.clock);
      else gate.exclusive = self.clock;
      self.holds.splice(self.holds.lastIndexOf(gate), 1);
      return 0;
    },
  };
}

/** A further reference, made by a thread that has one. */
export function countUp(self: Actor, cell: Cell): Operation {
  return {
    text: "clones an `Arc`",
    blind: true,
    touches: () => [{ object: cell.state(Gate), mode: Mode.UPDATE, state: valueOf(cell) }],
    perform() {
      cell.write(Number(cell.read()) + 1);
      self.spin.changed();
      return 0;
    },
  };
}

/** Yields whether that was the last reference. Only then does the order matter. */
export function countDown(self: Actor, cell: Cell): Operation {
  return {
    text: "drops an `Arc`",
    touches() {
      const state = valueOf(cell);
      return [
        { object: cell.state(Gate), mode: state === 1 ? Mode.EXCLUSIVE : Mode.UPDATE, state },
      ];
    },
    perform() {
      const gate = cell.state(Gate);
      const left = Number(cell.read()) - 1;
      cell.write(left);
      self.spin.changed();
      gate.shared = join(gate.shared, self.clock);
      if (left === 0) self.acquire(join(gate.shared, gate.exclusive));
      return Number(left === 0);
    },
  };
}

export interface CountStep {
  readonly least: number;
  readonly most: number;
  readonly delta: number;
  readonly blocks: boolean;
  /** Whether it acquires and releases. */
  readonly orders: boolean;
}

/** Adds `delta` if the count is within the bounds. Yields the count as it was. */
export function countStep(self: Actor, cell: Cell, step: CountStep): Operation {
  const { least, most, delta, blocks, orders } = step;
  const passes = (state: number): boolean => state >= least && state <= most;
  return {
    text: `${blocks ? "waits at" : delta === 0 ? "looks at" : "updates"} ${cell.describe("a counter")}`,
    polls: !blocks,
    touches() {
      const state = valueOf(cell);
      const changes = delta !== 0 && (blocks || passes(state));
      return [{ object: cell.state(Gate), mode: changes ? Mode.EXCLUSIVE : Mode.READ, state }];
    },
    blocked: () =>
      blocks && !passes(valueOf(cell))
        ? `other threads to reach ${cell.describe("a barrier")}`
        : undefined,
    enabledIn: (state) => !blocks || passes(state),
    perform() {
      const gate = cell.state(Gate);
      const state = Number(cell.read());
      if (!passes(state)) return state;
      if (orders) self.acquire(join(gate.exclusive, gate.shared));
      if (delta === 0) return state;
      cell.write(state + delta);
      self.spin.changed();
      if (orders) gate.exclusive = self.clock;
      return state;
    },
  };
}
