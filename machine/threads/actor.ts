import type { Span } from "../../semantics/span.ts";
import type { Thread } from "../state/frame.ts";
import type { Value } from "../memory/value.ts";
import { NULL } from "../memory/value.ts";
import { advanced, type Clock, DAWN, join, type Moment } from "./clock.ts";
import type { Event, Operation } from "./operation.ts";
import { SpinWatch } from "./spin.ts";
import type { Twins } from "./symmetry.ts";

/** A thread, as the scheduler and the memory model see it. */
export class Actor {
  /** What happens before its next step. */
  clock: Clock;
  /** What its last release fence published, and what its next acquire fence will learn. */
  released: Clock = DAWN;
  acquirable: Clock = DAWN;
  /** The events that its next one cannot be moved in front of. */
  order: Clock = DAWN;
  readonly events: Event[] = [];

  pending: Operation | undefined = undefined;
  pendingSpan: Span | undefined = undefined;
  /** The option with which the scheduler lets `pending` go on. */
  granted: number | undefined = undefined;
  /** The time, in seconds, of its last operation or look at the clock. */
  time = 0;
  /** How many of its weak exchanges have just failed for no reason. */
  spuriousFailures = 0;
  readonly spin = new SpinWatch();
  /** The locks that it holds. */
  readonly holds: object[] = [];
  /** How many of them it holds for reading. */
  reading = 0;

  twins: Twins | undefined = undefined;
  /** It makes no move that others could notice until this interchangeable thread has made one. */
  elder: Actor | undefined = undefined;
  firstMove: Event | undefined = undefined;
  /** The threads that it has just been spawning, or has begun to join. */
  spawning: Twins | undefined = undefined;
  joining: Twins | undefined = undefined;

  /** The library's list of its thread-local values. */
  locals: Value = NULL;

  constructor(
    readonly thread: Thread,
    inherited: Clock,
  ) {
    this.clock = advanced(inherited, thread.id, 1);
  }

  get id(): number {
    return this.thread.id;
  }

  get name(): string {
    const { id, name } = this.thread;
    return id === 0
      ? "the main thread"
      : name === "<unnamed>"
        ? `thread ${id}`
        : `thread '${name}'`;
  }

  get now(): Moment {
    return { thread: this.id, time: this.clock[this.id]! };
  }

  tick(): void {
    this.clock = advanced(this.clock, this.id, this.clock[this.id]! + 1);
  }

  acquire(clock: Clock): void {
    this.clock = join(this.clock, clock);
  }
}
