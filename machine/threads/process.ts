/** Standard output and the end of the process: what ends an execution's visible life. */
import type { PanicInFlight } from "../state/frame.ts";
import type { Actor } from "./actor.ts";
import { type Clock, DAWN } from "./clock.ts";
import { Mode, type Operation, SyncObject, type Touch } from "./operation.ts";
import type { World } from "./world.ts";

/** Its lock is re-entrant, and is held for the whole of a `print!`. */
export class Stdout extends SyncObject {
  holder: Actor | undefined = undefined;
  depth = 0;
  /** How many events the holder had when it took the lock. */
  takenAt = 0;
  released: Clock = DAWN;

  touches(): Touch[] {
    return [{ object: this, mode: Mode.EXCLUSIVE, state: Number(this.holder !== undefined) }];
  }

  release(self: Actor): number {
    this.holder = undefined;
    this.depth = 0;
    this.released = self.clock;
    self.tick();
    return 0;
  }
}

export function lockStdout(world: World, self: Actor): Operation {
  const stdout = world.part(Stdout);
  return {
    text: "prints",
    prompt: true,
    touches: () => stdout.touches(),
    // What would be printed after the end is printed before it in another schedule.
    blocked: () =>
      stdout.holder || world.exit ? `standard output, held by ${stdout.holder?.name}` : undefined,
    enabledIn: (wasHeld) => wasHeld === 0,
    perform() {
      stdout.holder = self;
      stdout.depth = 1;
      stdout.takenAt = self.events.length;
      self.acquire(stdout.released);
      self.spin.changed();
      return 0;
    },
  };
}

export function unlockStdout(world: World, self: Actor): Operation {
  const stdout = world.part(Stdout);
  return {
    text: "ends printing",
    prompt: true,
    touches: () => stdout.touches(),
    perform: () => stdout.release(self),
  };
}

/** The panic that ends `main`, set aside while the last destructors run. */
export class LastPanic {
  inFlight: PanicInFlight | undefined = undefined;
}

/** `code` is absent where `main` returned or panicked. */
export function exit(world: World, code: number | undefined): Operation {
  const stdout = world.part(Stdout);
  return {
    text: "ends the process",
    touches: () => stdout.touches(),
    blocked: () => (world.exit ? "the end" : undefined),
    perform() {
      world.exit = { code, by: world.self };
      return 0;
    },
  };
}
