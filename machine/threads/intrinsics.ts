/** The intrinsics of `std/sync/primitives.rs`. */
import { pointeeOf } from "../layout/layout-of.ts";
import type { Layout } from "../layout/layout.ts";
import { functionAt } from "../memory/memory.ts";
import { readString } from "../memory/text.ts";
import { NULL, type Pointer, type Value, ZERO_SIZED } from "../memory/value.ts";
import { Exit } from "../state/ends.ts";
import { type CallSite, type Intrinsic, type IntrinsicTable, PAUSE } from "../state/intrinsic.ts";
import type { Machine } from "../state/machine.ts";
import type { Actor } from "./actor.ts";
import { ATOMICS } from "./atomic-intrinsics.ts";
import { Cell } from "./cell.ts";
import * as channels from "./channels.ts";
import * as condvars from "./condvars.ts";
import * as gates from "./gates.ts";
import * as lives from "./lifecycle.ts";
import * as locks from "./locks.ts";
import { NO_TOUCHES, type Operation } from "./operation.ts";
import { exit, LastPanic, lockStdout, Stdout, unlockStdout } from "./process.ts";
import { singleOut } from "./symmetry.ts";
import { isThreaded, visible, type World, worldOf } from "./world.ts";

type Result = Value | typeof PAUSE;

function operation<A extends Value[]>(
  describe: (world: World, self: Actor, ...args: A) => Operation,
): Intrinsic {
  return () =>
    (machine: Machine, ...args: Value[]) =>
      visible(machine, (world, self) => describe(world, self, ...(args as A)));
}

/** An operation on the integer that the first argument points to. */
function onCell<A extends Value[]>(
  describe: (world: World, self: Actor, cell: Cell, ...args: A) => Operation,
): Intrinsic {
  return ({ inputs }) => {
    const layout = pointeeOf(inputs[0]!);
    return (machine: Machine, pointer: Pointer, ...args: Value[]) =>
      visible(machine, (world, self) =>
        describe(world, self, new Cell(world, pointer, layout), ...(args as A)),
      );
  };
}

function immediate<A extends Value[]>(perform: (world: World, ...args: A) => Value): Intrinsic {
  return () =>
    (machine: Machine, ...args: Value[]) =>
      perform(worldOf(machine), ...(args as A));
}

/** The library passes a negative time for "no timeout". std takes one past the clock's end so too. */
const timeoutOf = (seconds: number): number | undefined =>
  seconds < 0 || seconds >= 2 ** 63 ? undefined : seconds;

const LOCKS: IntrinsicTable = {
  lock_acquire: onCell((world, self, cell, shared: number, blocks: number) =>
    locks.lock(world, self, cell, shared === 1, blocks === 1),
  ),
  lock_release: onCell((_, self, cell, shared: number) => locks.unlock(self, cell, shared === 1)),
  lock_downgrade: onCell((_, self, cell) => locks.downgrade(self, cell)),
  counts_are_one: onCell((world, self, cell, other: Pointer) =>
    gates.countsAreOne(self, [cell, new Cell(world, other, cell.layout)]),
  ),
  count_up: onCell((_, self, cell) => gates.countUp(self, cell)),
  count_down: onCell((_, self, cell) => gates.countDown(self, cell)),
  count_step: onCell(
    (_, self, cell, least: number, most: number, delta: number, blocks: number, orders: number) =>
      gates.countStep(self, cell, {
        least,
        most,
        delta,
        blocks: blocks === 1,
        orders: orders === 1,
      }),
  ),
  count_peek:
    ({ inputs }) =>
    (machine, pointer: Pointer) =>
      new Cell(worldOf(machine), pointer, pointeeOf(inputs[0]!)).read(),
  condvar_enqueue: onCell((_, self, cell) => condvars.enqueue(self, cell)),
  condvar_wait: onCell((_, self, cell, seconds: number) =>
    condvars.awaitNotification(self, cell, timeoutOf(seconds)),
  ),
  condvar_notify: onCell((_, self, cell, all: number) => condvars.notify(self, cell, all === 1)),
};

const channelOf = (world: World, id: number): channels.Channel =>
  world.part(channels.Channels).all[id]!;

const CHANNELS: IntrinsicTable = {
  channel_new: immediate(
    (world, capacity: number) =>
      world.part(channels.Channels).all.push(new channels.Channel(Number(capacity))) - 1,
  ),
  channel_send: operation((world, self, id: number, value: Value, blocks: number) =>
    channels.send(world, self, channelOf(world, id), value, blocks === 1),
  ),
  channel_hand_over: operation((world, self, id: number) =>
    channels.handOver(self, channelOf(world, id)),
  ),
  channel_receive: operation((world, self, id: number, seconds: number) =>
    channels.receive(world, self, channelOf(world, id), timeoutOf(seconds)),
  ),
  channel_delivered: immediate((world) => world.part(channels.Channels).delivered.get(world.self)!),
  channel_count_senders: operation((world, self, id: number, delta: number) =>
    channels.countSenders(self, channelOf(world, id), delta),
  ),
  channel_close: operation((world, self, id: number) => channels.close(self, channelOf(world, id))),
  channel_discard: immediate((world, id: number) =>
    Number(channels.discard(world, channelOf(world, id))),
  ),
};

