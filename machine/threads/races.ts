/** Finds data races by vector clocks: two accesses to a byte, one a write, neither before the other. */
import type { Span } from "../../semantics/span.ts";
import { RangeMap } from "../aliasing/range-map.ts";
import { UndefinedBehavior } from "../memory/faults.ts";
import { type Allocation, describeAllocation } from "../memory/allocation.ts";
import type { Observer } from "../memory/memory.ts";
import { knows, type Moment } from "./clock.ts";
import type { World } from "./world.ts";

interface Access extends Moment {
  readonly verb: string;
  readonly writes: boolean;
  /** Atomic accesses race with each other only if their ranges differ. */
  readonly atomic: boolean;
  readonly start: number;
  readonly end: number;
  readonly span: Span | undefined;
}

/** The last plain write to some bytes, and each thread's latest accesses of each kind since. */
class Accesses {
  constructor(public list: Access[]) {}

  clone(): Accesses {
    return new Accesses(this.list.slice());
  }

  equals({ list }: Accesses): boolean {
    return list.length === this.list.length && list.every((access, at) => access === this.list[at]);
  }
}

class Shadow {
  readonly ranges: RangeMap<Accesses>;
  /** The atomics and locks in it, by offset. A plain write ends them. */
  cells: Map<number, { size: number; state: unknown }> | undefined = undefined;
  /** A thread other than its owner has touched it. */
  shared = false;

  constructor(
    size: number,
    readonly owner: number,
  ) {
    this.ranges = new RangeMap(size, new Accesses([]));
  }
}

const sameRange = (a: Access, b: Access): boolean => a.start === b.start && a.end === b.end;

function mayRace(earlier: Access, later: Access): boolean {
  if (!earlier.writes && !later.writes) return false;
  return !(earlier.atomic && later.atomic && sameRange(earlier, later));
}

function supersedes(later: Access, earlier: Access): boolean {
  const sameKind = later.writes === earlier.writes && later.atomic === earlier.atomic;
  return (
    later.thread === earlier.thread && sameKind && (!later.atomic || sameRange(later, earlier))
  );
}

/** What was allocated before the first spawn is the main thread's, and in every thread's past. */
function shadowOf(allocation: Allocation): Shadow {
  return (allocation.observed ??= new Shadow(allocation.size, 0)) as Shadow;
}

function endCells({ cells }: Shadow, start: number, end: number): void {
  for (const [offset, { size }] of cells ?? []) {
    if (offset < end && start < offset + size) cells?.delete(offset);
  }
}

/** The state that belongs to the atomic or lock at these bytes. */
export function cellAt<T>(
  allocation: Allocation,
  start: number,
  size: number,
  kind: new () => T,
): T {
  const shadow = shadowOf(allocation);
  const known = shadow.cells?.get(start);
  if (known?.size === size && known.state instanceof kind) return known.state;
  endCells(shadow, start, start + size);
  const state = new kind();
  (shadow.cells ??= new Map()).set(start, { size, state });
  return state;
}

export class RaceDetector implements Observer {
  private atomic = false;

  constructor(private readonly world: World) {}

  /** Counts the accesses of `work` as atomic. */
  atomically<T>(work: () => T): T {
    this.atomic = true;
    try {
      return work();
    } finally {
      this.atomic = false;
    }
  }

  allocate(allocation: Allocation): void {
    allocation.observed = new Shadow(allocation.size, this.world.self.id);
    if (allocation.kind !== "global")
      this.access(allocation, 0, allocation.size, "allocates", true);
  }

  read(allocation: Allocation, start: number, end: number): void {
    if (allocation.readOnly) return;
    this.access(allocation, start, end, this.atomic ? "atomically reads" : "reads", false);
  }

  write(allocation: Allocation, start: number, end: number): void {
    this.access(allocation, start, end, this.atomic ? "atomically writes" : "writes", true);
    if (this.atomic) return;
    endCells(shadowOf(allocation), start, end);
    this.noteChange(allocation);
  }

  free(allocation: Allocation): void {
    this.access(allocation, 0, allocation.size, "frees", true);
    this.noteChange(allocation);
  }

  implied(allocation: Allocation, kind: "read" | "write", start: number, end: number): void {
    if (allocation.readOnly) return;
    const verb = kind === "read" ? "makes a reference to" : "makes a unique reference to";
    this.access(allocation, start, end, verb, kind === "write");
  }

  private noteChange(allocation: Allocation): void {
    const isPrivate = allocation.kind === "stack" && !shadowOf(allocation).shared;
    if (isPrivate) this.world.self.spin.wroteOwn(allocation);
    else this.world.self.spin.wrote(allocation);
  }

  private access(
    allocation: Allocation,
    start: number,
    end: number,
    verb: string,
    writes: boolean,
  ): void {
    if (start === end) return;
    const { self, machine, actors } = this.world;
    const shadow = shadowOf(allocation);
    if (self.id !== shadow.owner && !shadow.shared) {
      shadow.shared = true;
      actors[shadow.owner]!.spin.wrote(allocation);
    }
    const { atomic } = this;
    const thread = self.id;
    const span = machine.userSpan();
    const access = { thread, time: self.clock[thread]!, verb, writes, atomic, start, end, span };
    const { ranges } = shadow;
    const first = ranges.cut(start);
    const last = ranges.cut(end);
    for (let piece = first; piece < last; piece++) {
      const accesses = ranges.values[piece]!;
      let slot = accesses.list.length;
      for (const [at, earlier] of accesses.list.entries()) {
        if (mayRace(earlier, access) && !knows(self.clock, earlier)) {
          throw this.race(allocation, earlier, access);
        }
        if (supersedes(access, earlier)) slot = at;
      }
      if (writes && !atomic) accesses.list = [access];
      else accesses.list[slot] = access;
    }
    if (last - first > 1) ranges.merge(first, last);
  }

  private race(allocation: Allocation, earlier: Access, later: Access): UndefinedBehavior {
    const { actors, machine } = this.world;
    const place = describeAllocation(allocation);
    const tell = ({ thread, verb }: Access, what: string): string =>
      `${actors[thread]!.name} ${verb} ${what}`;
    const sizes = earlier.atomic && later.atomic ? " with another size" : "";
    const message = `data race: ${tell(earlier, place)} and ${tell(later, "it")}${sizes}, with nothing to order the two`;
    const story = [earlier, later].flatMap((access) =>
      access.span && machine.source
        ? { ...machine.source.position(access.span), text: tell(access, place) }
        : [],
    );
    return new UndefinedBehavior("data-race", message, allocation, { rule: "data-race", story });
  }
}
