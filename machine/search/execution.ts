/** One run of a threaded program, advanced one operation at a time by whoever makes the choices. */
import { USER_FILE } from "../../semantics/span.ts";
import type { Remark } from "../result.ts";
import type { Machine } from "../state/machine.ts";
import type { Actor } from "../threads/actor.ts";
import type { Assumptions } from "../threads/assumptions.ts";
import { advanced, type Clock, join } from "../threads/clock.ts";
import { noteStaleness } from "../threads/omissions.ts";
import { conflicts, type Event, type Mode, optionsOf, type Touch } from "../threads/operation.ts";
import { exit } from "../threads/process.ts";
import { awaitsElder, noteMove } from "../threads/symmetry.ts";
import { performGranted, World } from "../threads/world.ts";

/** Which thread goes on, and with the how-manieth of its operation's options. */
export interface Choice {
  readonly thread: number;
  readonly option: number;
}

export interface Move extends Choice {
  readonly text: string;
  readonly line: number;
  readonly blind: boolean;
  /** The machine's step count when it began. */
  readonly step: number;
}

/** A thread that has polled this often is preempted, or a busy loop would keep the others out. */
const POLLS_PER_SLICE = 100;

export class Execution {
  readonly world: World;
  readonly events: Event[] = [];
  readonly moves: Move[] = [];
  /** Of the running thread, since the last switch. */
  private polls = 0;

  /** Runs the main thread up to its first operation. */
  constructor(
    readonly machine: Machine,
    assumptions?: Assumptions,
  ) {
    this.world = new World(machine, assumptions, true);
    this.resume(this.world.actors[0]!);
  }

  /** The threads that can go on. */
  enabled(): Actor[] {
    if (this.machine.halt) return [];
    return this.world.actors.filter(
      (actor) =>
        actor.pending && !actor.spin.turn && !awaitsElder(actor) && !actor.pending.blocked?.(),
    );
  }

  /** The one that a real run would most likely pick: the earliest awake, else the running one. */
  likeliest(actors: readonly Actor[]): Actor | undefined {
    const cost = (actor: Actor): number => this.world.timeAfter(actor, actor.pending);
    const least = Math.min(...actors.map(cost));
    const earliest = actors.filter((actor) => cost(actor) === least);
    const { current } = this.machine;
    if (this.polls < POLLS_PER_SLICE)
      return earliest.find(({ thread }) => thread === current) ?? earliest[0];
    return earliest.find(({ id }) => id > current.id) ?? earliest[0];
  }

  /** The events that must precede the actor's next one, whatever that one touches. */
  pastOf({ order, elder, firstMove, pending }: Actor): Clock {
    const follows = !firstMove && !pending?.blind ? elder?.firstMove : undefined;
    return follows ? join(order, follows.order) : order;
  }

  /** The events that the actor's next one cannot be moved in front of. */
  orderOf(actor: Actor, touches: readonly Touch[]): Clock {
    let order = join(this.pastOf(actor), actor.pending!.awaits?.() ?? []);
    for (const { object, mode } of touches) {
      for (const [other, earlier] of object.orders.entries()) {
        if (conflicts(mode, other as Mode)) order = join(order, earlier);
      }
    }
    return order;
  }

  /** Takes the choices up to the first that is not open, and returns how many that were. */
  follow(choices: readonly Choice[]): number {
    for (const [taken, choice] of choices.entries()) {
      const pending = this.machine.halt ? undefined : this.world.actors[choice.thread]?.pending;
      if (!pending || pending.blocked?.() || choice.option >= optionsOf(pending).length)
        return taken;
      this.take(choice);
    }
    return choices.length;
  }

  take({ thread, option }: Choice): Event {
    const actor = this.world.actors[thread]!;
    const operation = actor.pending!;
    noteMove(this.world, actor, operation);
    if (operation.mayBeStale) noteStaleness(this.world, actor, operation);
    const event = this.record(actor, operation.touches());
    const { text, blind = false } = operation;
    const line = this.remark(actor, text)?.line ?? 0;
    this.moves.push({ thread, option, text, line, blind, step: this.machine.steps });
    if (!blind) actor.firstMove ??= event;
    this.world.time = actor.time = this.world.timeAfter(actor, operation);
    actor.granted = optionsOf(operation)[option];
    if (actor.thread !== this.machine.current) this.polls = 0;
    if (operation.polls) this.polls++;
    this.machine.switchTo(actor.thread);
    // Starting and ending are not calls that the thread will make again.
    if (actor.thread.finished || (thread > 0 && actor.events.length === 1)) performGranted(actor);
    if (!actor.thread.finished) this.resume(actor);
    return event;
  }

  /** What other threads do after the end of the process, a real run has them do before it. */
  realMoves(): Move[] {
    const { moves, machine, world } = this;
    if (!machine.halt || !world.exit) return moves.slice();
    const end = moves.findLast(({ thread }) => thread === world.exit!.by.id);
    return moves.filter((move) => move !== end);
  }

  /** Once no thread can go on: who waits for what, or undefined if a spin loop was cut short. */
  deadlock(): Remark[] | undefined {
    const stuck = this.world.actors.filter(({ pending }) => pending);
    const waiting = stuck.filter(({ spin }) => !spin.turn);
    if (stuck.some(({ spin }) => spin.turn && !spin.isEndless(waiting))) return undefined;
    return stuck.flatMap((actor) => {
      const awaited = actor.spin.turn ? undefined : actor.pending!.blocked?.();
      const doing = awaited ? `waits for ${awaited}` : "spins, and nothing will end its loop";
      return this.remark(actor, `${actor.name} ${doing}`) ?? [];
    });
  }

  private remark({ pendingSpan }: Actor, text: string): Remark | undefined {
    const { source } = this.machine;
    return source && pendingSpan?.file === USER_FILE
      ? { ...source.position(pendingSpan), text }
      : undefined;
  }

  private record(actor: Actor, touches: readonly Touch[]): Event {
    const time = this.events.length + 1;
    const order = advanced(this.orderOf(actor, touches), actor.id, time);
    const moment = { thread: actor.id, time: actor.now.time + 1 };
    const event = { thread: actor.id, time, order, touches, moment, idle: false };
    for (const touch of touches) {
      const { object, mode } = touch;
      object.history[mode]!.push({ event, touch });
      object.orders[mode] = join(object.orders[mode]!, order);
    }
    actor.order = order;
    actor.events.push(event);
    this.events.push(event);
    return event;
  }

  private resume(actor: Actor): void {
    const { pendingSpan } = actor;
    const ending = this.machine.run();
    actor.pendingSpan ??= pendingSpan;
    if (ending === "finished" && actor.id === 0) actor.pending = exit(this.world, undefined);
  }
}
