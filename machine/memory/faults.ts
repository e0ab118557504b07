/** What interrupts a step. These are results, so they carry no JavaScript stack. */
import type { Span } from "../../semantics/span.ts";
import type { Allocation } from "./allocation.ts";
import type { Block } from "./block.ts";
import type { UbKind, UbReport } from "../result.ts";
import type { Pointer } from "./value.ts";

export class UndefinedBehavior {
  constructor(
    readonly kind: UbKind,
    readonly message: string,
    /** The memory at fault. */
    readonly allocation?: Allocation,
    /** From a finder that knows more of the story, such as the race detector. */
    readonly details?: Pick<UbReport, "rule" | "story">,
  ) {}
}

export function undefinedBehavior(kind: UbKind, message: string, allocation?: Allocation): never {
  throw new UndefinedBehavior(kind, message, allocation);
}

export class UninitializedRead extends UndefinedBehavior {
  /** The first run of uninitialized bytes among those read. */
  readonly start: number;
  readonly end: number;

  /** `what` follows "as": "bytes", "a value of type `u8`". */
  constructor(
    what: string,
    readonly block: Block,
    offset: number,
    size: number,
  ) {
    super("uninitialized", `reading uninitialized memory as ${what}`);
    let at = offset;
    while (block.isInitialized(at, 1)) at++;
    this.start = at;
    while (at < offset + size && !block.isInitialized(at, 1)) at++;
    this.end = at;
  }
}

/** Starts unwinding from the current instruction. */
export class Panic {
  constructor(
    readonly message: string,
    readonly payload?: Pointer,
    /** Passed on by `resume_unwind`, which prints nothing. */
    readonly resumed = false,
  ) {}
}

export function panic(message: string): never {
  throw new Panic(message);
}

/** Ends the process at once, without unwinding. */
export class Exit {
  constructor(readonly code: number) {}
}

/** Ends the process as `process::abort` does. */
export class Abort {
  constructor(readonly message: string) {}
}

/** A constant has no value: it panics, has UB or depends on itself. */
export class ConstantFailure {
  constructor(
    readonly message: string,
    /** In the constant's own body. */
    readonly span?: Span,
    readonly cycle = false,
  ) {}
}

/** A constant needs code whose errors are already reported. */
export class ErroneousProgram extends Error {}
