/** Blocks and their statements. */
import type { Span } from "../span.ts";
import type * as ast from "../syntax/ast.ts";
import type { Expr, ExprOf, JumpTarget, Stmt } from "../thir/thir.ts";
import { forEachChild } from "../thir/visit.ts";
import { ERROR, NEVER, UNIT } from "../types/make.ts";
import type { Ty } from "../types/ty.ts";
import { checkScrutinee } from "./branches.ts";
import { CoerceMany } from "./coerce-many.ts";
import { coerce } from "./coerce.ts";
import type { Breakable, Checker } from "./context.ts";
import type { Expectation } from "./expectation.ts";
import { expectedType, expecting } from "./expectation.ts";
import type { Syntax } from "./expr.ts";
import { checkExact, checkExpr, checkUnread, isPlace } from "./expr.ts";
import { explicitRefMode } from "./patterns/bindings.ts";
import { checkPattern } from "./patterns/pattern.ts";
import { lowerWritten } from "./written.ts";

export function checkBlockExpr(cx: Checker, syntax: Syntax<"block">, expected: Expectation): Expr {
  if (syntax.mode === "const") return checkConstBlock(cx, syntax, expected);
  if (syntax.mode === "defer") return checkDeferred(cx, syntax);
  const block = checkBlock(cx, syntax.block, expected, syntax.label && syntax);
  block.span = syntax.span;
  if (syntax.mode === "unsafe") block.unsafe = true;
  return block;
}

function checkConstBlock(cx: Checker, syntax: Syntax<"block">, expected: Expectation): Expr {
  const { returns } = cx;
  cx.returns = undefined;
  const body = checkBlock(cx, syntax.block, expected);
  cx.returns = returns;
  return { kind: "constBlock", body, ty: body.ty, span: syntax.span };
}

function checkDeferred(cx: Checker, { block, span }: Syntax<"block">): Expr {
  const { diverges } = cx;
  cx.diverges = false;
  const tail = coerce(cx, checkBlock(cx, block, expecting(UNIT)), UNIT);
  cx.diverges = diverges;
  refuseJumpsOut(cx, tail, []);
  return { kind: "block", block: { stmts: [], tail, span }, deferred: true, ty: UNIT, span };
}

function refuseJumpsOut(cx: Checker, expr: Expr, inside: readonly JumpTarget[]): void {
  if (expr.kind === "block" && expr.deferred) return;
  const isLoopJump = expr.kind === "break" || expr.kind === "continue";
  if (expr.kind === "return" || (isLoopJump && !inside.includes(expr.target))) {
    return cx.error(null, "cannot jump out of a `defer` block", expr.span);
  }
  const target = (expr.kind === "loop" || expr.kind === "block") && expr.target;
  forEachChild(expr, (child) => refuseJumpsOut(cx, child, target ? [...inside, target] : inside));
}

export function checkBlock(
  cx: Checker,
  block: ast.Block,
  expected: Expectation,
  labelled?: Syntax<"block">,
): ExprOf<"block"> {
  const divergedBefore = cx.diverges;
  const values = new CoerceMany(cx, expectedType(cx, expected) ?? cx.infer.fresh());
  let breakable: Breakable | undefined;
  if (labelled) {
    breakable = { target: { label: labelled.label?.name }, values, mayBreak: false };
    cx.breakables.set(labelled, breakable);
  }

  const stmts: Stmt[] = [];
  for (const stmt of block.stmts) {
    if (stmt.kind === "let") stmts.push(checkLetStmt(cx, stmt));
    else if (stmt.kind === "expr") stmts.push(checkExprStmt(cx, stmt));
  }
  const tail = block.tail && values.add(checkExpr(cx, block.tail, expected));
  if (!tail && !cx.diverges) values.addUnit(missingTailSpan(cx, block));
  if (breakable?.mayBreak) cx.diverges = divergedBefore;

  const { span } = block;
  const target = breakable?.target;
  return { kind: "block", block: { stmts, tail, span }, target, ty: values.result, span };
}

/** A function without a tail expression is blamed at its return type. */
function missingTailSpan(cx: Checker, block: ast.Block): Span {
  const { node } = cx.def;
  const isBody = "head" in node && node.kind === "fn" && node.body === block;
  return (isBody && node.output?.span) || block.span;
}

function checkExprStmt(cx: Checker, stmt: Extract<ast.Stmt, { kind: "expr" }>): Stmt {
  const expr = stmt.semicolon ? checkExpr(cx, stmt.expr) : checkExact(cx, stmt.expr, UNIT);
  return { kind: "expr", expr, span: stmt.span };
}

function checkLetStmt(cx: Checker, stmt: Extract<ast.Stmt, { kind: "let" }>): Stmt {
  const written = stmt.type && lowerWritten(cx, stmt.type);
  const declared = written?.ty ?? cx.infer.fresh();
  const init = stmt.init && checkInitializer(cx, stmt.init, stmt.pattern, declared);
  const failed = init?.ty === ERROR && !written;
  const pattern = checkPattern(cx, stmt.pattern, failed ? ERROR : cx.infer.shallow(declared));
  cx.returns?.noteWritten(pattern, written?.userTy);
  if (!written) cx.inferSources.push({ kind: "let", ty: declared, span: stmt.pattern.span });

  let otherwise: Expr | undefined;
  if (stmt.else) {
    const divergedBefore = cx.diverges;
    cx.diverges = false;
    otherwise = checkBlock(cx, stmt.else, undefined);
    if (cx.infer.shallow(otherwise.ty) !== NEVER && !cx.infer.unify(otherwise.ty, NEVER)) {
      const message = "`else` clause of `let...else` does not diverge";
      cx.mismatch(NEVER, otherwise.ty, stmt.else.span, message);
    }
    cx.diverges = divergedBefore;
  }
  return {
    kind: "let",
    super: stmt.super,
    pattern,
    userTy: written?.userTy,
    userTySpan: stmt.type?.span,
    init,
    else: otherwise,
    span: stmt.span,
    attrs: stmt.attrs,
  };
}

/** A `ref` binding borrows the very place, so a coercion must not put a copy in between. */
export function checkInitializer(
  cx: Checker,
  syntax: ast.Expr,
  pattern: ast.Pattern,
  declared: Ty,
): Expr {
  if (explicitRefMode(pattern)) {
    const place = checkScrutinee(cx, syntax, [pattern]);
    cx.demandEqual(declared, place.ty, place.span);
    return place;
  }
  const check = pattern.kind === "wild" ? checkUnread : checkExpr;
  const value = check(cx, syntax, expecting(declared));
  if (pattern.kind === "wild" && isPlace(value) && cx.infer.shallow(value.ty) === NEVER) {
    cx.demandEqual(declared, NEVER, value.span);
    return value;
  }
  return coerce(cx, value, declared);
}
