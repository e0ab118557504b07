/** The references that variants add, such as `&write T`, are the structs of `std/variants.rs`. */
import { tyAt } from "./fold.ts";
import { ERASED, refTy } from "./make.ts";
import type { Ty, TyOf } from "./ty.ts";

/** The word after the `&`: the struct's name in snake case. Undefined for any other type. */
export function referenceKeyword(ty: Ty): string | undefined {
  if (ty.kind !== "adt" || !ty.def.crate.isLibrary || ty.def.parent?.name !== "variants") {
    return undefined;
  }
  return ty.def.name.replace(/\B[A-Z]/g, "_$&").toLowerCase();
}

/**
 * The standard reference inside one that is marked `#[like_shared]` or `#[like_mut]`. Its `*` is
 * built in, so a reborrow may outlive it, and the fields of its target are borrowed apart.
 */
export function innerReference(ty: Ty): TyOf<"ref"> | undefined {
  if (ty.kind !== "adt" || referenceKeyword(ty) === undefined) return undefined;
  const mark = ty.def.attrs.find(({ name }) => name === "like_shared" || name === "like_mut");
  return mark && refTy(ERASED, tyAt(ty.args, 1), mark.name === "like_mut");
}
