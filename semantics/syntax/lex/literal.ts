/** The values of literal tokens. */
import type { Span } from "../../span.ts";
import type { Hygiene, Literal } from "../ast.ts";
import { syntaxError } from "../error.ts";
import { nightlyError } from "../nightly.ts";

const INT_SUFFIX = /^[iu](?:8|16|32|64|128|size)$/;
const FLOAT_SUFFIX = /^f(?:16|32|64|128)$/;
const RADIX_NUMBER = /^(0x[\da-fA-F_]*|0[bo][\d_]*)(.*)$/;
const DECIMAL_NUMBER = /^([\d_]+(\.[\d_]*)?([eE][-+]?[\d_]*)?)(.*)$/;
const QUOTED = /^([bc]?)(r#*)?(["'])/;
const SIMPLE_ESCAPES: Record<string, number | undefined> = {
  n: 10,
  r: 13,
  t: 9,
  "0": 0,
  "\\": 92,
  "'": 39,
  '"': 34,
};

export function literalOf(text: string, span: Span, hygiene?: Hygiene): Literal {
  if (text === "true" || text === "false") return { kind: "bool", value: text === "true" };
  if (text[0]! >= "0" && text[0]! <= "9") return numberOf(text, span);
  const quoted = split(text);
  if (quoted.suffix) syntaxError(span, "suffixes on string and character literals are invalid");
  const { prefix, body } = quoted;
  if (quoted.isCharacter) {
    return { kind: prefix ? "byte" : "char", value: unescape(quoted, span).units[0]! };
  }
  if (prefix) {
    return { kind: prefix === "b" ? "byteStr" : "cStr", value: unescape(quoted, span).units };
  }
  const literal: Literal = { kind: "str", value: body };
  if (text[0] === "r" || /[\\\r]/.test(body)) {
    const points = unescape(quoted, span).units;
    literal.value = points.map((point) => String.fromCodePoint(point)).join("");
    literal.text = text;
  }
  if (hygiene) literal.hygiene = hygiene;
  return literal;
}

/** A suffix is an error only in code that `cfg` keeps. */
export function checkSuffix(literal: Literal, span: Span): void {
  if ((literal.kind !== "int" && literal.kind !== "float") || !literal.suffix) return;
  const { kind, suffix } = literal;
  if (suffix === "f16" || suffix === "f128")
    nightlyError(span, `the type \`${suffix}\` is unstable`, suffix);
  if (!(kind === "float" ? FLOAT_SUFFIX : INT_SUFFIX).test(suffix)) {
    syntaxError(span, `invalid suffix \`${suffix}\` for this literal`);
  }
}

/** Malformed escapes are errors even in tokens that no macro uses. */
export function checkEscapes(text: string, span: Span): void {
  if (text[0] !== '"' || text.includes("\\")) unescape(split(text), span);
}

/** For each UTF-16 unit of a string literal's value, its offset in the literal's spelling. */
export function offsetsInSpelling(text: string, span: Span): number[] {
  const { units, offsets } = unescape(split(text), span);
  return offsets.flatMap((offset, index) => (units[index]! > 0xffff ? [offset, offset] : offset));
}

function numberOf(text: string, span: Span): Literal {
  const radix = RADIX_NUMBER.exec(text);
  const decimal = radix ? undefined : DECIMAL_NUMBER.exec(text)!;
  let digits = (radix ?? decimal)![1]!.replaceAll("_", "");
  const suffix = radix ? radix[2]! : decimal![4]!;
  const hasFloatSuffix = !radix && FLOAT_SUFFIX.test(suffix);
  const isFloat = hasFloatSuffix || !!decimal?.[2] || !!decimal?.[3];
  if (radix) {
    if (digits.length === 2) syntaxError(span, "no valid digits found for number", "E0768");

    if (/^0b.*[2-9]|^0o.*[89]/.test(digits)) syntaxError(span, "invalid digit for this base");
  }
  if (isFloat && /[eE][-+]?$/.test(digits)) {
    syntaxError(span, "expected at least one digit in exponent");
  }
  if (!isFloat && (digits[0] === "0" || digits.length > 38)) {
    const value = BigInt(digits);
    if (value >> 128n) syntaxError(span, "integer literal is too large");
    digits = value.toString();
  }
  const literal: Literal = { kind: isFloat ? "float" : "int", digits };
  if (suffix) literal.suffix = suffix;
  if (text !== digits + suffix) literal.text = text;
  return literal;
}

interface Quoted {
  readonly prefix: string;
  readonly isRaw: boolean;
  readonly isCharacter: boolean;
  readonly start: number;
  readonly body: string;
  readonly suffix: string;
}

function split(text: string): Quoted {
  const [opening, prefix = "", raw, quote = '"'] = QUOTED.exec(text)!;
  const end = text.lastIndexOf(quote);
  return {
    prefix,
    isRaw: !!raw,
    isCharacter: quote === "'",
    start: opening.length,
    body: text.slice(opening.length, end),
    suffix: text.slice(end + (raw?.length ?? 1)),
  };
}

/** The code points, or with a prefix the bytes, and where each was written. */
function unescape(quoted: Quoted, span: Span): { units: number[]; offsets: number[] } {
  const { body, prefix } = quoted;
  const units: number[] = [];
  const offsets: number[] = [];
  let at = 0;
  const fail = (message: string): never => {
    const lo = span.lo + quoted.start + at;
    return syntaxError({ ...span, lo, hi: lo + 1 }, message);
  };
  const add = (unit: number, width: number, isByte = false): void => {
    if (prefix === "c" && unit === 0)
      fail("null characters in C string literals are not supported");
    if (prefix === "b" && unit > 0x7f && !isByte) fail("non-ASCII character in byte literal");
    const encode = prefix === "c" && !isByte;
    for (const part of encode ? new TextEncoder().encode(String.fromCodePoint(unit)) : [unit]) {
      units.push(part);
      offsets.push(quoted.start + at);
    }
    at += width;
  };
  while (at < body.length) {
    const point = body.codePointAt(at)!;
    if (body.startsWith("\r\n", at)) at++;
    else if (point !== 92 || quoted.isRaw) {
      if (quoted.isCharacter && "'\n\r\t".includes(body[at]!))
        fail("this character must be escaped");
      add(point, point > 0xffff ? 2 : 1);
    } else {
      const letter = body[at + 1] ?? "";
      const simple = SIMPLE_ESCAPES[letter];
      if (simple !== undefined) add(simple, 2);
      else if (letter === "x") {
        const hex = /^[\da-fA-F]{2}/.exec(body.slice(at + 2, at + 4));
        const value = parseInt(hex?.[0] ?? fail("invalid numeric character escape"), 16);
        if (!prefix && value > 0x7f) fail("out of range hex escape");
        add(value, 4, true);
      } else if (letter === "u") {
        if (prefix === "b") fail("unicode escape in byte literal");
        const braces = /^\{(?:[\da-fA-F]_*){1,6}\}/.exec(body.slice(at + 2, at + 40));
        const escape = braces?.[0] ?? fail("incorrect unicode escape sequence");
        const value = parseInt(escape.replace(/[{_}]/g, ""), 16);
        if (value > 0x10ffff || value >> 11 === 0x1b) fail("invalid unicode character escape");
        add(value, 2 + escape.length);
      } else if ((letter === "\n" || letter === "\r") && !quoted.isCharacter) {
        for (at++; at < body.length && " \t\n\r".includes(body[at]!);) at++;
      } else fail(`unknown character escape: \`${letter}\``);
    }
  }
  if (quoted.isCharacter && units.length !== 1) {
    syntaxError(span, "character literal may only contain one codepoint");
  }
  return { units, offsets };
}
