/** An edited text that remembers where each character came from. */
import { SourceText } from "../../../semantics/source.ts";
import { USER_FILE } from "../../../semantics/span.ts";

export interface Patched {
  readonly text: string;
  /** For each character, its offset in the original, or `~offset` if it was put in there. */
  readonly origins: readonly number[];
}

export interface Edit {
  readonly lo: number;
  readonly hi: number;
  readonly text: string;
}

/**
 * A line break in added code. Rust takes it for a space, so that the checker still counts the
 * user's lines; `linesOf` makes it a real one.
 */
export const BREAK = "\f";

export function unpatched(text: string): Patched {
  return { text, origins: Array.from({ length: text.length }, (_, offset) => offset) };
}

export const insertion = (at: number, text: string): Edit => ({ lo: at, hi: at, text });

export const isAdded = ({ origins }: Patched, offset: number): boolean =>
  (origins[offset] ?? -1) < 0;

export function originOf({ origins }: Patched, offset: number): number {
  const origin = origins[offset];
  if (origin !== undefined) return origin < 0 ? ~origin : origin;
  const last = origins.at(-1) ?? -1;
  return last < 0 ? ~last : last + 1;
}

/** Edits at one place keep their order. The line breaks in what they replace stay. */
export function patch(base: Patched, edits: readonly Edit[]): Patched {
  const origins: number[] = [];
  let text = "";
  let at = 0;
  const keep = (end: number): void => {
    for (; at < end; at++) {
      text += base.text[at];
      origins.push(base.origins[at]!);
    }
  };
  for (const edit of edits.toSorted((a, b) => a.lo - b.lo || a.hi - b.hi)) {
    keep(edit.lo);
    const origin = ~originOf(base, edit.lo);
    text += edit.text;
    for (let count = edit.text.length; count > 0; count--) origins.push(origin);
    while (at < edit.hi) {
      if (base.text[at] === "\n") keep(at + 1);
      else at++;
    }
  }
  keep(base.text.length);
  return { text, origins };
}

/** Where code that is to precede `offset` goes: at the start of the line, if that is possible. */
export function before(text: string, offset: number): number {
  const start = text.slice(0, offset).lastIndexOf("\n") + 1;
  return text.slice(start, offset).trim() === "" ? start : offset;
}

export interface Line {
  readonly text: string;
  /** Its number in the snippet. A line that was added has none. */
  readonly line?: number;
}

export function linesOf(patched: Patched, original: string): Line[] {
  const source = new SourceText(original);
  const lines: Line[] = [];
  let start = 0;
  const endLine = (end: number): void => {
    const text = patched.text.slice(start, end);
    const isOwn = (_: string, index: number): boolean =>
      !isAdded(patched, start + index) && (text[index] !== " " || text.trim() === "");
    const endsOwnLine = !isAdded(patched, end) && patched.text[start - 1] !== BREAK;
    const first = text.split("").findIndex(isOwn);
    if (first >= 0 || endsOwnLine) {
      lines.push({ text, line: source.line(originOf(patched, first >= 0 ? start + first : end)) });
    } else if (text.trim() !== "") lines.push({ text });
    start = end + 1;
  };
  for (let at = 0; at < patched.text.length; at++) {
    const character = patched.text[at];
    if (character === "\n" || (character === BREAK && isAdded(patched, at))) endLine(at);
  }
  endLine(patched.text.length);
  return lines;
}

/** Turns a line and a column back into an offset. */
export function offsetsIn(text: string): (line: number, column: number) => number {
  const lines = text.split("\n");
  const starts = [0];
  for (const line of lines) starts.push(starts.at(-1)! + line.length + 1);
  return (line, column) => {
    const characters = Array.from(lines[line - 1] ?? "").slice(0, column - 1);
    return (starts[line - 1] ?? text.length) + characters.join("").length;
  };
}

/** A copy of a result about the patched text, with every position moved to the original. */
export function relocated<T>(result: T, patched: Patched, original: string): T {
  const offsetOf = offsetsIn(patched.text);
  const source = new SourceText(original);
  const end = original.trimEnd().length;
  const lastLine = source.line(end);
  const move = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(move);
    if (typeof value !== "object" || value === null) return value;
    const copy = Object.fromEntries(Object.entries(value).map(([key, part]) => [key, move(part)]));
    const { line, column, endLine, endColumn } = copy as Record<string, number | undefined>;
    if (typeof line !== "number") return copy;
    if (!column || !endLine || !endColumn) return { ...copy, line: Math.min(line, lastLine) };
    const lo = Math.min(originOf(patched, offsetOf(line, column)), Math.max(0, end - 1));
    const hi = Math.min(originOf(patched, offsetOf(endLine, endColumn) - 1) + 1, end);
    return { ...copy, ...source.position({ lo, hi: Math.max(lo, hi), file: USER_FILE }) };
  };
  return move(result) as T;
}
