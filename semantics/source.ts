import type { Span } from "./span.ts";

/** Lines and columns count from 1, columns in characters. The end is exclusive. */
export interface SourcePosition {
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

/** A program's text, for turning offsets into lines and columns. */
export class SourceText {
  private starts: number[] | undefined;

  constructor(readonly text: string) {}

  position(span: Span): SourcePosition {
    const [line, column] = this.locate(span.lo);
    const [endLine, endColumn] = this.locate(span.hi);
    return { line, column, endLine, endColumn };
  }

  line(offset: number): number {
    const starts = this.lineStarts();
    let low = 0;
    let high = starts.length;
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (starts[middle]! <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
  }

  snippet(span: Span): string {
    return this.text.slice(span.lo, span.hi);
  }

  private locate(offset: number): [line: number, column: number] {
    const line = this.line(offset);
    const before = this.text.slice(this.lineStarts()[line - 1], offset);
    return [line, Array.from(before).length + 1];
  }

  private lineStarts(): number[] {
    return (this.starts ??= [
      0,
      ...Array.from(this.text.matchAll(/\n/g), ({ index }) => index + 1),
    ]);
  }
}
