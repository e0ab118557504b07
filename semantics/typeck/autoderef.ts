/** The chain of types that repeated `*` reaches. */
import { traitImpls } from "../items/impls.ts";
import { assocItem, implTraitRef, typeOf } from "../items/queries.ts";
import { lang } from "../library/lang.ts";
import type { Def } from "../names/def.ts";
import { defQuery } from "../names/query.ts";
import type { Span } from "../span.ts";
import type { Expr, ExprOf } from "../thir/thir.ts";
import { Fulfillment } from "../traits/fulfill.ts";
import { erase, subst } from "../types/fold.ts";
import { ERASED, projectionTy, refTy } from "../types/make.ts";
import type { Ty } from "../types/ty.ts";
import { Has } from "../types/ty.ts";
import { pointeeOf } from "./classify.ts";
import type { Checker } from "./context.ts";
import { autoref, callOf, derefOf, functionExpr, pointerIn } from "./nodes.ts";

const recursionLimit = defQuery((root) =>
  Math.min(Number(root.attrs.find(({ name }) => name === "recursion_limit")?.value ?? 128), 1024),
);

export interface Step {
  readonly ty: Ty;
  readonly previous: Step | undefined;
  /** Reached from the previous step through `Deref`. */
  readonly overloaded: boolean;
  readonly depth: number;
}

export function firstStep(ty: Ty): Step {
  return { ty, previous: undefined, overloaded: false, depth: 0 };
}

export function nextStep(cx: Checker, step: Step, span: Span): Step | undefined {
  if (step.depth > recursionLimit(cx.crate.root)) {
    const message = `reached the recursion limit while auto-dereferencing \`${cx.show(step.ty)}\``;
    cx.error("E0055", message, span);
    return undefined;
  }
  const pointee = pointeeOf(step.ty);
  const target = pointee ?? overloadedTarget(cx, step.ty, span);
  if (!target) return undefined;
  const ty = cx.infer.resolve(target);
  return { ty, previous: step, overloaded: !pointee, depth: step.depth + 1 };
}

/** The `Deref::Target` of a library type in terms of its parameters, where that needs no solving. */
const libraryTarget = defQuery((adt: Def): Ty | "none" | "solve" => {
  const self = typeOf(adt);
  const impls = traitImpls(adt.crate, lang("ops::Deref"), self);
  const [impl] = impls;
  if (!impl) return "none";
  const target = assocItem(impl, "Target", "type");
  if (impls.length > 1 || !target || implTraitRef(impl)?.args[0] !== self) return "solve";
  const ty = typeOf(target);
  return ty.flags & Has.Projection ? "solve" : erase(ty);
});

export function overloadedTarget(cx: Checker, ty: Ty, span: Span): Ty | undefined {
  if (ty.kind === "adt" && ty.def.crate.isLibrary) {
    const target = libraryTarget(ty.def);
    if (target === "none") return undefined;
    if (target !== "solve") return subst(target, ty.args);
  } else if (!["adt", "param", "projection", "opaque", "dyn"].includes(ty.kind)) {
    return undefined;
  }
  if (!cx.mayImplement(lang("ops::Deref"), [ty])) return undefined;
  // The caller may be probing, so nothing is left among the body's obligations.
  const scratch = new Fulfillment(cx.infer);
  const target = scratch.normalize(projectionTy(lang("ops::Deref::Target"), [ty]), span);
  return scratch.solvePending().length === 0 ? erase(cx.infer.resolve(target)) : undefined;
}

/** `*Deref::deref(&operand)`. `makePlaceMutable` turns it into `deref_mut` where that is needed. */
export function overloadedDeref(
  cx: Checker,
  operand: Expr,
  target: Ty,
  span: Span,
): ExprOf<"deref"> {
  const self = cx.infer.resolve(operand.ty);
  if (self.flags & Has.Infer && !(self.kind === "adt" && self.def.crate.isLibrary)) {
    const def = lang("ops::Deref::Target");
    cx.register({ kind: "projection", def, args: [self], ty: target }, span);
  }
  const callee = functionExpr(lang("ops::Deref::deref"), [self], span);
  const result = refTy(ERASED, target, false);
  return derefOf(callOf(callee, [autoref(operand, false)], result, "deref"), target);
}

/** Dereferences `expr`, whose type is the first step's, as far as `step`. */
export function applySteps(cx: Checker, expr: Expr, step: Step): Expr {
  if (!step.previous) return expr;
  const operand = applySteps(cx, expr, step.previous);
  return step.overloaded
    ? overloadedDeref(cx, operand, step.ty, expr.span)
    : derefOf(pointerIn(operand, step.previous.ty), step.ty);
}
