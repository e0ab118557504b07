/** How subtyping of each parameter carries over to a struct, enum or union. */
import type { Def } from "../names/def.ts";
import { fixpointQuery } from "../names/query.ts";
import { childrenOf } from "../types/fold.ts";
import type { Arg, Variance } from "../types/ty.ts";
import { Has, isRegion } from "../types/ty.ts";
import { variantsOf } from "./adt.ts";
import { genericsOf } from "./generics.ts";

/** The variance of a position that is `inner` within a position that is `outer`. */
function compose(outer: Variance, inner: Variance): Variance {
  if (outer === "covariant") return inner;
  if (outer !== "contravariant") return outer;
  return inner === "covariant" ? outer : inner === "contravariant" ? "covariant" : inner;
}

function meet(a: Variance, b: Variance): Variance {
  return a === "bivariant" || a === b ? b : b === "bivariant" ? a : "invariant";
}

function initial(adt: Def): Variance[] {
  if (adt.crate.isLibrary && adt.name === "PhantomData") return ["covariant"];
  if (adt.crate.isLibrary && adt.name === "UnsafeCell") return ["invariant"];
  return genericsOf(adt).params.map(({ kind }) => (kind === "const" ? "invariant" : "bivariant"));
}

/** Visits each parameter and region in the parts of `root` that have one of the flags in `mask`. */
export function forEachVariance(
  root: Arg,
  mask: number,
  found: (leaf: Arg, variance: Variance) => void,
  declaredBy: (adt: Def) => Variance[] = variancesOf,
): void {
  const visit = (term: Arg, variance: Variance): void => {
    if (!(term.flags & mask)) return;
    const inside = (child: Arg, inner: Variance): void => visit(child, compose(variance, inner));
    if (term.kind === "param" || isRegion(term)) {
      found(term, variance);
    } else if (term.kind === "ref" || term.kind === "ptr") {
      if (term.kind === "ref") inside(term.region, "covariant");
      inside(term.target, term.mutable ? "invariant" : "covariant");
    } else if (term.kind === "adt") {
      const declared = declaredBy(term.def);
      term.args.forEach((arg, index) => inside(arg, declared[index]!));
    } else if (term.kind === "fnPtr") {
      for (const input of term.inputs) inside(input, "contravariant");
      inside(term.output, "covariant");
    } else if (term.kind === "dyn") {
      for (const child of childrenOf(term).slice(0, -1)) inside(child, "invariant");
      inside(term.region, "covariant");
    } else {
      const isSequence = term.kind === "tuple" || term.kind === "array" || term.kind === "slice";
      for (const child of childrenOf(term)) inside(child, isSequence ? "covariant" : "invariant");
    }
  };
  visit(root, "covariant");
}

function step(adt: Def, current: (other: Def) => Variance[]): Variance[] {
  const variances = [...current(adt)];
  const found = (leaf: Arg, variance: Variance): void => {
    if (leaf.kind !== "param" && leaf.kind !== "regionParam") return;
    variances[leaf.index] = meet(variances[leaf.index]!, variance);
  };
  if (variances.length === 0) return variances;
  for (const { fields } of variantsOf(adt)) {
    for (const { ty } of fields) forEachVariance(ty, Has.Param, found, current);
  }
  return variances;
}

export const variancesOf = fixpointQuery(initial, step, (a, b) => a === b);
