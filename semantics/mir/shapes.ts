/** What building and checking bodies needs to know about the inside of a type. */
import { bug } from "../diagnostics.ts";
import { variantsOf } from "../items/queries.ts";
import type { Def } from "../names/def.ts";
import { isVisible } from "../names/privacy.ts";
import type { Expr } from "../thir/thir.ts";
import type { Env } from "../traits/env.ts";
import { normalizeErased } from "../traits/properties.ts";
import { erase, subst } from "../types/fold.ts";
import type { AdtVariant, Ty, TyOf } from "../types/ty.ts";
import { Has } from "../types/ty.ts";

export function isUnion(ty: Ty): boolean {
  return ty.kind === "adt" && ty.def.kind === "union";
}

/** The length of an array type, unless it depends on a parameter. */
export function arrayLength(ty: Ty): number | undefined {
  return ty.kind === "array" && ty.length.kind === "const" ? Number(ty.length.value) : undefined;
}

export function intRange(ty: TyOf<"int">): [min: bigint, max: bigint] {
  const bits = BigInt(ty.bits);
  return ty.signed ? [-(1n << (bits - 1n)), (1n << (bits - 1n)) - 1n] : [0n, (1n << bits) - 1n];
}

/** The value modulo the type's width. */
export function wrapInt(ty: TyOf<"int">, value: bigint): bigint {
  return ty.signed ? BigInt.asIntN(ty.bits, value) : BigInt.asUintN(ty.bits, value);
}

function instantiate(env: Env, declared: Ty, adt: TyOf<"adt">): Ty {
  const ty = erase(subst(declared, adt.args));
  return ty.flags & Has.Projection ? normalizeErased(env, ty) : ty;
}

/** The types of the fields of a tuple, a closure or one variant of an ADT. */
export function fieldTypes(env: Env, ty: Ty, variant = 0): readonly Ty[] {
  switch (ty.kind) {
    case "tuple":
      return ty.items;
    case "closure":
      return fieldTypes(env, ty.upvars);
    case "adt":
      return variantsOf(ty.def)[variant]!.fields.map((field) => instantiate(env, field.ty, ty));
    default:
      return bug(`a ${ty.kind} has no fields`);
  }
}

/** Only an ill-formed, infinitely large type nests deeper by value. */
const INHABITED_DEPTH = 32;

export function isVariantInhabited(
  env: Env,
  adt: TyOf<"adt">,
  variant: AdtVariant,
  from: Def,
  depth = 0,
): boolean {
  return variant.fields.every(
    (field) =>
      (adt.def.kind === "struct" && !isVisible(field.visibleIn, from)) ||
      isInhabited(env, instantiate(env, field.ty, adt), from, depth + 1),
  );
}

/** False if code in `from` can see that the type has no value. */
export function isInhabited(env: Env, ty: Ty, from: Def, depth = 0): boolean {
  switch (ty.kind) {
    case "never":
      return false;
    case "tuple":
      return ty.items.every((item) => isInhabited(env, item, from, depth));
    case "array":
      return !arrayLength(ty) || isInhabited(env, ty.item, from, depth);
    case "adt":
      return (
        ty.def.kind === "union" ||
        depth > INHABITED_DEPTH ||
        variantsOf(ty.def).some((variant) => isVariantInhabited(env, ty, variant, from, depth))
      );
    default:
      return true;
  }
}

/** `[value; 0]`, which holds nothing of the value. */
export function isEmptyRepeat(expr: Expr): boolean {
  return expr.kind === "repeat" && arrayLength(expr.ty) === 0;
}
