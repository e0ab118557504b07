/** Implicit coercions: https://doc.rust-lang.org/reference/type-coercions.html */
import type { Span } from "../span.ts";
import type { Expr } from "../thir/thir.ts";
import { innerReference } from "../types/added-references.ts";
import { fnPtrTy, NEVER, ptrTy } from "../types/make.ts";
import type { Ty, TyOf } from "../types/ty.ts";
import { Has } from "../types/ty.ts";
import { applySteps, firstStep, nextStep } from "./autoderef.ts";
import { isPrimitive, isTyVar } from "./classify.ts";
import type { Checker } from "./context.ts";
import { isPlace } from "./expr.ts";
import { pointerSignature } from "./instantiate.ts";
import { autorefPlace } from "./mutable-place.ts";
import { derefOf, implicitCast, pointerIn, rawAutoref } from "./nodes.ts";
import { revealForCoercion } from "./opaques.ts";
import { planUnsizing } from "./unsize.ts";

/** Spells out a coercion whose types are already unified. */
export type Adjustment = (expr: Expr) => Expr;

export const IDENTITY: Adjustment = (expr) => expr;

/** Reports E0308 if there is no coercion. */
export function coerce(cx: Checker, expr: Expr, target: Ty, twoPhase = false): Expr {
  const coerced = tryCoerce(cx, expr, target, twoPhase);
  if (coerced) return coerced;
  cx.mismatch(target, expr.ty, innermostTail(expr).span);
  return cx.failed(expr.span, target);
}

export function tryCoerce(cx: Checker, expr: Expr, target: Ty, twoPhase = false): Expr | undefined {
  return planCoercion(cx, expr.ty, target, expr.span, twoPhase)?.(expr);
}

/** The expression that gives a block its value. */
export function innermostTail(expr: Expr): Expr {
  return expr.kind === "block" && expr.block.tail ? innermostTail(expr.block.tail) : expr;
}

export function neverToAny(cx: Checker, operand: Expr, ty: Ty): Expr {
  if (ty === NEVER) return operand;
  if (isTyVar(ty)) cx.divergingVars.push(ty);
  return { kind: "neverToAny", operand, ty, span: operand.span };
}

export function planCoercion(
  cx: Checker,
  from: Ty,
  to: Ty,
  span: Span,
  twoPhase = false,
): Adjustment | undefined {
  // Nothing that solving could tell changes what a number coerces to.
  if (isPrimitive(cx.infer.shallow(from))) {
    return unifying(cx, from, isTyVar(cx.infer.shallow(to)) ? cx.known(to) : to);
  }
  let source = cx.known(from);
  const target = cx.known(to);
  if (source.flags & Has.Opaque) source = revealForCoercion(cx, source, target);
  if ((source.flags | target.flags) & Has.Error) {
    cx.infer.unify(source, target);
    return (expr) => cx.failed(expr.span);
  }
  if (source === NEVER) return (expr) => neverToAny(cx, expr, target);
  if (source.kind === "infer" || target.kind === "infer") return unifying(cx, source, target);

  const unsizing = planUnsizing(cx, source, target);
  if (unsizing) return unsizing;
  if (target.kind === "ptr") return planToPointer(cx, source, target);
  if (target.kind === "ref" && source.kind === "ref") {
    return planReborrow(cx, source, target, span, twoPhase);
  }
  if (target.kind === "fnPtr") return planToFnPointer(cx, source, target, span);
  const inner = innerReference(source);
  if (inner) return planFromAddedReference(cx, source, inner, target, span);
  return unifying(cx, source, target);
}

