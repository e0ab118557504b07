/** Trait object types, with their associated types and default lifetime bound. */
import type { Binder, Def } from "../names/def.ts";
import { membersOf } from "../names/definition.ts";
import { defQuery } from "../names/query.ts";
import type { Span } from "../span.ts";
import type * as ast from "../syntax/ast.ts";
import { elaborate, sameArgs } from "../traits/elaborate.ts";
import { walk } from "../types/fold.ts";
import { dynTy, ERASED, ERROR, paramTy, regionVar, STATIC } from "../types/make.ts";
import type { Arg, Args, AssocBinding, Predicate, Region, TraitRef, Ty } from "../types/ty.ts";
import { Has } from "../types/ty.ts";
import { requiresSizedSelf } from "./dyn-compatibility.ts";
import { genericsOf, ownParams } from "./generics.ts";
import type { Clause } from "./lower-bounds.ts";
import { lowerConstraints, lowerTraitArgs } from "./lower-bounds.ts";
import type { Lowering, ObjectDefault } from "./lowering.ts";
import { isAutoTrait } from "./members.ts";

/** Stands for the erased type while the traits are lowered. */
const OBJECT = paramTy(-1, "Self");

interface WrittenTrait {
  readonly trait: Def;
  readonly path: ast.Path;
  readonly last: number;
}

export function mentions(arg: Arg, param: Arg): boolean {
  let found = false;
  walk(arg, Has.Param, (term) => (found ||= term === param));
  return found;
}

export function lowerDyn(
  cx: Lowering,
  type: Extract<ast.Type, { kind: "dyn" }>,
  objectDefault: ObjectDefault,
): Ty {
  if (type.bare && !allowsBareTrait(cx, type.span)) return ERROR;

  const traits: WrittenTrait[] = [];
  const lifetimes: ast.Lifetime[] = [];
  for (const bound of type.bounds) {
    if (bound.kind === "lifetime") lifetimes.push(bound.lifetime);
    if (bound.kind !== "trait" || bound.maybe) continue;
    const { base } = cx.names.path(bound.path);
    if (base.kind !== "def") return ERROR;
    traits.push({ trait: base.def, path: bound.path, last: bound.path.segments.length - 1 });
  }
  if (lifetimes[1]) {
    cx.error("E0226", lifetimes[1].span, "only a single explicit lifetime bound is permitted");
  }
  const region = lifetimes[0] && cx.lifetime(lifetimes[0]);
  return objectType(cx, traits, [...type.bounds], region, objectDefault, type.span);
}

function allowsBareTrait(cx: Lowering, span: Span): boolean {
  if (cx.scope.owner.crate.edition < 2021) return true;
  cx.error("E0782", span, "expected a type, found a trait");
  return false;
}

/** A trait's name where a type is expected, which before edition 2021 implies `dyn`. */
export function lowerBareTrait(
  cx: Lowering,
  path: ast.Path,
  trait: Def,
  last: number,
  objectDefault: ObjectDefault,
): Ty {
  if (!allowsBareTrait(cx, path.span)) return ERROR;
  return objectType(cx, [{ trait, path, last }], [path], undefined, objectDefault, path.span);
}

function objectType(
  cx: Lowering,
  traits: readonly WrittenTrait[],
  binders: Binder[],
  written: Region | undefined,
  objectDefault: ObjectDefault,
  span: Span,
): Ty {
  if (traits.length === 0) {
    return cx.error("E0224", span, "at least one trait is required for an object type");
  }
  const [principal, extra] = traits.filter(({ trait }) => !isAutoTrait(trait));
  if (extra) {
    const message = "only auto traits can be used as additional traits in a trait object";
    return cx.error("E0225", extra.path.span, message);
  }
  const clauses: Clause[] = [];
  let ref: TraitRef | undefined;
  for (const one of traits) {
    cx.under(binders, () => {
      let lowered = lowerTraitArgs(cx, one.trait, one.path, one.last, OBJECT);
      if (!written && cx.scope.infer) lowered = withBoundNamed(cx, lowered);
      lowerConstraints(cx, lowered, one.path.segments[one.last]!, clauses);
      if (one === principal) ref = lowered;
    });
  }

  const args = ref?.args.slice(1) ?? [];
  const selfish = args.findIndex((arg) => mentions(arg, OBJECT));
  if (ref && selfish >= 0) {
    const { name } = ownParams(ref.trait)[selfish]!;
    return cx.error("E0393", span, `the type parameter \`${name}\` must be explicitly specified`);
  }
  const implied = ref ? elaborate([{ kind: "trait", ...ref }]) : [];
  const assoc = principal ? associatedTypes(cx, clauses, implied, principal.path.span) : [];
  if (!assoc) return ERROR;
  const region = written ?? defaultBound(cx, implied, objectDefault, span);
  const autoTraits = traits.filter((one) => one !== principal).map(({ trait }) => trait);
  return dynTy({ principal: principal?.trait, args, assoc, autoTraits, region });
}

