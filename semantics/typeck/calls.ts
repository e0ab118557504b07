/** Calls of functions, constructors and values that implement the `Fn` traits. */
import { variantOf } from "../items/queries.ts";
import { isLang, lang } from "../library/lang.ts";
import type { Def } from "../names/def.ts";
import type { Span } from "../span.ts";
import type { Expr } from "../thir/thir.ts";
import { closureKindOf } from "../traits/closure-kind.ts";
import { foldTy, OPEN_ERASED } from "../types/fold.ts";
import { adtTy, ERROR, projectionTy, tupleTy } from "../types/make.ts";
import type { ClosureKind, Signature, Ty, TyOf } from "../types/ty.ts";
import { Has } from "../types/ty.ts";
import type { CallSite } from "./arguments.ts";
import { checkArguments, checkOrphanArguments } from "./arguments.ts";
import type { Step } from "./autoderef.ts";
import { applySteps, firstStep, nextStep } from "./autoderef.ts";
import { isTyVar } from "./classify.ts";
import type { Checker } from "./context.ts";
import type { Expectation } from "./expectation.ts";
import type { Syntax } from "./expr.ts";
import { checkExpr } from "./expr.ts";
import { instantiateSignature } from "./instantiate.ts";
import { autorefPlace } from "./mutable-place.ts";
import { functionExpr } from "./nodes.ts";
import { checkPath } from "./paths.ts";
import { requireWellFormed } from "./written.ts";

const CALL_METHODS: Record<ClosureKind, string> = {
  Fn: "ops::Fn::call",
  FnMut: "ops::FnMut::call_mut",
  FnOnce: "ops::FnOnce::call_once",
};
const CLOSURE_KINDS: readonly ClosureKind[] = ["Fn", "FnMut", "FnOnce"];

export function checkCall(cx: Checker, syntax: Syntax<"call">, expected: Expectation): Expr {
  const { span } = syntax;
  const written = syntax.callee;
  const callee =
    written.kind === "path"
      ? checkPath(cx, written.path, written.span, syntax.args)
      : checkExpr(cx, written);
  const site: CallSite = { args: syntax.args, expected, calleeSpan: callee.span };
  const calleeTy = cx.structural(callee.ty, callee.span);

  for (let step: Step | undefined = firstStep(calleeTy); step; step = nextStep(cx, step, span)) {
    const ty = isTyVar(step.ty) ? cx.structural(step.ty, callee.span) : step.ty;
    if (ty === ERROR) break;
    if (ty.kind === "fnDef" || ty.kind === "fnPtr") {
      return callFunction(cx, applySteps(cx, callee, step), ty, site, span);
    }
    if (ty.kind === "closure") return callClosure(cx, applySteps(cx, callee, step), ty, site, span);
    // `&mut F` is callable itself, but calling `F` does not ask for a mutable variable.
    if (ty.kind === "ref" && step.depth === 0) continue;

    const found = findCallTrait(cx, ty, syntax.args.length);
    if (found) return callByTrait(cx, applySteps(cx, callee, step), found, site, span);
  }
  if (!cx.hasError(calleeTy)) {
    cx.error("E0618", `expected function, found \`${cx.show(calleeTy)}\``, callee.span);
  }
  checkOrphanArguments(cx, syntax.args);
  return cx.failed(span);
}

export function openSignature(pointer: TyOf<"fnPtr">): Signature {
  const inputs = pointer.inputs.map((input) => foldTy(input, OPEN_ERASED));
  return { inputs, output: foldTy(pointer.output, OPEN_ERASED), unsafe: pointer.unsafe };
}

