/** Walks over the direct children of THIR nodes. */
import type { Expr, Pattern } from "./thir.ts";

/**
 * Visits the subexpressions in the order written, and gives `visitPattern` the patterns among them.
 * A closure's body is a body of its own, so it is not entered.
 */
export function forEachChild(
  expr: Expr,
  visit: (child: Expr) => void,
  visitPattern?: (pattern: Pattern) => void,
): void {
  switch (expr.kind) {
    case "literal":
    case "variable":
    case "static":
    case "const":
    case "constParam":
    case "function":
    case "closure":
    case "continue":
      return;
    case "deref":
    case "borrow":
    case "rawBorrow":
    case "unary":
    case "cast":
    case "neverToAny":
    case "use":
    case "dropTemps":
      return visit(expr.operand);
    case "constBlock":
    case "loop":
      return visit(expr.body);
    case "field":
      return visit(expr.base);
    case "index":
      visit(expr.base);
      return visit(expr.index);
    case "binary":
    case "logical":
      visit(expr.left);
      return visit(expr.right);
    case "assign":
    case "assignOp":
      visit(expr.target);
      return visit(expr.value);
    case "call":
      visit(expr.callee);
      for (const arg of expr.args) visit(arg);
      return;
    case "tuple":
    case "array":
      for (const item of expr.items) visit(item);
      return;
    case "repeat":
      return visit(expr.item);
    case "adt":
      for (const field of expr.fields) visit(field.value);
      if (expr.base) visit(expr.base);
      return;
    case "block":
      for (const stmt of expr.block.stmts) {
        if (stmt.kind === "expr") {
          visit(stmt.expr);
          continue;
        }
        if (stmt.init) visit(stmt.init);
        visitPattern?.(stmt.pattern);
        if (stmt.else) visit(stmt.else);
      }
      if (expr.block.tail) visit(expr.block.tail);
      return;
    case "if":
      visit(expr.condition);
      visit(expr.then);
      if (expr.else) visit(expr.else);
      return;
    case "let":
      visit(expr.value);
      return visitPattern?.(expr.pattern);
    case "match":
      visit(expr.scrutinee);
      for (const arm of expr.arms) {
        visitPattern?.(arm.pattern);
        if (arm.guard) visit(arm.guard);
        visit(arm.body);
      }
      return;
    case "break":
    case "return":
      if (expr.value) visit(expr.value);
      return;
  }
}
