/** `for`, `?` and ranges, in terms of the library's traits and types. */
import { variantsOf } from "../items/queries.ts";
import { lang } from "../library/lang.ts";
import type { Span } from "../span.ts";
import { endOf } from "../span.ts";
import type { Arm, Expr, Pattern, Variable } from "../thir/thir.ts";
import { adtTy, ERROR, NEVER, projectionTy, UNIT } from "../types/make.ts";
import type { Ty, TyOf } from "../types/ty.ts";
import { CoerceMany } from "./coerce-many.ts";
import { coerce, neverToAny } from "./coerce.ts";
import type { Checker } from "./context.ts";
import type { Expectation } from "./expectation.ts";
import { expectedType, expecting, forBranches } from "./expectation.ts";
import type { Syntax } from "./expr.ts";
import { checkExpr } from "./expr.ts";
import { checkLoopBody, enterLoop } from "./jumps.ts";
import { autoref, bindingPattern, callOf, functionExpr, variableExpr } from "./nodes.ts";
import { checkPattern } from "./patterns/pattern.ts";

/** Lints and messages leave variables of a desugaring alone. */
function desugared(span: Span, macro: string): Span {
  return { ...span, expansion: { macro, callSite: span, external: true } };
}

export function temporary(
  cx: Checker,
  name: string,
  ty: Ty,
  span: Span,
  mutable = false,
): Variable {
  return { binding: { name, span: desugared(span, name) }, ty, mutable, owner: cx.owner };
}

function variantPattern(ty: TyOf<"adt">, name: string, span: Span, field?: Pattern): Pattern {
  const variant = variantsOf(ty.def).findIndex((candidate) => candidate.name === name);
  const fields = field ? [{ index: 0, pattern: field }] : [];
  return { kind: "fields", variant, fields, ty, span };
}

/** The operand of a desugaring's call, and the error type if it lacks the trait. */
function operandOf(cx: Checker, operand: Expr, trait: string): Expr {
  const value = cx.known(operand.ty) === NEVER ? coerce(cx, operand, cx.infer.fresh()) : operand;
  if (cx.hasError(value.ty)) return cx.failed(value.span);
  cx.solve();
  const unmet = cx.unmet.length;
  cx.requireTrait(lang(trait), [value.ty], value.span);
  cx.requireSized(value.ty, value.span);
  cx.solve();
  return cx.unmet.length > unmet ? cx.failed(value.span) : value;
}

function associated(cx: Checker, path: string, self: Ty, span: Span): Ty {
  return self === ERROR ? ERROR : cx.normalize(projectionTy(lang(path), [self]), span);
}

/**
 * ```
 * match IntoIterator::into_iter(iterable) {
 *     mut iter => loop { match Iterator::next(&mut iter) { None => break, Some(pattern) => body } }
 * }
 * ```
 */
export function checkFor(cx: Checker, syntax: Syntax<"for">): Expr {
  const { span } = syntax;
  const iterable = operandOf(cx, checkExpr(cx, syntax.iterable), "iter::IntoIterator");
  const iterableDiverges = cx.diverges;
  const head = syntax.iterable.span;
  const iterTy = associated(cx, "iter::IntoIterator::IntoIter", iterable.ty, head);
  const itemTy = associated(cx, "iter::Iterator::Item", iterTy, head);
  const iter = temporary(cx, "iter", iterTy, head, true);

  const { target } = enterLoop(cx, syntax);
  const pattern = checkPattern(cx, syntax.pattern, itemTy);
  cx.diverges = false;
  const body = checkLoopBody(cx, syntax.body);
  cx.diverges = iterableDiverges;

  const optionTy = adtTy(lang("option::Option"), [itemTy]);
  const nextFn = functionExpr(lang("iter::Iterator::next"), [iterTy], head);
  const next = callOf(nextFn, [autoref(variableExpr(iter, head), true)], optionTy, "for");
  const exit = neverToAny(cx, { kind: "break", target, ty: NEVER, span }, UNIT);
  const arms: Arm[] = [
    { pattern: variantPattern(optionTy, "None", head), body: exit, span: head },
    { pattern: variantPattern(optionTy, "Some", pattern.span, pattern), body, span },
  ];
  const step: Expr = { kind: "match", scrutinee: next, arms, origin: "for", ty: UNIT, span };
  const loop: Expr = { kind: "loop", target, body: step, ty: UNIT, span };

  const intoIter = functionExpr(lang("iter::IntoIterator::into_iter"), [iterable.ty], head);
  const operand: Expr = {
    kind: "match",
    scrutinee: callOf(intoIter, [iterable], iterTy, "for"),
    arms: [{ pattern: bindingPattern(iter), body: loop, span }],
    origin: "for",
    ty: UNIT,
    span,
  };
  return { kind: "dropTemps", operand, ty: UNIT, span };
}

