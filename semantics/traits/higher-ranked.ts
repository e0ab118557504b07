/** What `for<'a>` changes about a goal, where type checking otherwise ignores regions. */
import { implTraitRef, predicatesOf } from "../items/queries.ts";
import { allDefs } from "../names/crate.ts";
import type { Crate, Def } from "../names/def.ts";
import { isAdt } from "../names/definition.ts";
import { defQuery } from "../names/query.ts";
import {
  binderOpener,
  hasEscaping,
  isHigherRanked,
  predicateFlags,
  termsOf,
} from "../types/binder.ts";
import { childrenOf, foldArgs, tyAt, walk } from "../types/fold.ts";
import type { Folder } from "../types/fold.ts";
import { boundRegion, regionVar } from "../types/make.ts";
import type { Args, Predicate, Region, Ty } from "../types/ty.ts";
import { Has, isRegion } from "../types/ty.ts";
import { sameArgs } from "./elaborate.ts";

/** Calls `pair` on the regions that stand at the same place and that no inner binder binds. */
function zipRegions(
  left: Args,
  right: Args,
  depth: number,
  pair: (left: Region, right: Region) => void,
): void {
  const outermost = (region: Region): Region =>
    region.kind === "bound" ? boundRegion(0, region.index) : region;
  const isInner = (region: Region): boolean => region.kind === "bound" && region.depth < depth;
  for (const [index, a] of left.entries()) {
    const b = right[index];
    if (!b) return;
    if (isRegion(a) && isRegion(b)) {
      if (!isInner(a) && !isInner(b)) pair(outermost(a), outermost(b));
    } else if (a.kind === "dyn" && b.kind === "dyn") {
      zipRegions(childrenOf(a).slice(0, -1), childrenOf(b).slice(0, -1), depth + 1, pair);
      zipRegions([a.region], [b.region], depth, pair);
    } else if (!isRegion(a) && !isRegion(b) && a.kind === b.kind) {
      zipRegions(childrenOf(a), childrenOf(b), depth + Number(a.kind === "fnPtr"), pair);
    }
  }
}

/** rustc's leak check: a where-clause must leave free each lifetime that the goal binds. */
export function isGeneralEnough(assumed: Args, goal: Args): boolean {
  const chosen: Region[] = [];
  let general = true;
  zipRegions(assumed, goal, 0, (given, wanted) => {
    if (given.kind !== "bound") general &&= wanted.kind !== "bound";
    else {
      const earlier = (chosen[given.index] ??= wanted);
      general &&= earlier === wanted || (earlier.kind !== "bound" && wanted.kind !== "bound");
    }
  });
  return general;
}

/** Whether two bounds have the same arguments, however their binders number the lifetimes. */
export function sameUnderBinders(a: Args, b: Args): boolean {
  const numbered = (args: Args): Args => {
    let count = 0;
    return foldArgs(
      args,
      binderOpener(() => regionVar(count++)),
    );
  };
  return sameArgs(numbered(a), numbered(b));
}

/** The projections in a predicate that name a bound lifetime, which no variable can stand for. */
export function boundAliases(predicate: Predicate): Ty[] {
  const found: Ty[] = [];
  const flags = predicateFlags(predicate);
  if (!(flags & Has.Projection && flags & Has.BoundRegion)) return found;
  for (const term of termsOf(predicate)) {
    walk(term, Has.Projection, (part) => {
      if (part.kind === "projection" && hasEscaping(part)) found.push(part);
    });
  }
  return found;
}

/** Whether the type is a variable, or an associated type of one, and so may have any bound. */
export function restsOnVariable(ty: Ty): boolean {
  return ty.kind === "projection" ? restsOnVariable(tyAt(ty.args, 0)) : ty.kind === "infer";
}

const IMPL_LIFETIMES: Folder = {
  mask: Has.Param,
  region: (region, depth) =>
    region.kind === "regionParam" ? boundRegion(depth, region.index) : region,
};

/** The same check for an impl, which is free to choose its own lifetimes. */
export function implIsGeneralEnough(impl: Def, goal: Args): boolean {
  return isGeneralEnough(foldArgs(implTraitRef(impl)!.args, IMPL_LIFETIMES), goal);
}

const hasHigherRankedBounds = defQuery(({ crate }) =>
  allDefs(crate).some(
    (def) => (def.kind === "impl" || isAdt(def)) && predicatesOf(def).some(isHigherRanked),
  ),
);

/** Whether a goal or type that has no regions itself can still fail for the regions of a bound. */
export function hidesBinders(crate: Crate): boolean {
  return !crate.isLibrary && hasHigherRankedBounds(crate.root);
}
