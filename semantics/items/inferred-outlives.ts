/** The outlives bounds that a struct or enum gets from its fields: `&'a T` implies `T: 'a`. */
import type { Def } from "../names/def.ts";
import { fixpointQuery } from "../names/query.ts";
import { hasEscaping } from "../types/binder.ts";
import { childrenOf, foldArg, foldArgs, OPEN_ERASED, substitution, walk } from "../types/fold.ts";
import { UNIT } from "../types/make.ts";
import type { Arg, Args, Predicate, Region } from "../types/ty.ts";
import { Has, isRegion } from "../types/ty.ts";
import { variantsOf } from "./adt.ts";
import { genericsOf } from "./generics.ts";
import { ownClauses } from "./predicates.ts";

type Outlives = Extract<Predicate, { kind: "outlives" }>;

function hasLifetimes(def: Def): boolean {
  return genericsOf(def).params.some((param) => param.kind === "lifetime");
}

function same(a: Outlives, b: Outlives): boolean {
  return a.longer === b.longer && a.shorter === b.shorter;
}

/** Splits `longer: shorter` into bounds on the parameters and projections in `longer`. */
function add(longer: Arg, shorter: Region, into: Outlives[]): void {
  if (shorter.kind !== "regionParam" || longer === shorter || !(longer.flags & Has.Param)) return;
  if (isRegion(longer) || longer.kind === "param" || longer.kind === "projection") {
    const bound: Outlives = { kind: "outlives", longer, shorter };
    if (!hasEscaping(longer) && !into.some((known) => same(known, bound))) into.push(bound);
    return;
  }
  const children = longer.kind === "array" ? [longer.item] : childrenOf(longer);
  for (const [index, child] of children.entries()) {
    const isConst = longer.kind === "adt" && genericsOf(longer.def).params[index]?.kind === "const";
    if (!isConst) add(child, shorter, into);
  }
}

function step(adt: Def, current: (other: Def) => Outlives[]): Outlives[] {
  const found = [...current(adt)];
  const inherit = (predicates: readonly Predicate[], args: Args): void => {
    const folder = substitution(args);
    for (const predicate of predicates) {
      if (predicate.kind !== "outlives") continue;
      add(foldArg(predicate.longer, folder), foldArg(predicate.shorter, folder) as Region, found);
    }
  };
  const written = (def: Def): Predicate[] => ownClauses(def).map((clause) => clause.predicate);
  const visit = (term: Arg): void => {
    if (term.kind === "ref") add(term.target, term.region, found);
    else if (term.kind === "adt" && hasLifetimes(term.def)) {
      inherit([...current(term.def), ...written(term.def)], term.args);
    } else if (term.kind === "projection") inherit(written(term.def.parent!), term.args);
    else if (term.kind === "dyn" && term.principal) {
      // What the trait asks of `Self` is left out.
      inherit(written(term.principal), [UNIT, ...foldArgs(term.args, OPEN_ERASED)]);
    }
  };
  for (const { fields } of variantsOf(adt)) {
    for (const field of fields) walk(field.ty, Has.FreeRegion, visit);
  }
  return found;
}

const inferred = fixpointQuery<Outlives>(() => [], step, same);

export function inferredOutlives(adt: Def): readonly Predicate[] {
  return hasLifetimes(adt) ? inferred(adt) : [];
}