/**
 * ```
 * match Try::branch(operand) {
 *     Continue(val) => val,
 *     Break(residual) => return FromResidual::from_residual(residual),
 * }
 * ```
 */
export function checkTry(cx: Checker, syntax: Syntax<"try">, outer: Expectation): Expr {
  const { span } = syntax;
  const operand = operandOf(cx, checkExpr(cx, syntax.operand), "ops::Try");
  const { returns } = cx;
  if (!returns) cx.error("E0572", "return statement outside of function body", span);
  if (!returns || operand.ty === ERROR) return cx.failed(span);

  const outputTy = associated(cx, "ops::Try::Output", operand.ty, span);
  const residualTy = associated(cx, "ops::Try::Residual", operand.ty, span);
  const flowTy = adtTy(lang("ops::ControlFlow"), [residualTy, outputTy]);
  const branch = functionExpr(lang("ops::Try::branch"), [operand.ty], span);
  const output = temporary(cx, "val", outputTy, span);
  const residual = temporary(cx, "residual", residualTy, span);

  const returnArgs = [returns.expected, residualTy];
  cx.requireTrait(lang("ops::FromResidual"), returnArgs, endOf(span));
  const convert = functionExpr(lang("ops::FromResidual::from_residual"), returnArgs, span);
  const converted = callOf(convert, [variableExpr(residual, span)], returns.expected, "try");
  const exit: Expr = { kind: "return", value: returns.add(converted), ty: NEVER, span };

  const target = expectedType(cx, forBranches(cx, outer));
  const values = new CoerceMany(cx, target && target !== UNIT ? target : cx.infer.fresh());
  const value = values.add(variableExpr(output, span), "`?` operator has incompatible types");
  const ty = values.result;
  const arms: Arm[] = [
    {
      pattern: variantPattern(flowTy, "Continue", span, bindingPattern(output)),
      body: value,
      span,
    },
    {
      pattern: variantPattern(flowTy, "Break", span, bindingPattern(residual)),
      body: neverToAny(cx, exit, cx.infer.shallow(ty)),
      span,
    },
  ];
  const scrutinee = callOf(branch, [operand], flowTy, "try");
  return { kind: "match", scrutinee, arms, origin: "try", ty, span };
}

function rangeName({ start, end, inclusive }: Syntax<"range">): string {
  if (!end) return start ? "RangeFrom" : "RangeFull";
  return `${start ? "Range" : "RangeTo"}${inclusive ? "Inclusive" : ""}`;
}

export function checkRange(cx: Checker, syntax: Syntax<"range">, expected: Expectation): Expr {
  const { span } = syntax;
  if (syntax.inclusive && !syntax.end) {
    cx.error("E0586", "inclusive range with no end", span);
    return cx.failed(span);
  }
  const name = rangeName(syntax);
  const def = lang(`ops::${name}`);
  const written = [syntax.start, syntax.end].filter((bound) => bound !== undefined);
  if (written.length === 0) {
    return { kind: "adt", variant: 0, fields: [], ty: adtTy(def, []), span };
  }
  const boundTy = cx.infer.fresh();
  const ty = adtTy(def, [boundTy]);
  const target = expectedType(cx, expected);
  if (target?.kind === "adt" && target.def === def) cx.infer.unify(ty, target);
  const bounds = written.map((bound) =>
    coerce(cx, checkExpr(cx, bound, expecting(boundTy)), boundTy),
  );
  cx.requireSized(boundTy, span);
  if (name === "RangeInclusive") {
    const callee = functionExpr(lang("ops::RangeInclusive::new"), [boundTy], span);
    return callOf(callee, bounds, ty, "call");
  }
  const fields = bounds.map((value, index) => ({ index, value }));
  return { kind: "adt", variant: 0, fields, ty, span };
}
