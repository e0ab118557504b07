/** Reads, writes and copies through raw pointers, and the allocator. */
import { LIMITS } from "../../semantics/limits.ts";
import type { Layout } from "../layout/layout.ts";
import { returnBlock, takeBlock } from "../memory/block-pool.ts";
import { checkAlignment } from "../memory/checks.ts";
import { undefinedBehavior } from "../memory/faults.ts";
import { freeHeap, heapBlock } from "../memory/heap.ts";
import { BYTES_A_STEP, type Located, type Memory } from "../memory/memory.ts";
import { pointerAt } from "../memory/pointers.ts";
import { checkReferences } from "../memory/retag.ts";
import { readBytes } from "../memory/text.ts";
import { type Pointer, type Value, ZERO_SIZED } from "../memory/value.ts";
import type { Int } from "../numbers/integers.ts";
import type { Intrinsic, IntrinsicTable } from "../state/intrinsic.ts";
import type { Machine } from "../state/machine.ts";
import { firstLayout } from "./types.ts";

export function allocateHeap(
  machine: Machine,
  size: number,
  align: number,
  layout?: Layout,
): Pointer {
  if (size === 0) undefinedBehavior("other", "allocating a block of size zero");
  if (!Number.isInteger(Math.log2(align))) {
    undefinedBehavior("other", `allocating with alignment ${align}, which is no power of two`);
  }
  const span = machine.userSpan();
  return machine.memory.allocate("heap", size, align, span && { span }, layout);
}

function reading(aligned: boolean): Intrinsic {
  return ({ output }) => {
    const align = aligned ? output.align : 1;
    return ({ memory }, source: Pointer) => memory.load(source, 0, output, align);
  };
}

function writing(aligned: boolean): Intrinsic {
  return (site) => {
    const layout = firstLayout(site);
    const align = aligned ? layout.align : 1;
    return ({ memory }, target: Pointer, value: Value) => {
      memory.store(target, 0, layout, value, align);
      return ZERO_SIZED;
    };
  };
}

/** The size of `count` items. Even where it is zero, the pointers must be aligned. */
function extent(memory: Memory, item: Layout, count: Int, ...pointers: Pointer[]): number {
  const size = item.size * Number(count);
  if (size === 0) for (const pointer of pointers) checkAlignment(pointer, item.align, "copying");
  // A size that no allocation has is left for the access to refuse.
  memory.charge(Math.min(size, LIMITS.memoryBytes) / BYTES_A_STEP);
  return size;
}

function checkDisjoint(memory: Memory, left: Pointer, right: Pointer, size: number): void {
  const first = memory.locate(left, 0, size, 1, "reading");
  const second = memory.locate(right, 0, size, 1, "writing");
  if (first.allocation === second.allocation && Math.abs(first.offset - second.offset) < size) {
    undefinedBehavior("other", "the ranges of a non-overlapping copy overlap", first.allocation);
  }
}

function copyBytes(from: Located, to: Located, size: number): void {
  to.allocation.block.copyFrom(from.allocation.block, from.offset, to.offset, size);
}

function copying(mayOverlap: boolean): Intrinsic {
  return (site) => {
    const item = firstLayout(site);
    return ({ memory }, source: Pointer, target: Pointer, count: Int) => {
      const size = extent(memory, item, count, source, target);
      if (size === 0) return ZERO_SIZED;
      if (!mayOverlap) checkDisjoint(memory, source, target, size);
      const from = memory.read(source, 0, size, item.align);
      copyBytes(from, memory.write(target, 0, size, item.align), size);
      return ZERO_SIZED;
    };
  };
}

export const MEMORY: IntrinsicTable = {
  read: reading(true),
  read_unaligned: reading(false),
  write: writing(true),
  write_unaligned: writing(false),
  copy: copying(true),
  copy_nonoverlapping: copying(false),
  swap_nonoverlapping(site) {
    const item = firstLayout(site);
    return ({ memory }, left: Pointer, right: Pointer, count: Int) => {
      const size = extent(memory, item, count, left, right);
      if (size === 0) return ZERO_SIZED;
      checkDisjoint(memory, left, right, size);
      const first = memory.read(left, 0, size, item.align);
      const second = memory.read(right, 0, size, item.align);
      const saved = takeBlock(size);
      saved.copyFrom(first.allocation.block, first.offset, 0, size);
      copyBytes(second, memory.write(left, 0, size, 1), size);
      memory.write(right, 0, size, 1).allocation.block.copyFrom(saved, 0, second.offset, size);
      returnBlock(saved);
      return ZERO_SIZED;
    };
  },
  typed_swap(site) {
    const layout = firstLayout(site);
    return ({ memory }, left: Pointer, right: Pointer) => {
      const first = memory.load(left, 0, layout);
      const second = memory.load(right, 0, layout);
      checkReferences(memory, layout, first);
      checkReferences(memory, layout, second);
      if (layout.size > 0) checkDisjoint(memory, left, right, layout.size);
      memory.store(left, 0, layout, second);
      memory.store(right, 0, layout, first);
      return ZERO_SIZED;
    };
  },
  write_bytes(site) {
    const item = firstLayout(site);
    return ({ memory }, target: Pointer, byte: number, count: Int) => {
      const size = extent(memory, item, count, target);
      if (size === 0) return ZERO_SIZED;
      const { allocation, offset } = memory.write(target, 0, size, item.align);
      allocation.block.fill(offset, size, byte);
      return ZERO_SIZED;
    };
  },
  memcmp:
    () =>
    ({ memory }, left: Pointer, right: Pointer, length: Int) => {
      const first = readBytes(memory, left, Number(length));
      const second = readBytes(memory, right, Number(length));
      for (let index = 0; index < first.length; index++) {
        if (first[index] !== second[index]) return first[index]! - second[index]!;
      }
      return 0;
    },
  alloc: () => (machine, size: Int, align: Int) =>
    allocateHeap(machine, Number(size), Number(align)),
  alloc_zeroed: () => (machine, size: Int, align: Int) => {
    const pointer = allocateHeap(machine, Number(size), Number(align));
    pointer.allocation!.block.fill(0, Number(size), 0);
    return pointer;
  },
  realloc: () => (machine, old: Pointer, size: Int, align: Int, newSize: Int) => {
    const { memory } = machine;
    const allocation = heapBlock(memory, old, Number(size), Number(align));
    const pointer = allocateHeap(machine, Number(newSize), allocation.align, allocation.layout);
    const kept = Math.min(allocation.size, Number(newSize));
    copyBytes(memory.read(old, 0, kept, 1), memory.write(pointer, 0, kept, 1), kept);
    memory.free(allocation, old.tag);
    return pointer;
  },
  dealloc:
    () =>
    ({ memory }, block: Pointer, size: Int, align: Int) => {
      freeHeap(memory, block, Number(size), Number(align));
      return ZERO_SIZED;
    },
  alloc_value(site) {
    const layout = firstLayout(site);
    return (machine, value: Value) => {
      if (layout.size === 0) return pointerAt(layout.align);
      const pointer = allocateHeap(machine, layout.size, layout.align, layout);
      machine.memory.store(pointer, 0, layout, value);
      return pointer;
    };
  },
  ignore_leak: () => (machine, block: Pointer) => {
    machine.keptAlive.push(block);
    return ZERO_SIZED;
  },
};
