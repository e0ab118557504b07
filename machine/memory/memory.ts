/** Allocations, and the checks that every access to them passes. */
import { LimitExceeded } from "../../semantics/diagnostics.ts";
import { LIMITS } from "../../semantics/limits.ts";
import {
  type Action,
  type AliasingModel,
  type ImpliedAccess,
  type Permissions,
  type Retag,
  type Site,
  type Tag,
  WILDCARD,
} from "../aliasing/model.ts";
import type { Instance } from "../instances/instance.ts";
import type { Layout } from "../layout/layout.ts";
import type { Int } from "../numbers/integers.ts";
import { Addresses } from "./addresses.ts";
import { Allocation, type AllocationKind, describeAllocation, type Origin } from "./allocation.ts";
import { EMPTY_BLOCK, returnBlock, takeBlock } from "./block-pool.ts";
import { checkAlignment, checkInBounds, inaccessible } from "./checks.ts";
import { codecOf, decodeVariant } from "./codec.ts";
import { undefinedBehavior } from "./faults.ts";
import { addressOf } from "./pointers.ts";
import { Pointer, type Value } from "./value.ts";

/**
 * Sees each access before the aliasing model does. It sees nothing of the evaluation of constants
 * and statics, which counts as done before the program starts.
 */
export interface Observer {
  allocate(allocation: Allocation): void;
  read(allocation: Allocation, start: number, end: number): void;
  write(allocation: Allocation, start: number, end: number): void;
  free(allocation: Allocation): void;
  /** An access that the aliasing model performs for a retag or at the end of a call. */
  implied(allocation: Allocation, kind: "read" | "write", start: number, end: number): void;
}

/** Keeps the history that explanations and traces need. It changes nothing. */
export interface Recorder {
  /** Present for the allocation whose permissions are to keep their history. */
  siteFor(allocation: Allocation): (() => Site) | undefined;
  /** Called before the aliasing model acts. */
  event(allocation: Allocation, action: Action, tag: Tag, retag?: Retag): void;
}

/** What an allocation counts towards the memory limit beyond its bytes. */
const OVERHEAD = 200;

/** How much of a plain copy costs as much as a step. */
export const BYTES_A_STEP = 64;

/** A pointer that is known to lie in a live allocation. */
export interface Located extends Pointer {
  readonly allocation: Allocation;
  readonly offset: number;
}

export class Memory {
  readonly live: Allocation[] = [];
  /** Those whose permissions have grown past their `pruneAt`. */
  readonly crowded: Allocation[] = [];
  observer: Observer | undefined = undefined;
  recorder: Recorder | undefined = undefined;
  /** While a constant is evaluated: nothing is retagged, and locals may become globals. */
  constant = false;
  nextTag: Tag = 1;
  /** What the run has depended on that Rust leaves open. */
  readonly unspecified = new Set<string>();
  private readonly addresses = new Addresses();
  private used = 0;
  private functions: Map<Instance | Layout, Pointer> | undefined = undefined;

  private bulkWork = 0;

  constructor(
    readonly model: AliasingModel | undefined,
    private readonly maxSteps: number = LIMITS.steps,
  ) {}

  /** One step can copy megabytes, so such work has a budget of its own, as large as the steps'. */
  charge(steps: number): void {
    this.bulkWork += steps;
    if (this.bulkWork > this.maxSteps)
      throw new LimitExceeded("the number of steps", this.maxSteps);
  }

  allocate(
    kind: AllocationKind,
    size: number,
    align: number,
    origin?: Origin,
    layout?: Layout,
  ): Pointer {
    this.used += size + OVERHEAD;
    if (this.used > LIMITS.memoryBytes) throw new LimitExceeded("memory", LIMITS.memoryBytes);
    if (size > BYTES_A_STEP) this.charge(size / BYTES_A_STEP);
    const { addresses } = this;
    const address = kind === "heap" ? addresses.onHeap(size, align) : addresses.fresh(size, align);
    const root = this.nextTag++;
    const block = takeBlock(size);
    const allocation = new Allocation(root, kind, address, size, align, block, origin, layout);
    allocation.index = this.live.push(allocation) - 1;
    if (kind !== "function") {
      if (this.recorder) this.permissionsOf(allocation);
      this.observer?.allocate(allocation);
    }
    return new Pointer(allocation, root, 0, undefined);
  }

