/** Writes a snippet's implied `main` into its text, for rustc. Every line stays where it was. */
import { FatalError, LimitExceeded, Unsupported } from "../diagnostics.ts";
import { COMMENT_OR_LITERAL } from "../paste.ts";
import type * as ast from "./ast.ts";
import { endsInResult } from "./implied-main.ts";
import { lex } from "./lex/lexer.ts";
import { isGroup, textOf } from "./lex/tokens.ts";
import { parseProgram, type SyntaxOptions } from "./parse.ts";

const RESULT = "::std::result::Result<(), impl ::std::fmt::Debug>";

/** Text that we cannot read still goes to rustc, which has its own say on it. */
function ifReadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    const isInText = [FatalError, Unsupported, LimitExceeded].some((kind) => error instanceof kind);
    if (isInText) return undefined;
    throw error;
  }
}

function mentionsMain(text: string): boolean {
  return /\bfn\s+main\b/.test(text.replace(new RegExp(COMMENT_OR_LITERAL, "g"), " "));
}

/** Where the statements begin, after the crate's own attributes. */
function startOfBody(tokens: readonly ast.TokenTree[]): number {
  let at = 0;
  while (textOf(tokens[at]) === "#" && textOf(tokens[at + 1]) === "!") at += 3;
  return (at > 0 ? tokens[at - 1]?.span.hi : tokens[0]?.span.lo) ?? 0;
}

/** The offsets of each `extern crate`, with its attributes. */
function externCrates(tokens: readonly ast.TokenTree[]): [number, number][] {
  return tokens.flatMap((token, at): [number, number][] => {
    if (textOf(token) !== "extern" || textOf(tokens[at + 1]) !== "crate") return [];
    let first = textOf(tokens[at - 1]) === "pub" ? at - 1 : at;
    while (isGroup(tokens[first - 1], "[") && textOf(tokens[first - 2]) === "#") first -= 2;
    const end = tokens.slice(at).find((later) => textOf(later) === ";");
    return end ? [[tokens[first]!.span.lo, end.span.hi]] : [];
  });
}

function wrapped(text: string, tokens: readonly ast.TokenTree[]): string {
  const start = startOfBody(tokens);
  let body = text;
  let outside = "";
  for (const [lo, hi] of externCrates(tokens)) {
    outside += `${text.slice(lo, hi)}\n`;
    body = body.slice(0, lo) + text.slice(lo, hi).replace(/[^\n]/g, " ") + body.slice(hi);
  }
  const [open, close] = endsInResult(text)
    ? [`fn main() { fn snippet() -> ${RESULT} { `, "} snippet().unwrap() }"]
    : ["fn main() { ", "}"];
  return `${body.slice(0, start)}${open}${body.slice(start)}\n${close}\n${outside}`;
}

/** The program that `parseProgram` reads from the text, and whether it needs `--test`. */
export function withWrittenMain(
  text: string,
  options: SyntaxOptions,
  test?: boolean,
): { text: string; test: boolean } {
  const parsed = ifReadable(() => parseProgram(text, options, test));
  const isTest = parsed?.test ?? test ?? false;
  if (parsed ? !parsed.impliedMain : isTest || mentionsMain(text)) return { text, test: isTest };
  const body = (parsed?.file.items.at(-1) as ast.FnItem | undefined)?.body;
  if (body?.stmts.length === 0 && !body.tail)
    return { text: `${text}\nfn main() {}\n`, test: isTest };
  return { text: wrapped(text, ifReadable(() => lex(text, options)) ?? []), test: isTest };
}
