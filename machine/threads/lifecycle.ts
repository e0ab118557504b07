/** Spawning, joining, scopes, parking and sleeping. */
import type { Instance } from "../instances/instance.ts";
import { Panic } from "../state/ends.ts";
import type { Layout } from "../layout/layout.ts";
import type { Value } from "../memory/value.ts";
import type { Actor } from "./actor.ts";
import { type Clock, DAWN, join } from "./clock.ts";
import { Mode, NO_TOUCHES, type Operation, SyncObject, type Touch } from "./operation.ts";
import { noteJoin, noteResult, singleOut, twinsFor } from "./symmetry.ts";
import type { World } from "./world.ts";

export class Scope extends SyncObject {
  readonly members: Life[] = [];
}

export class Life extends SyncObject {
  scope: Scope | undefined = undefined;
  /** The library's `Option<&'static str>`. */
  name: Value | undefined = undefined;
  /** When it was done with its closure and result, and when with its thread-local values too. */
  returned: Clock | undefined = undefined;
  finish: Clock | undefined = undefined;
  readonly progress = new SyncObject();
  panicked = false;
  joined = false;
  /** The result, and whether anyone still wants it. Whoever comes second drops it. */
  readonly packet = new SyncObject();
  result: { value: Value; clock: Clock; drops: boolean } | undefined = undefined;
  detached = false;
  readonly parking = new SyncObject();
  token: Clock | undefined = undefined;
}

export class Lives {
  readonly scopes: Scope[] = [];
  private readonly lives: Life[] = [];

  of(thread: number): Life {
    return (this.lives[thread] ??= new Life());
  }
}

export interface Spawn {
  readonly code: Instance;
  readonly layout: Layout;
  readonly closure: Value;
  readonly scope: Scope | undefined;
  readonly name: string | undefined;
}

/** Spawning is not an operation: the new thread's first step is. */
export function spawn(world: World, { code, layout, closure, scope, name }: Spawn): Actor {
  const parent = world.self;
  const twins = twinsFor(world, parent, { identity: [code, scope, name], layout, value: closure });
  const child = world.spawn(code, [closure], name, twins.start);
  child.twins = twins;
  child.elder = twins.members.at(-1);
  child.time = parent.time;
  child.pending = { text: "starts", blind: true, touches: NO_TOUCHES, perform: () => 0 };
  child.pendingSpan = world.machine.userSpan();
  twins.members.push(child);
  const life = world.part(Lives).of(child.id);
  life.scope = scope;
  scope?.members.push(life);
  parent.spin.changed();
  parent.tick();
  return child;
}

/** Yields whether the result was taken over. If not, nobody wants it, and the thread drops it. */
export function deliver(world: World, layout: Layout, value: Value, drops: boolean): number {
  const { self } = world;
  const life = world.part(Lives).of(self.id);
  noteResult(world, self, layout, value);
  if (life.detached && drops) return 0;
  life.result = { value: world.hold(value), clock: self.clock, drops };
  return 1;
}

export function fail(world: World): Value {
  singleOut(world, world.self);
  world.part(Lives).of(world.self.id).panicked = true;
  return 0;
}

/** As in `std/sync/primitives.rs`. */
const Left = { NOTHING: 0, RESULT: 1, PAYLOAD: 2 } as const;

/** Yields what is left for the caller to drop. */
export function detach(self: Actor, life: Life): number {
  life.detached = true;
  if (!life.result?.drops) return Left.NOTHING;
  self.acquire(life.result.clock);
  return life.panicked ? Left.PAYLOAD : Left.RESULT;
}

export function onPacket(life: Life, text: string, perform: () => Value): Operation {
  return { text, touches: () => [{ object: life.packet, mode: Mode.EXCLUSIVE }], perform };
}

/** A scope and `is_finished` wait for a thread to return, and `join` for it to end. */
export function finish(world: World, self: Actor, ends: boolean): Operation {
  const life = world.part(Lives).of(self.id);
  const touches: Touch[] = ends ? [{ object: life, mode: Mode.EXCLUSIVE }] : [];
  if (!life.returned) touches.push({ object: life.progress, mode: Mode.EXCLUSIVE });
  if (!life.returned && life.scope) touches.push({ object: life.scope, mode: Mode.UPDATE });
  return {
    text: !ends ? "is done with its closure" : life.panicked ? "ends in a panic" : "ends",
    touches: () => touches,
    perform() {
      life.returned ??= self.clock;
      if (ends) life.finish = self.clock;
      return 0;
    },
  };
}

