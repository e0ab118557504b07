/** Prints names, literals and attributes. */
import type * as ast from "../ast.ts";
import { printTokens } from "./tokens.ts";
import { PATH_KEYWORDS, isKeyword } from "../lex/keywords.ts";

export function printIdent({ name }: ast.Ident): string {
  return isKeyword(name, 2024) && !PATH_KEYWORDS.has(name) ? `r#${name}` : name;
}

const ESCAPES = new Map([
  [0, "\\0"],
  [9, "\\t"],
  [10, "\\n"],
  [13, "\\r"],
  [92, "\\\\"],
]);

function quoted(units: readonly number[], quote: string, areBytes: boolean): string {
  const parts = units.map((unit) => {
    const character = String.fromCodePoint(unit);
    if (character === quote) return `\\${quote}`;
    if (ESCAPES.has(unit)) return ESCAPES.get(unit);
    if (unit >= 0x20 && unit < 0x7f) return character;
    if (areBytes || unit < 0x80) return `\\x${unit.toString(16).padStart(2, "0")}`;
    return /[\p{C}\p{Z}]/u.test(character) ? `\\u{${unit.toString(16)}}` : character;
  });
  return quote + parts.join("") + quote;
}

function printString(text: string): string {
  return quoted(
    Array.from(text, (character) => character.codePointAt(0)!),
    '"',
    false,
  );
}

export function printLiteral(literal: ast.Literal): string {
  switch (literal.kind) {
    case "int":
      return literal.text ?? literal.digits + (literal.suffix ?? "");
    case "float": {
      const { digits, suffix, text } = literal;
      return text ?? digits + (suffix ?? (/[.eE]/.test(digits) ? "" : ".0"));
    }
    case "bool":
      return String(literal.value);
    case "char":
      return quoted([literal.value], "'", false);
    case "byte":
      return `b${quoted([literal.value], "'", true)}`;
    case "str":
      return printString(literal.value);
    case "byteStr":
      return `b${quoted(literal.value, '"', true)}`;
    case "cStr":
      return `c${quoted(literal.value, '"', true)}`;
  }
}

function printMeta({ name, value, tokens, args }: ast.Attribute): string {
  if (tokens) return `${name} = ${printTokens(tokens)}`;
  if (args) return `${name}(${args.map(printMeta).join(", ")})`;
  return value === undefined ? name : `${name} = ${printString(value)}`;
}

/** Each attribute is followed by `after`. */
export function printAttributes(
  attrs: readonly ast.Attribute[] | undefined,
  after: string,
  mark = "#",
): string {
  return attrs?.map((attr) => `${mark}[${printMeta(attr)}]${after}`).join("") ?? "";
}
