/** Source text with line numbers, underlined places and notes on them. */
import type { Element, ElementContent } from "hast";
import { h } from "hastscript";
import type { Position } from "../../machine/result.ts";
import { stylesOf } from "./highlight.ts";
import { phrase, visible } from "./text.ts";

const MOST_LINES = 2000;
const LONGEST_LINE = 2000;
const DEEPEST_NOTE = 16;

export interface Listing {
  readonly lines: readonly string[];
  /** The number of the first line. */
  readonly first: number;
  /** The lines in which it differs from the other side of a counterexample. */
  readonly differing?: ReadonlySet<number>;
}

export interface Marker extends Position {
  readonly text: string;
  readonly tone: "bad" | "warn" | "note";
  /** Its number in a story. */
  readonly order?: number;
}

export function listingOf(source: string, first = 1): Listing {
  const lines = source
    .replace(/^\ufeff/, "")
    .trimEnd()
    .split(/\r?\n/);
  return { lines: lines.map(visible), first };
}

export function lineText({ lines, first }: Listing, line: number): string {
  return lines[line - first] ?? "";
}

export function listingView(listing: Listing, markers: readonly Marker[] = []): Element {
  const { first, differing } = listing;
  const lines = listing.lines.slice(0, MOST_LINES).map((line) => line.slice(0, LONGEST_LINE));
  const styles = stylesOf(lines.join("\n"));
  const rows: Element[] = [];
  let offset = 0;
  for (const [index, text] of lines.entries()) {
    const line = first + index;
    const own = markers.filter((marker) => marker.line === line);
    const code = styledLine(text, styles.slice(offset, offset + text.length), own);
    const properties = { dataLine: line, class: differing?.has(line) ? "differs" : undefined };
    rows.push(h("div.line", properties, h("code", code, "\n")), ...own.flatMap(noteRow));
    offset += text.length + 1;
  }
  const rest = listing.lines.length - lines.length;
  if (rest > 0) rows.push(h("div.note", `… ${rest.toLocaleString("en")} more lines`));
  return h("div.listing", { tabIndex: 0, role: "group", ariaLabel: "Source" }, h("div.rows", rows));
}

function styledLine(text: string, styles: string[], markers: readonly Marker[]): ElementContent[] {
  const characters = Array.from(text);
  const offsetOf = (column: number): number => characters.slice(0, column - 1).join("").length;
  const tones = new Array<string>(text.length).fill("");
  // Errors are painted last, so that they show where places overlap.
  for (const marker of markers.toSorted(
    (a, b) => Number(a.tone === "bad") - Number(b.tone === "bad"),
  )) {
    const end = marker.endLine > marker.line ? text.length : offsetOf(marker.endColumn);
    tones.fill(`marked ${marker.tone}`, offsetOf(marker.column), end);
  }
  const classOf = (at: number): string => `${styles[at]} ${tones[at]}`.trim();
  const parts: ElementContent[] = [];
  for (let start = 0, end = 1; start < text.length; end++) {
    if (end < text.length && classOf(end) === classOf(start)) continue;
    const value = text.slice(start, end);
    parts.push(
      classOf(start) ? h("span", { class: classOf(start) }, value) : { type: "text", value },
    );
    start = end;
  }
  return parts;
}

function noteRow({ text, tone, order, column }: Marker): Element[] {
  if (!text) return [];
  const sign =
    order === undefined ? h("b", tone === "bad" ? "✗" : "↑") : h("b.order", String(order));
  const style = `--column:${Math.min(column - 1, DEEPEST_NOTE)}`;
  return [h("div.note", { class: tone, style }, sign, h("span", phrase(text)))];
}
