/** Tuples and arrays. */
import { lang } from "../library/lang.ts";
import type { Expr } from "../thir/thir.ts";
import { arrayTy, constTy, INTS, tupleTy } from "../types/make.ts";
import type { Ty } from "../types/ty.ts";
import { CoerceMany } from "./coerce-many.ts";
import { coerce } from "./coerce.ts";
import type { Checker } from "./context.ts";
import type { Expectation } from "./expectation.ts";
import { expectedType, expecting, hintedType } from "./expectation.ts";
import type { Syntax } from "./expr.ts";
import { checkCoerced, checkExpr } from "./expr.ts";
import { lowerWrittenConst } from "./written.ts";

export function checkTuple(cx: Checker, syntax: Syntax<"tuple">, expected: Expectation): Expr {
  const target = expectedType(cx, expected);
  const known = target && cx.known(target);
  const targets = known?.kind === "tuple" ? known.items : [];
  const items = syntax.items.map((item, index) => {
    const itemTarget = targets[index];
    if (itemTarget) return checkCoerced(cx, item, itemTarget);
    const value = checkExpr(cx, item);
    return value.ty.kind === "never" ? coerce(cx, value, cx.infer.fresh()) : value;
  });
  for (const item of items) cx.requireSized(item.ty, item.span);
  return { kind: "tuple", items, ty: tupleTy(items.map((item) => item.ty)), span: syntax.span };
}

function expectedElement(cx: Checker, expected: Expectation): Ty {
  const hint = hintedType(cx, expected);
  return hint?.kind === "array" || hint?.kind === "slice" ? hint.item : cx.infer.fresh();
}

export function checkArray(cx: Checker, syntax: Syntax<"array">, expected: Expectation): Expr {
  const { span } = syntax;
  const target = expectedElement(cx, expected);
  const values = new CoerceMany(cx, target);
  const items = syntax.items.map((item) => values.add(checkExpr(cx, item, expecting(target))));
  const element = items.length > 0 ? values.result : target;
  cx.requireSized(element, span);
  if (items.length === 0) cx.inferSources.push({ kind: "generics", args: [element], span });
  return { kind: "array", items, ty: arrayTy(element, constTy(BigInt(items.length))), span };
}

export function checkRepeat(cx: Checker, syntax: Syntax<"repeat">, expected: Expectation): Expr {
  const length = lowerWrittenConst(cx, syntax.length, INTS.usize);
  const element = expectedElement(cx, expected);
  const item = checkCoerced(cx, syntax.item, element);
  const isConstant = item.kind === "const" || item.kind === "constBlock";
  const requireCopy = (): void => {
    const count = cx.infer.shallow(length);
    if (isConstant || count.kind === "error" || (count.kind === "const" && count.value <= 1n))
      return;
    cx.requireTrait(lang("marker::Copy"), [element], item.span);
  };
  if (length.kind === "infer") cx.afterFallback.push(requireCopy);
  else requireCopy();
  return { kind: "repeat", item, ty: arrayTy(element, length), span: syntax.span };
}
