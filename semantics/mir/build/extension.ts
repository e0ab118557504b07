/**
 * Temporary lifetime extension: in `let x = &temp();` the temporary lives as long as `x`.
 * The rules are syntactic, so they look through whatever type checking inserted.
 */
import type { Expr, Pattern } from "../../thir/thir.ts";
import { overloadedBase, withoutAdjustments } from "../adjustments.ts";
import type { Builder, TempLifetime } from "./builder.ts";

function placeBase(expr: Expr): Expr | undefined {
  switch (expr.kind) {
    case "borrow":
    case "rawBorrow":
    case "deref":
      return expr.operand;
    case "cast":
      return expr.implicit ? expr.operand : undefined;
    case "field":
    case "index":
      return expr.base;
    default:
      return overloadedBase(expr);
  }
}

/** Extends the temporary that the place expression is a part of. */
export function extendPlace(b: Builder, place: Expr, lifetime: TempLifetime): void {
  for (let expr: Expr | undefined = place; expr; expr = placeBase(expr)) {
    b.lifetimes.set(expr, lifetime);
  }
}

/** Extends the operands of the borrows, and the `super let`s, in an extending expression. */
export function extendBorrows(b: Builder, adjusted: Expr, lifetime: TempLifetime): void {
  const expr = withoutAdjustments(adjusted);
  switch (expr.kind) {
    case "borrow":
    case "rawBorrow":
      extendBorrows(b, expr.operand, lifetime);
      extendPlace(b, expr.operand, lifetime);
      break;
    case "cast":
    case "use":
      extendBorrows(b, expr.operand, lifetime);
      break;
    case "tuple":
    case "array":
      for (const item of expr.items) extendBorrows(b, item, lifetime);
      break;
    case "adt":
      for (const field of expr.fields) extendBorrows(b, field.value, lifetime);
      break;
    case "block":
      if (expr.block.tail) extendBorrows(b, expr.block.tail, lifetime);
      for (const stmt of expr.block.stmts) {
        if (stmt.kind === "let" && stmt.super) b.lifetimes.set(stmt, lifetime);
      }
      break;
    case "if":
      extendBorrows(b, expr.then, lifetime);
      if (expr.else) extendBorrows(b, expr.else, lifetime);
      break;
    case "match":
      for (const arm of expr.arms) extendBorrows(b, arm.body, lifetime);
      break;
  }
}

/** Whether the pattern borrows from the matched value itself, not from behind a reference. */
export function isExtendingPattern(pattern: Pattern): boolean {
  switch (pattern.kind) {
    case "binding":
      return pattern.mode !== "value";
    case "fields":
      return pattern.fields.some((field) => isExtendingPattern(field.pattern));
    case "slice":
      return (
        pattern.prefix.some(isExtendingPattern) ||
        pattern.suffix.some(isExtendingPattern) ||
        (pattern.rest !== undefined && isExtendingPattern(pattern.rest))
      );
    case "or":
      return pattern.alternatives.some(isExtendingPattern);
    default:
      return false;
  }
}
