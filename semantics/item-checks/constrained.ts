/** Which generic parameters a set of types determines. */
import type { Def } from "../names/def.ts";
import { writtenGenerics } from "../names/definition.ts";
import type { Span } from "../span.ts";
import { childrenOf } from "../types/fold.ts";
import type { Arg, GenericParam, Predicate } from "../types/ty.ts";
import { Has, isRegion } from "../types/ty.ts";

/** A projection determines nothing, as many arguments can give the same type. */
export function addParams(term: Arg, into: Set<number>, throughProjections = false): Set<number> {
  if (term.kind === "param" || term.kind === "regionParam") into.add(term.index);
  else if (term.flags & Has.Param && !isRegion(term)) {
    if (term.kind === "projection" && !throughProjections) return into;
    for (const child of childrenOf(term)) addParams(child, into, throughProjections);
  }
  return into;
}

/** In `I: Iterator<Item = T>`, knowing `I` determines `T`. */
export function addProjected(predicates: readonly Predicate[], known: Set<number>): void {
  for (let before = -1; before < known.size;) {
    before = known.size;
    for (const predicate of predicates) {
      if (predicate.kind !== "projection") continue;
      const inputs = new Set<number>();
      for (const arg of predicate.args) addParams(arg, inputs, true);
      if ([...inputs].every((index) => known.has(index))) addParams(predicate.ty, known);
    }
  }
}

export function paramSpan(def: Def, param: GenericParam): Span {
  const written = writtenGenerics(def).params.find(({ ident }) => ident.name === param.name);
  return written?.span ?? def.span;
}
