/** Normalisation: replacing `<T as Trait>::Name` by the type that it stands for. */
import { ownClauses } from "../items/predicates.ts";
import { assocItem, genericsOf, typeOf } from "../items/queries.ts";
import type { Def } from "../names/def.ts";
import { eraseEscaping, hasEscaping, openPredicate, predicateFlags } from "../types/binder.ts";
import type { Folder } from "../types/fold.ts";
import {
  foldArgs,
  foldChildren,
  foldPredicate,
  foldTy,
  shift,
  subst,
  substPredicate,
  tyAt,
  walk,
} from "../types/fold.ts";
import { ERASED, ERROR, projectionTy } from "../types/make.ts";
import type { Args, Predicate, Region, TraitRef, Ty, TyOf } from "../types/ty.ts";
import { Has } from "../types/ty.ts";
import { carriedBounds, sameArgs } from "./elaborate.ts";
import { answersForAlias } from "./env.ts";
import { hiddenTypeOf } from "./hidden-types.ts";
import type { Inference } from "./infer.ts";
import { isLarge, recallOf } from "./recall.ts";
import { confirm, select } from "./select.ts";
import { checkDepth, evaluateAll } from "./solve.ts";

type Alias = TyOf<"projection">;

function aliasMask(inference: Inference): number {
  return inference.env.reveal ? Has.Projection | Has.Opaque : Has.Projection;
}

/**
 * What cannot be decided yet becomes a variable, with a predicate in `nested` to bind it. If it
 * names a bound lifetime it stays as it is, to be normalised again later, as in rustc.
 */
function normalizer(inference: Inference, nested: Predicate[], depth: number): Folder {
  const folder: Folder = {
    mask: aliasMask(inference),
    ty(ty, binders) {
      if (ty.kind === "opaque" && inference.env.reveal) {
        checkDepth(inference, depth, ty);
        return normalizeTy(inference, subst(hiddenTypeOf(ty.def), ty.args), nested, depth + 1);
      }
      if (ty.kind !== "projection") return undefined;
      const alias = inference.resolve(foldChildren(ty, folder, binders)) as Alias;
      if (alias.flags & Has.BoundRegion && hasEscaping(alias)) {
        return projectUnderBinder(inference, alias, nested, depth) ?? alias;
      }
      const projected = project(inference, alias, nested, depth);
      if (projected) return projected;
      const variable = inference.fresh();
      nested.push({ kind: "projection", def: alias.def, args: alias.args, ty: variable });
      return variable;
    },
  };
  return folder;
}

export function normalizeTy(inference: Inference, ty: Ty, nested: Predicate[], depth = 0): Ty {
  return ty.flags & aliasMask(inference) ? foldTy(ty, normalizer(inference, nested, depth)) : ty;
}

export function normalizeArgs(
  inference: Inference,
  args: Args,
  nested: Predicate[],
  depth = 0,
): Args {
  const mask = aliasMask(inference);
  if (!args.some((arg) => arg.flags & mask)) return args;
  return foldArgs(args, normalizer(inference, nested, depth));
}

export function normalizePredicate(
  inference: Inference,
  predicate: Predicate,
  nested: Predicate[],
  depth = 0,
): Predicate {
  if (!(predicateFlags(predicate) & aliasMask(inference))) return predicate;
  return foldPredicate(predicate, normalizer(inference, nested, depth));
}

function escapingAs(make: () => Region): Folder {
  const made = new Map<string, Region>();
  return {
    mask: Has.BoundRegion,
    region(region, binders) {
      if (region.kind !== "bound" || region.depth < binders) return region;
      const key = `${region.depth - binders} ${region.index}`;
      if (!made.has(key)) made.set(key, make());
      return made.get(key)!;
    },
  };
}

