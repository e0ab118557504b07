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
    const grammar = open(key ? compile(extension(productions), { Rust: rust }) : rust);
    dialect = { grammar, firstSets: new FirstSets(grammar), productions };
    dialects.set(key, dialect);
  }
  return dialect;
}

function extension(productions: ReadonlyMap<string, Production>): string {
  const rules: string[] = [];
  const hooks = new Map<string, Set<string>>();
  const hook = (name: string, rule: string): void => {
    hooks.set(name, (hooks.get(name) ?? new Set<string>()).add(rule));
  };
  for (const [rule, { position, ohm, blockLike }] of productions) {
    // Where no operand follows, as in `&uniq + 1`, the words keep their standard meaning.
    rules.push(`${rule} = ${ohm}${position === "prefix" ? " ~(~ConditionOperand)" : ""}`);
    if (position === "typePrefix") hook("VariantTypePrefix", rule);
    else if (position === "prefix") hook("VariantPrefix", rule);
    else if (position === "primary") hook("VariantPrimary", rule);
    else hook(blockLike ? "VariantBlockPostfix" : "VariantPostfix", rule);
    if (blockLike) hook("VariantStmt", position === "postfix" ? "PostfixStmt" : rule);
  }
  for (const [name, alternatives] of hooks)
    rules.push(`${name} := ${[...alternatives].join(" | ")}`);
  return `Dialect <: Rust {\n${rules.join("\n")}\n}`;
}
