/** The types that are tried for a generic parameter. Between them they meet std's common bounds. */
import { traitImpls } from "../../../semantics/items/impls.ts";
import { genericsOf, predicatesOf, typeOf } from "../../../semantics/items/queries.ts";
import { allDefs } from "../../../semantics/names/crate.ts";
import type { Crate, Def } from "../../../semantics/names/def.ts";
import { isAdt } from "../../../semantics/names/definition.ts";
import { hasText } from "../../../semantics/span.ts";
import { emptyEnv } from "../../../semantics/traits/env.ts";
import { Inference } from "../../../semantics/traits/infer.ts";
import { evaluate } from "../../../semantics/traits/solve.ts";
import { substPredicate } from "../../../semantics/types/fold.ts";
import {
  BOOL,
  constTy,
  ERASED,
  FLOATS,
  INTS,
  sliceTy,
  STR,
  UNIT,
} from "../../../semantics/types/make.ts";
import type { Predicate, Ty } from "../../../semantics/types/ty.ts";
import { concrete, isSized } from "../types/facts.ts";
import { refTo } from "../types/reference-kinds.ts";
import { I32, stdType } from "../types/shapes.ts";
import { canBeNamed } from "./visibility.ts";

/** The crate's own structs and enums, with `i32` for each parameter where its bounds allow that. */
export function ownTypesOf(crate: Crate): Ty[] {
  const adts = allDefs(crate).filter((def) => isAdt(def) && hasText(def.span) && canBeNamed(def));
  return adts.flatMap((adt) => plainInstance(adt, typeOf(adt)) ?? []);
}

function plainInstance(owner: Def, declared: Ty): Ty | undefined {
  const env = emptyEnv(owner.crate);
  const args = genericsOf(owner).params.map(({ kind }) =>
    kind === "lifetime" ? ERASED : kind === "const" ? constTy(2n) : I32,
  );
  const holds = (bound: Predicate): boolean =>
    evaluate(new Inference(env), substPredicate(bound, args)) === "yes";
  return predicatesOf(owner).every(holds) ? concrete(declared, args, env) : undefined;
}

/** `bounds` are the parameter's, and `known` the types that the other parameters have. */
export function* stockTypes(
  crate: Crate,
  bounds: readonly Predicate[],
  known: readonly Ty[],
): Generator<Ty> {
  for (const bound of bounds) {
    if (bound.kind !== "trait" || bound.trait.crate.isLibrary) continue;
    yield* traitImpls(crate, bound.trait).flatMap(
      (impl) => plainInstance(impl, typeOf(impl)) ?? [],
    );
  }
  const string = stdType("string::String");
  yield* [I32, string, refTo(STR), INTS.usize, INTS.u8, FLOATS.f64, BOOL, UNIT];
  for (const item of new Set([...known.filter(isSized), I32, INTS.u8])) {
    for (const path of ["vec::Vec", "vec::IntoIter", "boxed::Box"]) yield stdType(path, item);
    yield refTo(sliceTy(item));
  }
  yield stdType("ops::Range", INTS.usize);
  if (!crate.isLibrary) yield* ownTypesOf(crate);
}