/** Projects with the bound regions standing for themselves, so that they survive in the result. */
function projectUnderBinder(
  inference: Inference,
  alias: Alias,
  nested: Predicate[],
  depth: number,
): Ty | undefined {
  const sink = inference.regions;
  inference.regions = { fresh: () => ERASED, placeholder: () => ERASED, outlives: () => undefined };
  const own: Predicate[] = [];
  const projected = project(inference, alias, own, depth);
  inference.regions = sink;
  const erasure = escapingAs(() => ERASED);
  if (!projected) return undefined;
  if (sink) {
    // What the impl asks of the bound regions has to hold for all of them.
    const args = foldArgs(
      alias.args,
      escapingAs(() => sink.placeholder()),
    );
    nested.push({ kind: "projection", def: alias.def, args, ty: inference.fresh() });
    if (!(projected.flags & Has.Infer)) return projected;
  }
  for (const predicate of own) nested.push(foldPredicate(predicate, erasure, 0));
  return projected;
}

export function traitRefOf(alias: { def: Def; args: Args }): TraitRef {
  const trait = alias.def.parent!;
  return { trait, args: alias.args.slice(0, genericsOf(trait).params.length) };
}

/**
 * The normal form of an alias whose arguments are normal: itself if only a bound says that it
 * exists, undefined if that is not known yet.
 */
export function project(
  inference: Inference,
  alias: Alias,
  nested: Predicate[],
  depth: number,
): Ty | undefined {
  checkDepth(inference, depth, alias);
  if (inference.regions && alias.flags & (Has.FreeRegion | Has.BoundRegion | Has.Param)) {
    return projectOnce(inference, alias, nested, depth);
  }
  if (alias.flags & Has.Infer) {
    const projected = projectOnce(inference, alias, nested, depth);
    return projected && eraseEscaping(projected);
  }
  if (inference.regions) return projectOnce(inference, alias, nested, depth);
  const key = eraseEscaping(alias) as Alias;
  const cache = answersForAlias(inference.env, key).normalized;
  const known = cache.get(key);
  if (known) return known;
  const own: Predicate[] = [];
  const projected = projectOnce(inference, key, own, depth);
  if (!projected) return undefined;
  const result = eraseEscaping(inference.resolve(projected));
  const settled = !(result.flags & (Has.Infer | Has.Error | Has.Opaque));
  if (settled && inference.probe(() => evaluateAll(inference, own, depth + 1)) === "yes") {
    cache.set(key, result);
  } else nested.push(...own);
  return result;
}

interface Projected {
  readonly ty: Ty;
  /** The predicates that bind the variables in `ty`. */
  readonly binders: readonly Predicate[];
}

const projectedErased = recallOf<Projected>();
const projectedWithRegions = recallOf<Projected>();

function hasOpenType(inference: Inference, ty: Ty): boolean {
  let open = false;
  walk(inference.resolve(ty), Has.Infer, (term) => {
    if (term.kind === "infer" && term.sort === "any") open = true;
  });
  return open;
}

/** A large alias is projected once. After that its trait goal stands for all that the impl asks. */
function projectOnce(
  inference: Inference,
  alias: Alias,
  nested: Predicate[],
  depth: number,
): Ty | undefined {
  if (!isLarge(alias)) return projectAnew(inference, alias, nested, depth);
  const goal = traitRefOf(alias);
  const isPlain = goal.args.length === alias.args.length && !hasEscaping(alias);
  // An object's trait goal asks for its associated types in turn.
  if (!isPlain || alias.args[0]!.kind === "dyn")
    return projectAnew(inference, alias, nested, depth);
  const recall = (inference.regions ? projectedWithRegions : projectedErased)(inference);
  const stillBinds = (predicate: Predicate): boolean =>
    predicate.kind === "projection" && hasOpenType(inference, predicate.ty);
  const known = recall.get(alias);
  if (known) {
    nested.push({ kind: "trait", ...goal });
    if (hasOpenType(inference, known.ty)) nested.push(...known.binders.filter(stillBinds));
    return inference.resolve(known.ty);
  }
  const own: Predicate[] = [];
  const ty = projectAnew(inference, alias, own, depth);
  for (const predicate of own) nested.push(predicate);
  if (ty && !(ty.flags & Has.Error)) {
    recall.set(alias, { ty, binders: [...new Set(own)].filter(stillBinds) });
  }
  return ty;
}

