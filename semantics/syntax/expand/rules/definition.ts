/** Reads the rules of a `macro_rules!` definition. */
import type { Span } from "../../../span.ts";
import type { Delimiter, TokenTree } from "../../ast.ts";
import { syntaxError } from "../../error.ts";
import { withoutRawPrefix } from "../../lex/keywords.ts";
import { type Group, isGroup, textOf } from "../../lex/tokens.ts";
import { nightlyError } from "../../nightly.ts";

const SPECIFIERS: ReadonlySet<string> = new Set(
  "block expr expr_2021 ident item lifetime literal meta pat pat_param path stmt tt ty vis".split(
    " ",
  ),
);

export interface Repetition {
  readonly kind: "repetition";
  readonly pieces: Piece[];
  readonly separator?: TokenTree;
  readonly operator: "*" | "+" | "?";
  readonly span: Span;
}

/** `tokens` are its `$` and its name, which stay as they are if no such variable is bound. */
export interface Variable {
  readonly kind: "variable";
  readonly name: string;
  readonly specifier: string;
  readonly tokens: TokenTree[];
  readonly span: Span;
}

/** A piece of a matcher or of a transcriber. */
export type Piece =
  | { readonly kind: "token"; readonly token: TokenTree }
  | {
      readonly kind: "group";
      readonly delimiter: Delimiter;
      readonly pieces: Piece[];
      readonly span: Span;
    }
  | Variable
  | Repetition;

export interface Rule {
  readonly matcher: Piece[];
  readonly transcriber: Piece[];
}

export function readRules(tokens: readonly TokenTree[], span: Span): Rule[] {
  if (tokens.length === 0) syntaxError(span, "macros must contain at least one rule");
  const rules: Rule[] = [];
  for (let at = 0; at < tokens.length; at += 4) {
    const [matcher, arrow, transcriber, separator] = tokens.slice(at, at + 4);
    const form = textOf(matcher);
    if ((form === "attr" || form === "derive") && isGroup(arrow, "(")) {
      nightlyError(
        matcher!.span,
        `\`macro_rules!\` \`${form}\` rules are unstable`,
        `macro_${form}`,
      );
    }
    if (!isGroup(matcher)) syntaxError(matcher!.span, "a macro's matcher must be in delimiters");
    if (textOf(arrow) !== "=>") syntaxError((arrow ?? matcher).span, "expected `=>`");
    if (!isGroup(transcriber)) {
      syntaxError((transcriber ?? arrow!).span, "a macro's body must be in delimiters");
    }
    if (separator && textOf(separator) !== ";") syntaxError(separator.span, "expected `;`");
    rules.push({ matcher: readPieces(matcher, true), transcriber: readPieces(transcriber, false) });
  }
  return rules;
}

export function readPieces({ tokens }: Group, isMatcher: boolean): Piece[] {
  const pieces: Piece[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at]!;
    const next = tokens[at + 1];
    if (token.kind === "group") {
      const { delimiter, span } = token;
      pieces.push({ kind: "group", delimiter, pieces: readPieces(token, isMatcher), span });
    } else if (textOf(token) !== "$" || !next) {
      pieces.push({ kind: "token", token });
    } else if (isGroup(next, "(")) {
      const repetition = readRepetition(next, tokens.slice(at + 2, at + 4), isMatcher);
      pieces.push(repetition);
      at += repetition.separator ? 3 : 2;
    } else if (next.kind !== "ident") {
      const isUnstable = isGroup(next, "{") || textOf(next) === "$";
      if (isUnstable)
        nightlyError(next.span, "meta-variable expressions are unstable", "macro_metavar_expr");
      syntaxError(next.span, "expected an identifier after `$`");
    } else if (next.text === "crate") {
      pieces.push({ kind: "token", token: next });
      at++;
    } else {
      const span = { ...token.span, hi: Math.max(token.span.hi, next.span.hi) };
      const specifier = isMatcher ? readSpecifier(tokens[at + 2], tokens[at + 3], span) : "";
      const name = withoutRawPrefix(next.text);
      pieces.push({ kind: "variable", name, specifier, tokens: [token, next], span });
      at += isMatcher ? 3 : 1;
    }
  }
  return pieces;
}

function readSpecifier(
  colon: TokenTree | undefined,
  name: TokenTree | undefined,
  span: Span,
): string {
  if (textOf(colon) !== ":" || name?.kind !== "ident")
    syntaxError(span, "missing fragment specifier");
  if (!SPECIFIERS.has(name.text)) syntaxError(span, `invalid fragment specifier \`${name.text}\``);
  return name.text;
}

function readRepetition(
  group: Group,
  [first, second]: TokenTree[],
  isMatcher: boolean,
): Repetition {
  const operatorOf = (token: TokenTree | undefined): Repetition["operator"] | undefined =>
    (["*", "+", "?"] as const).find((operator) => operator === textOf(token));
  const common = {
    kind: "repetition" as const,
    pieces: readPieces(group, isMatcher),
    span: group.span,
  };
  const bare = operatorOf(first);
  if (bare) return { ...common, operator: bare };
  const operator = operatorOf(second);
  if (!operator || isGroup(first)) {
    syntaxError((second ?? first ?? group).span, "expected one of: `*`, `+`, or `?`");
  }
  if (operator === "?") {
    syntaxError(first!.span, "the `?` macro repetition operator does not take a separator");
  }
  return { ...common, separator: first, operator };
}

export function variablesOf(pieces: readonly Piece[]): Variable[] {
  return pieces.flatMap((piece) => {
    if (piece.kind === "token") return [];
    return piece.kind === "variable" ? piece : variablesOf(piece.pieces);
  });
}
