/** `mpsc` channels. A send and a receive commute, so only senders race, and polls with them. */
import type { Value } from "../memory/value.ts";
import type { Actor } from "./actor.ts";
import { type Clock, DAWN, join } from "./clock.ts";
import { Mode, type Operation, SyncObject, type Touch } from "./operation.ts";
import type { World } from "./world.ts";

/** As in `std/sync/primitives.rs`. */
const Status = { DONE: 0, WOULD_BLOCK: 1, DISCONNECTED: 2 } as const;

interface Mark {
  readonly clock: Clock;
  readonly order: Clock;
}

const markOf = ({ clock, order }: Actor): Mark => ({ clock, order });

export class Channel {
  readonly sent: (Mark & { value: Value })[] = [];
  readonly received: Mark[] = [];
  senders = 1;
  sendersLeft: Clock = DAWN;
  receiving = true;
  readonly tail = new SyncObject();
  readonly head = new SyncObject();
  readonly senderCount = new SyncObject();
  readonly receiver = new SyncObject();

  constructor(readonly capacity: number) {}

  get length(): number {
    return this.sent.length - this.received.length;
  }

  /** A rendezvous holds one message, whose sender then waits for it to be taken. */
  get hasRoom(): boolean {
    return this.length < Math.max(1, this.capacity);
  }
}

export class Channels {
  readonly all: Channel[] = [];
  /** What each thread has just received, or got back. */
  readonly delivered = new Map<Actor, Value>();
}

export function send(
  world: World,
  self: Actor,
  channel: Channel,
  value: Value,
  blocks: boolean,
): Operation {
  const slotFreed = (): Mark | undefined =>
    channel.received[channel.sent.length - Math.max(1, channel.capacity)];
  return {
    text: "sends a message",
    polls: !blocks,
    touches: () => [
      { object: channel.tail, mode: Mode.EXCLUSIVE },
      { object: channel.receiver, mode: Mode.READ, state: Number(channel.hasRoom) },
      ...(blocks ? [] : [{ object: channel.head, mode: Mode.READ }]),
    ],
    blocked: () =>
      blocks && channel.receiving && !channel.hasRoom ? "room in a channel" : undefined,
    enabledIn: (hadRoom, object) => !blocks || object !== channel.receiver || hadRoom === 1,
    awaits: () => slotFreed()?.order ?? DAWN,
    perform() {
      if (!channel.receiving) return Status.DISCONNECTED;
      if (!channel.hasRoom) return Status.WOULD_BLOCK;
      self.acquire(slotFreed()?.clock ?? DAWN);
      self.spin.changed();
      channel.sent.push({ ...markOf(self), value: world.hold(value) });
      return Status.DONE;
    },
  };
}

/** The second half of a send on a rendezvous channel. */
export function handOver(self: Actor, channel: Channel): Operation {
  const index = channel.sent.length - 1;
  const receipt = (): Mark | undefined => channel.received[index];
  return {
    text: "hands a message over",
    touches: () => (receipt() ? [] : [{ object: channel.receiver, mode: Mode.READ }]),
    blocked: () => (receipt() || !channel.receiving ? undefined : "a receiver to take its message"),
    enabledIn: () => false,
    awaits: () => receipt()?.order ?? DAWN,
    perform() {
      self.acquire(receipt()?.clock ?? DAWN);
      return receipt() ? Status.DONE : Status.DISCONNECTED;
    },
  };
}

/** `patience` is in seconds; without it, it waits for good. */
export function receive(
  world: World,
  self: Actor,
  channel: Channel,
  patience: number | undefined,
): Operation {
  const blocks = patience === undefined;
  const isEmpty = (): boolean => channel.length === 0;
  return {
    text: blocks ? "receives a message" : "polls a channel",
    polls: !blocks,
    mayBeStale: !blocks,
    touches() {
      const touches: Touch[] = [
        { object: channel.head, mode: isEmpty() ? Mode.READ : Mode.EXCLUSIVE },
      ];
      if (isEmpty()) touches.push({ object: channel.senderCount, mode: Mode.READ });
      if (!blocks) touches.push({ object: channel.tail, mode: Mode.READ });
      return touches;
    },
    blocked: () =>
      blocks && isEmpty() && channel.senders > 0
        ? "a message on a channel that still has a sender"
        : undefined,
    enabledIn: (_, object) => !blocks || object === channel.head,
    awaits: () => channel.sent[channel.received.length]?.order ?? DAWN,
    delay: () => (isEmpty() && channel.senders > 0 ? (patience ?? 0) : 0),
    perform() {
      const message = channel.sent[channel.received.length];
      if (!message && channel.senders > 0) return Status.WOULD_BLOCK;
      self.acquire(message?.clock ?? channel.sendersLeft);
      if (!message) return Status.DISCONNECTED;
      self.spin.changed();
      channel.received.push(markOf(self));
      world.part(Channels).delivered.set(self, message.value);
      return Status.DONE;
    },
  };
}

export function countSenders(self: Actor, channel: Channel, delta: number): Operation {
  return {
    text: delta > 0 ? "clones a sender" : "drops a sender",
    blind: delta > 0,
    touches: () => [{ object: channel.senderCount, mode: Mode.UPDATE }],
    perform() {
      channel.senders += delta;
      if (delta < 0) channel.sendersLeft = join(channel.sendersLeft, self.clock);
      self.spin.changed();
      return 0;
    },
  };
}

export function close(self: Actor, channel: Channel): Operation {
  return {
    text: "drops a receiver",
    touches: () => [
      { object: channel.receiver, mode: Mode.EXCLUSIVE, state: Number(channel.hasRoom) },
    ],
    perform() {
      channel.receiving = false;
      self.spin.changed();
      return 0;
    },
  };
}

/** Takes out a message that was never received, for the closed receiver to drop. */
export function discard(world: World, channel: Channel): boolean {
  const message = channel.capacity > 0 ? channel.sent[channel.received.length] : undefined;
  if (!message) return false;
  const { self } = world;
  self.acquire(message.clock);
  channel.received.push(markOf(self));
  world.part(Channels).delivered.set(self, message.value);
  return true;
}
