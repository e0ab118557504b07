/** Format templates, the options of their placeholders, and padding. */
import { required } from "../../semantics/diagnostics.ts";

/** The layout is shared with `semantics/std/fmt/formatter.rs`. */
const Flag = {
  plus: 1,
  minus: 2,
  alternate: 4,
  zero: 8,
  width: 16,
  precision: 32,
  widthFromArgument: 64,
  precisionFromArgument: 128,
  lowerHex: 256,
  upperHex: 512,
} as const;
const ALIGNMENT_SHIFT = 10;
const ALIGNMENTS = [undefined, "<", ">", "^"] as const;

type Alignment = NonNullable<(typeof ALIGNMENTS)[number]>;

export interface Spec {
  readonly fill: string;
  readonly align: Alignment | undefined;
  readonly plus: boolean;
  readonly alternate: boolean;
  readonly zero: boolean;
  readonly width: number;
  readonly precision: number | undefined;
  /** The letter of `x?` or `X?`. */
  readonly debugHex: "x" | "X" | undefined;
}

export function unpackSpec(packed: bigint): Spec {
  const flags = Number(packed & 0xffffn);
  const fill = Number(packed >> 48n);
  return {
    fill: fill === 0 ? " " : String.fromCodePoint(fill - 1),
    align: ALIGNMENTS[(flags >> ALIGNMENT_SHIFT) & 3],
    plus: (flags & Flag.plus) !== 0,
    alternate: (flags & Flag.alternate) !== 0,
    zero: (flags & Flag.zero) !== 0,
    width: Number((packed >> 16n) & 0xffffn),
    precision: flags & Flag.precision ? Number((packed >> 32n) & 0xffffn) : undefined,
    debugHex: flags & Flag.lowerHex ? "x" : flags & Flag.upperHex ? "X" : undefined,
  };
}

const PLACEHOLDER = /\{(?::(?:(.)?([<>^]))?([+-])?(#)?(0)?(\*|\d+)?(?:\.(\*|\d+))?([xX])?)?\}/suy;

function packSpec(match: RegExpExecArray): bigint {
  const [, fill, align, sign, alternate, zero, width, precision, hex] = match;
  let flags = ALIGNMENTS.findIndex((mark) => mark === align) << ALIGNMENT_SHIFT;
  if (sign) flags |= sign === "+" ? Flag.plus : Flag.minus;
  if (alternate) flags |= Flag.alternate;
  if (zero) flags |= Flag.zero;
  if (width) flags |= Flag.width | (width === "*" ? Flag.widthFromArgument : 0);
  if (precision) flags |= Flag.precision | (precision === "*" ? Flag.precisionFromArgument : 0);
  if (hex) flags |= hex === "x" ? Flag.lowerHex : Flag.upperHex;
  const count = (text: string | undefined): bigint => (text && text !== "*" ? BigInt(text) : 0n);
  const fillCode = fill ? BigInt((fill.codePointAt(0) ?? 0) + 1) : 0n;
  return BigInt(flags) | (count(width) << 16n) | (count(precision) << 32n) | (fillCode << 48n);
}

function utf8Width(code: number): number {
  if (code < 0x80) return 1;
  // Each half of a surrogate pair stands for two of its four bytes.
  return code < 0x800 || (code >= 0xd800 && code < 0xe000) ? 2 : 3;
}

/** The bytes that the UTF-16 units from `start` to `end` take in UTF-8. */
export function utf8Length(text: string, start = 0, end = text.length): number {
  let length = 0;
  for (let at = start; at < end; at++) length += utf8Width(text.charCodeAt(at));
  return length;
}

/** The literal text's length, where the next piece starts, and the placeholder between them. */
export function templatePiece(template: string, offset: bigint): [bigint, bigint, boolean, bigint] {
  let start = 0;
  for (let left = Number(offset); left > 0; start++) left -= utf8Width(template.charCodeAt(start));
  let end = start;
  while (end < template.length && template[end] !== "{" && template[end] !== "}") end++;
  const length = BigInt(utf8Length(template, start, end));
  const after = offset + length;
  if (end === template.length) return [length, after, false, 0n];
  if (template[end + 1] === template[end]) return [length + 1n, after + 2n, false, 0n];
  if (template[end + 1] === "}") return [length, after + 2n, true, 0n];
  PLACEHOLDER.lastIndex = end;
  const match = required(PLACEHOLDER.exec(template), "placeholder");
  return [length, after + BigInt(utf8Length(match[0])), true, packSpec(match)];
}

/** Twice the literal text, unless it is all there is, or is short and follows a placeholder. */
export function expectedLength(template: string): bigint {
  const literal = template.replace(/\{\{|\}\}|\{(?::.[<>^])?[^}]*\}/gsu, (found) =>
    found === "{{" || found === "}}" ? "{" : "",
  );
  const length = BigInt(utf8Length(literal));
  if (!/[{}]/.test(template.replace(/\{\{|\}\}/g, ""))) return length;
  return /^\{(?!\{)/.test(template) && length < 16n ? 0n : length * 2n;
}

export function pad(text: string, spec: Spec, defaultAlign: Alignment): string {
  if (spec.width === 0) return text;
  const missing = Math.max(0, spec.width - Array.from(text).length);
  const align = spec.align ?? defaultAlign;
  const before = align === "<" ? 0 : align === ">" ? missing : missing >> 1;
  return spec.fill.repeat(before) + text + spec.fill.repeat(missing - before);
}

export function padText(text: string, spec: Spec): string {
  if (spec.precision === undefined) return pad(text, spec, "<");
  return pad(Array.from(text).slice(0, spec.precision).join(""), spec, "<");
}

/** `prefix`, such as `0x`, shows only with `#`. Zeros go between it and the digits. */
export function padNumber(negative: boolean, prefix: string, digits: string, spec: Spec): string {
  const head = (negative ? "-" : spec.plus ? "+" : "") + (spec.alternate ? prefix : "");
  if (spec.zero) return head + digits.padStart(spec.width - head.length, "0");
  return pad(head + digits, spec, ">");
}
