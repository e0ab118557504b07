/** What interrupts a step, besides UB. These are results, so they carry no JavaScript stack. */
import type { Span } from "../../semantics/span.ts";
import type { Pointer } from "../memory/value.ts";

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
