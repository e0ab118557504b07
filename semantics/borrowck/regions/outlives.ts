/** What `T: 'a` comes down to, and which such bounds a well-formed type implies. */
import { predicatesOf, signatureOf, variantsOf } from "../../items/queries.ts";
import type { Def } from "../../names/def.ts";
import { defQuery } from "../../names/query.ts";
import { carriedBounds } from "../../traits/elaborate.ts";
import { hasEscaping } from "../../types/binder.ts";
import { childrenOf, foldArg, substitution } from "../../types/fold.ts";
import type { Arg, Region, Ty } from "../../types/ty.ts";
import { Has, isRegion } from "../../types/ty.ts";

export interface Outlives {
  readonly longer: Arg;
  readonly shorter: Region;
}

const MAY_END = Has.FreeRegion | Has.Param;

/** Visits the regions, parameters and aliases that must all outlive what `arg` outlives. */
export function forEachComponent(arg: Arg, visit: (component: Arg) => void): void {
  if (!(arg.flags & MAY_END)) return;
  if (isRegion(arg) || arg.kind === "param") return visit(arg);
  if ((arg.kind === "projection" || arg.kind === "opaque") && !hasEscaping(arg)) return visit(arg);
  if (arg.kind === "closure") return forEachComponent(arg.upvars, visit);
  // A length is no type, though its parameter looks like one.
  if (arg.kind === "array") return forEachComponent(arg.item, visit);
  for (const child of childrenOf(arg)) forEachComponent(child, visit);
}

/** The regions that an alias outlives by its own declaration, as `impl Trait + 'a` does. */
export function declaredRegions(alias: Ty): Region[] {
  return carriedBounds(alias).flatMap((bound) =>
    bound.kind === "outlives" && bound.longer === alias && bound.shorter.kind !== "bound"
      ? [bound.shorter]
      : [],
  );
}

function addOnce(into: Outlives[], longer: Arg, shorter: Region): void {
  if (shorter.kind === "bound" || shorter.kind === "erased") return;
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
  if (ty.kind === "ref") addOnce(into, ty.target, ty.region);
  if (ty.kind === "adt") {
    for (const { longer, shorter } of boundsOfAdt(ty.def)) {
      const folder = substitution(ty.args);
      addOnce(into, foldArg(longer, folder), foldArg(shorter, folder) as Region);
    }
  }
  for (const child of childrenOf(ty)) wellFormedBounds(child, into);
}

const adtSlot = defQuery((): { bounds?: Outlives[] } => ({}));
/** A recursive type's bounds can permute its parameters, so they take a few rounds to settle. */
const ROUNDS = 4;

/** The written bounds, and those inferred from the fields. */
export function boundsOfAdt(adt: Def): readonly Outlives[] {
  const slot = adtSlot(adt);
  if (slot.bounds) return slot.bounds;
  const written: Outlives[] = [];
  for (const predicate of predicatesOf(adt)) {
    if (predicate.kind === "outlives") addOnce(written, predicate.longer, predicate.shorter);
  }
  slot.bounds = written;
  const { node } = adt;
  const hasLifetime =
    "generics" in node && node.generics.params.some((param) => param.kind === "lifetime");
  for (let round = 0; hasLifetime && round < ROUNDS; round++) {
    const inferred: Outlives[] = [];
    for (const { fields } of variantsOf(adt)) {
      for (const field of fields) wellFormedBounds(field.ty, inferred);
    }
    const next: Outlives[] = [...slot.bounds];
    for (const { longer, shorter } of inferred) {
      if (shorter.kind !== "static") addOnce(next, longer, shorter);
    }
    if (next.length === slot.bounds.length) break;
    slot.bounds = next;
  }
  return slot.bounds;
}

/** What a function's body may assume, and so what each of its callers has to show. */
export const boundsOfSignature: (fn: Def) => readonly Outlives[] = defQuery((fn) => {
  const { inputs, output } = signatureOf(fn);
  const bounds: Outlives[] = [];
  for (const ty of [...inputs, output]) wellFormedBounds(ty, bounds);
  return bounds;
});
