/** Assignments, which evaluate their right side first. */
import type { ExprOf } from "../../thir/thir.ts";
import { needsDrop } from "../../traits/properties.ts";
import type { Rvalue } from "../mir.ts";
import { operandsOf } from "../places.ts";
import type { Builder } from "./builder.ts";
import { lowerOperand } from "./operand.ts";
import { lowerPlace } from "./place.ts";
import { assignRvalue, lowerRvalue, mayPanic } from "./rvalue.ts";

export function lowerAssign(b: Builder, expr: ExprOf<"assign">): void {
  const { cfg } = b;
  const holder = b.scopes.push(expr.span);
  // An overflow on the right must come before whatever the left side does.
  const value: Rvalue = mayPanic(expr.value)
    ? { kind: "use", operand: lowerOperand(b, expr.value) }
    : lowerRvalue(b, expr.value, holder);
  const place = lowerPlace(b, expr.target);
  b.scopes.discard();
  if (!needsDrop(b.env, expr.target.ty)) return cfg.assign(place, value, expr.span);

  // The new value is written even if dropping the old one panics.
  const { span } = expr.target;
  const target = cfg.newBlock();
  const unwind = cfg.newCleanup({ kind: "goto", target: b.scopes.unwind(), span });
  cfg.terminate({ kind: "drop", place, target, unwind, replace: true, span });
  for (const block of [unwind, target]) {
    cfg.current = block;
    cfg.assign(place, value, span);
  }
  b.dropMoved(operandsOf(value), span);
}

export function lowerAssignOp(b: Builder, expr: ExprOf<"assignOp">): void {
  const right = lowerOperand(b, expr.value);
  const place = lowerPlace(b, expr.target);
  const value: Rvalue = { kind: "binary", op: expr.op, left: { kind: "copy", place }, right };
  assignRvalue(b, place, value, expr.span);
}