/** Yields whether the thread panicked. */
export function joinThread(world: World, self: Actor, thread: number): Operation & { joins: true } {
  const life = world.part(Lives).of(thread);
  const other = world.actors[thread]!;
  if (other === self)
    throw new Panic("failed to join thread: Resource deadlock avoided (os error 35)");
  return {
    text: `joins ${other.name}`,
    joins: true,
    touches: () => [{ object: life, mode: Mode.READ }],
    blocked: () => (life.finish ? undefined : `${other.name} to end`),
    enabledIn: () => false,
    perform() {
      life.joined = true;
      self.spin.changed();
      noteJoin(world, self, other, life.finish!);
      return Number(life.panicked);
    },
  };
}

export function isFinished(world: World, thread: number): Operation {
  const life = world.part(Lives).of(thread);
  singleOut(world, world.actors[thread]!);
  return {
    text: `asks whether ${world.actors[thread]!.name} has ended`,
    polls: true,
    mayBeStale: true,
    touches: () => [{ object: life.progress, mode: Mode.READ }],
    perform: () => Number(life.returned !== undefined),
  };
}

/** Yields whether a thread that nobody joined panicked. */
export function leaveScope(self: Actor, scope: Scope): Operation {
  return {
    text: "leaves a scope",
    touches: () => [{ object: scope, mode: Mode.READ }],
    blocked() {
      if (!scope.members.every((life) => life.returned)) return "the threads of its scope to end";
      const leaked = scope.members.some(({ joined, detached }) => !joined && !detached);
      return leaked ? "a join handle of its scope to be dropped" : undefined;
    },
    enabledIn: () => false,
    perform() {
      for (const life of scope.members) self.acquire(life.returned!);
      return Number(scope.members.some(({ panicked, joined }) => panicked && !joined));
    },
  };
}

export function park(world: World, self: Actor, timeout: number | undefined): Operation {
  const life = world.part(Lives).of(self.id);
  const timed = timeout !== undefined;
  return {
    text: "parks",
    polls: timed,
    mayWake: true,
    touches: () => [
      { object: life.parking, mode: Mode.EXCLUSIVE, state: Number(life.token !== undefined) },
    ],
    blocked: () => (timed || life.token ? undefined : "another thread to unpark it"),
    enabledIn: (hadToken) => timed || hadToken === 1,
    delay: () => (life.token ? 0 : (timeout ?? 0)),
    perform() {
      if (life.token) self.spin.changed();
      self.acquire(life.token ?? DAWN);
      life.token = undefined;
      return 0;
    },
  };
}

export function unpark(world: World, self: Actor, thread: number): Operation {
  const life = world.part(Lives).of(thread);
  singleOut(world, world.actors[thread]!);
  return {
    text: `unparks ${world.actors[thread]!.name}`,
    touches: () => [
      { object: life.parking, mode: Mode.EXCLUSIVE, state: Number(life.token !== undefined) },
    ],
    perform() {
      life.token = join(life.token ?? DAWN, self.clock);
      self.spin.changed();
      return 0;
    },
  };
}

/** Sleeping orders nothing, so every schedule stays possible. */
export function sleep(seconds: number): Operation {
  return {
    text: seconds > 0 ? "sleeps" : "yields",
    blind: true,
    // A loop that only sleeps is a spin loop too.
    polls: true,
    touches: NO_TOUCHES,
    delay: () => seconds + Number.EPSILON,
    perform: () => 0,
  };
}

const SECONDS_PER_LOOK = 1e-4;
/** An `Instant` holds this much. */
const END_OF_TIME = 2 ** 62;

export function readClock(world: World): number {
  world.machine.unspecified.add("the clock");
  world.self.spin.changed();
  world.time = world.self.time = world.time + SECONDS_PER_LOOK;
  return Math.min(world.time, END_OF_TIME);
}
