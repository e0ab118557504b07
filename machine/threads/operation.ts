/** A step that other threads can notice. Only before one of these does the scheduler switch. */
import type { Value } from "../memory/value.ts";
import type { Clock, Moment } from "./clock.ts";
import { DAWN } from "./clock.ts";

/** Two touches of one object commute if both read, or both update (as two additions do). */
export const Mode = { READ: 0, UPDATE: 1, EXCLUSIVE: 2 } as const;
export type Mode = (typeof Mode)[keyof typeof Mode];

export function conflicts(first: Mode, second: Mode): boolean {
  return first !== second || first === Mode.EXCLUSIVE;
}

/** A performed operation. `time` is its place in the execution. */
export interface Event extends Moment {
  /** The events that it cannot be moved in front of. This is not happens-before. */
  readonly order: Clock;
  readonly touches: readonly Touch[];
  /** Its place in happens-before. */
  readonly moment: Moment;
  /** Part of a turn of a spin loop that changed nothing. */
  idle: boolean;
}

/** Something that threads meet at: a lock, an atomic, one end of a channel. */
export class SyncObject {
  /** By mode: who touched it, and how. */
  readonly history: { event: Event; touch: Touch }[][] = [[], [], []];
  /** By mode: the joined `order` of those events. */
  readonly orders: Clock[] = [DAWN, DAWN, DAWN];
}

export interface Touch {
  readonly object: SyncObject;
  readonly mode: Mode;
  /** What a blocking operation's `enabledIn` needs to know of the object. */
  readonly state?: number;
  /** The state that it might have met, had the updates that commute with it been undone first. */
  readonly stateAlone?: number;
}

/** All methods but `perform` look at the present state and change nothing. */
export interface Operation {
  /** Follows the thread's name: "locks a mutex". */
  readonly text: string;
  /** It learns nothing from other threads. */
  readonly blind?: boolean;
  /** A spin loop may be waiting for its result to change. */
  readonly polls?: boolean;
  /** It waits for no thread that waits itself. */
  readonly prompt?: boolean;
  /** std might answer it from an older state. */
  readonly mayBeStale?: boolean;
  /** std might let it go on while it is blocked. */
  readonly mayWake?: boolean;
  touches(): readonly Touch[];
  /** While it cannot go on: what it waits for. */
  blocked?(): string | undefined;
  /** Whether it could have gone on when one of its objects had this state. */
  enabledIn?(state: number, object: SyncObject): boolean;
  /** Events that it had to wait for, apart from those that touch its objects. */
  awaits?(): Clock;
  /** The ways in which it can turn out, the most ordinary first. Each keeps its key over time. */
  options?(): readonly number[];
  /** An option means the same whatever happens first, as reading a given store does. */
  readonly stableOptions?: boolean;
  /** How long it would take in a real run. That moves the clock, and picks the first schedule. */
  delay?(): number;
  perform(option: number): Value;
}

export const NO_TOUCHES = (): readonly Touch[] => [];

const ONLY_OPTION = [0];

export function optionsOf(operation: Operation): readonly number[] {
  return operation.options?.() ?? ONLY_OPTION;
}
