import type { Position } from "../../machine/result.ts";
import { type Paint, safe, type Tone } from "./text.ts";

/** A text whose first line has the number `firstLine` in the user's file. */
export interface Listing {
  readonly file: string;
  readonly lines: readonly string[];
  readonly firstLine: number;
}

export interface Marker extends Position {
  readonly text: string;
  readonly primary: boolean;
}

const MAX_WIDTH = 160;

export function listingOf(file: string, source: string, firstLine = 1): Listing {
  return { file, lines: source.replace(/^\ufeff/, "").split(/\r?\n/), firstLine };
}

function underline(
  chars: string[],
  from: number,
  marker: Marker,
  tone: Tone,
  paint: Paint,
): string {
  const width = (start: number, end: number): number =>
    Array.from(safe(chars.slice(start, Math.min(end, from + MAX_WIDTH)).join(""))).length;
  const end = marker.endLine === marker.line ? marker.endColumn - 1 : chars.length;
  const marks = (marker.primary ? "^" : "-").repeat(Math.max(1, width(marker.column - 1, end)));
  const label = `${marks} ${safe(marker.text)}`.trimEnd();
  return " ".repeat(width(from, marker.column - 1)) + paint(marker.primary ? tone : "note", label);
}

/** The marked lines of the source, each marker on a line of its own beneath. */
export function snippet(listing: Listing, markers: Marker[], tone: Tone, paint: Paint): string[] {
  const numbers = [...new Set(markers.map(({ line }) => line))].sort((a, b) => a - b);
  const digits = String(numbers.at(-1)).length;
  const gutter = (number: number | ""): string =>
    paint("note", `${String(number).padStart(digits)} |`);
  const textOf = (number: number): string[] =>
    Array.from(listing.lines[number - listing.firstLine] ?? "");
  const place = markers.find(({ primary }) => primary) ?? markers[0];
  if (!place) return [];
  const where = `${safe(listing.file)}:${place.line}:${place.column}`;
  const out = [`${" ".repeat(digits)}${paint("note", "-->")} ${where}`];
  for (const [index, number] of numbers.entries()) {
    const skipped = number - (numbers[index - 1] ?? number - 1) - 1;
    if (skipped > 1) out.push(paint("note", "..."));
    if (skipped === 1) {
      out.push(
        `${gutter(number - 1)} ${safe(
          textOf(number - 1)
            .slice(0, MAX_WIDTH)
            .join(""),
        )}`,
      );
    }
    const chars = textOf(number);
    const here = markers.filter(({ line }) => line === number);
    const column = Math.min(...here.map((marker) => marker.column));
    const from = chars.length > MAX_WIDTH ? Math.max(0, column - MAX_WIDTH / 4) : 0;
    out.push(`${gutter(number)} ${safe(chars.slice(from, from + MAX_WIDTH).join(""))}`);
    for (const marker of here) {
      out.push(`${gutter("")} ${underline(chars, from, marker, tone, paint)}`);
    }
  }
  return out;
}
