/** What a bound implies: supertraits, and the bounds that `dyn` and alias types carry. */
import { boundsOf, superPredicatesOf } from "../items/queries.ts";
import { substUnderBinder } from "../types/binder.ts";
import { substPredicate } from "../types/fold.ts";
import { LIMITS } from "../limits.ts";
import type { Args, Predicate, Ty, TyOf } from "../types/ty.ts";
import { spendWork } from "../work.ts";

export function sameArgs(a: Args, b: Args): boolean {
  return a.length === b.length && a.every((arg, index) => arg === b[index]);
}

export function samePredicate(a: Predicate, b: Predicate): boolean {
  switch (a.kind) {
    case "trait":
      return b.kind === "trait" && a.trait === b.trait && sameArgs(a.args, b.args);
    case "projection":
      return (
        b.kind === "projection" && a.def === b.def && a.ty === b.ty && sameArgs(a.args, b.args)
      );
    case "outlives":
      return b.kind === "outlives" && a.longer === b.longer && a.shorter === b.shorter;
  }
}

/** The predicates and all that follows from their supertraits, each once. */
export function elaborate(predicates: readonly Predicate[]): Predicate[] {
  const all: Predicate[] = [];
  const add = (predicate: Predicate, depth: number): void => {
    spendWork(all.length);
    if (all.some((known) => samePredicate(known, predicate))) return;
    all.push(predicate);
    // A cycle of supertraits is an error of its own.
    if (predicate.kind !== "trait" || depth > LIMITS.traitDepth) return;
    for (const implied of superPredicatesOf(predicate.trait)) {
      add(substUnderBinder(implied, predicate.args), depth + 1);
    }
  };
  for (const predicate of predicates) add(predicate, 0);
  return all;
}

/** What `self` must satisfy to be turned into `object`. */
export function objectPredicates(object: TyOf<"dyn">, self: Ty): Predicate[] {
  const predicates: Predicate[] = [];
  if (object.principal) {
    const principal: Predicate = {
      kind: "trait",
      trait: object.principal,
      args: [self, ...object.args],
    };
    predicates.push(principal);
    const traits = object.assoc.length > 0 ? elaborate([principal]) : [];
    for (const { def, ty } of object.assoc) {
      const owner = traits.find((bound) => bound.kind === "trait" && bound.trait === def.parent);
      if (owner?.kind === "trait")
        predicates.push({ kind: "projection", def, args: owner.args, ty });
    }
  }
  for (const trait of object.autoTraits) predicates.push({ kind: "trait", trait, args: [self] });
  return predicates;
}

const NONE: readonly Predicate[] = [];
const carried = new WeakMap<Ty, readonly Predicate[]>();

/** The bounds that a `dyn`, projection or opaque type satisfies by its declaration. */
export function carriedBounds(ty: Ty): readonly Predicate[] {
  if (ty.kind !== "dyn" && ty.kind !== "projection" && ty.kind !== "opaque") return NONE;
  let bounds = carried.get(ty);
  if (bounds) return bounds;
  if (ty.kind === "dyn") bounds = elaborate(objectPredicates(ty, ty));
  else {
    bounds = elaborate(boundsOf(ty.def).map((bound) => substPredicate(bound, ty.args)));
    // `type A: Iterator<Item: Copy>` says something of `<A as Iterator>::Item` too.
    if (ty.kind === "projection") bounds = [...bounds, ...carriedBounds(ty.args[0] as Ty)];
  }
  carried.set(ty, bounds);
  return bounds;
}
