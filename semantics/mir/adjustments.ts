/** Finds the expression that the user wrote under what type checking inserted. */
import type { Expr } from "../thir/thir.ts";

/** The receiver of an overloaded `*` or `[]`. */
export function overloadedBase(expr: Expr): Expr | undefined {
  const overloaded = expr.kind === "call" && (expr.origin === "deref" || expr.origin === "index");
  return overloaded ? expr.args[0] : undefined;
}

export function withoutAdjustments(expr: Expr): Expr {
  switch (expr.kind) {
    case "borrow":
    case "rawBorrow":
    case "cast":
      return expr.implicit ? withoutAdjustments(expr.operand) : expr;
    case "deref":
      return expr.implicit
        ? withoutAdjustments(overloadedBase(expr.operand) ?? expr.operand)
        : expr;
    default:
      return expr;
  }
}

/** The variable, pointer target or temporary that the place is a field or an element of. */
export function rootOf(place: Expr): Expr {
  return place.kind === "field" || place.kind === "index" ? rootOf(place.base) : place;
}
