/** Blocks and their statements. */
import type { Block, Expr, ExprOf, Stmt } from "../../thir/thir.ts";
import { NEVER, UNIT } from "../../types/make.ts";
import type { Place } from "../mir.ts";
import { localPlace } from "../places.ts";
import { declareBindings, isPlainBinding } from "./bindings.ts";
import type { Builder } from "./builder.ts";
import { constraining, mayHoldLoans } from "./builder.ts";
import { extendBorrows, extendPlace, isExtendingPattern } from "./extension.ts";
import { lowerInto, lowerTerminating } from "./into.ts";
import { ascribe, bindIrrefutable, lowerRefutable, lowerScrutinee } from "./match.ts";
import { lowerOperand } from "./operand.ts";
import { ENDLESS, Scope } from "./scopes.ts";

type Let = Extract<Stmt, { kind: "let" }>;

export function lowerBlockExpr(b: Builder, destination: Place, expr: ExprOf<"block">): void {
  // At the end of a block, its turn comes at once.
  if (expr.deferred) return b.withTemps(expr.span, () => lowerBlock(b, destination, expr.block));
  if (!expr.target) return lowerBlock(b, destination, expr.block);
  const exit = b.newLabel();
  b.breakables.set(expr.target, { exit, destination });
  lowerBlock(b, destination, expr.block);
  b.cfg.enter(exit.block, expr.span);
}

function lowerBlock(b: Builder, destination: Place, block: Block): void {
  const { scopes } = b;
  const outerDepth = scopes.depth;
  let variables = scopes.push(block.span);
  for (const stmt of block.stmts) {
    if (stmt.kind === "expr" && stmt.expr.kind === "block" && stmt.expr.deferred) {
      variables.defer(() => lowerTerminating(b, b.sink(UNIT), stmt.expr));
    } else if (stmt.kind === "expr") {
      b.withTemps(stmt.span, (temps) => lowerForEffect(b, stmt.expr, temps));
    } else if (stmt.init && stmt.else) {
      variables = lowerLetElse(b, stmt, stmt.init, stmt.else, block);
    } else {
      lowerLet(b, stmt, stmt.super ? superScope(b, stmt) : variables);
    }
  }
  if (!block.tail) b.assignUnit(destination, block.span);
  // Since 2024, the temporaries of the tail are dropped before the block's variables.
  else if (b.isEdition2024(block.span)) lowerTerminating(b, destination, block.tail);
  else lowerInto(b, destination, block.tail);
  while (scopes.depth > outerDepth) scopes.pop();
}

function lowerForEffect(b: Builder, expr: Expr, temps: Scope): void {
  if (expr.ty === UNIT || expr.ty === NEVER) return lowerInto(b, b.sink(expr.ty), expr);
  if (expr.kind !== "const" && expr.kind !== "constBlock") {
    lowerOperand(b, expr, temps);
    return;
  }
  // Even a constant makes a value, which is then dropped.
  const local = b.cfg.temp(expr.ty, expr.span);
  lowerInto(b, localPlace(local), expr);
  b.scheduleDrop(local, temps);
}

/** That of the `let` which extends the block, or else that of the temporaries around the block. */
function superScope(b: Builder, stmt: Let): Scope {
  const lifetime = b.lifetimes.get(stmt) ?? b.tempScope;
  return typeof lifetime === "string" ? new Scope(ENDLESS, stmt.span) : lifetime;
}

/** A `super let` has no temporaries of its own: they are those of the code around its block. */
function inStatement(b: Builder, stmt: Let, lower: () => void): void {
  if (stmt.super) lower();
  else b.withTemps(stmt.span, lower);
}

function extendTemporaries(b: Builder, stmt: Let, init: Expr, variables: Scope): void {
  if (stmt.super && !b.lifetimes.has(stmt)) return;
  extendBorrows(b, init, variables);
  if (isExtendingPattern(stmt.pattern)) extendPlace(b, init, variables);
}

function lowerLet(b: Builder, stmt: Let, variables: Scope): void {
  const { pattern, init } = stmt;
  const userTy = constraining(stmt.userTy);
  if (!init) {
    for (const local of declareBindings(b, pattern, undefined, userTy)) {
      b.startStorage(local, variables, b.cfg.locals[local]!.span);
      b.scheduleDrop(local, variables);
    }
    return;
  }
  extendTemporaries(b, stmt, init, variables);
  inStatement(b, stmt, () => {
    const annotation = userTy && { userTy, span: stmt.userTySpan ?? pattern.span };
    if (!isPlainBinding(pattern)) {
      const scrutinee = lowerScrutinee(b, init, [pattern]);
      declareBindings(b, pattern, init.span, userTy);
      ascribe(b, scrutinee, annotation);
      return bindIrrefutable(b, pattern, scrutinee, variables);
    }
    const local = b.declareVariable(pattern, userTy);
    const place = localPlace(local);
    b.startStorage(local, variables, pattern.span);
    lowerInto(b, place, init);
    // Makes the variable live, so that `let r = { let x = 0; &x };` is an error even if unused.
    if (mayHoldLoans(pattern.ty)) {
      b.cfg.push({ kind: "fakeRead", place, cause: "let", span: pattern.span });
    }
    if (annotation) b.cfg.push({ kind: "ascribe", place, exact: true, ...annotation });
    b.scheduleDrop(local, variables);
  });
}

/** Opens a scope for the rest of the block, since `else` runs after the statement's temporaries. */
function lowerLetElse(b: Builder, stmt: Let, init: Expr, diverging: Expr, block: Block): Scope {
  const { cfg } = b;
  const otherwise = b.newLabel();
  const start = cfg.current;
  cfg.current = otherwise.block;
  lowerTerminating(b, b.sink(diverging.ty), diverging);
  cfg.current = start;

  const variables = b.scopes.push(block.span);
  const userTy = constraining(stmt.userTy);
  const annotation = userTy && { userTy, span: stmt.userTySpan ?? stmt.pattern.span };
  const scope = stmt.super ? superScope(b, stmt) : variables;
  extendTemporaries(b, stmt, init, scope);
  inStatement(b, stmt, () => lowerRefutable(b, stmt.pattern, init, scope, otherwise, annotation));
  return variables;
}
