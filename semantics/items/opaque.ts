/** Returned `impl Trait`, and the lifetimes that it captures. */
import { required } from "../diagnostics.ts";
import type { Def, LifetimeResolution } from "../names/def.ts";
import { defQuery } from "../names/query.ts";
import { signatureResolutions } from "../names/resolve.ts";
import type * as ast from "../syntax/ast.ts";
import { walk } from "../types/fold.ts";
import { opaqueTy, projectionTy, STATIC } from "../types/make.ts";
import type { Arg, Ty, TyOf } from "../types/ty.ts";
import { Has, isRegion } from "../types/ty.ts";
import { identityArgs, lifetimeParam } from "./generics.ts";
import { returnedTypeInTrait } from "./trait-opaque.ts";
import { implementedTrait } from "./impls.ts";
import { typeOf } from "./type-of.ts";

export function captureList(opaque: Def): Extract<ast.Bound, { kind: "use" }> | undefined {
  const { bounds } = opaque.node as Extract<ast.Type, { kind: "impl" }>;
  return bounds.find((bound) => bound.kind === "use");
}

function regionsOf(lifetimes: Iterable<LifetimeResolution>): Arg[] {
  return [...lifetimes].flatMap((lifetime) =>
    lifetime.kind === "param" ? [lifetimeParam(lifetime.owner, lifetime.position)] : [],
  );
}

/** The lifetimes that the bounds name, themselves or through `Self`. */
export function mentionedLifetimes(opaque: Def): Arg[] {
  const found = signatureResolutions(opaque).mentions.find((one) => one.opaque === opaque);
  const { lifetimes, self } = required(found, "mentions of an opaque type").mentions;
  const regions = regionsOf(lifetimes);
  const container = opaque.parent?.parent;
  if (self && container?.kind === "impl") {
    walk(typeOf(container), Has.FreeRegion, (term) => regions.push(term));
  }
  return regions;
}

/** Before edition 2024, and outside of traits, only the lifetimes that are named are captured. */
export function capturedLifetimes(opaque: Def): readonly Arg[] {
  const list = captureList(opaque);
  if (list) {
    const names = signatureResolutions(opaque);
    return regionsOf(list.captures.map((ident) => names.lifetime(ident)));
  }
  const container = opaque.parent?.parent;
  const inTrait =
    container?.kind === "trait" || (container?.kind === "impl" && implementedTrait(container));
  return inTrait || opaque.crate.edition >= 2024
    ? identityArgs(opaque)
    : mentionedLifetimes(opaque);
}

export const opaqueIdentity = defQuery((opaque): TyOf<"opaque"> => {
  const captured = capturedLifetimes(opaque);
  const args = identityArgs(opaque).map((arg) =>
    isRegion(arg) && !captured.includes(arg) ? STATIC : arg,
  );
  return opaqueTy(opaque, args);
});

/** What the `impl Trait` means in its function's signature. */
export function returnedTy(opaque: Def): Ty {
  if (opaque.parent?.parent?.kind !== "trait") return opaqueIdentity(opaque);
  return projectionTy(returnedTypeInTrait(opaque), opaqueIdentity(opaque).args);
}
