/** Constructors of the THIR nodes that adjustments and desugarings add. */
import { genericsOf } from "../items/queries.ts";
import type { Def } from "../names/def.ts";
import type { Span } from "../span.ts";
import type { CallOrigin, CastKind, Expr, ExprOf, Pattern, Variable } from "../thir/thir.ts";
import { innerReference } from "../types/added-references.ts";
import { ERASED, fnDefTy, ptrTy, refTy } from "../types/make.ts";
import type { Args, Ty } from "../types/ty.ts";

/** An error about an adjusted block belongs at the expression that gives its value. */
function narrowToTail(expr: Expr): void {
  if (expr.kind !== "block" || !expr.block.tail) return;
  expr.span = writtenSpan(expr.block.tail);
}

function writtenSpan(expr: Expr): Span {
  if ("implicit" in expr && expr.implicit) return writtenSpan(expr.operand);
  return expr.kind === "block" ? expr.block.span : expr.span;
}

/** What a built-in `*` applies to: `expr`, or the standard reference inside a variant's. */
export function pointerIn(expr: Expr, ty: Ty): Expr {
  const inner = innerReference(ty);
  return inner ? { kind: "field", base: expr, index: 0, ty: inner, span: expr.span } : expr;
}

export function derefOf(operand: Expr, ty: Ty, implicit = true): ExprOf<"deref"> {
  if (implicit) narrowToTail(operand);
  return { kind: "deref", implicit, operand, ty, span: operand.span };
}

export function autoref(operand: Expr, mutable: boolean, twoPhase = false): Expr {
  const ty = refTy(ERASED, operand.ty, mutable);
  return {
    kind: "borrow",
    mutable,
    twoPhase: twoPhase && mutable,
    implicit: true,
    operand,
    ty,
    span: operand.span,
  };
}

export function rawAutoref(operand: Expr, mutable: boolean): Expr {
  const ty = ptrTy(operand.ty, mutable);
  return { kind: "rawBorrow", mutable, implicit: true, operand, ty, span: operand.span };
}

export function implicitCast(cast: CastKind, operand: Expr, ty: Ty): Expr {
  if (cast === "unsize") narrowToTail(operand);
  return { kind: "cast", cast, implicit: true, operand, ty, span: operand.span };
}

export function variableExpr(variable: Variable, span: Span): Expr {
  return { kind: "variable", variable, ty: variable.ty, span };
}

export function bindingPattern(variable: Variable): Pattern {
  return { kind: "binding", variable, mode: "value", ty: variable.ty, span: variable.binding.span };
}

/** Completes the arguments of a trait or impl for a method whose own parameters are lifetimes. */
function withLifetimes(method: Def, parentArgs: Args): Args {
  return genericsOf(method).params.map((param) => parentArgs[param.index] ?? ERASED);
}

export function functionExpr(method: Def, parentArgs: Args, span: Span): Expr {
  return { kind: "function", ty: fnDefTy(method, withLifetimes(method, parentArgs)), span };
}

export function callOf(callee: Expr, args: Expr[], ty: Ty, origin: CallOrigin): ExprOf<"call"> {
  return { kind: "call", callee, args, origin, ty, span: callee.span };
}