function spawnThread({ inputs }: CallSite): (machine: Machine, ...args: never[]) => Result {
  return (machine, entry: Pointer, closure: Value, scope: number, name: Pointer, named: number) => {
    const world = worldOf(machine);
    const { scopes } = world.part(lives.Lives);
    const child = lives.spawn(world, {
      code: functionAt(machine.memory, entry),
      layout: inputs[1]!,
      closure,
      scope: scopes[scope],
      name: named ? readString(machine.memory, name) : undefined,
    });
    if (named) world.part(lives.Lives).of(child.id).name = world.hold(name);
    return child.id;
  };
}

/** Who drops a thread's result matters only if it has a destructor. */
function deliverResult(layout: Layout): (machine: Machine, value: Value, drops: number) => Result {
  return (machine, value, drops) => {
    const world = worldOf(machine);
    const deliver = (): number => lives.deliver(world, layout, value, drops === 1);
    if (!drops) return deliver();
    return visible(machine, (_, self) =>
      lives.onPacket(lifeOf(world, self.id), "returns", deliver),
    );
  };
}

function dropHandle(machine: Machine, thread: number, drops: number): Result {
  const world = worldOf(machine);
  const life = lifeOf(world, thread);
  const detach = (): number => lives.detach(world.self, life);
  if (!drops && !life.result?.drops) return detach();
  singleOut(world, world.actors[thread]!);
  return visible(machine, () => lives.onPacket(life, "drops a join handle", detach));
}

const lifeOf = (world: World, thread: number): lives.Life => world.part(lives.Lives).of(thread);

const LIVES: IntrinsicTable = {
  thread_spawn: spawnThread,
  thread_spawned: operation(() => ({
    text: "spawns a thread",
    blind: true,
    touches: NO_TOUCHES,
    perform: () => 0,
  })),
  thread_deliver: ({ inputs }) => deliverResult(inputs[0]!),
  thread_detach: () => dropHandle,
  thread_result: immediate((world, thread: number) => lifeOf(world, thread).result!.value),
  thread_finish: operation((world, self, ends: number) => lives.finish(world, self, ends === 1)),
  thread_fail: immediate(lives.fail),
  thread_join: operation(lives.joinThread),
  thread_is_finished: operation((world, _, thread: number) => lives.isFinished(world, thread)),
  thread_current: immediate((world) => {
    singleOut(world, world.self);
    return world.self.id;
  }),
  thread_has_name: immediate((world, thread: number) =>
    Number(lifeOf(world, thread).name !== undefined),
  ),
  thread_name: immediate((world, thread: number) => lifeOf(world, thread).name!),
  thread_park: operation((world, self, seconds: number) =>
    lives.park(world, self, timeoutOf(seconds)),
  ),
  thread_unpark: operation(lives.unpark),
  thread_sleep: operation((_world, _self, seconds: number) => lives.sleep(seconds)),
  thread_clock: immediate(lives.readClock),
  thread_locals: () => (machine) => (machine.concurrency ? worldOf(machine).self.locals : NULL),
  thread_set_locals: immediate((world, list: Pointer) => {
    world.self.spin.changed();
    return (world.self.locals = world.hold(list));
  }),
  scope_new: immediate((world) => world.part(lives.Lives).scopes.push(new lives.Scope()) - 1),
  scope_leave: operation((world, self, scope: number) =>
    lives.leaveScope(self, world.part(lives.Lives).scopes[scope]!),
  ),
};

const PROCESS: IntrinsicTable = {
  is_threaded: () => (machine) => Number(isThreaded(machine)),
  panic_suspend: immediate((world) => {
    const inFlight = (world.part(LastPanic).inFlight = world.machine.current.panics.pop());
    return inFlight?.payload ?? NULL;
  }),
  panic_continue: immediate((world) =>
    world.machine.current.panics.push(world.part(LastPanic).inFlight!),
  ),
  stdout_lock: () => (machine) => {
    const world = worldOf(machine);
    const stdout = world.part(Stdout);
    return stdout.holder === world.self ? ++stdout.depth : visible(machine, lockStdout);
  },
  stdout_unlock: () => (machine) => {
    const world = worldOf(machine);
    const stdout = world.part(Stdout);
    if (stdout.depth > 1) return --stdout.depth;
    // No other thread has seen the lock held unless this one yielded in between.
    const seen = stdout.takenAt !== world.self.events.length;
    return seen ? visible(machine, unlockStdout) : stdout.release(world.self);
  },
  exit: () => (machine, code: number) => {
    if (!isThreaded(machine)) throw new Exit(code);
    if (visible(machine, (world) => exit(world, code)) === PAUSE) return PAUSE;
    return visible(machine, () => ({
      text: "has exited",
      touches: NO_TOUCHES,
      blocked: () => "the end",
      perform: () => ZERO_SIZED,
    }));
  },
};

export const THREADS: IntrinsicTable = { ...ATOMICS, ...LOCKS, ...CHANNELS, ...LIVES, ...PROCESS };