function callFunction(
  cx: Checker,
  callee: Expr,
  ty: TyOf<"fnDef" | "fnPtr">,
  site: CallSite,
  span: Span,
): Expr {
  const signature =
    ty.kind === "fnPtr"
      ? openSignature(cx.normalize(ty, span) as typeof ty)
      : instantiateSignature(cx, ty, span);
  const args = checkArguments(cx, site, signature.inputs, signature.output);
  if (ty.kind === "fnPtr" && ty.flags & Has.BoundRegion) {
    // What its binder hid from the check of the written type.
    for (const part of [...signature.inputs, signature.output]) requireWellFormed(cx, part, span);
  }
  const output = cx.infer.resolve(signature.output);
  if (ty.kind === "fnDef" && ty.def.kind !== "fn" && callee.kind === "function") {
    const fields = args.map((value, index) => ({ index, value }));
    const written = callee.userTy;
    const userTy = written?.kind === "fnDef" ? adtTy(adtOf(ty.def), written.args) : undefined;
    return { kind: "adt", variant: variantOf(ty.def).index, fields, userTy, ty: output, span };
  }
  if (ty.kind === "fnDef") refuseDestructor(cx, ty.def, callee.span);
  return { kind: "call", callee, args, origin: "call", nameSpan: callee.span, ty: output, span };
}

export function refuseDestructor(cx: Checker, method: Def, span: Span): void {
  if (cx.crate.isLibrary || !isLang(method, "ops::Drop::drop")) return;
  cx.error("E0040", "explicit use of destructor method", span);
}

export function adtOf(constructor: Def): Def {
  return constructor.kind === "variant" ? constructor.parent! : constructor;
}

/** Which trait's method is called depends on the closure's kind, which its captures decide. */
function callClosure(
  cx: Checker,
  callee: Expr,
  closure: TyOf<"closure">,
  site: CallSite,
  span: Span,
): Expr {
  if (closure.sig.kind !== "fnPtr") return cx.failed(span);
  const { inputs, output } = openSignature(closure.sig);
  const args = checkArguments(cx, { ...site, overloaded: true }, inputs, output);
  const call: Expr = { kind: "call", callee, args, origin: "call", ty: output, span };
  cx.rewriteLater(call, () => {
    const kind = closureKindOf(closure.def) ?? "FnOnce";
    return traitCall(cx, kind, callee, args, tupleTy(inputs), output, span);
  });
  return call;
}

interface CallTrait {
  readonly kind: ClosureKind;
  readonly inputs: Ty;
}

function findCallTrait(cx: Checker, ty: Ty, arity: number): CallTrait | undefined {
  const guesses = [
    tupleTy(Array.from({ length: arity }, () => cx.infer.fresh())),
    // The second guess finds the trait when the number of arguments is wrong.
    cx.infer.fresh(),
  ];
  for (const inputs of guesses) {
    for (const kind of CLOSURE_KINDS) {
      if (cx.mayImplement(lang(`ops::${kind}`), [ty, inputs])) return { kind, inputs };
    }
  }
  return undefined;
}

function callByTrait(
  cx: Checker,
  callee: Expr,
  found: CallTrait,
  site: CallSite,
  span: Span,
): Expr {
  const traitArgs = [callee.ty, found.inputs];
  cx.requireTrait(lang(`ops::${found.kind}`), traitArgs, span);
  const output = cx.normalize(projectionTy(lang("ops::FnOnce::Output"), traitArgs), span);
  const inputs = cx.structural(found.inputs, span);
  if (inputs.kind !== "tuple") {
    if (inputs !== ERROR) {
      cx.error("E0059", "the arguments of a call must form a tuple", span);
      cx.error("E0277", `\`${cx.show(inputs)}\` is not a tuple`, span);
    }
    checkOrphanArguments(cx, site.args);
    return cx.failed(span);
  }
  const args = checkArguments(cx, { ...site, overloaded: true }, inputs.items, output);
  return traitCall(cx, found.kind, callee, args, inputs, output, span);
}

function traitCall(
  cx: Checker,
  kind: ClosureKind,
  callee: Expr,
  items: Expr[],
  inputs: Ty,
  output: Ty,
  span: Span,
): Expr {
  const receiver = kind === "FnOnce" ? callee : autorefPlace(cx, callee, kind === "FnMut");
  return {
    kind: "call",
    callee: functionExpr(lang(CALL_METHODS[kind]), [callee.ty, inputs], callee.span),
    args: [receiver, { kind: "tuple", items, ty: inputs, span }],
    origin: "call",
    nameSpan: callee.span,
    ty: output,
    span,
  };
}
