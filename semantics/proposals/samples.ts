/** Made-up uses of a rule, to check it with and to show it by. */
import { FatalError, Unsupported } from "../diagnostics.ts";
import type * as ast from "../syntax/ast.ts";
import type { Variable } from "../syntax/expand/rules/definition.ts";
import { isKeyword } from "../syntax/lex/keywords.ts";
import { parseExpr, parseFile, parsePattern, parseStmts } from "../syntax/parse.ts";
import { fillMatcher } from "../syntax/print/matcher.ts";
import type { RewriteRule, RulePosition } from "../syntax/rewrite-rule.ts";
import type { Variant } from "../variants/variant.ts";

export function rulesOf({ productions = [] }: Variant): RewriteRule[] {
  return [...new Set(productions.flatMap(({ rule }) => rule ?? []))];
}

function sampleOf({ name, specifier }: Variable, rounds: readonly number[]): string {
  const word = name + (isKeyword(name, 2024) ? "_" : "") + rounds.map((at) => at + 1).join("");
  const samples: Record<string, string | undefined> = {
    block: `{ ${word}() }`,
    item: `fn ${word}() {}`,
    lifetime: `'${word}`,
    literal: "1",
    stmt: `${word}()`,
    ty: word[0]!.toUpperCase() + word.slice(1),
    vis: "pub",
  };
  return samples[specifier] ?? word;
}

/** Each part is named after its variable, unless `instead` has a text for it. */
export function sampleUse(
  rule: RewriteRule,
  rounds: number,
  instead?: (variable: Variable) => string | undefined,
): string {
  return fillMatcher(rule, {
    textOf: (variable, at) => instead?.(variable) ?? sampleOf(variable, at),
    countOf: ({ operator }) =>
      operator === "?" ? Math.min(rounds, 1) : Math.max(rounds, operator === "+" ? 1 : 0),
  });
}

export function sampleUses(rule: RewriteRule): string[] {
  return [...new Set([2, 1, 0].map((rounds) => sampleUse(rule, rounds)))];
}

export function orNoParse<T>(parse: () => T): T | undefined {
  try {
    return parse();
  } catch (error) {
    if (error instanceof FatalError || error instanceof Unsupported) return undefined;
    throw error;
  }
}

/** The one node that the text is, if it is one. */
export function parseAs(
  position: RulePosition,
  text: string,
  variants: readonly Variant[],
): ast.Expr | ast.Stmt | ast.Pattern | ast.Item | undefined {
  const options = { edition: 2024, variants } as const;
  const only = <T>(nodes: T[]): T | undefined => (nodes.length === 1 ? nodes[0] : undefined);
  return orNoParse(() => {
    if (position === "expr") return parseExpr(text, options);
    if (position === "pat") return parsePattern(text, options);
    if (position === "item") return only(parseFile(text, options).items);
    const stmt = only(parseStmts(text, options));
    return stmt?.kind === "expr" ? stmt.expr : stmt?.kind === "item" ? stmt.item : stmt;
  });
}

/** The use of a proposal that the whole text is. */
export function useIn(
  position: RulePosition,
  text: string,
  variants: readonly Variant[],
): ast.MacroCall | undefined {
  const node = parseAs(position, text, variants);
  return node?.kind === "macro" && node.call.use ? node.call : undefined;
}

/** The samples that the grammar reads as uses of this very rule. */
export function examplesOf(
  rule: RewriteRule,
  variants: readonly Variant[],
): { text: string; call: ast.MacroCall }[] {
  return sampleUses(rule).flatMap((text) => {
    const call = useIn(rule.position, text, variants);
    return call?.use?.rule === rule ? { text, call } : [];
  });
}