  /** Made when they are first needed: while an allocation has one tag, that tag may do anything. */
  permissionsOf(allocation: Allocation): Permissions | undefined {
    const { kind, size, root } = allocation;
    if (allocation.permissions || kind === "function") return allocation.permissions;
    const site = this.recorder?.siteFor(allocation);
    return (allocation.permissions = this.model?.allocate(size, root, kind, site));
  }

  /** Freeing counts as a write to every byte (INV-seen). */
  free(allocation: Allocation, tag: Tag): void {
    this.observer?.free(allocation);
    this.recorder?.event(allocation, "free", tag);
    allocation.permissions?.free(tag);
    const last = this.live.pop()!;
    if (last !== allocation) this.live[(last.index = allocation.index)] = last;
    this.used -= allocation.size + OVERHEAD;
    returnBlock(allocation.block);
    allocation.block = EMPTY_BLOCK;
    allocation.permissions = undefined;
    allocation.live = false;
    // Only a program that looks at addresses can tell. Between threads, reuse would synchronise.
    if (allocation.kind === "heap" && allocation.addressObserved && !this.observer)
      this.addresses.recycle(allocation);
  }

  /** The address of a function, or of a type's vtable. */
  pointerTo(target: Instance | Layout): Pointer {
    this.functions ??= new Map();
    let pointer = this.functions.get(target);
    if (!pointer) {
      pointer = this.allocate("function", 0, 8);
      pointer.allocation!.target = target;
      this.functions.set(target, pointer);
    }
    return pointer;
  }

  expose(pointer: Pointer): void {
    const { allocation } = pointer;
    if (!allocation?.live) return;
    this.addresses.expose(allocation);
    if (pointer.tag !== WILDCARD) this.permissionsOf(allocation)?.expose(pointer.tag);
  }

  /** Ties a pointer that was made from an integer to the exposed allocation at its address. */
  resolve(pointer: Pointer): Pointer {
    if (pointer.allocation || pointer.tag !== WILDCARD) return pointer;
    const address = Number(addressOf(pointer));
    const allocation = this.addresses.exposedAt(address);
    if (!allocation) return pointer;
    return new Pointer(allocation, WILDCARD, address - allocation.address, pointer.metadata);
  }

  /**
   * The `size` bytes that lie `offset` past the pointer must be in one live allocation, and the
   * pointer itself must be aligned (INV-access). `what` begins a message: "reading".
   * Reference: [undefined.pointer-access].
   */
  locate(pointer: Pointer, offset: number, size: number, align: number, what: string): Located {
    const { allocation, offset: base } = pointer;
    if (allocation === undefined || typeof base !== "number") {
      const resolved = this.resolve(pointer);
      if (resolved === pointer) inaccessible(pointer, offset, size, what);
      return this.locate(resolved, offset, size, align, what);
    }
    if (!allocation.live || base < 0 || base + offset + size > allocation.size) {
      inaccessible(pointer, offset, size, what);
    }
    if (align > allocation.align || (base & (align - 1)) !== 0)
      checkAlignment(pointer, align, what);
    return pointer as Located;
  }

  /** A read of at least one byte, which the race detector and the model must allow (INV-seen). */
  read(pointer: Pointer, offset: number, size: number, align: number): Located {
    const at = this.locate(pointer, offset, size, align, "reading");
    const { allocation, tag } = at;
    const start = at.offset + offset;
    this.observer?.read(allocation, start, start + size);
    this.recorder?.event(allocation, "read", tag);
    allocation.permissions?.read(tag, start, start + size);
    return at;
  }

