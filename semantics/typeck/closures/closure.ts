/** A closure's signature and body. Its captures wait until the types around it are known. */
import { identityArgs } from "../../items/queries.ts";
import type { Closure, Expr, ExprOf } from "../../thir/thir.ts";
import { setClosureKind } from "../../traits/closure-kind.ts";
import type { Folder } from "../../types/fold.ts";
import { erase, foldTy } from "../../types/fold.ts";
import * as make from "../../types/make.ts";
import type { Ty, TyOf } from "../../types/ty.ts";
import { Has } from "../../types/ty.ts";
import { counted } from "../arguments.ts";
import { checkFunctionBody } from "../body.ts";
import { openSignature } from "../calls.ts";
import type { Checker } from "../context.ts";
import type { Expectation } from "../expectation.ts";
import { hintedType } from "../expectation.ts";
import type { Syntax } from "../expr.ts";
import { checkExpr } from "../expr.ts";
import { eraseArgs } from "../instantiate.ts";
import { checkPattern } from "../patterns/pattern.ts";
import type { Written } from "../written.ts";
import { lowerSignatureType } from "../written.ts";
import type { Deduced } from "./deduce.ts";
import { deduceClosure } from "./deduce.ts";

export function checkClosure(cx: Checker, syntax: Syntax<"closure">, expected: Expectation): Expr {
  const { span, head, move } = syntax;
  const def = cx.resolutions.defOf(syntax);
  const deduced = deduceClosure(cx, hintedType(cx, expected));
  if (deduced.kind) setClosureKind(def, deduced.kind);
  const written = syntax.params.map((param) => param.type && lowerSignatureType(cx, param.type));
  const writtenOutput = syntax.output && lowerSignatureType(cx, syntax.output);
  const sig = signatureOf(cx, syntax, deduced, written, writtenOutput);
  const { inputs, output } = openSignature(sig);
  const ty = make.closureTy(def, eraseArgs(identityArgs(cx.def)), sig, cx.infer.fresh());

  const { owner, returns, diverges } = cx;
  cx.owner = def;
  const params = syntax.params.map((param, index) => {
    const paramTy = cx.normalize(inputs[index]!, param.span);
    if (!param.type) cx.inferSources.push({ kind: "closureParam", ty: paramTy, span: param.span });
    const pattern = checkPattern(cx, param.pattern, paramTy);
    return { pattern, ty: paramTy, userTy: written[index]?.userTy };
  });
  const returnTy = cx.normalize(output, span);
  const value = checkFunctionBody(cx, returnTy, (wanted) => checkExpr(cx, syntax.body, wanted));
  cx.requireSized(returnTy, syntax.output?.span ?? value.span);
  cx.owner = owner;

  cx.returns = returns;
  cx.diverges = diverges;

  const userReturnTy = writtenOutput?.userTy;
  const body = { def, closureTy: ty, params, returnTy, userReturnTy, value, span };
  const closure: Closure = { def, kind: deduced.kind ?? "Fn", move, head, captures: [], body };
  const expr: ExprOf<"closure"> = { kind: "closure", closure, ty, span };
  cx.closures.push(expr);
  return sig.flags & Has.Error ? cx.failed(span) : expr;
}

/** The expected signature wins, if the annotations agree with it. */
function signatureOf(
  cx: Checker,
  syntax: Syntax<"closure">,
  { sig, source }: Deduced,
  written: readonly (Written | undefined)[],
  writtenOutput: Written | undefined,
): TyOf<"fnPtr"> {
  if (sig && sig.inputs.length !== written.length) {
    const wanted = counted(sig.inputs.length, "argument");
    const given = counted(written.length, "argument");
    const message = `closure is expected to take ${wanted}, but it takes ${given}`;
    cx.error("E0593", message, source ?? syntax.head);
    const unknown = written.map(() => make.ERROR);
    return make.fnPtrTy(unknown, make.ERROR);
  }
  if (sig) {
    const { inputs, output } = openSignature(sig);
    const agrees = (given: Written | undefined, ty: Ty): boolean =>
      !given || cx.infer.unify(given.ty, cx.normalize(ty, syntax.head));
    const allAgree = (): boolean =>
      inputs.every((ty, index) => agrees(written[index], ty)) && agrees(writtenOutput, output);
    if (cx.infer.attempt(allAgree)) return sig;
  }
  const binder = elidedAsBound();
  const inputs = written.map((given) => {
    if (!given) return cx.infer.fresh();
    const { userTy, ty } = given;
    return erase(foldTy(userTy && !(userTy.flags & Has.Projection) ? userTy : ty, binder));
  });
  return make.fnPtrTy(inputs, writtenOutput?.ty ?? cx.infer.fresh());
}

/** Each lifetime left out of a parameter's type is chosen afresh by each call. */
function elidedAsBound(): Folder {
  let count = 0;
  return {
    mask: Has.ErasedRegion,
    region: (_, depth) => make.boundRegion(depth, count++),
    ty(ty, depth) {
      // Outside a reference, a trait object's lifetime is inferred once, for all calls.
      if (ty.kind === "dyn") return ty;
      if (ty.kind !== "ref" || ty.target.kind !== "dyn" || ty.region !== make.ERASED)
        return undefined;
      const region = make.boundRegion(depth, count++);
      const object =
        ty.target.region === make.ERASED ? make.dynTy({ ...ty.target, region }) : ty.target;
      return make.refTy(region, object, ty.mutable);
    },
  };
}
