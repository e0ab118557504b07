/** A range of UTF-16 offsets into one source text. */
export interface Span {
  readonly lo: number;
  readonly hi: number;
  /** `USER_FILE`, or a file of the library model. */
  readonly file: number;
  readonly expansion?: Expansion;
  /** Left by a variant's desugaring for its own rules to find. No other code reads them. */
  readonly marks?: readonly Mark[];
}

/** The macro call, derive or desugaring that produced a piece of code. */
export interface Expansion {
  readonly macro: string;
  readonly callSite: Span;
  /** A library macro. Its own code takes the call's range, where rustc reports it too. */
  readonly external: boolean;
}

export interface Mark {
  readonly tag: string;
  readonly name?: string;
}

export const USER_FILE = 0;

/** Generated programs have no text, so no verdict may depend on a span's offsets. */
export const NO_SPAN: Span = { lo: 0, hi: 0, file: USER_FILE };

/** Generated code has none: it has no span, or its tokens lie before the start of the text. */
export function hasText(span: Span): boolean {
  return span.hi > 0;
}

export function joinSpans(first: Span, last: Span): Span {
  return { ...first, hi: Math.max(first.hi, last.hi) };
}

/** The last character: the closing brace at which a block's variables drop. */
export function endOf({ lo, hi, file, expansion, marks }: Span): Span {
  return { lo: Math.max(lo, hi - 1), hi, file, expansion, marks };
}
