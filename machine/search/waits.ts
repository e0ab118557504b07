/** Whether a spurious wake-up, which the search leaves out, could change an outcome. */
import type { Actor } from "../threads/actor.ts";
import { knows } from "../threads/clock.ts";
import type { Touch } from "../threads/operation.ts";
import type { Choice, Execution } from "./execution.ts";

/** How many operations a loop may take to get back to its wait. */
const LONGEST_TURN = 32;

/** The first way in which each thread came to each `wait` or `park` that could have blocked. */
export class Waits {
  private readonly reached = new Map<string, { thread: number; choices: readonly Choice[] }>();

  /** Called when the actor has just arrived at its pending operation. */
  note({ moves, events }: Execution, { id, pending, pendingSpan, order }: Actor): void {
    const site = `${id} ${pendingSpan?.lo}`;
    if (!pending?.mayWake || this.reached.has(site)) return;
    // What the thread does not depend on, such as the call that will wake it, is left out.
    const choices = moves.filter((_, at) => knows(order, events[at]!));
    const isOwn = ({ object }: Touch): boolean =>
      object.history.flat().every(({ event }) => knows(order, event));
    if (!pending.blocked?.() && pending.touches().every(isOwn)) return;
    // After an old value, the next turn of a sound loop would see a newer one and leave.
    if (choices.every(({ option }) => option === 0))
      this.reached.set(site, { thread: id, choices });
  }

  /** A spurious wake-up changes nothing if the thread just goes back to waiting. */
  areRechecked(start: () => Execution): boolean {
    return [...this.reached.values()].every(({ thread, choices }) => {
      const execution = start();
      const followed = execution.follow(choices) === choices.length;
      const rechecked = followed && returnsToWait(execution, thread);
      execution.machine.memory.dispose();
      return rechecked;
    });
  }
}

function returnsToWait(execution: Execution, thread: number): boolean {
  const { world, machine } = execution;
  const actor = world.actors[thread];
  if (!actor?.pending?.mayWake) return false;
  if (!actor.pending.blocked?.()) return true;
  world.track();
  actor.spin.changed();
  for (let moves = 0; moves < LONGEST_TURN && actor.pending && !machine.halt; moves++) {
    if (actor.pending.mayWake) actor.spin.arrive(actor, world);
    else if (actor.pending.blocked?.()) return false;
    if (actor.spin.turn) return true;
    execution.take({ thread, option: 0 });
  }
  return false;
}
