import type { Layout } from "../layout/layout.ts";
import { type Allocation, describeAllocation } from "../memory/allocation.ts";
import { codecOf } from "../memory/codec.ts";
import { undefinedBehavior } from "../memory/faults.ts";
import type { Pointer, Value } from "../memory/value.ts";
import { cellAt } from "./races.ts";
import type { World } from "./world.ts";

/** The bytes of an atomic or a lock. Using them is an atomic access through the program's pointer. */
export class Cell {
  private readonly allocation: Allocation;
  private readonly start: number;

  constructor(
    private readonly world: World,
    private readonly pointer: Pointer,
    readonly layout: Layout,
  ) {
    const { memory } = world.machine;
    const at = memory.locate(pointer, 0, layout.size, layout.size, "accessing");
    this.allocation = at.allocation;
    this.start = at.offset;
  }

  /** "`name`" where a variable holds just this; otherwise `kind`, such as "a mutex". */
  describe(kind: string): string {
    const named = this.allocation.origin?.name !== undefined;
    return named ? describeAllocation(this.allocation) : kind;
  }

  /** Hardware may write for any atomic operation but a relaxed load, even one that changes nothing. */
  requireWritable(): void {
    if (!this.allocation.readOnly) return;
    const place = describeAllocation(this.allocation);
    const message = `only a relaxed atomic load may be used on ${place}, which is read-only memory`;
    undefinedBehavior("other", message, this.allocation);
  }

  state<T>(kind: new () => T): T {
    return cellAt(this.allocation, this.start, this.layout.size, kind);
  }

  /** Not an access. Undefined if the bytes are gone or have no value: using them will tell. */
  peek(): Value | undefined {
    const { live, block } = this.allocation;
    if (!live || !block.isInitialized(this.start, this.layout.size)) return undefined;
    return codecOf(this.layout).decode(block, this.start, this.world.machine.memory);
  }

  read(): Value {
    const { races, machine } = this.world;
    return races.atomically(() => machine.memory.load(this.pointer, 0, this.layout));
  }

  write(value: Value): void {
    const { races, machine } = this.world;
    races.atomically(() => machine.memory.store(this.pointer, 0, this.layout, value));
  }
}
