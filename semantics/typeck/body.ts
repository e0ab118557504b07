/** The bodies of functions and constants. */
import { bug } from "../diagnostics.ts";
import { signatureOf, typeOf } from "../items/queries.ts";
import type * as ast from "../syntax/ast.ts";
import type { Body, Expr } from "../thir/thir.ts";
import { erase } from "../types/fold.ts";
import { ERROR } from "../types/make.ts";
import type { Ty } from "../types/ty.ts";
import { checkBlock } from "./blocks.ts";
import { isUnsizedKind } from "./classify.ts";
import { CoerceMany } from "./coerce-many.ts";
import type { Checker } from "./context.ts";
import type { Expectation } from "./expectation.ts";
import { expecting } from "./expectation.ts";
import { checkCoerced } from "./expr.ts";
import { erasedSignature } from "./instantiate.ts";
import { revealOwnOpaques } from "./opaques.ts";
import { checkPattern } from "./patterns/pattern.ts";

/** Also for a closure. The value and every `return` are coerced to `returnTy`. */
export function checkFunctionBody(
  cx: Checker,
  returnTy: Ty,
  check: (expected: Expectation) => Expr,
  declared?: Ty,
): Expr {
  const returns = new CoerceMany(cx, returnTy, declared);
  cx.returns = returns;
  cx.diverges = false;
  const value = returns.add(check(expecting(returnTy)));
  cx.demandEqual(returnTy, returns.result, value.span);
  return value;
}

export function checkFunction(cx: Checker, node: ast.FnItem): Body {
  const { def } = cx;
  const block = node.body ?? bug(`\`${def.name}\` has no body`);
  const signature = erasedSignature(def);
  const params = node.params.map((param, index) => {
    const ty = cx.normalize(signature.inputs[index]!, param.span);
    cx.hasError(ty);
    cx.requireSized(ty, param.type?.span ?? param.span);
    return { pattern: checkPattern(cx, param.pattern, ty), ty };
  });
  const outputSpan = node.output?.span ?? node.head;
  let returnTy = revealOwnOpaques(cx, cx.normalize(signature.output, outputSpan));
  if (returnTy.kind === "dyn") {
    const message = "return type cannot be a trait object without pointer indirection";
    cx.error("E0746", message, outputSpan);
  } else cx.requireSized(returnTy, outputSpan);
  if (cx.hasError(returnTy) || isUnsizedKind(returnTy)) returnTy = ERROR;
  const { inputs, output } = signatureOf(def);
  const check = (expected: Expectation): Expr => {
    params.forEach(({ pattern }, index) => cx.returns!.noteWritten(pattern, inputs[index]));
    return checkBlock(cx, block, expected);
  };
  const value = checkFunctionBody(cx, returnTy, check, output);
  return { def, params, returnTy, value, span: def.span };
}

export function checkConstant(cx: Checker, syntax: ast.Expr): Body {
  const { def } = cx;
  const returnTy = cx.normalize(erase(typeOf(def)), def.span);
  cx.hasError(returnTy);
  return { def, params: [], returnTy, value: checkCoerced(cx, syntax, returnTy), span: def.span };
}
