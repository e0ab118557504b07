/** The global allocator's rules for freeing. */
import type { Layout } from "../layout/layout.ts";
import { alignOfValue, sizeOfValue } from "../layout/unsized.ts";
import { type Allocation, describeAllocation, showBytes } from "./allocation.ts";
import { inaccessible } from "./checks.ts";
import { undefinedBehavior } from "./faults.ts";
import type { Memory } from "./memory.ts";
import type { Pointer } from "./value.ts";

/** The block that may be freed through this pointer with this size and alignment. */
export function heapBlock(memory: Memory, block: Pointer, size: number, align: number): Allocation {
  const pointer = memory.resolve(block);
  const { allocation } = pointer;
  if (!allocation) return inaccessible(pointer, 0, size, "freeing");
  const what = describeAllocation(allocation);
  if (allocation.kind !== "heap") {
    const kind = allocation.live ? "other" : "dangling";
    undefinedBehavior(kind, `freeing ${what}, which is not on the heap`, allocation);
  }
  if (!allocation.live) {
    undefinedBehavior("dangling", `freeing ${what} that has already been freed`, allocation);
  }
  if (pointer.offset !== 0) {
    const message = `freeing ${what} through a pointer that is not to its start`;
    undefinedBehavior("other", message, allocation);
  }
  if (size !== allocation.size || align !== allocation.align) {
    const actual = `${showBytes(allocation.size)} and alignment ${allocation.align}`;
    const message = `freeing ${what} of ${actual} as if it had ${showBytes(size)} and alignment ${align}`;
    undefinedBehavior("other", message, allocation);
  }
  return allocation;
}

export function freeHeap(memory: Memory, block: Pointer, size: number, align: number): void {
  memory.free(heapBlock(memory, block, size, align), block.tag);
}

/** Frees a `Box` whose content is gone. */
export function freeBox(memory: Memory, box: Pointer, content: Layout): void {
  const size = sizeOfValue(content, box.metadata);
  if (size > 0) freeHeap(memory, box, size, alignOfValue(content, box.metadata));
}
