/** Parses text. A syntax error is thrown as a `FatalError`. */
import { FatalError } from "../diagnostics.ts";
import { type Span, USER_FILE } from "../span.ts";
import type * as ast from "./ast.ts";
import { withinStack } from "./error.ts";
import { hasOnlyItems, impliedMain } from "./implied-main.ts";
import { refuseFeature } from "./expand/attributes.ts";
import { lex } from "./lex/lexer.ts";
import { isGroup, textOf } from "./lex/tokens.ts";
import { productionsOf } from "./match/grammar.ts";
import { type SyntaxOptions, spanBetween } from "./match/input.ts";
import { matchTokens } from "./match/match.ts";
import { buildFile } from "./tree/items.ts";
import { buildLaw, type LawSyntax, type SideReader } from "./tree/law.ts";
import { attributeOf } from "./tree/meta.ts";
import { buildExpr } from "./tree/operators.ts";
import { buildPattern } from "./tree/patterns.ts";
import { buildBody, buildStmts } from "./tree/statements.ts";

export type { SyntaxOptions } from "./match/input.ts";
export type { LawCondition, LawHole, LawSyntax } from "./tree/law.ts";

const DEFAULTS: SyntaxOptions = { edition: 2024 };

export function parseFile(text: string, options = DEFAULTS): ast.SourceFile {
  return parse(text, options, (tokens, span) =>
    buildFile(matchTokens("File", tokens, options), span),
  );
}

export interface ParsedProgram {
  readonly file: ast.SourceFile;
  readonly impliedMain: boolean;
  /** It is to be compiled as by `rustc --test`. */
  readonly test: boolean;
}

/**
 * A whole program, or a snippet without `fn main`, which gets one as it does in rustdoc. Items
 * alone are a crate of tests instead, unless `test` is false.
 */
export function parseProgram(text: string, options = DEFAULTS, test?: boolean): ParsedProgram {
  return parse(text, options, (tokens, span) => {
    const asFile = (isTest = test ?? false): ParsedProgram => ({
      file: buildFile(matchTokens("File", tokens, options), span),
      impliedMain: false,
      test: isTest,
    });
    if (test) return asFile();
    if (declaresMain(tokens)) {
      const parsed = asFile();
      return { ...parsed, test: test ?? parsed.file.items.some(isTestNamedMain) };
    }
    if (mayGenerateMain(tokens)) {
      try {
        return asFile();
      } catch (error) {
        if (!(error instanceof FatalError)) throw error;
      }
    }
    const extent = tokens[0] ? spanBetween(tokens[0].span, tokens.at(-1)!.span) : span;
    const body = buildBody(matchTokens("Body", tokens, options), extent);
    if (test !== false && hasOnlyItems(body, mentionsTest(tokens))) {
      try {
        return asFile(true);
      } catch (error) {
        if (!(error instanceof FatalError)) throw error;
      }
    }
    return { file: impliedMain(body, text), impliedMain: true, test: false };
  });
}

export function parseLaw(text: string, options = DEFAULTS, readSide?: SideReader): LawSyntax {
  // Which tokens a side's own variants add is known only once the text has been split.
  const isExtraToken = /#\s*\[.*\bwith\s*=/.test(text) ? (): boolean => true : undefined;
  const build = (tokens: ast.TokenTree[], span: Span): LawSyntax =>
    buildLaw(tokens, options, span, readSide);
  return parse(text, options, build, isExtraToken);
}

/** A last expression is a statement without a semicolon. */
export function parseStmts(text: string, options = DEFAULTS): ast.Stmt[] {
  return parse(text, options, (tokens) => buildStmts(matchTokens("Body", tokens, options)));
}

export function parseExpr(text: string, options = DEFAULTS): ast.Expr {
  return parse(text, options, (tokens) => buildExpr(matchTokens("Expr", tokens, options)));
}

export function parsePattern(text: string, options = DEFAULTS): ast.Pattern {
  return parse(text, options, (tokens) => buildPattern(matchTokens("Pattern", tokens, options)));
}

function parse<T>(
  text: string,
  options: SyntaxOptions,
  build: (tokens: ast.TokenTree[], span: Span) => T,
  isExtraToken = (character: string): boolean =>
    productionsOf(options.variants).some(({ ohm, helpers = "" }) =>
      (ohm + helpers).includes(JSON.stringify(character)),
    ),
): T {
  const tokens = lex(text, { ...options, isExtraToken });
  refuseFeatures(tokens, options);
  const span = { lo: 0, hi: text.length, file: options.file ?? USER_FILE };
  return withinStack(() => build(tokens, span));
}

/** A feature may bring syntax of its own, so it has to be noticed before parsing. */
function refuseFeatures(tokens: readonly ast.TokenTree[], { variants }: SyntaxOptions): void {
  for (let at = 0; textOf(tokens[at]) === "#" && textOf(tokens[at + 1]) === "!"; at += 3) {
    const group = tokens[at + 2];
    if (isGroup(group) && group.tokens.length > 0) {
      refuseFeature(attributeOf(group.tokens, group), variants);
    }
  }
}

function declaresMain(tokens: readonly ast.TokenTree[]): boolean {
  return tokens.some((token, at) => textOf(token) === "main" && textOf(tokens[at - 1]) === "fn");
}

function isTestNamedMain(item: ast.Item): boolean {
  const isMain = item.kind === "fn" && item.ident.name === "main";
  return isMain && item.attrs.some(({ name }) => name === "test");
}

/** Whether `test` stands in an attribute, also in the body of a macro. */
function mentionsTest(tokens: readonly ast.TokenTree[], inAttribute = false): boolean {
  return tokens.some((token, at) =>
    isGroup(token)
      ? mentionsTest(token.tokens, inAttribute || textOf(tokens[at - 1]) === "#")
      : inAttribute && textOf(token) === "test",
  );
}

/** A macro may define `main`, and `use` may bring it in. */
function mayGenerateMain(tokens: readonly ast.TokenTree[]): boolean {
  const nestsMain = (token: ast.TokenTree): boolean =>
    isGroup(token) && (declaresMain(token.tokens) || token.tokens.some(nestsMain));
  return tokens.some((token, at) => {
    if (textOf(token) === "main") return textOf(tokens[at + 1]) === ";";
    return [tokens[at - 1], tokens[at - 2]].map(textOf).includes("!") && nestsMain(token);
  });
}
