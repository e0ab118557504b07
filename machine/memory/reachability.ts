/** What pointers still reach: for pruning dead tags and for finding leaks. */
import type { Tag } from "../aliasing/model.ts";
import type { Frame } from "../frame.ts";
import type { Machine } from "../machine.ts";
import type { Pointer } from "../values/value.ts";
import { forEachPointer } from "../values/value.ts";
import type { Allocation } from "./allocation.ts";

/** Permissions with no more tags than this are not worth pruning. */
const LIGHT = 12;
const FEWEST_NEW_TAGS = 32;

export class TagCollector {
  private dueAt = FEWEST_NEW_TAGS * 12;

  /** The tags made since the last scan pay for the next, so pruning costs a constant for each. */
  pruneIfDue(machine: Machine): void {
    const { memory } = machine;
    if (memory.nextTag < this.dueAt) return;
    const heavy = memory.live.filter(
      ({ permissions }) => permissions && permissions.weight > LIGHT,
    );
    let cost = memory.live.length;
    if (heavy.length > 0) {
      const live = new Set<Tag>(heavy.map((allocation) => allocation.root));
      cost += forEachRoot(machine, (pointer) => {
        if ((pointer.allocation?.permissions?.weight ?? 0) > LIGHT) live.add(pointer.tag);
      });
      for (const { permissions } of heavy) {
        permissions!.prune(live);
        cost += permissions!.weight;
      }
    }
    this.dueAt = memory.nextTag + FEWEST_NEW_TAGS + cost / 4;
  }
}

/** Visits every pointer that the program could still use. Returns the work done. */
export function forEachRoot(machine: Machine, visit: (pointer: Pointer) => void): number {
  let cost = machine.globals.size;
  for (const thread of machine.threads) {
    forEachPointer(thread.result, visit);
    for (const panic of [...thread.panics, thread.caught]) forEachPointer(panic?.payload, visit);
    if (thread.finished) continue;
    let frame: Frame | undefined = thread === machine.current ? machine.frame : thread.frame;
    for (; frame; frame = frame.caller) {
      for (const value of frame.slots) forEachPointer(value, visit);
      frame.protectedPointers?.forEach(visit);
      cost += frame.slots.length / 4;
    }
  }
  for (const value of machine.globals.values()) forEachPointer(value, visit);
  for (const root of machine.roots) for (const value of root()) forEachPointer(value, visit);
  for (const { block, size } of machine.memory.live) {
    if (!block.provenance) continue;
    block.forEachPointer(0, size, visit);
    cost += size / 8;
  }
  return cost;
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