  /** Likewise a write, whose bytes the caller then fills in. Reference: [undefined.immutable]. */
  write(pointer: Pointer, offset: number, size: number, align: number): Located {
    const at = this.locate(pointer, offset, size, align, "writing");
    const { allocation, tag } = at;
    if (allocation.readOnly) {
      const message = `writing to ${describeAllocation(allocation)}, which is read-only memory`;
      undefinedBehavior("other", message, allocation);
    }
    const start = at.offset + offset;
    allocation.changes++;
    this.observer?.write(allocation, start, start + size);
    this.recorder?.event(allocation, "write", tag);
    allocation.permissions?.write(tag, start, start + size);
    return at;
  }

  /**
   * A typed read: the bytes must be a valid value (INV-valid). Its references are not yet retagged.
   */
  load(pointer: Pointer, offset: number, layout: Layout, align: number = layout.align): Value {
    const { size, plainInt } = layout;
    if (size === 0) {
      this.accessNothing(pointer, offset, align, "reading");
      return codecOf(layout).decode(EMPTY_BLOCK, 0, this);
    }
    const at = this.read(pointer, offset, size, align);
    const { block } = at.allocation;
    const start = at.offset + offset;
    if (plainInt && block.isData(start, size)) return block.getInt(start, size, plainInt.signed);
    return codecOf(layout).decode(block, start, this);
  }

  store(
    pointer: Pointer,
    offset: number,
    layout: Layout,
    value: Value,
    align: number = layout.align,
  ): void {
    if (layout.size === 0) return this.accessNothing(pointer, offset, align, "writing");
    const at = this.write(pointer, offset, layout.size, align);
    const { block } = at.allocation;
    if (layout.plainInt) block.setInt(at.offset + offset, layout.size, value as Int);
    else codecOf(layout).encode(block, at.offset + offset, value, this);
  }

  /** The index of an enum's variant. Only the tag is read. */
  loadVariant(pointer: Pointer, offset: number, layout: Layout, align: number): number {
    const { tag } = layout;
    if (!tag) return decodeVariant(layout, EMPTY_BLOCK, 0);
    const at = this.read(pointer, offset + tag.offset, tag.size, align);
    return decodeVariant(layout, at.allocation.block, at.offset + offset);
  }

  /** An access of no bytes may go through a dangling pointer, but not through a misaligned one. */
  private accessNothing(pointer: Pointer, offset: number, align: number, what: string): void {
    checkInBounds(this, pointer, offset, what);
    checkAlignment(pointer, align, what);
  }

  /** Has the model derive a new tag. Any access that it makes for that can race (INV-seen). */
  retag(allocation: Allocation, retag: Retag): void {
    const permissions = this.permissionsOf(allocation)!;
    allocation.newestTag = retag.tag;
    if (retag.pointer !== "shared") allocation.changes++;
    this.recorder?.event(allocation, "retag", retag.parent, retag);
    permissions.retag(retag, this.impliedAccess(allocation));
    if (permissions.weight > allocation.pruneAt) {
      allocation.pruneAt = Infinity;
      this.crowded.push(allocation);
    }
  }

  /** Ends the protection that a pointer got on entry to a function. */
  release({ allocation, tag }: Pointer): void {
    if (!allocation?.permissions) return;
    this.recorder?.event(allocation, "release", tag);
    allocation.permissions.release(tag, this.impliedAccess(allocation));
  }

  private impliedAccess(allocation: Allocation): ImpliedAccess | undefined {
    const { observer } = this;
    if (!observer) return undefined;
    return (kind, start, end) => observer.implied(allocation, kind, start, end);
  }

  /** Hands the blocks on to the next run. */
  dispose(): void {
    for (const allocation of this.live) {
      returnBlock(allocation.block);
      allocation.block = EMPTY_BLOCK;
    }
  }
}

/** A valid function pointer always has a target. */
export function functionAt(memory: Memory, pointer: Pointer): Instance {
  return memory.resolve(pointer).allocation!.target as Instance;
}
