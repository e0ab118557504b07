/** The grammar of Rust, and its extension by language variants through ohm's inheritance. */
import { type Grammar, grammar as compile, makeRecipe } from "ohm-js";
import type { Production, Variant } from "../../variants/variant.ts";
import { RECIPE } from "../rust.generated.ts";
import { FirstSets } from "./first-sets.ts";
import { type OpenGrammar, open } from "./ohm-internals.ts";

export interface Dialect {
  readonly grammar: OpenGrammar;
  readonly firstSets: FirstSets;
  /** The variants' productions, by the name of their rule. */
  readonly productions: ReadonlyMap<string, Production>;
}

let rust: Grammar | undefined;
const dialects = new Map<string, Dialect>();

export function productionsOf(variants: readonly Variant[] = []): Production[] {
  return variants.flatMap((variant) => variant.productions ?? []);
}

export function dialectOf(variants?: readonly Variant[]): Dialect {
  const added = productionsOf(variants);
  const key = added.map(({ form, ohm }) => `${form} ${ohm}`).join("\n");
  let dialect = dialects.get(key);
  if (!dialect) {
    rust ??= makeRecipe(RECIPE);
    const productions = new Map(added.map((production, index) => [`Form${index}`, production]));
    const grammar = open(key ? compile(extension(productions, open(rust)), { Rust: rust }) : rust);
    dialect = { grammar, firstSets: new FirstSets(grammar), productions };
    dialects.set(key, dialect);
  }
  return dialect;
}

/** The rule that gathers the productions of each position. */
const HOOKS: Record<Production["position"], string> = {
  prefix: "VariantPrefix",
  primary: "VariantPrimary",
  postfix: "VariantPostfix",
  typePrefix: "VariantTypePrefix",
  conditionPostfix: "VariantConditionPostfix",
  statement: "VariantStatement",
  item: "VariantItem",
  pattern: "VariantPattern",
  patternPostfix: "VariantPatternPostfix",
};

/** Ties in the hooks that `rust.ohm` lacks, so that they cost standard Rust nothing. */
function attachments(hooks: ReadonlyMap<string, unknown>, base: OpenGrammar): string[] {
  const rules: string[] = [];
  const orNever = (hook: string): string => (hooks.has(hook) ? hook : '"<never>"');
  if (hooks.has(HOOKS.conditionPostfix)) {
    const postfixes = `(${HOOKS.conditionPostfix} | Postfix)*`;
    rules.push(`ConditionOperand_postfixed := (VariantPrimary | Atom) ${postfixes}`);
  }
  if (hooks.has(HOOKS.statement) || hooks.has(HOOKS.item)) {
    const forms = `${orNever(HOOKS.statement)} | ${orNever(HOOKS.item)}`;
    rules.push(`AddedStmt = (${forms}) ";"?`, "Stmt += AddedStmt");
  }
  // An alternative of `Item` has two parts, and a rule matches its attributes itself.
  if (hooks.has(HOOKS.item)) rules.push(`Item += "<never>"? ${HOOKS.item}`);
  if (hooks.has(HOOKS.pattern) || hooks.has(HOOKS.patternPostfix)) {
    const standard = base.rules.SinglePattern!.body.terms!.map(({ ruleName }) => ruleName);
    rules.push(
      `PatternOperand = ${[orNever(HOOKS.pattern), ...standard].join(" | ")}`,
      `PatternRow = PatternOperand ${orNever(HOOKS.patternPostfix)}*`,
      "SinglePattern := PatternRow",
    );
  }
  return rules;
}

function extension(productions: ReadonlyMap<string, Production>, base: OpenGrammar): string {
  const rules: string[] = [];
  const hooks = new Map<string, Set<string>>();
  const hook = (name: string, rule: string): void => {
    hooks.set(name, (hooks.get(name) ?? new Set<string>()).add(rule));
  };
  for (const [rule, { position, ohm, helpers = "", blockLike }] of productions) {
    // Where no operand follows, as in `&uniq + 1`, the words keep their standard meaning.
    rules.push(`${rule} = ${ohm}${position === "prefix" ? " ~(~ConditionOperand)" : ""}`, helpers);
    if (position === "postfix" && blockLike) hook("VariantBlockPostfix", rule);
    else if (position !== "statement" || !blockLike) hook(HOOKS[position], rule);
    if (blockLike) hook("VariantStmt", position === "postfix" ? "PostfixStmt" : rule);
  }
  for (const [name, alternatives] of hooks) {
    rules.push(`${name} ${base.rules[name] ? ":=" : "="} ${[...alternatives].join(" | ")}`);
  }
  rules.push(...attachments(hooks, base));
  return `Dialect <: Rust {\n${rules.join("\n")}\n}`;
}
