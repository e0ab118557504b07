/** Writes tokens as text, spaced as `stringify!` spaces them. */
import type { TokenTree } from "../ast.ts";
import { isKeyword } from "../lex/keywords.ts";
import { CLOSERS } from "../lex/lexer.ts";
import { isGroup, textOf } from "../lex/tokens.ts";

export function printTokens(tokens: readonly TokenTree[]): string {
  let text = "";
  let previous: TokenTree | undefined;
  for (const token of tokens) {
    if (previous && !areAdjacent(previous, token) && needsSpace(previous, token)) text += " ";
    text += printToken(token);
    previous = token;
  }
  return text;
}

function printToken(token: TokenTree): string {
  if (token.kind === "fragment") return printTokens(token.tokens);
  if (token.kind !== "group") return token.text;
  const first = token.tokens[0];
  const hugs = !first || (!token.span.expansion && first.span.lo === token.span.lo + 1);
  const padding = token.delimiter === "{" && !hugs ? " " : "";
  return token.delimiter + padding + printTokens(token.tokens) + padding + CLOSERS[token.delimiter];
}

/** Tokens that were written side by side stay so, unless they come from a macro's body. */
function areAdjacent({ span: left }: TokenTree, { span: right }: TokenTree): boolean {
  return left.hi === right.lo && left.lo < left.hi && !left.expansion && !right.expansion;
}

function needsSpace(left: TokenTree, right: TokenTree): boolean {
  const before = textOf(left) ?? "";
  const after = textOf(right) ?? "";
  if (before === "." && right.kind !== "punct") return false;
  if (before === "$" && right.kind === "ident") return false;
  if (left.kind !== "punct" && (after === "," || after === ";" || after === ".")) return false;
  if (left.kind === "ident" && isGroup(right, "(")) {
    return isKeyword(before, 2021) && !["fn", "Self", "pub"].includes(before);
  }
  return !(before === "#" && isGroup(right, "["));
}