function selfBounds(implied: readonly Predicate[]): Region[] {
  return implied.flatMap((one) =>
    one.kind === "outlives" && one.longer === OBJECT ? [one.shorter] : [],
  );
}

const namedInBody = defQuery(() => ({ count: 0 }));

/** Names each elided lifetime that bounds the object, as it is to stand in two places. */
function withBoundNamed(cx: Lowering, ref: TraitRef): TraitRef {
  if (!ref.args.includes(ERASED)) return ref;
  const named = ref.args.map((arg) =>
    arg === ERASED ? regionVar(namedInBody(cx.scope.owner).count++) : arg,
  );
  const bounds: Args = selfBounds(elaborate([{ kind: "trait", trait: ref.trait, args: named }]));
  return {
    ...ref,
    args: named.map((arg, index) => (bounds.includes(arg) ? arg : ref.args[index]!)),
  };
}

/** A function's signature is a binder of its late lifetimes; its body and `impl Trait`s are not. */
function isLateBound({ scope }: Lowering, region: Region): boolean {
  if (scope.infer || scope.owner.kind !== "fn" || region.kind !== "regionParam") return false;
  return genericsOf(scope.owner).params[region.index]?.late === true;
}

/** Every associated type must be given, here or by a supertrait's constraint. */
function associatedTypes(
  cx: Lowering,
  clauses: readonly Clause[],
  implied: readonly Predicate[],
  span: Span,
): AssocBinding[] | undefined {
  const given = new Map<Def, Ty>();
  for (const { predicate, span: at } of clauses) {
    if (predicate.kind !== "projection") {
      cx.error(null, at, "associated type bounds are not allowed in `dyn` types");
    } else if (given.has(predicate.def)) {
      const name = `\`${predicate.def.name}\``;
      cx.error("E0719", at, `the value of the associated type ${name} is already specified`);
      if (given.get(predicate.def) !== predicate.ty) {
        cx.error(null, span, `conflicting associated type bindings for ${name}`);
      }
    } else given.set(predicate.def, predicate.ty);
  }
  for (const predicate of implied) {
    if (predicate.kind !== "projection" || predicate.args[0] !== OBJECT) continue;
    if (!given.has(predicate.def) && !mentions(predicate.ty, OBJECT)) {
      given.set(predicate.def, predicate.ty);
    }
  }
  const bindings = [...clauses.map(({ predicate }) => predicate), ...implied];
  const lacks = (def: Def, args: Args): boolean => {
    if (def.kind !== "assocType" || requiresSizedSelf(def)) return false;
    const binds = (one: Predicate): boolean =>
      one.kind === "projection" &&
      one.def === def &&
      sameArgs(one.args.slice(0, args.length), args);
    return !given.has(def) || !bindings.some(binds);
  };
  const missing = implied.flatMap((one) =>
    one.kind === "trait" && one.args[0] === OBJECT
      ? membersOf(one.trait).filter((def) => lacks(def, one.args))
      : [],
  );
  if (missing.length === 0) return [...given].map(([def, ty]) => ({ def, ty }));
  const generic = missing.some((def) => ownParams(def).length > 0);
  const names = missing.map(({ name }) => `\`${name}\``).join(", ");
  if (generic)
    cx.error("E0038", span, "a trait with a generic associated type is not dyn compatible");
  else cx.error("E0191", span, `the value of the associated type ${names} must be specified`);
  return undefined;
}

function defaultBound(
  cx: Lowering,
  implied: readonly Predicate[],
  objectDefault: ObjectDefault,
  span: Span,
): Region {
  const declared = new Set<Region>();
  for (const region of selfBounds(implied)) {
    if (region.kind !== "bound" && !isLateBound(cx, region)) declared.add(region);
  }
  if (declared.has(STATIC)) return STATIC;
  const [first, second] = declared;
  if (second) cx.error("E0227", span, "ambiguous lifetime bound, explicit lifetime bound required");
  if (first) return second ? STATIC : first;
  if (objectDefault && objectDefault !== "ambiguous") return objectDefault;
  if (cx.scope.infer) return ERASED;
  if (objectDefault) {
    cx.error("E0228", span, "cannot deduce the lifetime bound for this trait object type");
  }
  return STATIC;
}
