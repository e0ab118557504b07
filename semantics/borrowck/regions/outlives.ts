/** What `T: 'a` comes down to, and which such bounds a well-formed type implies. */
import { wellFormed } from "../../traits/well-formed.ts";
import { boundsOf, genericsOf, predicatesOf, signatureOf, typeOf } from "../../items/queries.ts";
import type { Def } from "../../names/def.ts";
import { defQuery } from "../../names/query.ts";
import { elaborate } from "../../traits/elaborate.ts";
import { eraseEscaping, hasEscaping } from "../../types/binder.ts";
import { childrenOf, foldArg, foldTy, substitution } from "../../types/fold.ts";
import { STATIC } from "../../types/make.ts";
import type { Arg, Region, Ty } from "../../types/ty.ts";
import { Has, isRegion } from "../../types/ty.ts";

export interface Outlives {
  readonly longer: Arg;
  readonly shorter: Region;
}

const MAY_END = Has.FreeRegion | Has.Param;

function isAlias(arg: Arg): boolean {
  return arg.kind === "projection" || arg.kind === "opaque";
}

function visitComponents(arg: Arg, visit: (component: Arg) => void, splitAliases: boolean): void {
  if (!(arg.flags & MAY_END)) return;
  if (isRegion(arg) || arg.kind === "param") return visit(arg);
  if (isAlias(arg) && !hasEscaping(arg)) return visit(arg);
  if (isAlias(arg) && !splitAliases) return;
  if (arg.kind === "closure") return visitComponents(arg.upvars, visit, splitAliases);
  // A length is no type, though its parameter looks like one.
  if (arg.kind === "array") return visitComponents(arg.item, visit, splitAliases);
  const params = arg.kind === "adt" ? genericsOf(arg.def).params : undefined;
  childrenOf(arg).forEach((child, index) => {
    if (params?.[index]!.kind !== "const") visitComponents(child, visit, splitAliases);
  });
}

/** Visits the regions, parameters and aliases that must all outlive what `arg` is to outlive. */
export function forEachComponent(arg: Arg, visit: (component: Arg) => void): void {
  visitComponents(arg, visit, true);
}

/** The regions that an alias outlives by its own declaration, as `impl Trait + 'a` does. */
export function declaredRegions(alias: Ty): Region[] {
  if (alias.kind !== "projection" && alias.kind !== "opaque") return [];
  return ownRegionBounds(alias.def).map(
    (region) => foldArg(region, substitution(alias.args)) as Region,
  );
}

/** rustc does not look among the bounds of the alias that this one is an associated type of. */
const ownRegionBounds = defQuery((def): Region[] =>
  elaborate(boundsOf(def)).flatMap((bound) => {
    if (bound.kind !== "outlives" || bound.shorter.kind === "bound") return [];
    const { longer } = bound;
    return (longer.kind === "projection" || longer.kind === "opaque") && longer.def === def
      ? [bound.shorter]
      : [];
  }),
);

/** Records a where-clause. One with a `for<…>` tells only of the very type that it names. */
export function assumeOutlives(bound: Outlives, assume: (part: Outlives) => void): void {
  const { longer, shorter } = bound;
  if (isAlias(longer) || longer.kind === "param") assume(bound);
  else if (shorter.kind !== "bound") {
    // An alias can outlive a region though its arguments do not.
    visitComponents(longer, (component) => assume({ longer: component, shorter }), false);
  }
}

/** The region that `subject` outlives by a where-clause, if the clause is about it. */
export function assumedRegion(
  { longer, shorter }: Outlives,
  subject: Ty,
  same: (a: Region, b: Region) => boolean,
): Region | undefined {
  if (isRegion(longer) || eraseEscaping(longer) !== eraseEscaping(subject)) return undefined;
  const chosen: Region[] = [];
  const actual = outerRegions(subject);
  const matches = outerRegions(longer).every((pattern, index) => {
    const region = actual[index]!;
    const wanted = pattern.kind === "bound" ? (chosen[pattern.index] ??= region) : pattern;
    return wanted === region || same(wanted, region);
  });
  if (!matches) return undefined;
  // `for<'a> T: 'a` says as much as `T: 'static`.
  return shorter.kind === "bound" ? (chosen[shorter.index] ?? STATIC) : shorter;
}

/** The regions that no binder inside the type binds, in order. */
function outerRegions(ty: Ty): Region[] {
  const found: Region[] = [];
  foldTy(ty, {
    mask: Has.FreeRegion | Has.ErasedRegion | Has.BoundRegion,
    region(region, depth) {
      if (region.kind !== "bound" || region.depth >= depth) found.push(region);
      return region;
    },
  });
  return found;
}

function addOnce(into: Outlives[], longer: Arg, shorter: Region): void {
  if (shorter.kind === "bound" || shorter.kind === "erased") return;
  if (!(longer.flags & MAY_END)) return;
  if (longer.flags & Has.Projection && longer.flags & Has.BoundRegion) {
    // It comes apart differently for those who assume it and those who show it.
    into.push({ longer, shorter });
    return;
  }
  forEachComponent(longer, (component) => {
    if (component === shorter || component.kind === "static") return;
    if (into.some((known) => known.longer === component && known.shorter === shorter)) return;
    into.push({ longer: component, shorter });
  });
}

/** Adds the bounds without which `ty` is not well formed, split into components. */
export function wellFormedBounds(ty: Arg, into: Outlives[]): void {
  if (!(ty.flags & MAY_END) || isRegion(ty) || ty.kind === "fnDef") return;
  if (ty.kind === "closure") return wellFormedBounds(ty.upvars, into);
  if (ty.kind === "ref") {
    if (!hasEscaping(ty)) addOnce(into, ty.target, ty.region);
  } else if (
    ty.kind === "dyn" ||
    ((ty.kind === "adt" || ty.kind === "projection") && hasOutlivesBounds(ty.def))
  ) {
    for (const bound of wellFormed(ty)) {
      if (bound.kind === "outlives") addOnce(into, bound.longer, bound.shorter);
    }
  }
  for (const child of childrenOf(ty)) wellFormedBounds(child, into);
}

const hasOutlivesBounds = defQuery((def) =>
  predicatesOf(def).some(({ kind }) => kind === "outlives"),
);

/** What a function's body may assume, and so what each of its callers has to show. */
export const boundsOfSignature: (fn: Def) => readonly Outlives[] = defQuery((fn) => {
  const { inputs, output } = signatureOf(fn);
  const bounds: Outlives[] = [];
  for (const ty of [...inputs, output]) wellFormedBounds(ty, bounds);
  return bounds;
});

/** The same for the self type of an inherent impl, which no argument of its items need mention. */
export const boundsOfHeader: (item: Def) => readonly Outlives[] = defQuery(({ parent }) => {
  const bounds: Outlives[] = [];
  if (parent?.kind === "impl") wellFormedBounds(typeOf(parent), bounds);
  return bounds;
});
