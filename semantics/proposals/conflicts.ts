/** Searches for Rust that is valid today, and that a rule would read otherwise or not at all. */
import type * as ast from "../syntax/ast.ts";
import { variablesOf } from "../syntax/expand/rules/definition.ts";
import { parseStmts } from "../syntax/parse.ts";
import type { RewriteRule, RulePosition } from "../syntax/rewrite-rule.ts";
import { rewriting, seeing } from "../syntax/walk.ts";
import type { Variant } from "../variants/variant.ts";
import { orNoParse, sampleUse, sampleUses } from "./samples.ts";

export interface Conflict {
  /** A statement of standard Rust. */
  readonly source: string;
  /** It becomes a use of the rule, or a syntax error. */
  readonly effect: "captured" | "broken";
}

/** Parts that can also continue what stands before them. */
const PARTS: Readonly<Record<string, readonly string[] | undefined>> = {
  expr: ["(x)", "[x]", "-x", "*x", "&x", "!x", "!(x)", "{ x }", "{}", "|x| y", "..x", "::x", "1"],
  block: ["{}", "{ x }"],
  pat: ["(x)", "[x]", "&x", "-1", "..", "1", "::X", "_", "mut x"],
  ty: ["(T)", "[T]", "&T", "::T"],
  stmt: ["(x)", "{}", "{ x }", "-x", "let x = y"],
  path: ["::x"],
  literal: ["-1"],
  tt: ["(x)", "{}", "1"],
};

/** `§` stands for the use, whose end may also be read as the start of what follows. */
const STATEMENTS = ["§", "§;", "§.f();", "§ else {}"];
const CONTEXTS: Readonly<Record<RulePosition, readonly string[]>> = {
  expr: ["let v = §;", "§;", "if §", "if § {}", "if § else {}", "match §"],
  stmt: STATEMENTS,
  pat: ["let § = v;", "match v { § => {} }", "let f = |§| v;"],
  item: STATEMENTS,
};

function* usesOf(rule: RewriteRule): Generator<string> {
  yield* sampleUses(rule).toReversed();
  for (const variable of variablesOf(rule.matcher)) {
    for (const text of PARTS[variable.specifier.replace(/_.*/, "")] ?? []) {
      yield sampleUse(rule, 1, (one) => (one === variable ? text : undefined));
    }
  }
}

function hasUse(stmts: ast.Stmt[], rule: RewriteRule): boolean {
  let found = false;
  const macroCall = seeing<ast.MacroCall>(({ use }) => (found ||= use?.rule === rule));
  rewriting({ macroCall }).stmts(stmts);
  return found;
}

/** The first conflict of each kind, and how many statements were tried. */
export function conflictsOf(
  rule: RewriteRule,
  own: Variant,
): { conflicts: Conflict[]; tried: number } {
  const sources = new Set(
    [...usesOf(rule)].flatMap((use) =>
      CONTEXTS[rule.position].map((context) => context.replace("§", () => use)),
    ),
  );
  const conflicts = new Map<Conflict["effect"], Conflict>();
  for (const source of sources) {
    if (!orNoParse(() => parseStmts(source))) continue;
    const stmts = orNoParse(() => parseStmts(source, { edition: 2024, variants: [own] }));
    const effect = !stmts ? "broken" : hasUse(stmts, rule) ? "captured" : undefined;
    if (effect && !conflicts.has(effect)) conflicts.set(effect, { source, effect });
  }
  return { conflicts: [...conflicts.values()], tried: sources.size };
}
