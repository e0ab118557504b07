import type { Span } from "./span.ts";

export interface Label {
  readonly span: Span;
  readonly text: string;
  /** The part that the place plays in a borrow error. */
  readonly role?: "borrow" | "conflict" | "later-use" | "move" | "declaration";
}

export interface Diagnostic {
  readonly level: "error" | "warning";
  /** rustc's code or lint name, or null where rustc has none. */
  readonly code: string | null;
  readonly message: string;
  /** rustc's primary span. */
  readonly span: Span;
  readonly labels?: readonly Label[];
  readonly notes?: readonly string[];
  /** The name of the rule that fired, shared with coverage counts and the docs. */
  readonly rule?: string;
  /** The loans of the function that was rejected, for drawing beside its source. */
  readonly loans?: () => readonly LoanExtent[];
}

export interface LoanExtent {
  /** The borrowed place, in the user's names. */
  readonly place: string;
  readonly mutable: boolean;
  readonly issued: Span;
  /** The statements during which the loan is live. */
  readonly live: readonly Span[];
  readonly conflicts: boolean;
}

/** The program uses something that is not modelled, so no verdict is safe. */
export class Unsupported extends Error {
  constructor(
    readonly construct: string,
    readonly span?: Span,
  ) {
    super(`${construct} is not modelled`);
  }
}

/** The program is past one of the bounds in `limits.ts`. */
export class LimitExceeded extends Error {
  constructor(
    readonly limit: string,
    readonly bound: number,
    readonly span?: Span,
  ) {
    super(`${limit} is over the limit of ${bound}`);
  }
}

/** An error after which rustc stops too: a syntax error or a failed macro expansion. */
export class FatalError extends Error {
  constructor(readonly diagnostic: Diagnostic) {
    super(diagnostic.message);
  }
}

/** A state that borrowlab's own invariants rule out. */
export function bug(message: string): never {
  throw new Error(`internal error: ${message}`);
}

/** Unwraps a value that an invariant guarantees. */
export function required<T>(value: T | undefined | null, what: string): T {
  return value ?? bug(`missing ${what}`);
}
