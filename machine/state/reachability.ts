/** What pointers still reach: for pruning dead tags and for finding leaks. */
import type { Tag } from "../aliasing/model.ts";
import { type Allocation, LIGHT } from "../memory/allocation.ts";
import { forEachPointer, type Pointer, type Value } from "../memory/value.ts";
import type { Frame } from "./frame.ts";
import type { Machine } from "./machine.ts";

/** A scan may cost this much for each tag that was made since the last one. */
const WORK_PER_TAG = 4;
const FEWEST_NEW_TAGS = 12;

/**
 * Most tags die without ever being written to memory, and a look at the frames finds those. All of
 * memory is scanned only as often as the new tags pay for.
 */
export class TagCollector {
  private framesDueAt = FEWEST_NEW_TAGS;
  private memoryDueAt = FEWEST_NEW_TAGS;

  pruneIfDue(machine: Machine): void {
    const { crowded, nextTag } = machine.memory;
    if (crowded.length === 0 || nextTag < this.framesDueAt) return;
    const live = new Set<Tag>();
    const visit = ({ allocation, tag }: Pointer): void => {
      if (allocation?.pruneAt === Infinity) live.add(tag);
    };
    this.framesDueAt = nextTag + FEWEST_NEW_TAGS + forEachHeld(machine, visit) / WORK_PER_TAG;
    const anyStored = crowded.some(({ newestStored, root }) => newestStored > root);
    const whole = anyStored && nextTag >= this.memoryDueAt;
    if (whole) this.memoryDueAt = nextTag + forEachStored(machine, visit) / WORK_PER_TAG;
    for (const allocation of crowded.splice(0)) {
      const { permissions, root, newestStored } = allocation;
      const assumed = whole ? root : Math.max(root, newestStored);
      permissions?.prune({ has: (tag) => tag <= assumed || live.has(tag) });
      allocation.pruneAt = LIGHT + (permissions?.weight ?? 0) * 1.5;
    }
  }
}

type Visit = (pointer: Pointer) => void;

/** Visits every pointer that the program could still use. */
export function forEachRoot(machine: Machine, visit: Visit): void {
  forEachHeld(machine, visit);
  forEachStored(machine, visit);
}

/** The pointers outside memory. Returns the work done. */
function forEachHeld(machine: Machine, visit: Visit): number {
  let work = 0;
  const scan = (value: Value | undefined): void => {
    work++;
    if (typeof value !== "object") return;
    if (Array.isArray(value)) (value as readonly Value[]).forEach(scan);
    else forEachPointer(value, visit);
  };
  for (const thread of machine.threads) {
    scan(thread.result);
    scan(thread.caught?.payload);
    for (const panic of thread.panics) scan(panic.payload);
    if (thread.finished) continue;
    let frame: Frame | undefined = thread === machine.current ? machine.frame : thread.frame;
    for (; frame; frame = frame.caller) {
      frame.code.forgetStale?.(frame);
      for (const value of frame.slots) scan(value);
      scan(frame.protectedPointers);
    }
  }
  for (const root of machine.roots) for (const value of root()) scan(value);
  return work;
}

/** Constants are left out: their pointers have their allocations' first tags. */
function forEachStored({ memory }: Machine, visit: Visit): number {
  let work = memory.live.length;
  for (const { block, size } of memory.live) {
    if (!block.provenance) continue;
    block.forEachPointer(0, size, visit);
    work += size / 4;
  }
  return work;
}

/** The live heap allocations that no static reaches, oldest first. */
export function leakedAllocations({ memory, keptAlive }: Machine): Allocation[] {
  const heap = memory.live.filter((allocation) => allocation.kind === "heap");
  if (heap.length === 0) return heap;
  const reached = new Set(memory.live.filter((allocation) => allocation.kind === "global"));
  const reach = ({ allocation }: Pointer): void => {
    if (allocation?.live) reached.add(allocation);
  };
  keptAlive.forEach(reach);
  for (const { block, size } of reached) block.forEachPointer(0, size, reach);
  return heap.filter((allocation) => !reached.has(allocation)).sort((a, b) => a.root - b.root);
}
