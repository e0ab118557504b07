/** Small pieces of the SVG figures. All their text is monospaced, so its width is known anywhere. */
import type { Element } from "hast";
import { h, s } from "hastscript";
import { visible } from "../text.ts";

export const CHARACTER = 7.25;
export const SMALL_CHARACTER = 6.35;

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Box extends Point {
  readonly width: number;
  readonly height: number;
}

const WIDE =
  /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Emoji_Presentation}]/gu;

export function widthOf(text: string, character = CHARACTER): number {
  return Math.ceil((Array.from(text).length + (text.match(WIDE)?.length ?? 0)) * character);
}

export function widest(texts: readonly string[], character = CHARACTER): number {
  return Math.max(0, ...texts.map((text) => widthOf(text, character)));
}

export function round(value: number): number {
  return Math.round(value * 10) / 10;
}

/** `y` is the middle of the line. */
export function label(x: number, y: number, text: string, style?: string): Element {
  return s("text", { x: round(x), y: round(y + 4), class: style }, visible(text));
}

export function rectangle({ x, y, width, height }: Box, style: string, radius = 3): Element {
  return s("rect", { x: round(x), y: round(y), width, height, rx: radius, class: style });
}

/** The outline of an arrow's head at `tip`, pointing away from `from`. */
export function headOutline(from: Point, tip: Point): string {
  const angle = Math.atan2(tip.y - from.y, tip.x - from.x);
  const corner = (turn: number): string =>
    `${round(tip.x - 8 * Math.cos(angle + turn))},${round(tip.y - 8 * Math.sin(angle + turn))}`;
  return `M${round(tip.x)},${round(tip.y)}L${corner(0.42)}L${corner(-0.42)}Z`;
}

export function arrow(path: string, from: Point, tip: Point, style = ""): Element {
  return s(
    "g.arrow",
    { class: style },
    s("path.shaft", { d: path }),
    s("path.head", { d: headOutline(from, tip) }),
  );
}

export function drawing(
  width: number,
  height: number,
  description: string,
  parts: readonly Element[],
): Element {
  const size = { width: Math.ceil(width), height: Math.ceil(height) };
  const viewBox = `0 0 ${size.width} ${size.height}`;
  // It may shrink by a quarter to fit; past that it scrolls.
  const style = `min-width:${Math.round(size.width * 0.75)}px`;
  return s("svg", { ...size, viewBox, style, role: "img", ariaLabel: description }, [...parts]);
}

/** A captioned figure that the page's script can save. */
export function figure(name: string, caption: string, content?: Element): Element {
  const save = h(
    "button.save.scripted",
    { type: "button", ariaLabel: `Save ${caption} as SVG` },
    "Save SVG",
  );
  return h(
    "figure",
    { dataName: name },
    h("figcaption", h("span", caption), save),
    h("div.canvas", content),
  );
}
