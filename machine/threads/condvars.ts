/** Condition variables. A waiter wakes only when notified or timed out, never spuriously: see `omissions.ts`. */
import type { Actor } from "./actor.ts";
import type { Cell } from "./cell.ts";
import { type Clock, DAWN } from "./clock.ts";
import { Mode, NO_TOUCHES, type Operation, SyncObject, type Touch } from "./operation.ts";

class Condvar extends SyncObject {
  readonly waiting = new Set<Actor>();
  /** For each waiter that was notified: the notifier's clock and order. */
  readonly notified = new Map<Actor, { clock: Clock; order: Clock }>();
}

const exclusively = (cell: Cell) => (): Touch[] => [
  { object: cell.state(Condvar), mode: Mode.EXCLUSIVE },
];

/** Done before the mutex is unlocked, so that no notification falls between the two. */
export function enqueue(self: Actor, cell: Cell): Operation {
  return {
    text: `waits on ${cell.describe("a condition variable")}`,
    touches: exclusively(cell),
    perform() {
      cell.read();
      cell.state(Condvar).waiting.add(self);
      return 0;
    },
  };
}

/** Yields whether it was notified. */
export function awaitNotification(self: Actor, cell: Cell, timeout: number | undefined): Operation {
  const condvar = cell.state(Condvar);
  const timed = timeout !== undefined;
  return {
    text: "wakes up",
    mayWake: true,
    touches: timed ? exclusively(cell) : NO_TOUCHES,
    blocked: () =>
      timed || condvar.notified.has(self)
        ? undefined
        : `a notification of ${cell.describe("a condition variable")}`,
    awaits: () => condvar.notified.get(self)?.order ?? DAWN,
    delay: () => (condvar.notified.has(self) ? 0 : (timeout ?? 0)),
    perform() {
      const notification = condvar.notified.get(self);
      condvar.notified.delete(self);
      condvar.waiting.delete(self);
      if (!notification) return 0;
      self.acquire(notification.clock);
      self.spin.changed();
      return 1;
    },
  };
}

export function notify(self: Actor, cell: Cell, all: boolean): Operation {
  return {
    text: `notifies ${cell.describe("a condition variable")}`,
    touches: exclusively(cell),
    options() {
      const { waiting } = cell.state(Condvar);
      return all || waiting.size === 0 ? [-1] : [...waiting].map(({ id }) => id);
    },
    perform(chosen) {
      cell.read();
      const { waiting, notified } = cell.state(Condvar);
      for (const waiter of waiting) {
        if (!all && waiter.id !== chosen) continue;
        waiting.delete(waiter);
        notified.set(waiter, { clock: self.clock, order: self.order });
        self.spin.changed();
      }
      return 0;
    },
  };
}
