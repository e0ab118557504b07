/** `unreachable_patterns`, `irrefutable_let_patterns` and `bindings_with_variant_name`. */
import { matchSitesOf } from "../mir/match-check/sites.ts";
import type { MatchSite } from "../mir/match-check/sites.ts";
import { Usefulness } from "../mir/match-check/usefulness.ts";
import type { Diagnostic } from "../diagnostics.ts";
import { variantsOf } from "../items/queries.ts";
import { subpatterns, walkPattern } from "../mir/patterns.ts";
import type { Body, Pattern } from "../thir/thir.ts";
import { envOf } from "../traits/env.ts";
import { isFromLibraryMacro, lint } from "./catalog.ts";

/** `Red => …` with `Red` not in scope binds a variable, and matches everything. */
function variantNamedBinding(pattern: Pattern): Diagnostic | undefined {
  if (pattern.kind !== "binding" || pattern.mode !== "value" || pattern.sub) return undefined;
  const { binding, mutable } = pattern.variable;
  let { ty } = pattern;
  while (ty.kind === "ref") ty = ty.target;
  if (mutable || ty.kind !== "adt" || ty.def.kind !== "enum") return undefined;
  const { name } = binding;
  if (!variantsOf(ty.def).some((each) => each.name === name && each.shape === "unit")) {
    return undefined;
  }
  const message = `pattern binding \`${name}\` is named the same as a variant of \`${ty.def.name}\``;
  const rule = "bindings_with_variant_name";
  return { ...lint(rule, message, pattern.span), code: "E0170", rule };
}

export function lintBindingNames(body: Body): Diagnostic[] {
  const found: Diagnostic[] = [];
  const check = (pattern: Pattern): void => {
    const diagnostic = variantNamedBinding(pattern);
    if (diagnostic) found.push(diagnostic);
  };
  for (const { arms } of matchSitesOf(body.def)) {
    for (const { pattern } of arms) walkPattern(pattern, check);
  }
  return found;
}

function unreachedParts(pattern: Pattern, reached: ReadonlySet<Pattern>): Pattern[] {
  return subpatterns(pattern).flatMap((part) => {
    const unreached = pattern.kind === "or" && part.kind !== "or" && !reached.has(part);
    return unreached ? part : unreachedParts(part, reached);
  });
}

function lintSite(body: Body, site: MatchSite): Diagnostic[] {
  if (site.kind !== "match" && site.kind !== "condition") return [];
  const view = { env: envOf(body.def), from: body.def };
  const { reached, witnesses } = new Usefulness(view, site.arms, site, true);
  const found = site.arms
    .flatMap(({ pattern }) => (reached.has(pattern) ? unreachedParts(pattern, reached) : pattern))
    .map(({ span }) => lint("unreachable_patterns", "unreachable pattern", span));
  if (site.kind === "condition" && witnesses.length === 0 && !site.chained) {
    found.push(lint("irrefutable_let_patterns", "this pattern always matches", site.span));
  }
  return found.filter(({ span }) => !isFromLibraryMacro(span));
}

export function lintReachability(body: Body): Diagnostic[] {
  return matchSitesOf(body.def).flatMap((site) => lintSite(body, site));
}
