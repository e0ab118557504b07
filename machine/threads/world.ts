/** What the threads of one machine share beyond memory, and the one place where they yield. */
import { LimitExceeded } from "../../semantics/diagnostics.ts";
import { LIMITS } from "../../semantics/limits.ts";
import type { Code } from "../code/code.ts";
import { PAUSE } from "../intrinsics/intrinsic.ts";
import type { Machine } from "../machine.ts";
import type { Value } from "../values/value.ts";
import { Actor } from "./actor.ts";
import { type Assumptions, BrokenAssumption, NO_ASSUMPTIONS } from "./assumptions.ts";
import { type Clock, DAWN } from "./clock.ts";
import { type Operation, optionsOf } from "./operation.ts";
import { RaceDetector } from "./races.ts";

export class World {
  readonly actors: Actor[];
  readonly races = new RaceDetector(this);
  /** Until a second thread is spawned, operations go on at once and nothing is tracked. */
  threaded = false;
  /** The process has ended with this status. What its other threads do then, they could have before. */
  exit: { readonly code: number | undefined } | undefined = undefined;
  /** The assumptions that have weakened this execution's happens-before. */
  readonly relied = new Set<keyof Assumptions>();
  /** Effort beyond the machine's steps, which counts towards the budget. */
  work = 0;
  private readonly parts = new Map<unknown, unknown>();
  private readonly held: Value[] = [];

  constructor(
    readonly machine: Machine,
    readonly assumptions: Assumptions = NO_ASSUMPTIONS,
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

  spawn(code: Code, args: readonly Value[], name: string | undefined, inherited: Clock): Actor {
    if (this.actors.length >= LIMITS.threads) {
      throw new LimitExceeded("the number of threads", LIMITS.threads);
    }
    this.threaded = true;
    this.machine.memory.observer = this.races;
    const actor = new Actor(this.machine.spawn(code, args, name), inherited);
    actor.order = this.self.order;
    this.actors.push(actor);
    return actor;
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
  if (!world.threaded && !operation.blocked?.()) return operation.perform(optionsOf(operation)[0]!);
  self.pending = operation;
  self.pendingSpan = machine.userSpan();
  if (operation.polls && world.threaded) self.spin.arrive(self, machine);
  return PAUSE;
}
