/** Small questions about token trees. */
import type { Delimiter, TokenTree } from "../ast.ts";

export type Group = TokenTree & { kind: "group" };
export type Fragment = TokenTree & { kind: "fragment" };

/** The spelling of a single token. Groups and fragments have none. */
export function textOf(token: TokenTree | undefined): string | undefined {
  return token && token.kind !== "group" && token.kind !== "fragment" ? token.text : undefined;
}

export function isGroup(token: TokenTree | undefined, delimiter?: Delimiter): token is Group {
  return token?.kind === "group" && (delimiter === undefined || token.delimiter === delimiter);
}

/** Splits at a separator, of which one may trail. */
export function splitTokens(tokens: readonly TokenTree[], separator: string): TokenTree[][] {
  const parts: TokenTree[][] = [[]];
  for (const token of tokens) {
    if (textOf(token) === separator) parts.push([]);
    else parts.at(-1)!.push(token);
  }
  if (parts.at(-1)!.length === 0) parts.pop();
  return parts;
}

/** Replaces each fragment at the top level with the tokens that it matched. */
export function openFragments(tokens: readonly TokenTree[]): TokenTree[] {
  return tokens.flatMap((token) =>
    token.kind === "fragment" ? openFragments(token.tokens) : token,
  );
}
