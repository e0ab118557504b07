/** Whole bodies: functions, closures, constants and promoted temporaries. */
import { required } from "../../diagnostics.ts";
import type { Span } from "../../span.ts";
import { endOf } from "../../span.ts";
import type * as thir from "../../thir/thir.ts";
import { forEachChild } from "../../thir/visit.ts";
import type { Ty } from "../../types/ty.ts";
import type { Body, ClosureInfo, Constant, Local, Operand } from "../mir.ts";
import { RETURN_PLACE } from "../mir.ts";
import { localPlace } from "../places.ts";
import { isControlFlow } from "../results.ts";
import { isEmptyRepeat } from "../shapes.ts";
import { simplifyCfg } from "../simplify.ts";
import { declareBindings, isPlainBinding } from "./bindings.ts";
import type { BodyKind } from "./builder.ts";
import { Builder } from "./builder.ts";
import { extendBorrows } from "./extension.ts";
import { lowerTerminating } from "./into.ts";
import { bindIrrefutable } from "./match.ts";
import { lowerOperand } from "./operand.ts";
import { lowerPlace } from "./place.ts";
import { mayPanic } from "./rvalue.ts";
import { ENVIRONMENT, environmentTy } from "./upvars.ts";

const RESULT = localPlace(RETURN_PLACE);

function startBody(outer: Pick<Builder, "def">, kind: BodyKind, ty: Ty, span: Span): Builder {
  const b = new Builder(outer.def, kind, span);
  b.cfg.temp(ty, span);
  return b;
}

function finishBody(b: Builder, argCount: number, closure?: ClosureInfo): Body {
  const { def, span, cfg, promoteds } = b;
  cfg.terminate({ kind: "return", span: endOf(span) });
  const blocks = simplifyCfg(cfg.blocks, { forChecker: true });
  return { def, span, argCount, locals: cfg.locals, blocks, promoteds, closure };
}

function declareParameter(b: Builder, { pattern, ty, userTy }: thir.Param): Local {
  const { span } = pattern;
  const local = isPlainBinding(pattern) ? b.declareVariable(pattern) : b.cfg.temp(ty, span);
  // An elided lifetime in a closure's written parameter type matters as much as a named one.
  if (userTy) b.cfg.locals[local] = { ...b.cfg.locals[local]!, userTy };
  return local;
}

export function buildFunction(body: thir.Body, closure?: thir.Closure): Body {
  const { params, value, span } = body;
  const b = startBody(body, "function", body.returnTy, span);
  const { cfg } = b;
  if (body.userReturnTy)
    cfg.locals[RETURN_PLACE] = { ...cfg.locals[0]!, userTy: body.userReturnTy };
  b.returnLabel = b.newLabel();
  const argumentScope = b.scopes.push(value.span);
  let info: ClosureInfo | undefined;
  if (closure) {
    const ty = required(body.closureTy, "type of a closure");
    cfg.temp(environmentTy(closure, ty), closure.head);
    b.scheduleDrop(ENVIRONMENT, argumentScope);
    info = b.upvars.declare(closure, ty);
  }
  const locals = params.map((param) => declareParameter(b, param));
  const argCount = cfg.locals.length - 1;
  params.forEach(({ pattern, userTy }, index) => {
    const local = locals[index]!;
    b.scheduleDrop(local, argumentScope);
    if (isPlainBinding(pattern)) return;
    declareBindings(b, pattern, pattern.span, userTy);
    bindIrrefutable(b, pattern, localPlace(local), argumentScope);
  });
  lowerTerminating(b, RESULT, value);
  b.scopes.pop();
  cfg.enter(b.returnLabel.block, span);
  return finishBody(b, argCount, info);
}

/** The body of a `const`, a `static` or a `const` block. */
export function buildConstant(
  owner: Pick<Builder, "def">,
  value: thir.Expr,
  span: Span,
  kind: BodyKind = "constant",
): Body {
  const b = startBody(owner, kind, value.ty, span);
  extendBorrows(b, value, "forever");
  lowerTerminating(b, RESULT, value);
  return finishBody(b, 0);
}

export function lowerConstBlock(b: Builder, value: thir.Expr): Constant {
  const body = { ...buildConstant(b, value, value.span, "constBlock"), constBlock: true };
  return { kind: "promoted", index: b.promoteds.push(body) - 1 };
}

/** The statements and the overflows of a promoted expression still happen where it was written. */
function lowerEffects(b: Builder, expr: thir.Expr): void {
  if (mayPanic(expr) || isControlFlow(expr) || isEmptyRepeat(expr)) {
    lowerOperand(b, expr);
  } else if (expr.kind !== "closure" && expr.kind !== "constBlock") {
    forEachChild(expr, (child) => lowerEffects(b, child));
  }
}

/** A constant of the type `reference` that points to the value. */
export function promote(outer: Builder, value: thir.Expr, reference: Ty, span: Span): Operand {
  lowerEffects(outer, value);
  const b = startBody(outer, "promoted", reference, span);
  const borrow = reference.kind === "ref" && reference.mutable ? "mut" : "shared";
  b.cfg.assign(RESULT, { kind: "ref", borrow, place: lowerPlace(b, value) }, span);
  const index = outer.promoteds.push(finishBody(b, 0)) - 1;
  return { kind: "constant", value: { kind: "promoted", index }, ty: reference, span };
}
