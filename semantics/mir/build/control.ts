/** Conditions, loops and jumps. */
import { required } from "../../diagnostics.ts";
import type { Span } from "../../span.ts";
import type { Expr, ExprOf } from "../../thir/thir.ts";
import { BOOL, UNIT } from "../../types/make.ts";
import type { Place } from "../mir.ts";
import { RETURN_PLACE } from "../mir.ts";
import { localPlace } from "../places.ts";
import type { Builder, Label } from "./builder.ts";
import { lowerInto, lowerTerminating } from "./into.ts";
import { lowerRefutable } from "./match.ts";
import { intConstant } from "./operand.ts";
import type { Scope } from "./scopes.ts";

function isLazy(expr: Expr): boolean {
  return expr.kind === "logical" || (expr.kind === "unary" && isLazy(expr.operand));
}

/**
 * Goes on in the current block if the condition holds, and jumps to `otherwise` if not. Branching
 * on each operand lets the checker see what `a && { x = 1; true }` initialises.
 * A `let` in the condition binds in `bindings`.
 */
export function lowerCondition(b: Builder, expr: Expr, otherwise: Label, bindings?: Scope): void {
  const { cfg } = b;
  const { span } = expr;
  if (expr.kind === "let") {
    lowerRefutable(b, expr.pattern, expr.value, required(bindings, "scope of a let"), otherwise);
  } else if (expr.kind === "logical" && expr.op === "&&") {
    lowerCondition(b, expr.left, otherwise, bindings);
    lowerCondition(b, expr.right, otherwise, bindings);
  } else if (expr.kind === "logical") {
    const tryRight = b.newLabel();
    const holds = cfg.newBlock();
    lowerCondition(b, expr.left, tryRight);
    cfg.goto(holds, span);
    cfg.current = tryRight.block;
    lowerCondition(b, expr.right, otherwise);
    cfg.enter(holds, span);
  } else if (expr.kind === "unary" && isLazy(expr.operand)) {
    const holds = b.newLabel();
    lowerCondition(b, expr.operand, holds);
    b.jump(otherwise, span);
    cfg.current = holds.block;
  } else {
    const place = localPlace(cfg.temp(BOOL, span));
    lowerTerminating(b, place, expr);
    const holds = cfg.newBlock();
    const fails = cfg.newBlock();
    cfg.branch({ kind: "move", place }, holds, fails, span);
    cfg.current = fails;
    b.jump(otherwise, span);
    cfg.current = holds;
  }
}

export function lowerIf(b: Builder, destination: Place, expr: ExprOf<"if">): void {
  const { cfg } = b;
  const otherwise = b.newLabel();
  const join = cfg.newBlock();
  const outerTemps = b.tempScope;
  const thenScope = b.scopes.push(expr.then.span);
  // Since 2024, the temporaries of an `if let` end before its `else`.
  if (b.isEdition2024(expr.span)) b.tempScope = thenScope;
  lowerCondition(b, expr.condition, otherwise, thenScope);
  lowerTerminating(b, destination, expr.then);
  b.scopes.pop();
  b.tempScope = outerTemps;
  cfg.goto(join, expr.span);

  cfg.current = otherwise.block;
  if (expr.else) lowerTerminating(b, destination, expr.else);
  else b.assignUnit(destination, expr.span);
  cfg.enter(join, expr.span);
}

export function lowerBoolean(b: Builder, destination: Place, expr: ExprOf<"logical">): void {
  const { cfg } = b;
  const { span } = expr;
  const leftFails = b.newLabel();
  const join = cfg.newBlock();
  lowerCondition(b, expr.left, leftFails);
  const [undecided, decided] =
    expr.op === "&&" ? [cfg.current, leftFails.block] : [leftFails.block, cfg.current];

  cfg.current = decided;
  cfg.assignOperand(destination, intConstant(expr.op === "&&" ? 0n : 1n, BOOL, span), span);
  cfg.goto(join, span);

  cfg.current = undecided;
  lowerTerminating(b, destination, expr.right);
  cfg.enter(join, span);
}

export function lowerLoop(b: Builder, destination: Place, expr: ExprOf<"loop">): void {
  const { cfg } = b;
  const { span } = expr;
  const head = b.newLabel();
  const exit = b.newLabel();
  const body = cfg.newBlock();
  cfg.enter(head.block, span);
  // The checker assumes that any loop may unwind, so that an endless one still ends its locals.
  cfg.terminate({ kind: "falseEdge", target: body, imaginary: b.scopes.unwind(), span });
  cfg.current = body;
  cfg.hasBranched = true;
  b.breakables.set(expr.target, { exit, head, destination });
  lowerTerminating(b, b.sink(UNIT), expr.body);
  cfg.goto(head.block, span);
  cfg.current = exit.block;
}

function lowerResult(b: Builder, destination: Place, value: Expr | undefined, span: Span): void {
  if (value) lowerInto(b, destination, value);
  else b.assignUnit(destination, span);
}

export function lowerJump(b: Builder, expr: ExprOf<"break" | "continue" | "return">): void {
  let label: Label | undefined;
  if (expr.kind === "return") {
    lowerResult(b, localPlace(RETURN_PLACE), expr.value, expr.span);
    label = b.returnLabel;
  } else {
    const breakable = required(b.breakables.get(expr.target), "enclosing loop");
    if (expr.kind === "break") lowerResult(b, breakable.destination, expr.value, expr.span);
    label = expr.kind === "break" ? breakable.exit : breakable.head;
  }
  b.jump(required(label, "target of a jump"), expr.span);
  b.cfg.startDeadCode();
}
