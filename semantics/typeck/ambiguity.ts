/** "Type annotations needed": says where an annotation would be cheapest to write. */
import { Unsupported } from "../diagnostics.ts";
import type { Def } from "../names/def.ts";
import type { Span } from "../span.ts";
import { builtinTrait } from "../traits/builtin.ts";
import type { Obligation } from "../traits/fulfill.ts";
import { predicateFlags } from "../types/binder.ts";
import { childrenOf, walk } from "../types/fold.ts";
import { showPredicate } from "../types/print.ts";
import type { Arg, Args, Predicate, Ty } from "../types/ty.ts";
import { Has, isRegion } from "../types/ty.ts";
import type { Checker } from "./context.ts";
import { causeOf } from "./unmet.ts";

/** A place where a type could have been written. */
export type InferSource = { readonly span: Span } & (
  | { readonly kind: "let" | "closureParam"; readonly ty: Ty }
  | { readonly kind: "generics"; readonly args: Args; readonly isMethod?: boolean }
);

const SOURCE_COSTS = { let: 0, closureParam: 5, generics: 10 } as const;

/** Roughly how much there is to write. */
function costOf(term: Arg): number {
  if (isRegion(term) || term.kind === "infer") return 0;
  const parts = childrenOf(term).reduce((sum, child) => sum + costOf(child), 0);
  switch (term.kind) {
    case "closure":
      return 1000;
    case "fnDef":
      return 150;
    case "fnPtr":
      return 30;
    case "adt":
    case "tuple":
      return 5 + parts;
    case "ref":
      return 2 + parts;
    default:
      return 1;
  }
}

export function firstVariable(terms: Args): Ty | undefined {
  let found: Ty | undefined;
  for (const term of terms) {
    walk(term, Has.Infer, (inner) => {
      if (inner.kind === "infer") found ??= inner;
    });
  }
  return found;
}

function cheapestSource(cx: Checker, variable: Ty): InferSource | undefined {
  let best: { source: InferSource; cost: number } | undefined;
  let earlier = 0;
  for (const source of cx.inferSources) {
    const terms = cx.infer.resolveArgs(source.kind === "generics" ? source.args : [source.ty]);
    let mentions = false;
    for (const term of terms) walk(term, Has.Infer, (inner) => (mentions ||= inner === variable));
    if (!mentions) continue;
    const written = terms.reduce((sum, term) => sum + costOf(term), 0);
    const cost = SOURCE_COSTS[source.kind] + written + earlier++;
    if (!best || cost < best.cost) best = { source, cost };
  }
  return best?.source;
}

/** After another error, an unknown type is most likely its consequence. */
export function reportUnknownType(cx: Checker, variable: Ty, span: Span, code = "E0282"): void {
  if (cx.tainted) return;
  const source = cheapestSource(cx, variable);
  const partial = source && source.kind !== "generics" ? cx.infer.resolve(source.ty) : variable;
  const suffix = partial.kind === "infer" ? "" : ` for \`${cx.show(partial)}\``;
  cx.error(code, `type annotations needed${suffix}`, source?.span ?? span);
}

function isSizedBound(predicate: Predicate): boolean {
  return predicate.kind === "trait" && builtinTrait(predicate.trait) === "Sized";
}

/** Reports the first obligation that stays undecided at the end of the body. */
export function reportAmbiguity(cx: Checker): void {
  const isOfOpaque = ({ span }: Obligation): boolean =>
    [...cx.hiddenTypes.keys()].some((opaque) => opaque.span === span);
  const open = cx.fulfillment.pending
    .map((pending) => ({ ...pending, predicate: cx.infer.resolvePredicate(pending.predicate) }))
    .sort((a, b) => Number(isOfOpaque(a)) - Number(isOfOpaque(b)) || a.span.lo - b.span.lo);
  if (open.some(({ predicate }) => predicateFlags(predicate) & Has.Error)) cx.tainted = true;
  const first = open.find(({ predicate }) => !isSizedBound(predicate)) ?? open[0];
  if (cx.tainted || !first || first.predicate.kind === "outlives") return;
  const { predicate, span } = first;
  const terms = predicate.kind === "trait" ? predicate.args : [...predicate.args, predicate.ty];
  const variable = firstVariable(terms);
  if (!variable && hasRivals(cx, predicate)) {
    const code = predicate.kind === "trait" ? "E0283" : "E0284";
    return cx.error(
      code,
      `type annotations needed: cannot satisfy \`${showPredicate(predicate)}\``,
      span,
    );
  }
  if (!variable) throw new Unsupported(`the cyclic bound \`${showPredicate(predicate)}\``, span);
  if (isSizedBound(predicate) || startsUnbounded(cx, variable, open)) {
    reportUnknownType(cx, variable, span);
  } else if (namesNoImpl(first)) {
    const message = "cannot use an associated item of a trait without saying which `impl`";
    cx.error("E0790", message, span);
  } else {
    const isProjection = open.some(
      (other) => other.predicate.kind === "projection" && restsOn(other.predicate, predicate),
    );
    reportUnknownType(cx, variable, span, isProjection ? "E0284" : "E0283");
  }
}

function restsOn(projection: Predicate & { kind: "projection" }, bound: Predicate): boolean {
  if (bound.kind !== "trait") return projection === bound;
  const sameArgs = bound.args.every((arg, index) => arg === projection.args[index]);
  return projection.def.parent === bound.trait && sameArgs;
}

/** `Default::default()` with nothing to say whose. */
function namesNoImpl(obligation: Obligation): boolean {
  const { predicate } = obligation;
  const item = causeOf(obligation)?.item;
  if (predicate.kind !== "trait" || obligation.parent || item?.parent !== predicate.trait) {
    return false;
  }
  const takesSelf = "hasSelf" in item.node && item.node.hasSelf;
  return !takesSelf && predicate.args[0]?.kind === "infer";
}

/** The variable of `Vec::new()` or `None` is unknown in itself; the bounds on it come later. */
function startsUnbounded(cx: Checker, variable: Ty, open: readonly Obligation[]): boolean {
  const origin = cx.inferSources.find(
    (source) => source.kind === "generics" && cx.infer.resolveArgs(source.args).includes(variable),
  );
  if (origin?.kind !== "generics" || origin.isMethod) return false;
  return !open.some(
    (bound) => !isSizedBound(bound.predicate) && causeOf(bound)?.span === origin.span,
  );
}

/** Whether several where-clauses could prove it. */
function hasRivals(cx: Checker, goal: Predicate): boolean {
  const subject = (one: Predicate): Def | undefined =>
    one.kind === "trait" ? one.trait : one.kind === "projection" ? one.def : undefined;
  return cx.env.assumptions.filter((bound) => subject(bound) === subject(goal)).length > 1;
}
