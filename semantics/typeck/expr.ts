/** Checks an expression and lowers it to THIR, one function a kind of expression. */
import { bug } from "../diagnostics.ts";
import type * as ast from "../syntax/ast.ts";
import type { Expr } from "../thir/thir.ts";
import { NEVER } from "../types/make.ts";
import type { Ty } from "../types/ty.ts";
import { checkArray, checkRepeat, checkTuple } from "./aggregates.ts";
import { checkAssign } from "./assign.ts";
import { checkBlockExpr } from "./blocks.ts";
import { checkIf, checkLet, checkMatch } from "./branches.ts";
import { checkCall } from "./calls.ts";
import { checkCast } from "./casts.ts";
import { checkClosure } from "./closures/closure.ts";
import { coerce, neverToAny } from "./coerce.ts";
import type { Checker } from "./context.ts";
import { checkFor, checkRange, checkTry } from "./desugar.ts";
import type { Expectation } from "./expectation.ts";
import { expecting } from "./expectation.ts";
import { checkBreak, checkContinue, checkLoop, checkReturn, checkWhile } from "./jumps.ts";
import { checkLiteral } from "./literals.ts";
import { checkMethodCall } from "./method/call.ts";
import { checkAssignOp, checkBinary, checkUnary } from "./operators.ts";
import { checkPath } from "./paths.ts";
import { checkBorrow, checkDeref, checkField, checkIndex } from "./places.ts";
import { checkStruct } from "./structs.ts";

export type Syntax<K extends ast.Expr["kind"]> = Extract<ast.Expr, { kind: K }>;

export function checkExpr(cx: Checker, syntax: ast.Expr, expected?: Expectation): Expr {
  const divergedBefore = cx.diverges;
  cx.diverges = false;
  const expr = checkKind(cx, syntax, expected);
  if (syntax.attrs?.length) expr.attrs = syntax.attrs;
  cx.diverges ||= divergedBefore || cx.infer.shallow(expr.ty) === NEVER;
  return expr;
}

/** For a place that is borrowed or assigned to: one of type `!` does not diverge unless read. */
export function checkUnread(cx: Checker, syntax: ast.Expr, expected?: Expectation): Expr {
  const divergedBefore = cx.diverges;
  const expr = checkExpr(cx, syntax, expected);
  if (isPlace(expr) && cx.infer.shallow(expr.ty) === NEVER) cx.diverges = divergedBefore;
  return expr;
}

export function checkCoerced(cx: Checker, syntax: ast.Expr, target: Ty): Expr {
  return coerce(cx, checkExpr(cx, syntax, expecting(target)), target);
}

/** Allows no coercion but that of `!`. */
export function checkExact(cx: Checker, syntax: ast.Expr, target: Ty): Expr {
  const expr = checkExpr(cx, syntax, expecting(target));
  if (cx.known(expr.ty) === NEVER) return neverToAny(cx, expr, cx.infer.shallow(target));
  cx.demandEqual(target, expr.ty, expr.span);
  return expr;
}

export function isPlace(expr: Expr): boolean {
  switch (expr.kind) {
    case "variable":
    case "static":
    case "deref":
    case "field":
    case "index":
      return true;
    default:
      return false;
  }
}

function checkKind(cx: Checker, syntax: ast.Expr, expected: Expectation): Expr {
  switch (syntax.kind) {
    case "literal":
      return checkLiteral(cx, syntax, expected);
    case "path":
      return checkPath(cx, syntax.path, syntax.span);
    case "unary":
      return syntax.op === "*" ? checkDeref(cx, syntax) : checkUnary(cx, syntax, expected);
    case "borrow":
      return checkBorrow(cx, syntax, expected);
    case "binary":
      return checkBinary(cx, syntax);
    case "assign":
      return checkAssign(cx, syntax, expected);
    case "assignOp":
      return checkAssignOp(cx, syntax);
    case "cast":
      return checkCast(cx, syntax);
    case "call":
      return checkCall(cx, syntax, expected);
    case "methodCall":
      return checkMethodCall(cx, syntax, expected);
    case "field":
      return checkField(cx, syntax);
    case "index":
      return checkIndex(cx, syntax);
    case "range":
      return checkRange(cx, syntax, expected);
    case "tuple":
      return checkTuple(cx, syntax, expected);
    case "array":
      return checkArray(cx, syntax, expected);
    case "repeat":
      return checkRepeat(cx, syntax, expected);
    case "struct":
      return checkStruct(cx, syntax, expected);
    case "block":
      return checkBlockExpr(cx, syntax, expected);
    case "if":
      return checkIf(cx, syntax, expected);
    case "let":
      return checkLet(cx, syntax);
    case "match":
      return checkMatch(cx, syntax, expected);
    case "loop":
      return checkLoop(cx, syntax, expected);
    case "while":
      return checkWhile(cx, syntax);
    case "for":
      return checkFor(cx, syntax);
    case "break":
      return checkBreak(cx, syntax);
    case "continue":
      return checkContinue(cx, syntax);
    case "return":
      return checkReturn(cx, syntax);
    case "try":
      return checkTry(cx, syntax, expected);
    case "closure":
      return checkClosure(cx, syntax, expected);
    case "underscore": {
      const message = "in expressions, `_` can only be used on the left-hand side of an assignment";
      cx.error(null, message, syntax.span);
      return cx.failed(syntax.span);
    }
    case "macro":
    case "hole":
    case "variant":
      return bug(`a ${syntax.kind} survived expansion`);
  }
}
