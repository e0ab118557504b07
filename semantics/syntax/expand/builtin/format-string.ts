/** Parses the string of `format_args!`. */

/** An argument by position, by name, or else the next one. `at` is its offset in the string. */
export interface Reference {
  readonly key: number | string | undefined;
  readonly at: number;
}

export interface Placeholder {
  readonly value: Reference;
  readonly width?: Reference;
  readonly precision?: Reference;
  /** The function of `fmt::rt` for its trait. */
  readonly formatter: string;
}

export interface FormatString {
  /** What the library interprets: placeholders take the arguments in order, `*` for a count. */
  readonly template: string;
  readonly placeholders: Placeholder[];
}

const FORMATTERS = new Map([
  ["", "display"],
  ["?", "debug"],
  ["x?", "debug"],
  ["X?", "debug"],
  ["x", "lower_hex"],
  ["X", "upper_hex"],
  ["b", "binary"],
  ["o", "octal"],
  ["e", "lower_exp"],
  ["E", "upper_exp"],
  ["p", "pointer"],
]);

// Whatever is not ASCII may be part of a name; resolution refuses those that are none.
const NAME = String.raw`[A-Za-z_\u00aa-\uffff][\w\u00aa-\uffff]*`;
const COUNT = String.raw`\d+\$?|${NAME}\$`;
const PLACEHOLDER = new RegExp(
  String.raw`\{\s*(\d+|${NAME})?\s*(?::((?:[^][\udc00-\udfff]?[<^>]|[<^>])?[-+]?#?(?:0(?!\$))?)` +
    String.raw`(${COUNT})?(?:\.(\*|${COUNT})?)?([xX]?\?|${NAME})?)?\s*\}`,
  "y",
);
const LARGEST_COUNT = 0xffff;

export function parseFormatString(
  text: string,
  fail: (message: string, at: number) => never,
): FormatString {
  const placeholders: Placeholder[] = [];
  let template = "";
  let copied = 0;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character !== "{" && character !== "}") continue;
    if (text[at + 1] === character) {
      at++;
      continue;
    }
    if (character === "}") fail("invalid format string: unmatched `}` found", at);
    PLACEHOLDER.lastIndex = at;
    const found = PLACEHOLDER.exec(text) ?? fail(describeMalformed(text.slice(at)), at);
    const [whole, name, flags = "", width = "", precision, letter = ""] = found;
    if (name === "_") fail("invalid format string: invalid argument name `_`", at);
    const formatter = FORMATTERS.get(letter) ?? fail(`unknown format trait \`${letter}\``, at);
    if (Math.max(Number(width) || 0, Number(precision) || 0) > LARGEST_COUNT) {
      fail("invalid format string: a width or precision must fit in a `u16`", at);
    }
    const placeholder = {
      value: { key: keyOf(name), at: at + 1 },
      width: countOf(width, at + whole.lastIndexOf(width)),
      precision: countOf(precision, at + whole.lastIndexOf(".") + 1),
      formatter,
    };
    placeholders.push(placeholder);
    let options = flags + (placeholder.width ? "*" : width);
    if (precision) options += `.${placeholder.precision ? "*" : precision}`;
    if (letter.length === 2) options += letter[0];
    template += text.slice(copied, at) + (options ? `{:${options}}` : "{}");
    copied = at + whole.length;
    at = copied - 1;
  }
  return { template: template + text.slice(copied), placeholders };
}

function keyOf(text: string | undefined): Reference["key"] {
  return text && /^\d/.test(text) ? Number(text) : text;
}

function countOf(text: string | undefined, at: number): Reference | undefined {
  if (text === "*") return { key: undefined, at };
  return text?.endsWith("$") ? { key: keyOf(text.slice(0, -1)), at } : undefined;
}

function describeMalformed(rest: string): string {
  if (!rest.includes("}")) return "invalid format string: expected `}` but string was terminated";
  if (/^\{\w+\./.test(rest)) return "invalid format string: field access isn't supported";
  return `invalid format string: cannot read \`${rest.slice(0, rest.indexOf("}") + 1)}\``;
}