function projectAnew(
  inference: Inference,
  alias: Alias,
  nested: Predicate[],
  depth: number,
): Ty | undefined {
  if (alias.flags & Has.Error) return ERROR;
  const self = tyAt(alias.args, 0);
  if (self.kind === "infer" && self.sort === "any") return undefined;
  for (const bounds of [inference.env.assumptions, carriedBounds(self)]) {
    const assumed = projectByBound(inference, alias, bounds, nested, depth);
    if (assumed !== "none") return assumed;
  }
  const goal = traitRefOf(alias);
  const candidate = select(inference, goal, depth);
  if (candidate === "ambiguous") return undefined;
  const confirmed = candidate === "none" ? undefined : confirm(inference, goal, candidate, depth);
  if (!confirmed || candidate === "none") {
    nested.push({ kind: "trait", ...goal });
    return ERROR;
  }
  nested.push(...confirmed.nested);
  if (confirmed.output) return confirmed.output;
  if (candidate.kind !== "impl") return projectionTy(alias.def, inference.resolveArgs(alias.args));
  const item = assocItem(candidate.impl, alias.def.name, "type");
  if (!item) return ERROR;
  requireOwnClauses(inference, alias, nested, depth);
  const args = [...confirmed.implArgs!, ...alias.args.slice(goal.args.length)];
  if (args.length !== genericsOf(item).params.length) return ERROR;
  return normalizeTy(inference, subst(typeOf(item), args), nested, depth + 1);
}

/** An associated type has a value only where its own where-clauses hold. */
function requireOwnClauses(
  inference: Inference,
  alias: Alias,
  nested: Predicate[],
  depth: number,
): void {
  for (const { predicate } of ownClauses(alias.def)) {
    nested.push(
      normalizePredicate(inference, substPredicate(predicate, alias.args), nested, depth + 1),
    );
  }
}

type ProjectionBound = Extract<Predicate, { kind: "projection" }>;

function projectByBound(
  inference: Inference,
  alias: Alias,
  bounds: readonly Predicate[],
  nested: Predicate[],
  depth: number,
): Ty | undefined | "none" {
  const apply = (bound: ProjectionBound, into: Predicate[]): Ty | undefined => {
    const opened = openAgainst(inference, bound, alias.args);
    // A bound on another parameter may mention this very alias, so it is not normalised.
    const [subject, self] = [opened.args[0]!, alias.args[0]!];
    if (subject.kind === "param" && self.kind === "param" && subject !== self) return undefined;
    const rest = normalizeArgs(inference, opened.args.slice(1), into, depth + 1);
    return inference.unifyArgs([opened.args[0]!, ...rest], alias.args) ? opened.ty : undefined;
  };
  const matching = bounds.filter(
    (bound): bound is ProjectionBound =>
      bound.kind === "projection" &&
      bound.def === alias.def &&
      inference.probe(() => apply(bound, [])) !== undefined,
  );
  const first = matching[0];
  if (!first) return "none";
  if (alias.flags & Has.Infer && matching.some((bound) => !sameArgs(bound.args, first.args))) {
    return undefined;
  }
  const values = matching.flatMap(({ ty }) => (ty.flags & Has.Projection ? [] : eraseEscaping(ty)));
  if (bounds === inference.env.assumptions && new Set(values).size > 1) return undefined;
  requireOwnClauses(inference, alias, nested, depth);
  const chosen = matching.find((bound) => sameArgs(bound.args, alias.args)) ?? first;
  const ty = apply(chosen, nested) ?? ERROR;
  return ty === alias ? ty : normalizeTy(inference, ty, nested, depth + 1);
}

/** Opens a bound, taking a bound region that is itself an argument from the goal. */
function openAgainst(inference: Inference, bound: ProjectionBound, goal: Args): ProjectionBound {
  if (!(predicateFlags(bound) & Has.BoundRegion)) return bound;
  const fresh = inference.existentials();
  const opener: Folder = {
    mask: Has.BoundRegion,
    region(region, binders) {
      const own = region.kind === "bound" && region.depth === binders;
      const position = bound.args.findIndex(
        (arg) => own && arg.kind === "bound" && arg.index === region.index,
      );
      return position < 0
        ? fresh.region!(region, binders)
        : shift(goal[position] as Region, binders);
    },
  };
  return openPredicate(bound, opener) as ProjectionBound;
}
