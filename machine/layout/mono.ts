/** Monomorphic types: no parameters, regions, projections or opaque types are left in them. */
import { library } from "../../semantics/library/library.ts";
import type { Crate } from "../../semantics/names/def.ts";
import { monoEnv } from "../../semantics/traits/env.ts";
import { needsDrop, normalizeErased } from "../../semantics/traits/properties.ts";
import { erase, subst } from "../../semantics/types/fold.ts";
import { ERASED } from "../../semantics/types/make.ts";
import type { Args, Ty } from "../../semantics/types/ty.ts";
import { Has, isRegion } from "../../semantics/types/ty.ts";

/** By coherence, no other crate's impls can bear on the type. */
export function crateOf(ty: Ty): Crate {
  return ty.owner ?? library();
}

export function mono(ty: Ty, args: Args): Ty {
  const erased = erase(subst(ty, args));
  if (!(erased.flags & (Has.Projection | Has.Opaque))) return erased;
  return normalizeErased(monoEnv(crateOf(erased)), erased);
}

export function monoArgs(inner: Args, args: Args): Args {
  return inner.map((arg) => (isRegion(arg) ? ERASED : mono(arg, args)));
}

export function hasDropGlue(ty: Ty): boolean {
  return needsDrop(monoEnv(crateOf(ty)), ty);
}
