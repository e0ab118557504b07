/**
 * Ends spin loops. A thread that is back where it was, having changed nothing, has wasted a turn.
 * It stops there for good: the search also tries that turn after each event that could change its
 * result, and such an execution has the same outcomes without the wasted turn.
 */
import type { Tag } from "../aliasing/model.ts";
import type { Allocation } from "../memory/allocation.ts";
import type { Actor } from "./actor.ts";
import { fingerprint } from "./fingerprint.ts";
import { type Event, Mode } from "./operation.ts";
import { Stdout } from "./process.ts";
import type { World } from "./world.ts";

interface Checkpoint {
  readonly state: string;
  readonly events: number;
  readonly nextTag: Tag;
  /** It was reached by a turn that overwrote the thread's own variables with what they held. */
  readonly repeated: boolean;
  overwritten: boolean;
}

const CHECKPOINTS_KEPT = 32;

export class SpinWatch {
  /** The wasted turn, once there is one. */
  turn: readonly Event[] | undefined = undefined;
  /** In that turn it read an old value, or failed spuriously, when it need not have. */
  needless = false;
  private checkpoints: Checkpoint[] = [];
  private lastUnluckyEvent = -1;

  /** The thread did something that others can notice. */
  changed(): void {
    if (this.checkpoints.length > 0) this.checkpoints = [];
  }

  /** Writing to memory is a change for each turn that began when that memory existed. */
  wrote(allocation: Allocation): void {
    const { checkpoints } = this;
    while (checkpoints.length > 0 && checkpoints.at(-1)!.nextTag > allocation.root)
      checkpoints.pop();
  }

  /** The bytes of its own variables are in the fingerprint, but a write changes permissions too. */
  wroteOwn(allocation: Allocation): void {
    for (const checkpoint of this.checkpoints)
      checkpoint.overwritten ||= checkpoint.nextTag > allocation.root;
  }

  unlucky(actor: Actor): void {
    this.lastUnluckyEvent = actor.events.length - 1;
  }

  arrive(actor: Actor, world: World): void {
    const { machine } = world;
    const frames = fingerprint(machine.frame);
    if (frames === undefined) return;
    // Printing is an operation only where it has to take the lock.
    const printsFreely = !world.threaded || world.part(Stdout).holder === actor;
    const printed = printsFreely ? machine.output.stdout.length : 0;
    const state = `${actor.holds.length} ${printed}${frames}`;
    const earlier = this.checkpoints.find((checkpoint) => checkpoint.state === state);
    if (earlier && (earlier.repeated || !earlier.overwritten)) {
      this.turn = actor.events.slice(earlier.events);
      this.needless = this.lastUnluckyEvent >= earlier.events;
      for (const event of this.turn) event.idle = true;
      return;
    }
    if (earlier) this.changed();
    const checkpoint = {
      state,
      events: actor.events.length,
      nextTag: machine.memory.nextTag,
      repeated: earlier !== undefined,
      overwritten: false,
    };
    if (this.checkpoints.push(checkpoint) > CHECKPOINTS_KEPT) this.checkpoints.shift();
  }

  /** Whether another turn would be the same again, and would let none of `waiting` go on. */
  isEndless(waiting: readonly Actor[]): boolean {
    const awaited = new Set(
      waiting.flatMap(({ pending }) => pending!.touches().map(({ object }) => object)),
    );
    return this.turn!.every(({ touches, time }) =>
      touches.every(({ object, mode }) => {
        const changes = [...object.history[Mode.UPDATE]!, ...object.history[Mode.EXCLUSIVE]!];
        const unchanged = changes.every(({ event }) => event.idle || event.time < time);
        return unchanged && (mode === Mode.READ || !awaited.has(object));
      }),
    );
  }
}
