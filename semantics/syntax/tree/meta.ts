/** Reads what stands between an attribute's brackets. */
import type * as ast from "../ast.ts";
import { syntaxError } from "../error.ts";
import { isKeyword, PATH_KEYWORDS, withoutRawPrefix } from "../lex/keywords.ts";
import { literalOf } from "../lex/literal.ts";
import { isGroup, openFragments, splitTokens, textOf } from "../lex/tokens.ts";
import { spanBetween } from "../match/input.ts";

export function isLiteral(tokens: readonly ast.TokenTree[]): boolean {
  const [token] = tokens;
  return (
    tokens.length === 1 && (token!.kind === "literal" || /^(true|false)$/.test(textOf(token) ?? ""))
  );
}

/** Why the tokens are not a path. */
function pathFlaw(tokens: readonly ast.TokenTree[]): string | undefined {
  const names = textOf(tokens[0]) === "::" ? tokens.slice(1) : tokens;
  for (const [index, token] of names.entries()) {
    const text = textOf(token) ?? "";
    if (index % 2 === 1) {
      if (text !== "::") return `expected one of \`(\`, \`,\`, \`::\` or \`=\`, found \`${text}\``;
    } else if (token.kind !== "ident" || text === "_") {
      return `expected identifier, found \`${text}\``;
    } else if (isKeyword(text, 2018) && !PATH_KEYWORDS.has(text) && text !== "unsafe") {
      return `expected identifier, found keyword \`${text}\``;
    }
  }
  return names.length % 2 === 1 ? undefined : "expected identifier";
}

/** `r#true` keeps its prefix, since it is a name and not the literal. */
function segmentOf(token: ast.TokenTree): string {
  const text = textOf(token) ?? "";
  return /^r#(true|false)$/.test(text) ? text : withoutRawPrefix(text);
}

/** A literal among the arguments, as in `align(8)`, becomes a name. */
export function attributeOf(input: readonly ast.TokenTree[], outer: ast.Node): ast.Attribute {
  const tokens = openFragments(input);
  if (tokens.length === 0) syntaxError(outer.span, "expected an attribute's name");
  const span = spanBetween(tokens[0]!.span, tokens.at(-1)!.span);
  const stop = tokens.findIndex((token) => isGroup(token) || textOf(token) === "=");
  const path = stop < 0 ? tokens : tokens.slice(0, stop);
  const name = path.map(segmentOf).join("");
  const attribute: ast.Attribute = { name, span };
  let flaw = isLiteral(tokens) ? undefined : pathFlaw(path);
  const next = tokens[stop];
  const rest = tokens.slice(stop + 1);
  if (isGroup(next)) {
    const parts = splitTokens(next.tokens, ",");
    attribute.args = parts.filter((part) => part.length > 0).map((part) => attributeOf(part, next));
    if (next.delimiter !== "(") flaw ??= "an attribute's list must be in parentheses";
    if (attribute.args.length < parts.length) flaw ??= "expected identifier, found `,`";
    if (rest.length > 0) flaw ??= "unexpected tokens after an attribute's list";
    if (name === "cfg_attr" && parts.length === 1 && textOf(next.tokens.at(-1)) !== ",") {
      flaw ??= "expected `,` after the predicate";
    }
  } else if (next) {
    const [value] = rest;
    const literal = value?.kind === "literal" ? literalOf(value.text, value.span) : undefined;
    attribute.value = literal?.kind === "str" ? literal.value : (textOf(value) ?? "");
    if (literal?.kind !== "str" || rest.length > 1) attribute.tokens = rest;
  }
  return flaw ? { ...attribute, flaw } : attribute;
}
