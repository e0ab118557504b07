/** Assignment, to a place or destructured. */
import type { Span } from "../span.ts";
import type * as ast from "../syntax/ast.ts";
import type { Expr, Stmt, Variable } from "../thir/thir.ts";
import { BOOL, ERROR, UNIT } from "../types/make.ts";
import type { Ty } from "../types/ty.ts";
import { coerce } from "./coerce.ts";
import type { Checker } from "./context.ts";
import { temporary } from "./desugar.ts";
import type { Expectation } from "./expectation.ts";
import { expectedType } from "./expectation.ts";
import type { Syntax } from "./expr.ts";
import { checkCoerced, checkExpr, checkUnread, isPlace } from "./expr.ts";
import { makePlaceMutable } from "./mutable-place.ts";
import { bindingPattern, variableExpr } from "./nodes.ts";
import { checkAssignee } from "./patterns/pattern.ts";

export function checkAssignable(cx: Checker, target: Expr, code: string, opSpan: Span): void {
  if (isPlace(target) || target.ty === ERROR) return;
  const labels = [{ span: target.span, text: "cannot assign to this expression" }];
  cx.error(code, "invalid left-hand side of assignment", opSpan, labels);
}

export function checkAssign(cx: Checker, syntax: Syntax<"assign">, expected: Expectation): Expr {
  if (expectedType(cx, expected) === BOOL) {
    // Most likely `=` for `==`, so whether the left side is a place is beside the point.
    checkExpr(cx, syntax.target);
    checkExpr(cx, syntax.value);
    cx.mismatch(BOOL, UNIT, syntax.span);
    return cx.failed(syntax.span);
  }
  if (destructures(cx, syntax.target)) return checkDestructuring(cx, syntax);
  return assignment(cx, syntax, syntax.target, (ty) => checkCoerced(cx, syntax.value, ty));
}

function assignment(
  cx: Checker,
  syntax: Syntax<"assign">,
  written: ast.Expr,
  checkValue: (ty: Ty) => Expr,
): Expr {
  const target = checkUnread(cx, written);
  makePlaceMutable(cx, target);
  const value = checkValue(isPlace(target) ? target.ty : cx.infer.fresh());
  checkAssignable(cx, target, "E0070", syntax.opSpan);
  cx.requireSized(target.ty, target.span);
  return { kind: "assign", target, value, ty: UNIT, span: syntax.span };
}

function namesConstructor(cx: Checker, expr: ast.Expr): boolean {
  if (expr.kind !== "path") return false;
  const { base, unresolved } = cx.resolutions.path(expr.path);
  if (base.kind === "self") return true;
  if (base.kind !== "def") return false;
  if (unresolved > 0) return base.def.kind === "typeAlias" || base.def.kind === "enum";
  return base.def.kind === "struct" || base.def.kind === "variant";
}

function destructures(cx: Checker, target: ast.Expr): boolean {
  switch (target.kind) {
    case "tuple":
    case "array":
    case "struct":
    case "underscore":
      return true;
    case "range":
      return !target.start && !target.end;
    case "call":
      return namesConstructor(cx, target.callee);
    default:
      return namesConstructor(cx, target);
  }
}

/** `(a, b) = value` is `{ let (lhs1, lhs2) = value; a = lhs1; b = lhs2; }`. */
function checkDestructuring(cx: Checker, syntax: Syntax<"assign">): Expr {
  const { span } = syntax;
  const places = new Map<ast.Pattern, ast.Expr>();
  const written = asPattern(cx, syntax.target, places);
  const ty = cx.infer.fresh();
  const init = checkCoerced(cx, syntax.value, ty);

  const assigned: [ast.Expr, Variable][] = [];
  const pattern = checkAssignee(cx, written, ty, (leaf, leafTy) => {
    const place = places.get(leaf);
    if (!place) return undefined;
    const variable = temporary(cx, "lhs", leafTy, place.span);
    assigned.push([place, variable]);
    return bindingPattern(variable);
  });
  const stmts: Stmt[] = [{ kind: "let", pattern, init, span }];
  for (const [place, variable] of assigned) {
    const value = variableExpr(variable, place.span);
    const one = { ...syntax, span: place.span };
    const expr = assignment(cx, one, place, (target) => coerce(cx, value, target));
    stmts.push({ kind: "expr", expr, span: place.span });
  }
  return { kind: "block", block: { stmts, span }, ty: UNIT, span };
}

/** Each place becomes a `_`, which `places` maps back to it. */
function asPattern(cx: Checker, expr: ast.Expr, places: Map<ast.Pattern, ast.Expr>): ast.Pattern {
  const { span } = expr;
  const convert = (item: ast.Expr): ast.Pattern =>
    item.kind === "range" && !item.start && !item.end
      ? { kind: "rest", span: item.span }
      : asPattern(cx, item, places);
  if (!destructures(cx, expr)) {
    const leaf: ast.Pattern = { kind: "wild", span };
    places.set(leaf, expr);
    return leaf;
  }
  if (expr.kind === "tuple") return { kind: "tuple", items: expr.items.map(convert), span };
  if (expr.kind === "range") return { kind: "tuple", items: [convert(expr)], span };
  if (expr.kind === "array") return { kind: "slice", items: expr.items.map(convert), span };
  if (expr.kind === "path") return { kind: "path", path: expr.path, span };
  if (expr.kind === "call" && expr.callee.kind === "path") {
    return { kind: "tupleStruct", path: expr.callee.path, items: expr.args.map(convert), span };
  }
  if (expr.kind !== "struct") return { kind: "wild", span };
  if (expr.base && expr.base !== "rest") {
    const message = "functional record updates are not allowed in destructuring assignments";
    cx.error("E0797", message, expr.base.span);
  }
  const fields = expr.fields.map((field) => ({ ...field, pattern: convert(field.value) }));
  return { kind: "struct", path: expr.path, fields, rest: expr.base !== undefined, span };
}
