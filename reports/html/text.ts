/** Users' text as nodes of a page. It never becomes markup. */
import type { Element, ElementContent } from "hast";
import { h } from "hastscript";

const LONGEST_OUTPUT = 4000;
const HIDDEN = /[^\P{Cc}\t\n]|[\u202a-\u202e\u2066-\u2069]/gu;

/** Replaces each character that would hide or reorder text with one that shows. */
export function visible(text: string): string {
  return text.replace(HIDDEN, (character) => {
    const code = character.charCodeAt(0);
    return code < 0x20 ? String.fromCharCode(0x2400 + code) : "\ufffd";
  });
}

/** A message in which backticks mark code. */
export function phrase(text: string): ElementContent[] {
  return visible(text)
    .split(/`([^`]+)`/)
    .map((part, index) => (index % 2 ? h("code", part) : { type: "text", value: part }));
}

export function clipped(text: string, length: number): string {
  const characters = Array.from(text);
  return characters.length > length ? `${characters.slice(0, length - 1).join("")}…` : text;
}

export function shortenedOutput(text: string): string {
  if (text.length <= LONGEST_OUTPUT) return visible(text);
  const half = LONGEST_OUTPUT / 2;
  const gap = `\n… ${(text.length - LONGEST_OUTPUT).toLocaleString("en")} characters left out …\n`;
  return visible(text.slice(0, half) + gap + text.slice(-half));
}

/** Data for the page's script. No `<` is left that could end the element. */
export function embedded(data: unknown, id?: string): Element {
  const json = JSON.stringify(data).replaceAll("<", "\\u003c");
  return h("script", { type: "application/json", id }, json);
}
