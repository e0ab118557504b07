/** Overloaded `*` and `[]` are checked as shared, and upgraded once the place turns out to be written. */
import { isLang, lang } from "../library/lang.ts";
import type { Expr, ExprOf } from "../thir/thir.ts";
import { ERASED, INTS, refTy } from "../types/make.ts";
import type { Args } from "../types/ty.ts";
import type { Checker } from "./context.ts";
import { autoref, functionExpr } from "./nodes.ts";

export function makePlaceMutable(cx: Checker, place: Expr): void {
  switch (place.kind) {
    case "field":
    case "index":
      return makePlaceMutable(cx, place.base);
    case "deref": {
      const { operand } = place;
      if (place.implicit) refuseUnionField(cx, operand);
      if (operand.kind === "call" && (operand.origin === "deref" || operand.origin === "index")) {
        return upgradeCall(cx, operand);
      }
      return makePlaceMutable(cx, operand);
    }
    default:
      return;
  }
}

/** `&mut place` as an adjustment. */
export function autorefPlace(cx: Checker, place: Expr, mutable: boolean, twoPhase = false): Expr {
  if (mutable) makePlaceMutable(cx, place);
  return autoref(place, mutable, twoPhase);
}

function upgradeCall(cx: Checker, call: ExprOf<"call">): void {
  const { callee, ty } = call;
  const receiver = call.args[0];
  if (callee.ty.kind !== "fnDef" || ty.kind !== "ref" || receiver?.kind !== "borrow") return;
  if (ty.mutable) return;
  makePlaceMutable(cx, receiver.operand);
  const isIndex = call.origin === "index";
  const trait = lang(isIndex ? "ops::IndexMut" : "ops::DerefMut");
  const args = callee.ty.args.slice(0, isIndex ? 2 : 1);
  if (!isVecElement(args)) {
    // Without the mutable trait the place stays shared, and the borrow checker reports the write.
    if (!cx.mayImplement(trait, args)) return;
    cx.requireTrait(trait, args, call.span);
  }
  const method = lang(isIndex ? "ops::IndexMut::index_mut" : "ops::DerefMut::deref_mut");
  call.callee = functionExpr(method, args, callee.span);
  call.args[0] = autoref(receiver.operand, true);
  call.ty = refTy(ERASED, ty.target, true);
}

function isVecElement([self, index]: Args): boolean {
  return index === INTS.usize && self?.kind === "adt" && isLang(self.def, "vec::Vec");
}

/** A write through it would silently drop the old value, which may be uninitialised. */
function refuseUnionField(cx: Checker, pointer: Expr): void {
  const receiver = pointer.kind === "call" && pointer.origin === "deref" && pointer.args[0];
  if (!receiver || receiver.kind !== "borrow" || receiver.mutable) return;
  const ty = cx.infer.shallow(receiver.operand.ty);
  if (ty.kind !== "adt" || !isLang(ty.def, "mem::ManuallyDrop")) return;
  for (let place = receiver.operand; place.kind === "field"; place = place.base) {
    const owner = cx.infer.shallow(place.base.ty);
    if (owner.kind !== "adt" || owner.def.kind !== "union") continue;
    const message = "not automatically applying `DerefMut` on `ManuallyDrop` union field";
    return cx.error(null, message, pointer.span);
  }
}
