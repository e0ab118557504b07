/** The typed expressions on which only modelled lints can warn. */
import { withoutAdjustments } from "../../mir/adjustments.ts";
import type { Body, Expr, ExprOf } from "../../thir/thir.ts";
import { forEachChild } from "../../thir/visit.ts";
import type { Ty } from "../../types/ty.ts";
import { Has } from "../../types/ty.ts";
import { isFromLibraryMacro } from "../catalog.ts";
import { LintContext, libraryCallee } from "../expressions.ts";
import type { Doubt } from "./doubt.ts";

/** The model does not know what std deprecates or lints. No function with one of these names is. */
const QUIET_FUNCTIONS = new Set([
  ..."new from into default with_capacity to_string to_owned as_str cmp partial_cmp".split(" "),
  ..."len is_empty push push_str pop insert remove get clear contains sort fmt hash".split(" "),
  ..."unwrap expect unwrap_or is_some is_none is_ok is_err iter iter_mut next".split(" "),
  ..."sum count collect filter enumerate rev chars write_str".split(" "),
]);

const isUnit = (ty: Ty): boolean =>
  ty.kind === "never" || (ty.kind === "tuple" && ty.items.length === 0);

function childrenOf(expr: Expr): Expr[] {
  const children: Expr[] = [];
  forEachChild(expr, (child) => children.push(child));
  return children;
}

/** The parts that run whenever the expression does, and those of which one runs after them. */
function controlFlow(expr: Expr): { always: Expr[]; branches: Expr[] } {
  switch (expr.kind) {
    case "if":
      return { always: [expr.condition], branches: expr.else ? [expr.then, expr.else] : [] };
    case "match": {
      const guards = expr.arms.flatMap(({ guard }) => guard ?? []);
      return { always: [expr.scrutinee, ...guards], branches: expr.arms.map(({ body }) => body) };
    }
    case "loop":
      return { always: [], branches: [] };
    default:
      return { always: childrenOf(expr), branches: [] };
  }
}

function mayDiverge(expr: Expr): boolean {
  const { always, branches } = controlFlow(expr);
  if (expr.ty.kind === "never" || always.some(mayDiverge)) return true;
  return branches.length > 0 && branches.every(mayDiverge);
}

function mayBeUnreachable(expr: Expr): boolean {
  if (expr.kind === "neverToAny" || expr.kind === "use" || expr.kind === "dropTemps") return false;
  const { always } = controlFlow(expr);
  const endsInLet = expr.kind === "block" && expr.block.stmts.at(-1)?.kind === "let";
  return (expr.kind === "block" && !endsInLet ? always.slice(0, -1) : always).some(mayDiverge);
}

function isQuietCall(call: ExprOf<"call">): boolean {
  const callee = libraryCallee(call);
  const [first] = call.args.map(withoutAdjustments);
  if (call.origin === "for" && callee?.name === "into_iter") {
    return !/Option|Result/.test(headName(first!.ty));
  }
  if (!callee || (call.origin !== "call" && call.origin !== "method")) return true;
  // A constant or a fresh box as the receiver has lints of its own.
  if (call.origin === "method" && (first!.kind === "const" || headName(first!.ty) === "Box")) {
    return false;
  }
  const isRealClone = callee.name === "clone" && call.ty.kind === "adt";
  return isRealClone || QUIET_FUNCTIONS.has(callee.name);
}

function headName(ty: Ty): string {
  if (ty.kind === "ref") return headName(ty.target);
  return ty.kind === "adt" ? ty.def.name : "";
}

/** Whether an ordering against a literal may be decided by the limits of its type. */
function mayBeUselessComparison({ op, left, right }: ExprOf<"binary">): boolean {
  if (!["<", "<=", ">", ">="].includes(op)) return false;
  return [left, right].some((side) => {
    const literal = side.kind === "unary" ? side.operand : side;
    if (literal.kind !== "literal" || literal.value.kind !== "int") return false;
    if (literal.ty.kind !== "int") return false;
    const { value } = literal.value;
    const isLarge = value >= 127n || value <= -127n;
    return isLarge || (value === 0n && !literal.ty.signed);
  });
}

function doubtExpr(expr: Expr, parent: Expr | undefined, doubt: Doubt): void {
  if (mayBeUnreachable(expr)) doubt("`unreachable_code`", expr.span);
  if (isFromLibraryMacro(expr.span)) return;
  if (expr.kind === "block") {
    for (const stmt of expr.block.stmts) {
      if (stmt.kind === "expr" && !isUnit(stmt.expr.ty)) doubt("`unused_must_use`", stmt.span);
    }
  }
  if (expr.kind === "call" && !isQuietCall(expr)) doubt("this call", expr.span);
  if (expr.kind === "binary" && mayBeUselessComparison(expr)) {
    doubt("`unused_comparisons`", expr.span);
  }
  if (expr.kind === "const" && expr.def.crate.isLibrary) doubt("this constant", expr.span);
  const isCallee = parent?.kind === "call" && parent.callee === expr;
  if (expr.kind === "function" && !isCallee) doubt("a function as a value", expr.span);
  if (expr.ty.kind === "fnPtr") doubt("a function pointer", expr.span);
}

/** A reference to a type without lifetimes is the one way to return a borrow that is never linted. */
function hidesLifetime(ty: Ty): boolean {
  return ((ty.kind === "ref" ? ty.target : ty).flags & (Has.ErasedRegion | Has.FreeRegion)) !== 0;
}

export function doubtBody(body: Body, doubt: Doubt): void {
  if (hidesLifetime(body.returnTy)) doubt("`mismatched_lifetime_syntaxes`", body.def.span);
  new LintContext(body, [{ expr: (_, expr, parent) => doubtExpr(expr, parent, doubt) }]);
}
