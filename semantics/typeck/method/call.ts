/** Turns a method call into a call of the function that look-up picked. */

import { genericsOf, requiresSizedSelf } from "../../items/queries.ts";
import type { Expr } from "../../thir/thir.ts";
import { argsFlags } from "../../types/binder.ts";
import { subst } from "../../types/fold.ts";
import { ERASED, ERROR, fnDefTy, ptrTy, refTy, sliceTy } from "../../types/make.ts";
import { Has } from "../../types/ty.ts";
import { checkArguments, checkOrphanArguments } from "../arguments.ts";
import { applySteps } from "../autoderef.ts";
import { refuseDestructor } from "../calls.ts";
import type { Checker } from "../context.ts";
import type { Expectation } from "../expectation.ts";
import type { Syntax } from "../expr.ts";
import { checkExpr } from "../expr.ts";
import { erasedSignature, instantiateSignature, requireBounds } from "../instantiate.ts";
import { autorefPlace } from "../mutable-place.ts";
import { derefOf, implicitCast } from "../nodes.ts";
import { itemExpr, makeItem } from "../paths.ts";
import { withOwnArgs } from "../written.ts";
import { parentArgsFor } from "./candidates.ts";
import type { Pick } from "./probe.ts";
import { probeMethod } from "./probe.ts";

export function checkMethodCall(
  cx: Checker,
  syntax: Syntax<"methodCall">,
  expected: Expectation,
): Expr {
  const { span, method: segment } = syntax;
  const nameSpan = segment.ident.span;
  const written = checkExpr(cx, syntax.receiver);
  const receiverTy = cx.structural(written.ty, written.span);
  const pick =
    receiverTy === ERROR ? undefined : probeMethod(cx, receiverTy, syntax, segment.ident);
  if (!pick || rejectsTraitObject(cx, pick, syntax)) {
    checkOrphanArguments(cx, syntax.args);
    return cx.failed(span);
  }
  const method = pick.candidate.item;
  refuseDestructor(cx, method, nameSpan);
  const receiver = adjustReceiver(cx, written, pick);

  // The receiver goes first, so that the projections in the signature can be normalised at once.
  const fresh = parentArgsFor(cx, pick.candidate);
  cx.infer.unify(cx.normalize(subst(erasedSignature(method).inputs[0]!, fresh), span), receiver.ty);
  const parentArgs = cx.infer.resolveArgs(fresh);
  const lowered = withOwnArgs(cx, method, segment, parentArgs, "method");
  const item = makeItem(cx, method, lowered, nameSpan);
  const { inputs, output } = instantiateSignature(cx, fnDefTy(method, item.args), nameSpan);
  const given = [segment.ident, ...syntax.args];
  requireBounds(cx, method, item.args, nameSpan, { inputs: given, segment });

  const site = { args: syntax.args, expected, calleeSpan: nameSpan };
  const args = [receiver, ...checkArguments(cx, site, inputs.slice(1), output)];
  const ownArgs = item.args.slice(genericsOf(method).parentCount);
  if (argsFlags(ownArgs) & Has.Infer) {
    cx.inferSources.push({ kind: "generics", args: ownArgs, isMethod: true, span: nameSpan });
  }
  if (method.parent?.kind === "trait" && argsFlags(parentArgs.slice(1)) & Has.Infer) {
    cx.inferSources.push({ kind: "generics", args: parentArgs, isMethod: true, span: nameSpan });
  }
  const callee = itemExpr(cx, item, nameSpan);
  return { kind: "call", callee, args, origin: "method", nameSpan, ty: output, span };
}

function adjustReceiver(cx: Checker, written: Expr, { step, adjust, unsize }: Pick): Expr {
  const place = applySteps(cx, written, step);
  const { ty } = step;
  if (adjust === "constPtr" && ty.kind === "ptr") {
    return implicitCast("mutToConstPtr", place, ptrTy(ty.target, false));
  }
  if (adjust === "value") {
    // A reference is reborrowed, not moved.
    return ty.kind === "ref"
      ? autorefPlace(cx, derefOf(place, ty.target), ty.mutable, true)
      : place;
  }
  const mutable = adjust === "mut";
  const borrow = autorefPlace(cx, place, mutable, true);
  if (!unsize || ty.kind !== "array") return borrow;
  return implicitCast("unsize", borrow, refTy(ERASED, sliceTy(ty.item), mutable));
}

function rejectsTraitObject(cx: Checker, pick: Pick, syntax: Syntax<"methodCall">): boolean {
  const { item, traitArgs } = pick.candidate;
  if (traitArgs?.[0]?.kind !== "dyn" || !requiresSizedSelf(item)) return false;
  const message = `the \`${item.name}\` method cannot be invoked on a trait object`;
  cx.error(null, message, syntax.method.ident.span);
  return true;
}
