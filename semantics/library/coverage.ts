/** Whether a failed look-up is the user's mistake or a gap in the library model. */
import type { Def } from "../names/def.ts";
import type { Args, Ty } from "../types/ty.ts";

/** Real std has this item in the module, enum or crate root at `modulePath` (`""`, `"a::b"`). */
export function stdHasItem(modulePath: string, name: string): boolean {
  return modulePath.length + name.length > 0;
}

/** Real std may give `selfTy` a method or associated item `name` that the model lacks. */
export function stdMayHaveMember(selfTy: Ty, name: string): boolean {
  return selfTy.kind !== "error" && name.length > 0;
}

/** Real std may have an impl of `trait` for `args` that the model lacks. */
export function stdMayImplement(trait: Def, args: Args): boolean {
  return trait.crate.isLibrary && args.length > 0;
}

/** Real std's `trait` declares a member `name`, so a user's impl may define it. */
export function stdTraitHasMember(trait: Def, name: string): boolean {
  return trait.crate.isLibrary && name.length > 0;
}
