/** Lowering an expression so that its value ends up in a given place. */
import { bug } from "../../diagnostics.ts";
import type { Expr, ExprOf } from "../../thir/thir.ts";
import { isSized } from "../../traits/properties.ts";
import { NEVER } from "../../types/make.ts";
import type { Operand, Place } from "../mir.ts";
import { localPlace, operandsOf } from "../places.ts";
import { isControlFlow, resultsOf } from "../results.ts";
import { isInhabited } from "../shapes.ts";
import { lowerBlockExpr } from "./block.ts";
import { promote } from "./body.ts";
import type { Builder } from "./builder.ts";
import { constraining } from "./builder.ts";
import { lowerBoolean, lowerIf, lowerJump, lowerLoop } from "./control.ts";
import { lowerMatch } from "./match.ts";
import { lowerConstant, lowerOperand } from "./operand.ts";
import { lowerPlace } from "./place.ts";
import { promotedRoot } from "./promotion.ts";
import { assignRvalue, lowerAdt, lowerClosure, lowerRvalue } from "./rvalue.ts";
import type { Scope } from "./scopes.ts";
import { lowerAssign, lowerAssignOp } from "./assign.ts";

export function lowerInto(b: Builder, destination: Place, expr: Expr): void {
  const { cfg } = b;
  const { span } = expr;
  if (b.kind === "promoted" && isControlFlow(expr)) {
    // All but the one result stays behind, where it was written.
    const [result] = resultsOf(expr);
    return result ? lowerInto(b, destination, result) : b.assignUnit(destination, span);
  }
  switch (expr.kind) {
    case "literal":
    case "function":
    case "const":
    case "constParam":
    case "constBlock":
      return cfg.assignOperand(destination, lowerConstant(b, expr)!, span);
    case "variable":
    case "static":
    case "deref":
    case "field":
    case "index":
      return cfg.assignOperand(destination, b.consume(lowerPlace(b, expr)), span);
    case "borrow":
      return lowerBorrow(b, destination, expr);
    case "rawBorrow": {
      const place = lowerPlace(b, expr.operand);
      return cfg.assign(destination, { kind: "rawPtr", mutable: expr.mutable, place }, span);
    }
    case "unary":
    case "binary":
    case "cast":
    case "tuple":
    case "array":
    case "repeat": {
      if (expr.kind === "tuple" && expr.items.length === 0) return b.assignUnit(destination, span);
      const value = lowerRvalue(b, expr, b.scopes.push(span));
      b.scopes.discard();
      assignRvalue(b, destination, value, span);
      // A constant that is repeated is never put in a temporary.
      if (value.kind === "repeat" && value.operand.kind === "constant") return;
      return b.dropMoved(operandsOf(value), span);
    }
    case "adt": {
      const value = lowerAdt(b, expr);
      cfg.assign(destination, value, span);
      return b.dropMoved(operandsOf(value), span);
    }
    case "closure":
      return cfg.assign(destination, lowerClosure(b, expr), span);
    case "call":
      return lowerCall(b, destination, expr);
    case "assign":
      lowerAssign(b, expr);
      return b.assignUnit(destination, span);
    case "assignOp":
      lowerAssignOp(b, expr);
      return b.assignUnit(destination, span);
    case "neverToAny":
      lowerInto(b, b.sink(NEVER), expr.operand);
      cfg.terminate({ kind: "unreachable", span });
      return cfg.startDeadCode();
    case "use":
      return lowerUse(b, destination, expr);
    case "dropTemps":
      return lowerTerminating(b, destination, expr.operand);
    case "block":
      return lowerBlockExpr(b, destination, expr);
    case "if":
      return lowerIf(b, destination, expr);
    case "logical":
      return lowerBoolean(b, destination, expr);
    case "match":
      return lowerMatch(b, destination, expr);
    case "loop":
      return lowerLoop(b, destination, expr);
    case "break":
    case "continue":
    case "return":
      return lowerJump(b, expr);
    case "let":
      return bug("a `let` outside a condition");
  }
}

/** Lowers an expression whose temporaries end with it. */
export function lowerTerminating(b: Builder, destination: Place, expr: Expr): void {
  b.withTemps(expr.span, () => lowerInto(b, destination, expr));
}

function lowerBorrow(b: Builder, destination: Place, expr: ExprOf<"borrow">): void {
  const { operand, span } = expr;
  const root = promotedRoot(b, expr);
  if (root === operand) {
    return b.cfg.assignOperand(destination, promote(b, root, expr.ty, span), span);
  }
  if (root) b.lifetimes.set(root, "promoted");
  const borrow = !expr.mutable ? "shared" : expr.twoPhase ? "twoPhase" : "mut";
  const place = lowerPlace(b, operand);
  const inner = operand.kind === "deref" ? operand.operand : undefined;
  const implicit = expr.implicit && !(inner?.kind === "deref" && inner.implicit);
  b.cfg.assign(destination, { kind: "ref", borrow, place, implicit }, span);
}

function lowerUse(b: Builder, destination: Place, expr: ExprOf<"use">): void {
  const userTy = constraining(expr.userTy);
  if (!userTy) return lowerInto(b, destination, expr.operand);
  const { span } = expr;
  const place = localPlace(b.cfg.temp(expr.ty, span));
  lowerInto(b, place, expr.operand);
  b.cfg.push({ kind: "ascribe", place, userTy, exact: true, span });
  b.cfg.assignOperand(destination, { kind: "move", place }, span);
}

/** An unsized argument, as in calling a `Box<dyn FnOnce()>`, is passed where it lies. */
function lowerArgument(b: Builder, arg: Expr, holder: Scope): Operand {
  if (arg.kind === "deref" && !isSized(b.env, arg.ty)) {
    return { kind: "move", place: lowerPlace(b, arg) };
  }
  return lowerOperand(b, arg, holder);
}

function lowerCall(b: Builder, destination: Place, expr: ExprOf<"call">): void {
  const { cfg } = b;
  const holder = b.scopes.push(expr.span);
  const callee = lowerOperand(b, expr.callee);
  const args = expr.args.map((arg) => lowerArgument(b, arg, holder));
  b.scopes.discard();
  const returns = b.def.crate.isLibrary ? expr.ty !== NEVER : isInhabited(b.env, expr.ty, b.def);
  const next = cfg.newBlock();
  cfg.terminate({
    kind: "call",
    callee,
    args,
    argSpans: expr.args.map((arg) => arg.span),
    destination,
    target: returns ? next : undefined,
    unwind: b.scopes.unwind(),
    origin: expr.origin,
    nameSpan: expr.nameSpan,
    span: expr.span,
  });
  cfg.current = next;
}
