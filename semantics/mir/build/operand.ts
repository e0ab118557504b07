/** Lowering an expression to a constant, or to a temporary that is moved from once. */
import type { Span } from "../../span.ts";
import type { Expr, Scalar } from "../../thir/thir.ts";
import { UNIT } from "../../types/make.ts";
import type { Ty } from "../../types/ty.ts";
import type { Constant, Operand } from "../mir.ts";
import { localPlace } from "../places.ts";
import { wrapInt } from "../shapes.ts";
import { lowerConstBlock } from "./body.ts";
import type { Builder } from "./builder.ts";
import { lowerInto } from "./into.ts";
import type { Scope } from "./scopes.ts";

export function intConstant(value: bigint, ty: Ty, span: Span): Operand {
  return { kind: "constant", value: { kind: "int", value }, ty, span };
}

/** Where `overflowing_literals` is allowed, a literal that is too large wraps. */
export function fitted(scalar: Scalar, ty: Ty): Scalar {
  if (scalar.kind !== "int" || ty.kind !== "int") return scalar;
  const value = wrapInt(ty, scalar.value);
  return value === scalar.value ? scalar : { kind: "int", value };
}

function constantOf(b: Builder, expr: Expr): Constant | undefined {
  switch (expr.kind) {
    case "literal":
      return fitted(expr.value, expr.ty);
    case "function":
      return { kind: "zeroSized", userTy: expr.userTy };
    case "const":
      return { kind: "item", def: expr.def, args: expr.args, userArgs: expr.userArgs };
    case "constParam":
      return { kind: "param", param: expr.param };
    case "constBlock":
      return lowerConstBlock(b, expr.body);
    case "tuple":
      return expr.ty === UNIT ? { kind: "zeroSized" } : undefined;
    default:
      return undefined;
  }
}

export function lowerConstant(b: Builder, expr: Expr): Operand | undefined {
  const value = constantOf(b, expr);
  return value && { kind: "constant", value, ty: expr.ty, span: expr.span };
}

/**
 * `holder` drops the operand if the code between it and its use jumps away or panics.
 * Nothing can borrow an operand, so it has no storage statements.
 */
export function lowerOperand(b: Builder, expr: Expr, holder?: Scope): Operand {
  const constant = lowerConstant(b, expr);
  if (constant) return constant;
  const place = localPlace(b.cfg.temp(expr.ty, expr.span));
  lowerInto(b, place, expr);
  if (holder) b.scheduleDrop(place.local, holder);
  return { kind: "move", place };
}

/** The caller must use all the operands before anything else can jump or panic. */
export function lowerOperands(b: Builder, exprs: readonly Expr[], span: Span): Operand[] {
  if (exprs.length <= 1) return exprs.map((expr) => lowerOperand(b, expr));
  const holder = b.scopes.push(span);
  const operands = exprs.map((expr) => lowerOperand(b, expr, holder));
  b.scopes.discard();
  return operands;
}
