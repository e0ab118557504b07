/**
 * Dynamic partial-order reduction with source sets and sleep sets (Abdulla, Aronis, Jonsson and
 * Sagonas, 2014). Another order is tried only where two operations of one execution conflict.
 */
import type { Actor } from "../threads/actor.ts";
import { type Clock, knows } from "../threads/clock.ts";
import type { Choice, Execution } from "./execution.ts";
import { conflicts, type Event, Mode, optionsOf, type Touch } from "../threads/operation.ts";

/** For each thread, the keys of the options whose executions are all covered already. */
export type SleepSet = ReadonlyMap<number, ReadonlySet<number>>;

/** A state on the present execution's path. */
export class Branch {
  /** The threads to try from here. */
  readonly wanted = new Set<number>();
  chosen!: Choice;
  private readonly options = new Map<number, readonly number[]>();
  private readonly tried: Map<number, Set<number>>;
  /** Threads whose step from here ended the execution. It must be tried after the others too. */
  private readonly fatal = new Set<number>();

  constructor(enabled: readonly Actor[], asleep: SleepSet) {
    for (const { id, pending } of enabled) this.options.set(id, optionsOf(pending!));
    this.tried = new Map([...asleep].map(([thread, keys]) => [thread, new Set(keys)]));
  }

  isAwake(thread: number): boolean {
    return this.untried(thread) >= 0;
  }

  wantAll(): void {
    for (const thread of this.options.keys()) this.wanted.add(thread);
  }

  /** Makes sure that one of these threads is tried from here. */
  wantOneOf(threads: readonly number[]): void {
    const enabled = threads.filter((thread) => this.options.has(thread));
    if (enabled.length === 0) return this.wantAll();
    const covered = enabled.some((thread) => this.wanted.has(thread) || !this.isAwake(thread));
    if (!covered) this.wanted.add(enabled.at(-1)!);
  }

  markFatal(): void {
    this.fatal.add(this.chosen.thread);
    this.wantAll();
  }

  /** Moves on to the next choice, if one is left. */
  advance(): boolean {
    const thread = [...this.wanted].find((wanted) => this.isAwake(wanted));
    if (thread === undefined) return false;
    const option = this.untried(thread);
    this.chosen = { thread, option };
    const tried = this.tried.get(thread) ?? new Set();
    this.tried.set(thread, tried.add(this.options.get(thread)![option]!));
    return true;
  }

  /** Who stays asleep once the chosen step, which became `event`, is taken. */
  sleepersAfter(event: Event, actors: readonly Actor[]): SleepSet {
    const asleep = new Map<number, ReadonlySet<number>>();
    for (const [thread, keys] of this.tried) {
      const { pending } = actors[thread]!;
      if (thread === event.thread || this.fatal.has(thread) || !pending) continue;
      if (pending.stableOptions || !overlap(pending.touches(), event.touches))
        asleep.set(thread, keys);
    }
    return asleep;
  }

  private untried(thread: number): number {
    const tried = this.tried.get(thread);
    return this.options.get(thread)?.findIndex((key) => !tried?.has(key)) ?? -1;
  }
}

function overlap(first: readonly Touch[], second: readonly Touch[]): boolean {
  return first.some((a) => second.some((b) => a.object === b.object && conflicts(a.mode, b.mode)));
}

/** The latest events on one object that the actor's operation could have come before. */
function rivalsOn({ object, mode }: Touch, { pending }: Actor, past: Clock): Event[] {
  const rivals: Event[] = [];
  // These may turn out not to give way, so they hide no earlier rival.
  const doubtful: Event[] = [];
  const couldPrecede = (state = 0): boolean => pending!.enabledIn?.(state, object) ?? true;
  const barrier = object.history[Mode.EXCLUSIVE]!.findLast(
    ({ event, touch }) => knows(past, event) || couldPrecede(touch.state),
  )?.event;
  for (const other of [Mode.READ, Mode.UPDATE]) {
    const history = conflicts(mode, other) ? object.history[other]! : [];
    for (let at = history.length - 1; at >= 0; at--) {
      const { event, touch } = history[at]!;
      if (barrier && event.time < barrier.time) break;
      if (knows(past, event)) continue;
      if (couldPrecede(touch.state)) rivals.push(event);
      else if (couldPrecede(touch.stateAlone ?? touch.state)) doubtful.push(event);
    }
  }
  if (barrier && !knows(past, barrier)) rivals.push(barrier);
  return [...rivals, ...doubtful].filter(
    (rival) => !rivals.some((other) => other !== rival && knows(other.order, rival)),
  );
}

/** The threads that can begin an execution in which the actor's operation comes before `rival`. */
function initials(events: readonly Event[], rival: Event, actor: Actor, order: Clock): number[] {
  const firsts: Event[] = [];
  const threads: number[] = [];
  for (const event of events.slice(rival.time)) {
    if (knows(event.order, rival) || firsts.some(({ thread }) => thread === event.thread)) continue;
    if (!firsts.some((first) => knows(event.order, first))) threads.push(event.thread);
    firsts.push(event);
  }
  return firsts.some((first) => knows(order, first)) ? threads : [...threads, actor.id];
}

/** Asks for each order in which the actor's pending operation overtakes one that conflicts with it. */
export function reverseRaces(execution: Execution, actor: Actor, path: readonly Branch[]): void {
  const touches = actor.pending!.touches();
  const past = execution.pastOf(actor);
  for (const rival of touches.flatMap((touch) => rivalsOn(touch, actor, past))) {
    const order = execution.orderOf(actor, touches);
    path[rival.time - 1]!.wantOneOf(initials(execution.events, rival, actor, order));
  }
}
