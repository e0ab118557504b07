/** Token trees laid out in a row, as the input of ohm's matcher. */
import { NO_SPAN, type Span } from "../../span.ts";
import type { Variant } from "../../variants/variant.ts";
import type { Edition, TokenTree } from "../ast.ts";
import { isKeyword } from "../lex/keywords.ts";
import { CLOSERS } from "../lex/lexer.ts";

export interface SyntaxOptions {
  readonly edition: Edition;
  readonly variants?: readonly Variant[];
  /** The `file` of the spans. Defaults to the user's. */
  readonly file?: number;
}

/** One position of the input. An operator has one for each character, so that it can be split. */
export interface Cell {
  /** The token, or what is left of an operator. */
  readonly text: string;
  /** The class of the token, such as `<ident>`, or else its keyword or first character. */
  readonly key: string;
  readonly width: number;
  readonly span: Span;
  readonly token?: TokenTree;
  /** For an opening delimiter, the position after the closing one. */
  after?: number;
}

const FRAGMENT_CLASSES: Record<string, string | undefined> = {
  expr_2021: "<expr>",
  literal: "<expr>",
  pat_param: "<pat>",
};

export class Input {
  readonly cells: Cell[] = [];
  /** The position of each top-level token, and of the end. */
  readonly starts: number[] = [];

  /** `end` is where to report that the tokens ran out. */
  constructor(
    tokens: readonly TokenTree[],
    readonly options: SyntaxOptions,
    end?: Span,
  ) {
    for (const token of tokens) {
      this.starts.push(this.cells.length);
      this.add(token);
    }
    this.starts.push(this.cells.length);
    const span = end ?? this.cells.at(-1)?.span ?? NO_SPAN;
    this.cells.push({ text: "", key: "<end>", width: 1, span });
  }

  get length(): number {
    return this.cells.length - 1;
  }

  private add(token: TokenTree): void {
    const { cells } = this;
    const { span } = token;
    switch (token.kind) {
      case "group": {
        const { delimiter } = token;
        const closer = CLOSERS[delimiter];
        const first = { ...span, hi: span.lo + 1 };
        const open: Cell = { text: delimiter, key: delimiter, width: 1, span: first, token };
        cells.push(open);
        for (const inner of token.tokens) this.add(inner);
        const last = { ...span, lo: Math.max(span.lo, span.hi - 1) };
        open.after = cells.push({ text: closer, key: closer, width: 1, span: last, token });
        return;
      }
      case "punct": {
        const characters = token.text.length === 1 ? token.text : [...token.text];
        for (let index = 0; index < characters.length; index++) {
          cells.push({
            text: token.text.slice(index),
            key: characters[index]!,
            width: characters.length - index,
            span: characters.length === 1 ? span : characterOf(span, index),
            token,
          });
        }
        return;
      }
      case "fragment": {
        const key = FRAGMENT_CLASSES[token.specifier] ?? `<${token.specifier}>`;
        cells.push({ text: key, key, width: 1, span, token });
        return;
      }
      default:
        cells.push({
          text: token.text,
          key: this.keyOf(token.kind, token.text),
          width: 1,
          span,
          token,
        });
    }
  }

  private keyOf(kind: "ident" | "lifetime" | "literal", text: string): string {
    if (kind === "lifetime") return "<lifetime>";
    if (kind === "literal" || text === "true" || text === "false") return "<literal>";
    return isKeyword(text, this.options.edition) ? text : "<ident>";
  }

  /** The span of the positions from `start` up to `end`. */
  spanOf(start: number, end: number): Span {
    const first = this.cells[start]!;
    if (end <= start + 1) return first.span;
    const last = this.cells[end - 1]!;
    let from = first.span;
    let to = last.span;
    if (from.expansion !== to.expansion || (first.token?.site && to.lo < from.lo)) {
      from = first.token?.site ?? from;
      to = last.token?.site ?? to;
    }
    return spanBetween(from, to);
  }
}

function characterOf(span: Span, index: number): Span {
  const lo = Math.min(span.lo + index, span.hi);
  return { ...span, lo, hi: Math.min(lo + 1, span.hi) };
}

/** Code that a macro pieced together from its body and its arguments is placed in the body. */
export function spanBetween(from: Span, to: Span): Span {
  if (from.expansion !== to.expansion) return from.expansion ? from : to;
  const lo = Math.min(from.lo, to.lo);
  const hi = Math.max(from.hi, to.hi);
  return from.expansion ? { ...from, lo, hi } : { lo, hi, file: from.file };
}

export const CLOSING: ReadonlySet<string> = new Set([")", "]", "}", "<end>"]);
const SPLITTING = new Set(["<", ">", "&", "|", "+"]);

/** The methods of ohm's `InputStream` that the grammar needs. */
export class TokenStream {
  examinedLength = 0;
  /** The furthest position at which a terminal failed, and those terminals, when recording. */
  furthest = -1;
  expected: Set<string> | undefined;

  /** Without an `end`, a match may stop anywhere. */
  constructor(
    private readonly cells: readonly Cell[],
    public pos: number,
    public end: number | undefined,
  ) {}

  atEnd(): boolean {
    return this.end === undefined || this.pos === this.end || this.miss("<end>");
  }

  matchString(terminal: string): boolean {
    const cell = this.cells[this.pos]!;
    if (cell.text === terminal) this.pos += cell.width;
    else if (cell.key === terminal && (cell.width === 1 || SPLITTING.has(terminal))) this.pos++;
    else if (cell.after !== undefined && terminal === "<group>") this.pos = cell.after;
    else if (terminal === "<digits.>" && /^\d+\.$/.test(cell.text)) this.pos++;
    else if (terminal === "<tt>" && !CLOSING.has(cell.key)) {
      this.pos = cell.after ?? this.pos + cell.width;
    } else return this.miss(terminal);
    return true;
  }

  private miss(terminal: string): false {
    if (this.expected && this.pos >= this.furthest) {
      if (this.pos > this.furthest) this.expected.clear();
      this.furthest = this.pos;
      this.expected.add(terminal);
    }
    return false;
  }
}
