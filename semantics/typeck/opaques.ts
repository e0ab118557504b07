/** Inside the function that returns it, an `impl Trait` is a variable that must meet its bounds. */
import { boundsOf, identityArgs } from "../items/queries.ts";
import type { Def } from "../names/def.ts";
import type { Folder } from "../types/fold.ts";
import { ERASURE, foldPredicate, foldTy, substPredicate } from "../types/fold.ts";
import type { Ty, TyOf } from "../types/ty.ts";
import { Has, isRegion } from "../types/ty.ts";
import { isTyVar } from "./classify.ts";
import type { Checker } from "./context.ts";
import { requireWellFormed } from "./written.ts";

export function definingFunction(opaque: Def): Def {
  return opaque.kind === "opaque" && opaque.parent ? definingFunction(opaque.parent) : opaque;
}

function isOwn(cx: Checker, opaque: TyOf<"opaque">): boolean {
  if (definingFunction(opaque.def) !== cx.def) return false;
  const identity = identityArgs(cx.def);
  // A recursive call may not have inferred its type arguments yet.
  return cx.infer.attempt(() =>
    opaque.args.every((arg, index) => isRegion(arg) || cx.infer.unify(arg, identity[index] as Ty)),
  );
}

export function revealOwnOpaques(cx: Checker, ty: Ty): Ty {
  if (!(ty.flags & Has.Opaque)) return ty;
  const revealer: Folder = {
    mask: Has.Opaque,
    ty(inner) {
      if (inner.kind !== "opaque" || !isOwn(cx, inner)) return undefined;
      const known = cx.hiddenTypes.get(inner.def);
      if (known) return known;
      const hidden = cx.infer.fresh();
      cx.hiddenTypes.set(inner.def, hidden);
      for (const bound of boundsOf(inner.def)) {
        const erased = foldPredicate(substPredicate(bound, inner.args), ERASURE);
        const revealed = foldPredicate(erased, revealer);
        cx.register(revealed, inner.def.span);
        if (revealed.kind === "projection") requireWellFormed(cx, revealed.ty, inner.def.span);
      }
      return hidden;
    },
  };
  return foldTy(ty, revealer);
}

/** A recursive call gives the opaque type, which is seen through once it meets another type. */
export function revealForCoercion(cx: Checker, source: Ty, target: Ty): Ty {
  if (cx.hiddenTypes.size === 0 || target.flags & Has.Opaque) return source;
  const isHidden = [...cx.hiddenTypes.values()].some((ty) => cx.infer.shallow(ty) === target);
  if (isTyVar(target) && !isHidden) return source;
  const revealed = cx.infer.resolve(revealOwnOpaques(cx, source));
  // A function that only returns its own result never returns.
  if (revealed === target && isTyVar(target)) cx.divergingVars.push(target);
  return revealed;
}