/** A variant's shared reference becomes a `&`, and its exclusive one is reborrowed, not moved. */
function planFromAddedReference(
  cx: Checker,
  source: Ty,
  inner: TyOf<"ref">,
  target: Ty,
  span: Span,
): Adjustment | undefined {
  if (!inner.mutable) {
    if (target.kind !== "ref") return unifying(cx, source, target);
    const reborrow = planReborrow(cx, inner, target, span, false);
    return reborrow && ((expr) => reborrow(pointerIn(expr, source)));
  }
  if (!unifying(cx, source, target)) return undefined;
  return (expr) => {
    if (!isPlace(expr)) return expr;
    const value = autorefPlace(cx, derefOf(pointerIn(expr, source), inner.target), true);
    return { kind: "adt", variant: 0, fields: [{ index: 0, value }], ty: target, span: expr.span };
  };
}

function unifying(cx: Checker, source: Ty, target: Ty): Adjustment | undefined {
  return source === target || cx.infer.unify(source, target) ? IDENTITY : undefined;
}

/** `&mut T` to `&mut U` or `&U`, where `T` dereferences to `U` in any number of steps. */
function planReborrow(
  cx: Checker,
  source: TyOf<"ref">,
  target: TyOf<"ref">,
  span: Span,
  twoPhase: boolean,
): Adjustment | undefined {
  if (target.mutable && !source.mutable) return undefined;
  let step = nextStep(cx, firstStep(source), span);
  while (step && !cx.infer.unify(step.ty, target.target)) step = nextStep(cx, step, span);
  if (!step) return undefined;
  const found = step;
  return (expr) => {
    if (found.depth === 1 && !source.mutable && needsNoReborrow(expr)) return expr;
    return autorefPlace(cx, applySteps(cx, expr, found), target.mutable, twoPhase);
  };
}

/** A shared reference that is fresh, or was coerced to the same type inside. Errors point there. */
function needsNoReborrow(expr: Expr): boolean {
  if (expr.kind === "match") {
    return expr.arms
      .slice(1)
      .every(({ body }) => body.kind === "block" || body.kind === "neverToAny");
  }
  return ["borrow", "literal", "block", "if"].includes(expr.kind);
}

function planToPointer(cx: Checker, source: Ty, target: TyOf<"ptr">): Adjustment | undefined {
  if (source.kind !== "ref" && source.kind !== "ptr") return undefined;
  if (target.mutable && !source.mutable) return undefined;
  if (!cx.infer.unify(source.target, target.target)) return undefined;
  if (source.kind === "ref") {
    return (expr) => rawAutoref(derefOf(expr, source.target), target.mutable);
  }
  if (source.mutable === target.mutable) return IDENTITY;
  return (expr) => implicitCast("mutToConstPtr", expr, ptrTy(source.target, false));
}

function planToFnPointer(
  cx: Checker,
  source: Ty,
  target: TyOf<"fnPtr">,
  span: Span,
): Adjustment | undefined {
  const own = signatureAsPointer(cx, source, span);
  if (!own || (own.unsafe && !target.unsafe)) return undefined;
  if (!cx.infer.unify(fnPtrTy(own.inputs, own.output, target.unsafe), target)) return undefined;
  return (expr) => {
    if (source.kind === "closure") return implicitCast("closureToFnPtr", expr, target);
    // The pointer has the target's binder; the borrow checker asks whether the source fits it.
    if (source.kind === "fnDef") {
      const safe = fnPtrTy(target.inputs, target.output, own.unsafe);
      expr = implicitCast("reifyFn", expr, safe);
    }
    return own.unsafe === target.unsafe ? expr : implicitCast("unsafeFnPtr", expr, target);
  };
}

/** The function pointer that a function or a closure without captures can become. */
export function signatureAsPointer(cx: Checker, ty: Ty, span: Span): TyOf<"fnPtr"> | undefined {
  if (ty.kind === "fnPtr") return ty;
  if (ty.kind === "fnDef") return pointerSignature(cx, ty, span);
  if (ty.kind !== "closure" || ty.sig.kind !== "fnPtr") return undefined;
  return cx.mentions.has(ty.def) ? undefined : ty.sig;
}
