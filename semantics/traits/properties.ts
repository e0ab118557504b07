/** Cached questions about types without variables. Regions make no difference to them. */
import { dropImplOf } from "../items/queries.ts";
import { lang } from "../library/lang.ts";
import { LIMITS } from "../limits.ts";
import type { Def } from "../names/def.ts";
import { NO_SPAN } from "../span.ts";
import { eraseEscaping } from "../types/binder.ts";
import { ERROR } from "../types/make.ts";
import type { Args, Ty } from "../types/ty.ts";
import { Has } from "../types/ty.ts";
import { autoTraitParts, fieldTypes, isLibraryAdt, sizedParts } from "./builtin.ts";
import type { Env } from "./env.ts";
import { answersFor } from "./env.ts";
import { Fulfillment, KEEP_REGIONS } from "./fulfill.ts";
import { Inference } from "./infer.ts";
import { evaluate } from "./solve.ts";

/** `rest` are the trait's arguments after `Self`. */
export function implementsTrait(env: Env, ty: Ty, trait: Def, rest: Args = []): boolean {
  return evaluate(new Inference(env), { kind: "trait", trait, args: [ty, ...rest] }) === "yes";
}

export function isCopy(env: Env, ty: Ty): boolean {
  switch (ty.kind) {
    case "bool":
    case "char":
    case "int":
    case "float":
    case "never":
    case "ptr":
    case "fnDef":
    case "fnPtr":
      return true;
    case "ref":
      return !ty.mutable;
    default: {
      const key = eraseEscaping(ty);
      const cache = answersFor(env, key).copy;
      let known = cache.get(key);
      if (known === undefined) {
        cache.set(key, (known = implementsTrait(env, key, lang("marker::Copy"))));
      }
      return known;
    }
  }
}

export function isSized(env: Env, ty: Ty): boolean {
  return sizedParts(ty)?.length === 0 || implementsTrait(env, ty, lang("marker::Sized"));
}

function normalizeIn(inference: Inference, ty: Ty): Ty {
  const fulfillment = new Fulfillment(inference);
  const normal = fulfillment.normalize(ty, NO_SPAN);
  if (!(normal.flags & Has.Infer)) return normal;
  fulfillment.solvePending();
  const resolved = inference.resolve(normal);
  return resolved.flags & Has.Infer ? ERROR : resolved;
}

export function normalizeErased(env: Env, ty: Ty): Ty {
  const key = eraseEscaping(ty);
  if (!(key.flags & (env.reveal ? Has.Projection | Has.Opaque : Has.Projection))) return key;
  let normal = env.answers.normalized.get(key);
  if (!normal) env.answers.normalized.set(key, (normal = normalizeIn(new Inference(env), key)));
  return normal;
}

/** Normalises a type and keeps its regions, without checking what the impls ask of them. */
export function normalizeKeepingRegions(env: Env, ty: Ty): Ty {
  if (!(ty.flags & Has.Projection)) return ty;
  return normalizeIn(new Inference(env, { regions: KEEP_REGIONS }), ty);
}

/** The types stored inline in a value of this type; undefined if they are not known. */
function inlineParts(env: Env, ty: Ty): readonly Ty[] | undefined {
  switch (ty.kind) {
    case "ref":
    case "ptr":
      return [];
    case "adt":
      return fieldTypes(ty).map((field) => normalizeErased(env, field));
    case "array":
      return ty.length.kind === "const" && ty.length.value === 0n ? [] : [ty.item];
    case "opaque":
      return env.reveal ? [normalizeErased(env, ty)] : undefined;
    default:
      return autoTraitParts(ty);
  }
}

export function needsDrop(env: Env, ty: Ty, depth = 0): boolean {
  if (ty.size === 1 && ty.kind !== "adt" && ty.kind !== "param" && ty.kind !== "opaque")
    return false;
  if (ty.kind === "ref" || ty.kind === "ptr" || depth > LIMITS.traitDepth) return false;
  const key = eraseEscaping(ty);
  const cache = answersFor(env, key).needsDrop;
  let known = cache.get(key);
  if (known !== undefined) return known;
  if (key.kind === "adt" && dropImplOf(key.def)) known = true;
  else if (key.kind === "adt" && key.def.kind === "union") known = false;
  else if (isLibraryAdt(key, "ManuallyDrop")) known = false;
  else {
    const parts = inlineParts(env, key);
    known = parts ? parts.some((part) => needsDrop(env, part, depth + 1)) : !isCopy(env, key);
  }
  cache.set(key, known);
  return known;
}

/** Whether the type is known to hold no `UnsafeCell`, other than behind a pointer. */
export function isFreeze(env: Env, ty: Ty, depth = 0): boolean {
  if (ty.kind === "int" || ty.kind === "ref" || depth > LIMITS.traitDepth) return true;
  const key = eraseEscaping(ty);
  const cache = answersFor(env, key).freeze;
  let known = cache.get(key);
  if (known !== undefined) return known;
  const parts = key.kind === "array" ? [key.item] : inlineParts(env, key);
  known =
    !isLibraryAdt(key, "UnsafeCell") &&
    parts !== undefined &&
    parts.every((part) => isFreeze(env, part, depth + 1));
  cache.set(key, known);
  return known;
}
