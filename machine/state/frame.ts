/** Calls in progress. They are linked in the heap, so the program's recursion is not ours. */
import type { Local } from "../../semantics/mir/mir.ts";
import type { Span } from "../../semantics/span.ts";
import type { Memory } from "../memory/memory.ts";
import type { Protector } from "../memory/references.ts";
import type { Pointer, Value } from "../memory/value.ts";
import type { Code, Instruction } from "./code.ts";
import type { Machine } from "./machine.ts";

export class Frame implements Protector {
  /**
   * One for each local: its value or, if it lives in memory, the pointer to it. Undefined while
   * it has no value or no storage.
   */
  readonly slots: (Value | undefined)[];
  readonly memory: Memory;
  readonly depth: number;
  /** The instruction that is running, or the call that has not returned. */
  at: Instruction;
  protectedPointers: Pointer[] | undefined = undefined;
  /** Memory lent to a value that has no aligned address, while it is being dropped. */
  spill: Pointer | undefined = undefined;

  constructor(
    readonly machine: Machine,
    readonly code: Code,
    readonly caller: Frame | undefined,
  ) {
    this.slots = new Array<Value | undefined>(code.slotCount);
    this.memory = machine.memory;
    this.depth = caller ? caller.depth + 1 : 0;
    this.at = code.start;
  }

  protect(pointer: Pointer): void {
    if (this.protectedPointers) this.protectedPointers.push(pointer);
    else this.protectedPointers = [pointer];
  }

  /** At the end of the call. What a constant still has in memory is there for good. */
  endStorage(local: Local): void {
    const { code, slots, memory } = this;
    const storage = slots[local] as Pointer | undefined;
    if (!storage || !code.layoutOfLocal(local).sized) return;
    const { isConstant, kind } = code.instance;
    const allocation = storage.allocation!;
    if (!isConstant) memory.free(allocation, storage.tag);
    else allocation.readOnly = kind === "constant" && allocation.layout!.freeze;
  }

  releaseSpill(): void {
    const { spill } = this;
    this.spill = undefined;
    if (spill) this.memory.free(spill.allocation!, spill.tag);
  }
}

export interface PanicInFlight {
  readonly message: string;
  readonly payload: Pointer | undefined;
  readonly span: Span | undefined;
}

export class Thread {
  finished = false;
  /** What its first function returned. */
  result: Value | undefined = undefined;
  /** Those that are unwinding, innermost last. In a finished thread, the one that ended it. */
  readonly panics: PanicInFlight[] = [];
  caught: PanicInFlight | undefined = undefined;

  constructor(
    readonly id: number,
    public name: string,
    /** The innermost frame. For the running thread it is up to date only between runs. */
    public frame: Frame,
  ) {}
}

export function userFrame(innermost: Frame): Frame | undefined {
  let frame: Frame | undefined = innermost;
  while (frame && !frame.code.isUser) frame = frame.caller;
  return frame;
}
