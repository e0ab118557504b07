/** The regions that must be live for a value to be used, and for it to be dropped. */
import { dropImplOf, genericsOf, typeOf } from "../../items/queries.ts";
import { LIMITS } from "../../limits.ts";
import { fieldTypes, isBox, isLibraryAdt } from "../../traits/builtin.ts";
import type { Env } from "../../traits/env.ts";
import { normalizeKeepingRegions } from "../../traits/properties.ts";
import { childrenOf, tyAt } from "../../types/fold.ts";
import type { Arg, Region, Ty, TyOf } from "../../types/ty.ts";
import { Has, isRegion } from "../../types/ty.ts";
import type { RegionId } from "./constraints.ts";
import { regionId } from "./constraints.ts";
import { assumedRegion, declaredRegions } from "./outlives.ts";

export function usedRegions(env: Env, arg: Arg, into: RegionId[] = []): RegionId[] {
  if (!(arg.flags & Has.FreeRegion)) return into;
  if (isRegion(arg)) {
    into.push(regionId(arg));
    return into;
  }
  // An alias that is known to outlive one region holds nothing shorter.
  const known = arg.kind === "opaque" || arg.kind === "projection" ? aliasBounds(env, arg) : [];
  const bound = known.find(({ kind }) => kind === "static") ?? known[0];
  const isSole = bound && (bound.kind === "static" || known.every((other) => other === bound));
  for (const part of isSole ? [bound] : childrenOf(arg)) usedRegions(env, part, into);
  return into;
}

function aliasBounds(env: Env, alias: Ty): Region[] {
  const assumed = env.assumptions.flatMap((bound) =>
    bound.kind === "outlives" ? (assumedRegion(bound, alias, () => false) ?? []) : [],
  );
  return [...declaredRegions(alias), ...assumed];
}

/** The arguments that the type's own destructor may look at. */
function destructorArgs(ty: TyOf<"adt">): Arg[] {
  const impl = dropImplOf(ty.def);
  if (!impl) return [];
  const { params } = genericsOf(impl);
  const written = childrenOf(typeOf(impl));
  return ty.args.filter((_, index) => {
    const param = written[index];
    const isParam = param?.kind === "param" || param?.kind === "regionParam";
    return !(isParam && params[param.index]!.mayDangle);
  });
}

export function droppedRegions(env: Env, root: Ty): RegionId[] {
  const regions: RegionId[] = [];
  const seen = new Set<Ty>();
  const visit = (ty: Ty, depth: number): void => {
    if (!(ty.flags & Has.FreeRegion) || seen.has(ty) || depth > LIMITS.traitDepth) return;
    seen.add(ty);
    for (const part of ownedParts(ty)) visit(part, depth + 1);
  };
  const ownedParts = (ty: Ty): readonly Ty[] => {
    switch (ty.kind) {
      case "array":
        return ty.length.kind === "const" && ty.length.value === 0n ? [] : [ty.item];
      case "slice":
        return [ty.item];
      case "tuple":
        return ty.items;
      case "closure":
        return [ty.upvars];
      case "adt":
        if (isLibraryAdt(ty, "ManuallyDrop")) return [];
        if (isBox(ty) || isLibraryAdt(ty, "PhantomData")) return [tyAt(ty.args, 0)];
        for (const arg of destructorArgs(ty)) usedRegions(env, arg, regions);
        return fieldTypes(ty).map((field) => normalizeKeepingRegions(env, field));
      case "dyn":
      case "opaque":
      case "projection":
        usedRegions(env, ty, regions);
        return [];
      default:
        return [];
    }
  };
  visit(root, 0);
  return regions;
}
