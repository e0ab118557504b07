/** Loops, and the expressions that leave them or the function. */
import type * as ast from "../syntax/ast.ts";
import type { Expr, JumpTarget } from "../thir/thir.ts";
import { BOOL, NEVER, UNIT } from "../types/make.ts";
import { checkBlock } from "./blocks.ts";
import { CoerceMany } from "./coerce-many.ts";
import { coerce, neverToAny } from "./coerce.ts";
import type { Breakable, Checker } from "./context.ts";
import type { Expectation } from "./expectation.ts";
import { expectedType, expecting } from "./expectation.ts";
import type { Syntax } from "./expr.ts";
import { checkExact, checkExpr } from "./expr.ts";

export function enterLoop(
  cx: Checker,
  syntax: Syntax<"loop" | "while" | "for">,
  values?: CoerceMany,
): Breakable {
  const breakable = { target: { label: syntax.label?.name }, values, mayBreak: false };
  cx.breakables.set(syntax, breakable);
  return breakable;
}

export function checkLoopBody(cx: Checker, body: ast.Block): Expr {
  return coerce(cx, checkBlock(cx, body, expecting(UNIT)), UNIT);
}

export function checkLoop(cx: Checker, syntax: Syntax<"loop">, expected: Expectation): Expr {
  const values = new CoerceMany(cx, expectedType(cx, expected) ?? cx.infer.fresh());
  const breakable = enterLoop(cx, syntax, values);
  const body = checkLoopBody(cx, syntax.body);
  cx.diverges = !breakable.mayBreak;
  return { kind: "loop", target: breakable.target, body, ty: values.result, span: syntax.span };
}

export function checkWhile(cx: Checker, syntax: Syntax<"while">): Expr {
  const { span } = syntax;
  const { target } = enterLoop(cx, syntax);
  const condition = checkExact(cx, syntax.condition, BOOL);
  const then = checkLoopBody(cx, syntax.body);
  cx.diverges = false;
  const exit = neverToAny(cx, { kind: "break", target, ty: NEVER, span }, UNIT);
  const body: Expr = { kind: "if", condition, then, else: exit, ty: UNIT, span };
  return { kind: "loop", target, body, ty: UNIT, span };
}

/** Name resolution has reported a jump that has no target. */
function breakableOf(cx: Checker, syntax: ast.Expr): Breakable | undefined {
  const node = cx.resolutions.jump(syntax);
  return node && cx.breakables.get(node);
}

export function checkBreak(cx: Checker, syntax: Syntax<"break">): Expr {
  const { span } = syntax;
  const breakable = breakableOf(cx, syntax);
  const values = breakable?.values;
  let value = syntax.value && checkExpr(cx, syntax.value, values && expecting(values.expected));
  if (!breakable) return cx.failed(span);
  if (value && values) value = values.add(value);
  else if (values) values.addUnit(span);
  else if (value) return cx.failed(span, NEVER);
  breakable.mayBreak ||= !cx.diverges;
  return { kind: "break", target: breakable.target, value, ty: NEVER, span };
}

export function checkContinue(cx: Checker, syntax: Syntax<"continue">): Expr {
  const target: JumpTarget | undefined = breakableOf(cx, syntax)?.target;
  if (!target) return cx.failed(syntax.span);
  return { kind: "continue", target, ty: NEVER, span: syntax.span };
}

export function checkReturn(cx: Checker, syntax: Syntax<"return">): Expr {
  const { span } = syntax;
  const { returns } = cx;
  const value = syntax.value && checkExpr(cx, syntax.value, returns && expecting(returns.expected));
  if (!returns) {
    cx.error("E0572", "return statement outside of function body", span);
    return cx.failed(span, NEVER);
  }
  if (!value) {
    returns.addUnit(span, () => {
      cx.error("E0069", "`return;` in a function whose return type is not `()`", span);
    });
  }
  return { kind: "return", value: value && returns.add(value), ty: NEVER, span };
}
