/** Lowering the expressions that one statement computes from operands. */
import type { Span } from "../../span.ts";
import type { Capture, Expr, ExprOf } from "../../thir/thir.ts";
import type { Ty } from "../../types/ty.ts";
import type { BorrowKind, Operand, Place, Rvalue } from "../mir.ts";
import { localPlace, operandTy, project } from "../places.ts";
import { arrayLength, fieldTypes, isUnion } from "../shapes.ts";
import type { Builder } from "./builder.ts";
import { constraining } from "./builder.ts";
import { lowerOperand, lowerOperands } from "./operand.ts";
import { lowerPlace, lowerUnresolvedPlace } from "./place.ts";
import type { Scope } from "./scopes.ts";
import { captureTy } from "./upvars.ts";

export const PANICKING_OPS: ReadonlySet<string> = new Set(["+", "-", "*", "/", "%", "<<", ">>"]);

export function opMayPanic(op: string, operand: Ty): boolean {
  return operand.kind === "int" && PANICKING_OPS.has(op);
}

export function mayPanic(expr: Expr): boolean {
  return (expr.kind === "binary" || expr.kind === "unary") && opMayPanic(expr.op, expr.ty);
}

export function assignRvalue(b: Builder, place: Place, value: Rvalue, span: Span): void {
  const panics =
    (value.kind === "binary" && opMayPanic(value.op, operandTy(b.cfg, value.left))) ||
    (value.kind === "unary" && opMayPanic(value.op, operandTy(b.cfg, value.operand)));
  if (panics) b.showPanicToChecker(span);
  b.cfg.assign(place, value, span, panics ? b.scopes.cleanup() : undefined);
}

/** Its operands are left in `holder`, which the caller discards once the rvalue is assigned. */
export function lowerRvalue(b: Builder, expr: Expr, holder: Scope): Rvalue {
  const { ty } = expr;
  switch (expr.kind) {
    case "unary":
      return { kind: "unary", op: expr.op, operand: lowerOperand(b, expr.operand) };
    case "binary": {
      const left = lowerOperand(b, expr.left);
      return { kind: "binary", op: expr.op, left, right: lowerOperand(b, expr.right) };
    }
    case "cast":
      return { kind: "cast", cast: expr.cast, operand: lowerOperand(b, expr.operand, holder), ty };
    case "tuple":
    case "array": {
      const operands = expr.items.map((item) => lowerOperand(b, item, holder));
      return { kind: "aggregate", ty, variant: 0, operands, userTy: undefined };
    }
    case "repeat":
      return lowerRepeat(b, expr, holder);
    default:
      return { kind: "use", operand: lowerOperand(b, expr, holder) };
  }
}

function lowerRepeat(b: Builder, { item, ty, span }: ExprOf<"repeat">, holder: Scope): Rvalue {
  if (arrayLength(ty) !== 0) return { kind: "repeat", operand: lowerOperand(b, item, holder), ty };
  // `[value; 0]` still evaluates the value, and drops it at once.
  if (b.kind !== "promoted") {
    lowerOperand(b, item, b.scopes.push(span));
    b.scopes.pop();
  }
  return { kind: "aggregate", ty, variant: 0, operands: [], userTy: undefined };
}

export function lowerAdt(b: Builder, expr: ExprOf<"adt">): Rvalue {
  const { ty, fields } = expr;
  const userTy = constraining(expr.userTy);
  if (isUnion(ty)) {
    const { index, value } = fields[0]!;
    const operands = lowerOperands(b, [value], expr.span);
    return { kind: "aggregate", ty, variant: index, operands, userTy };
  }
  const holder = b.scopes.push(expr.span);
  const operands: Operand[] = [];
  for (const { index, value } of fields) operands[index] = lowerOperand(b, value, holder);
  if (expr.base) {
    const base = lowerUnresolvedPlace(b, expr.base);
    fieldTypes(b.env, ty, expr.variant).forEach((fieldTy, index) => {
      operands[index] ??= b.consume(
        b.resolve(project(base, { kind: "field", index, ty: fieldTy })),
      );
    });
  }
  b.scopes.discard();
  return { kind: "aggregate", ty, variant: expr.variant, operands, userTy };
}

/** A missing `mut` is reported where the closure's body writes, not where it captures. */
function captureBorrow(b: Builder, capture: Capture, place: Place): BorrowKind {
  if (capture.mode !== "mut") return capture.mode === "shared" ? "shared" : "unique";
  const mutable = place.local < 0 ? b.upvars.isMutable(place) : b.cfg.locals[place.local]!.mutable;
  return mutable ? "mut" : "unique";
}

export function lowerClosure(b: Builder, { closure, ty, span }: ExprOf<"closure">): Rvalue {
  for (const inspected of closure.fakeReads ?? []) {
    const place = b.upvars.resolve(lowerUnresolvedPlace(b, inspected));
    if (place) b.cfg.push({ kind: "fakeRead", place, cause: "match", span: inspected.span });
  }
  const operands = closure.captures.map((capture): Operand => {
    if (capture.mode === "value") return b.consume(lowerPlace(b, capture.place));
    const place = lowerUnresolvedPlace(b, capture.place);
    const borrow = captureBorrow(b, capture, place);
    const reference = localPlace(b.cfg.temp(captureTy(capture), span));
    b.cfg.assign(reference, { kind: "ref", borrow, place: b.resolve(place) }, span);
    return { kind: "move", place: reference };
  });
  return { kind: "aggregate", ty, variant: 0, operands, userTy: undefined };
}
