/** Latches and reference counts: an integer that one step tests and changes. */
import type { Actor } from "./actor.ts";
import type { Cell } from "./cell.ts";
import { type Clock, DAWN, join } from "./clock.ts";
import { Mode, type Operation, SyncObject } from "./operation.ts";

export class Gate extends SyncObject {
  /** What exclusive steps released, and what shared ones did. Readers do not order each other. */
  exclusive: Clock = DAWN;
  shared: Clock = DAWN;
}

export const valueOf = (cell: Cell): number => Number(cell.peek() ?? 0);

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
    prompt: true,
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

/** Yields whether both counts are one at the same moment, which std ensures by locking one. */
export function countsAreOne(self: Actor, cells: readonly Cell[]): Operation {
  return {
    text: "asks whether an `Arc` is shared",
    polls: true,
    mayBeStale: true,
    touches: () => cells.map((cell) => ({ object: cell.state(Gate), mode: Mode.READ })),
    perform() {
      if (cells.some((cell) => Number(cell.read()) !== 1)) return 0;
      for (const cell of cells) {
        const { exclusive, shared } = cell.state(Gate);
        self.acquire(join(exclusive, shared));
      }
      return 1;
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
    mayBeStale: !blocks && delta === 0,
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
