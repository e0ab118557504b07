/** Unicode and UTF-8, for `char`, `str` and `String`. */
import { utf8Length } from "./host-spec.ts";

const properties = new Map<string, RegExp>();

export function charHas(code: number, property: string): boolean {
  let pattern = properties.get(property);
  if (!pattern) {
    pattern = new RegExp(`\\p{${property}}`, "u");
    properties.set(property, pattern);
  }
  return pattern.test(String.fromCodePoint(code));
}

const ESCAPES: Readonly<Record<string, string | undefined>> = {
  "\0": "\\0",
  "\t": "\\t",
  "\n": "\\n",
  "\r": "\\r",
  "\\": "\\\\",
};

function escaped(character: string, quote: string): string {
  if (character === quote) return `\\${quote}`;
  const code = character.codePointAt(0) ?? 0;
  const printable =
    code < 0x7f
      ? code >= 0x20
      : !["Other", "Separator", "Grapheme_Extend"].some((property) => charHas(code, property));
  return ESCAPES[character] ?? (printable ? character : `\\u{${code.toString(16)}}`);
}

/** The text as `Debug` shows it. */
export function quotedText(text: string, quoteCode: number): string {
  const quote = String.fromCharCode(quoteCode);
  let shown = quote;
  for (const character of text) shown += escaped(character, quote);
  return shown + quote;
}

export function findText(text: string, needle: string, fromEnd: boolean): [bigint, boolean] {
  const at = fromEnd ? text.lastIndexOf(needle) : text.indexOf(needle);
  return at < 0 ? [0n, false] : [BigInt(utf8Length(text, 0, at)), true];
}

/** The character with a byte strictly inside it at `index`, and where it starts. */
function characterAround(text: string, index: number): [string, number] | undefined {
  let start = 0;
  for (const character of text) {
    const end = start + utf8Length(character);
    if (start < index && index < end) return [character, start];
    start = end;
  }
  return undefined;
}

const SHOWN_BYTES = 256;

function excerpt(text: string): string {
  const bytes = new TextEncoder().encode(text);
  if (bytes.length <= SHOWN_BYTES) return `\`${text}\``;
  const end = characterAround(text, SHOWN_BYTES)?.[1] ?? SHOWN_BYTES;
  return `\`${lossyText(bytes.subarray(0, end))}\`[...]`;
}

/** Why `text[start..end]` panics. */
export function slicingError(text: string, start: bigint, end: bigint): string {
  const bounds = [
    ["start", start],
    ["end", end],
  ] as const;
  for (const [name, index] of bounds) {
    if (index > utf8Length(text))
      return `${name} byte index ${index} is out of bounds of ${excerpt(text)}`;
  }
  for (const [name, index] of start > end ? [] : bounds) {
    const around = characterAround(text, Number(index));
    if (!around) continue;
    const [character, from] = around;
    const inside = `'${escaped(character, "'")}' (bytes ${from}..${from + utf8Length(character)})`;
    return `${name} byte index ${index} is not a char boundary; it is inside ${inside} of ${excerpt(text)}`;
  }
  return `begin > end (${start} > ${end}) when slicing ${excerpt(text)}`;
}

export function lossyText(bytes: Uint8Array): string {
  return new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
}

function sequenceLength(lead: number): number {
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4) return 0;
  return lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

/** The second byte's range rules out overlong forms, surrogates and values past U+10FFFF. */
function continues(lead: number, position: number, byte: number): boolean {
  if (position > 1) return byte >= 0x80 && byte <= 0xbf;
  const low = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const high = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  return byte >= low && byte <= high;
}

/** The length of the valid start, and that of the bad sequence after it (0 if cut short). */
export function utf8Prefix(bytes: Uint8Array): [bigint, bigint] {
  let at = 0;
  for (let lead = bytes[0]; lead !== undefined; lead = bytes[at]) {
    const length = sequenceLength(lead);
    if (length === 0) return [BigInt(at), 1n];
    for (let position = 1; position < length; position++) {
      const byte = bytes[at + position];
      if (byte === undefined) return [BigInt(at), 0n];
      if (!continues(lead, position, byte)) return [BigInt(at), BigInt(position)];
    }
    at += length;
  }
  return [BigInt(at), 0n];
}

/** Two multiplicative hashes side by side, fed a byte at a time, so that chunking is invisible. */
export function mixBytes(state: bigint, bytes: Uint8Array): bigint {
  let low = Number(state & 0xffffffffn);
  let high = Number(state >> 32n);
  for (const byte of bytes) {
    low = Math.imul((low ^ byte) + 1, 0x9e3779b1);
    low ^= low >>> 15;
    high = Math.imul(high + low, 0x85ebca6b);
  }
  return (BigInt(high >>> 0) << 32n) | BigInt(low >>> 0);
}
