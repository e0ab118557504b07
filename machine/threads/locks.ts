/** Mutexes and reader-writer locks. As on Linux, a writer that waits holds new readers back. */
import type { Actor } from "./actor.ts";
import type { Cell } from "./cell.ts";
import { join } from "./clock.ts";
import { Gate, valueOf } from "./gates.ts";
import { Mode, type Operation, type Touch } from "./operation.ts";
import { Stdout } from "./process.ts";
import type { World } from "./world.ts";

/** A lock's integer is the number of its readers, or this. */
const WRITE_LOCKED = -1;

/** The bits of a touch's state. */
const State = { FREE: 0, READ: 1, WRITTEN: 2, WANTED: 4 } as const;

class Lock extends Gate {
  /** The writers that wait for its readers to leave. */
  readonly queue = new Set<Actor>();
}

function stateOf(cell: Cell): number {
  const value = valueOf(cell);
  const held = value === WRITE_LOCKED ? State.WRITTEN : value > 0 ? State.READ : State.FREE;
  return held | (cell.state(Lock).queue.size > 0 ? State.WANTED : 0);
}

function holdersOf(world: World, cell: Cell): Actor[] {
  const lock = cell.state(Lock);
  return world.actors.filter(({ holds }) => holds.includes(lock));
}

function obstacle(world: World, self: Actor, cell: Cell, shared: boolean): string {
  const names = holdersOf(world, cell).map((holder) => (holder === self ? "itself" : holder.name));
  const held = `${cell.describe("a lock")}, held by ${names.join(" and ") || "a lost guard"}`;
  const [writer] = cell.state(Lock).queue;
  return shared && writer ? `${held}, behind ${writer.name}, which waits to write` : held;
}

/** Yields whether it got the lock. A writer that blocks yields no once, on joining the queue. */
export function lock(
  world: World,
  self: Actor,
  cell: Cell,
  shared: boolean,
  blocks: boolean,
): Operation {
  if (shared && (!blocks || world.part(Stdout).holder === self)) world.refute("promptReaders");
  const obstacles = State.WRITTEN | (shared ? State.WANTED : State.READ);
  const isFree = (state: number): boolean => (state & obstacles) === 0;
  const mayQueue =
    blocks && !shared && !world.assumptions.promptReaders && !cell.state(Lock).queue.has(self);
  const goesOn = (state: number): boolean =>
    !blocks || isFree(state) || (mayQueue && (state & State.READ) !== 0);
  return {
    text: `${blocks ? "locks" : "tries to lock"} ${cell.describe("a lock")}${shared ? " for reading" : ""}`,
    polls: true,
    mayBeStale: !blocks,
    touches(): Touch[] {
      const state = stateOf(cell);
      const object = cell.state(Lock);
      if (!blocks && !isFree(state)) return [{ object, mode: Mode.READ, state }];
      if (!shared) return [{ object, mode: Mode.EXCLUSIVE, state }];
      return [{ object, mode: Mode.UPDATE, state, stateAlone: State.FREE }];
    },
    blocked: () => (goesOn(stateOf(cell)) ? undefined : obstacle(world, self, cell, shared)),
    enabledIn: goesOn,
    perform() {
      const lock = cell.state(Lock);
      const readers = Number(cell.read());
      if (!isFree(stateOf(cell))) {
        // Whatever its holders are doing has now been noticed.
        for (const holder of holdersOf(world, cell)) if (holder !== self) holder.spin.changed();
        if (!blocks) return 0;
        lock.queue.add(self);
        self.spin.changed();
        return 0;
      }
      lock.queue.delete(self);
      cell.write(shared ? readers + 1 : WRITE_LOCKED);
      self.acquire(shared ? lock.exclusive : join(lock.exclusive, lock.shared));
      self.holds.push(lock);
      if (shared) self.reading++;
      return 1;
    },
  };
}

export function unlock(self: Actor, cell: Cell, shared: boolean): Operation {
  return {
    text: `unlocks ${cell.describe("a lock")}`,
    prompt: true,
    touches: () => [
      {
        object: cell.state(Lock),
        mode: shared ? Mode.UPDATE : Mode.EXCLUSIVE,
        state: stateOf(cell),
      },
    ],
    perform() {
      const lock = cell.state(Lock);
      cell.write(shared ? Number(cell.read()) - 1 : 0);
      if (shared) lock.shared = join(lock.shared, self.clock);
      else lock.exclusive = self.clock;
      self.holds.splice(self.holds.lastIndexOf(lock), 1);
      if (shared) self.reading--;
      return 0;
    },
  };
}

/** Turns a write lock into a read lock, with no writer in between. */
export function downgrade(self: Actor, cell: Cell): Operation {
  return {
    text: `downgrades ${cell.describe("a lock")}`,
    touches: () => [{ object: cell.state(Lock), mode: Mode.EXCLUSIVE, state: stateOf(cell) }],
    perform() {
      cell.write(1);
      cell.state(Lock).exclusive = self.clock;
      self.reading++;
      return 0;
    },
  };
}
