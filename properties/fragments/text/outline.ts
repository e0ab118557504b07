/** The items and statements of a fragment, told apart by their tokens, since it may not parse. */
import type { SyntaxOptions } from "../../../semantics/syntax/parse.ts";
import { FatalError, LimitExceeded, Unsupported } from "../../../semantics/diagnostics.ts";
import type { TokenTree } from "../../../semantics/syntax/ast.ts";
import { isDocComment, lex } from "../../../semantics/syntax/lex/lexer.ts";
import { isGroup, textOf } from "../../../semantics/syntax/lex/tokens.ts";

export interface Part {
  /** The item's keyword, `...`, `#!` for an inner attribute, or `statement`. */
  readonly kind: string;
  readonly tokens: readonly TokenTree[];
  /** Those after the keyword. */
  readonly rest: readonly TokenTree[];
  readonly lo: number;
  readonly hi: number;
}

/** None, if the text is not made of Rust's tokens. */
export function tokensOf(text: string, { edition, variants = [] }: SyntaxOptions): TokenTree[] {
  const isExtraToken = (character: string): boolean => character === "…" || variants.length > 0;
  try {
    return lex(text, { edition, isExtraToken });
  } catch (error) {
    if ([FatalError, Unsupported, LimitExceeded].some((kind) => error instanceof kind)) return [];
    throw error;
  }
}

export const isEllipsis = (token: TokenTree | undefined): boolean =>
  textOf(token) === "..." || textOf(token) === "…";

const KEYWORDS =
  /^(fn|struct|enum|trait|impl|mod|use|type|static|const|crate|macro_rules|thread_local)$/;
const ENDS_IN_SEMICOLON = /^(use|type|static|const|crate)$/;

/** Where the keyword is, if an item starts here. */
function keywordAt(tokens: readonly TokenTree[], start: number): number | undefined {
  for (let at = start; at < tokens.length; at++) {
    const [word = "", next = ""] = [textOf(tokens[at]), textOf(tokens[at + 1])];
    if (word === "#" || (word === "pub" && isGroup(tokens[at + 1], "("))) at++;
    else if (word === "const" && /^(fn|unsafe)$/.test(next)) continue;
    else if (word === "const") return next === "" ? undefined : at;
    else if (word === "extern" && tokens.slice(at + 1, at + 3).some((t) => isGroup(t))) return at;
    else if (KEYWORDS.test(word)) return next === "::" ? undefined : at;
    else if (!/^(pub|unsafe|async|extern|".*")$/.test(word) && !isDocComment(tokens[at])) break;
  }
  return undefined;
}

export function partsOf(tokens: readonly TokenTree[]): Part[] {
  const parts: Part[] = [];
  for (let start = 0, end = 0; start < tokens.length; start = ++end) {
    const isInner = textOf(tokens[start]) === "#" && textOf(tokens[start + 1]) === "!";
    const keyword = isInner ? undefined : keywordAt(tokens, start);
    let kind = keyword === undefined ? "statement" : textOf(tokens[keyword])!;
    const endsAt = (at: number): boolean => {
      if (textOf(tokens[at]) === ";") return true;
      if (!isGroup(tokens[at], "{") || ENDS_IN_SEMICOLON.test(kind)) return false;
      if (keyword !== undefined || isEllipsis(tokens[at + 1])) return true;
      return textOf(tokens[at + 1]) === "let" || keywordAt(tokens, at + 1) !== undefined;
    };
    if (isInner) [kind, end] = ["#!", Math.min(start + 2, tokens.length - 1)];
    else if (isEllipsis(tokens[start])) kind = "...";
    else while (end < tokens.length - 1 && !endsAt(end)) end++;
    parts.push({
      kind,
      tokens: tokens.slice(start, end + 1),
      rest: tokens.slice((keyword ?? start) + 1, end + 1),
      lo: tokens[start]!.span.lo,
      hi: tokens[end]!.span.hi,
    });
  }
  return parts;
}

export const nameOfPart = ({ rest }: Part): string | undefined =>
  rest.map(textOf).find((word) => word !== "mut" && word !== "!");

export function wordsIn(tokens: readonly TokenTree[]): string[] {
  return tokens.flatMap((token) => ("tokens" in token ? wordsIn(token.tokens) : token.text));
}

/** The parameters between the `<` that the tokens start with and its `>`, each as its tokens. */
export function genericsAt(tokens: readonly TokenTree[]): TokenTree[][] {
  if (textOf(tokens[0]) !== "<") return [];
  const params: TokenTree[][] = [[]];
  let depth = 1;
  for (const token of tokens.slice(1)) {
    const word = textOf(token) ?? "";
    if (/^(<+|>+)$/.test(word)) depth += word.startsWith("<") ? word.length : -word.length;
    if (depth <= 0) break;
    if (word === "," && depth === 1) params.push([]);
    else params.at(-1)!.push(token);
  }
  return params.filter((param) => param.length > 0);
}

export interface Owner {
  readonly name: string;
  /** The names of its lifetimes, types and constants. */
  readonly params: string[];
  /** The same as they are declared, with their bounds. */
  readonly declared: string[];
}

/** What an `impl` for this struct or enum has to repeat. */
export function ownerOf(part: Part, text: string): Owner {
  const generics = genericsAt(part.rest.slice(1));
  return {
    name: nameOfPart(part) ?? "",
    params: generics.map((param) => wordsIn(param).find((word) => word !== "const")!),
    declared: generics.map((param) => {
      const written = text.slice(param[0]!.span.lo, param.at(-1)!.span.hi);
      const unclosed = written.split("<").length - written.split(/(?<!-)>/).length;
      const whole = written + ">".repeat(Math.max(0, unclosed));
      return whole.replace(/\s+/g, " ").replace(/^([^<]*?) ?=.*/, "$1");
    }),
  };
}

/** The type that an `impl` is for, and its trait. */
export function namesOfImpl({ rest }: Part): { type?: string; trait?: string } {
  const generics = genericsAt(rest);
  const head = rest.slice(generics.length > 0 ? generics.flat().length + generics.length : 0, -1);
  const words = head.map((token) => textOf(token) ?? "");
  const split = words.indexOf("for");
  const named = (part: string[]): string | undefined => part.find((word) => /^[A-Z]/.test(word));
  return { type: named(words.slice(split + 1)), trait: named(words.slice(0, Math.max(0, split))) };
}

export function membersOf({ tokens }: Part): Part[] {
  const body = tokens.at(-1);
  return isGroup(body) ? partsOf(body.tokens) : [];
}

export function endsInLoop(tokens: readonly TokenTree[]): boolean {
  const isEnd = (token: TokenTree): boolean => isGroup(token, "{") || textOf(token) === ";";
  const start = tokens.slice(0, -1).findLastIndex(isEnd) + 1;
  return isGroup(tokens.at(-1), "{") && /^(for|while)$/.test(textOf(tokens[start]) ?? "");
}
