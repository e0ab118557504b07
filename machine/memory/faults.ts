/** Undefined behaviour. It is a result, so it carries no JavaScript stack. */
import type { UbKind, UbReport } from "../result.ts";
import type { Allocation } from "./allocation.ts";
import type { Block } from "./block.ts";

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
