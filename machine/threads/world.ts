/** What the threads of one machine share beyond memory, and the one place where they yield. */
import { LimitExceeded } from "../../semantics/diagnostics.ts";
import { LIMITS } from "../../semantics/limits.ts";
import type { Instance } from "../instances/instance.ts";
import type { Value } from "../memory/value.ts";
import { PAUSE } from "../state/intrinsic.ts";
import type { Machine } from "../state/machine.ts";
import { Actor } from "./actor.ts";
import { type Assumptions, BrokenAssumption, NO_ASSUMPTIONS } from "./assumptions.ts";
import { type Clock, DAWN } from "./clock.ts";
import { type Operation, optionsOf } from "./operation.ts";
import { RaceDetector } from "./races.ts";

const FIRST_WATCHED_POLL = 1024;
const WATCHED_POLLS = 64;

export class World {
  readonly actors: Actor[];
  readonly races = new RaceDetector(this);
  /** Until a second thread is spawned, operations go on at once and nothing is tracked. */
  threaded = false;
  /** The process has ended with this status. What its other threads do then, they could have before. */
  exit: { readonly code: number | undefined; readonly by: Actor } | undefined = undefined;
  /** Seconds since the start. */
  time = 0;
  /** A weak exchange succeeded where nobody was there to choose that it fails. */
  skippedFailure = false;
  /** The assumptions that have weakened this execution's happens-before. */
  readonly relied = new Set<keyof Assumptions>();
  /** Effort beyond the machine's steps, which counts towards the budget. */
  work = 0;
  private pollsAlone = 0;
  private readonly parts = new Map<unknown, unknown>();
  private readonly held: Value[] = [];

  constructor(
    readonly machine: Machine,
    readonly assumptions: Assumptions = NO_ASSUMPTIONS,
    /** Someone makes the choices when a thread pauses. */
    readonly scheduled = false,
  ) {
    machine.concurrency = this;
    machine.roots.push(() => this.held);
    this.actors = [new Actor(machine.threads[0]!, DAWN)];
  }

  /** The running thread. */
  get self(): Actor {
    return this.actors[Math.max(0, this.machine.current.id)]!;
  }

  /** The state that one kind of primitive keeps, made on first use. */
  part<T>(kind: new () => T): T {
    if (!this.parts.has(kind)) this.parts.set(kind, new kind());
    return this.parts.get(kind) as T;
  }

  /** For a value that is kept outside memory: the tags in it stay alive. */
  hold<T extends Value>(value: T): T {
    if (typeof value === "object") this.held.push(value);
    return value;
  }

  spawn(code: Instance, args: readonly Value[], name: string | undefined, inherited: Clock): Actor {
    if (this.actors.length >= LIMITS.threads) {
      throw new LimitExceeded("the number of threads", LIMITS.threads);
    }
    this.track();
    const actor = new Actor(this.machine.spawn(code, args, name), inherited);
    actor.order = this.self.order;
    this.actors.push(actor);
    return actor;
  }

  /** From here on, each operation waits for the scheduler. */
  track(): void {
    if (!this.threaded) this.self.spin.changed();
    this.threaded = true;
    this.machine.memory.observer = this.races;
  }

  /** When the actor's operation would be over in a real run. */
  timeAfter({ time }: Actor, operation: Operation | undefined): number {
    return Math.max(this.time, time + (operation?.delay?.() ?? 0));
  }

  /** Watching costs, so a thread without company is watched only for a few polls now and then. */
  spinsAlone(): boolean {
    const { self, machine } = this;
    const polls = ++this.pollsAlone;
    const sincePowerOfTwo = polls - 2 ** (31 - Math.clz32(polls));
    if (polls < FIRST_WATCHED_POLL || sincePowerOfTwo > WATCHED_POLLS) return false;
    if (sincePowerOfTwo === 0) self.spin.changed();
    machine.memory.observer = sincePowerOfTwo < WATCHED_POLLS ? this.races : undefined;
    self.spin.arrive(self, this);
    return self.spin.turn !== undefined;
  }

  /** Called on seeing what the assumption rules out. */
  refute(name: keyof Assumptions): void {
    if (this.assumptions[name]) throw new BrokenAssumption(name);
  }
}

export function worldOf(machine: Machine): World {
  return (machine.concurrency as World | undefined) ?? new World(machine);
}

export function isThreaded(machine: Machine): boolean {
  return (machine.concurrency as World | undefined)?.threaded === true;
}

export function performGranted(actor: Actor): Value {
  const { pending, granted } = actor;
  actor.pending = undefined;
  actor.granted = undefined;
  // The operation has a moment of its own, apart from the plain accesses around it.
  actor.tick();
  const result = pending!.perform(granted!);
  actor.tick();
  return result;
}

/** An intrinsic is called twice: to announce its operation, and when the scheduler grants it. */
export function visible(
  machine: Machine,
  describe: (world: World, self: Actor) => Operation,
): Value | typeof PAUSE {
  const world = worldOf(machine);
  const { self } = world;
  if (self.granted !== undefined) return performGranted(self);
  const operation = describe(world, self);
  if (world.threaded) {
    if (operation.polls) self.spin.arrive(self, world);
  } else if (!operation.blocked?.() && !(operation.polls && world.spinsAlone())) {
    world.time = self.time = world.timeAfter(self, operation);
    return operation.perform(optionsOf(operation)[0]!);
  }
  const lingers = self.spin.turn !== undefined || !(operation.blind || operation.prompt);
  if (self.reading > 0 && lingers) world.refute("promptReaders");
  self.pending = operation;
  self.pendingSpan = machine.userSpan();
  return PAUSE;
}
