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

function step(adt: Def, current: (other: Def) => Variance[]): Variance[] {
  const variances = [...current(adt)];
  const visit = (term: Arg, variance: Variance): void => {
    if (!(term.flags & Has.Param)) return;
    const inside = (child: Arg, inner: Variance): void => visit(child, compose(variance, inner));
    if (term.kind === "param" || term.kind === "regionParam") {
      variances[term.index] = meet(variances[term.index]!, variance);
    } else if (term.kind === "ref" || term.kind === "ptr") {
      if (term.kind === "ref") inside(term.region, "covariant");
      inside(term.target, term.mutable ? "invariant" : "covariant");
    } else if (term.kind === "adt") {
      const declared = current(term.def);
      term.args.forEach((arg, index) => inside(arg, declared[index]!));
    } else if (term.kind === "fnPtr") {
      for (const input of term.inputs) inside(input, "contravariant");
      inside(term.output, "covariant");
    } else if (term.kind === "dyn") {
      for (const child of childrenOf(term).slice(0, -1)) inside(child, "invariant");
      inside(term.region, "covariant");
    } else if (!isRegion(term)) {
      const inner = term.kind === "projection" ? "invariant" : "covariant";
      for (const child of childrenOf(term)) inside(child, inner);
    }
  };
  if (variances.length === 0) return variances;
  for (const { fields } of variantsOf(adt)) for (const { ty } of fields) visit(ty, "covariant");
  return variances;
}

export const variancesOf = fixpointQuery(initial, step, (a, b) => a === b);
