/** What casts and coercions ask of regions. */
import { lang } from "../../library/lang.ts";
import type { Span } from "../../span.ts";
import type { CastKind } from "../../thir/thir.ts";
import { callSignature, isBox, sizedParts, traitPredicate } from "../../traits/builtin.ts";
import { isSized } from "../../traits/properties.ts";
import { binderOpener, hasEscaping } from "../../types/binder.ts";
import { childrenOf, foldTy } from "../../types/fold.ts";
import { dynTy, fnPtrTy } from "../../types/make.ts";
import type { Ty } from "../../types/ty.ts";
import { Has } from "../../types/ty.ts";
import type { Cause } from "./constraints.ts";
import type { Prover } from "./prover.ts";
import { ANY_REGION } from "./prover.ts";

export function checkCast(prover: Prover, cast: CastKind, from: Ty, to: Ty, span: Span): void {
  if (!((from.flags | to.flags) & (ANY_REGION | Has.Param))) return;
  const cause: Cause = { category: "cast", span };
  switch (cast) {
    case "reifyFn":
    case "closureToFnPtr":
    case "unsafeFnPtr": {
      const signature = callSignature(from);
      if (!signature || to.kind !== "fnPtr") return;
      let pointer = fnPtrTy(signature.inputs, signature.output, to.unsafe);
      // Only where the target binds nothing does rustc check the function's implied bounds.
      if (cast === "reifyFn" && !childrenOf(to).some(hasEscaping)) {
        const opener = binderOpener(() => prover.fresh());
        const inputs = signature.inputs.map((input) => foldTy(input, opener));
        pointer = fnPtrTy(inputs, foldTy(signature.output, opener), to.unsafe);
        prover.wellFormed(pointer, cause);
      }
      return prover.subtype(prover.normalize(pointer, cause), to, cause);
    }
    case "unsize":
      return checkUnsize(prover, from, to, span);
    case "mutToConstPtr":
    case "arrayToPtr": {
      if (from.kind !== "ptr" || to.kind !== "ptr") return;
      const { target } = from;
      const item = cast === "arrayToPtr" && target.kind === "array" ? target.item : target;
      return prover.subtype(item, to.target, cause);
    }
    case "ptrToPtr": {
      // The vtable is kept, so the trait's arguments and the object's bound must be too.
      if (from.kind !== "ptr" || to.kind !== "ptr") return;
      const [source, target] = [
        tailOf(prover, from.target, cause),
        tailOf(prover, to.target, cause),
      ];
      if (source.kind !== "dyn" || target.kind !== "dyn" || !target.principal) return;
      return prover.subtype(dynTy({ ...source, autoTraits: target.autoTraits }), target, cause);
    }
    default:
      return;
  }
}

function checkUnsize(prover: Prover, from: Ty, to: Ty, span: Span): void {
  const boxed = to.kind === "adt" && to.args.some((arg) => arg.kind === "dyn");
  const cause: Cause = { category: boxed ? "boxedObject" : "cast", span };
  const [source, target] = [from, to].map((ty) => childrenOf(ty).find((arg) => arg.kind === "dyn"));
  if (source && target && source.principal === target.principal) {
    // Only the bound or the auto traits change, which is a matter of subtyping.
    prover.subtype(dynTy({ ...source, autoTraits: target.autoTraits }), target, cause);
    if (from.kind === "ref" && to.kind === "ref") prover.require(from.region, to.region, cause);
    if (from.kind !== "adt" || isBox(from)) return;
  }
  if (from.kind !== "ref" && from.kind !== "ptr") {
    return prover.prove(traitPredicate(lang("ops::CoerceUnsized"), from, to), cause);
  }
  if (to.kind !== "ref" && to.kind !== "ptr") return;
  if (from.kind === "ref" && to.kind === "ref") prover.require(from.region, to.region, cause);
  if (from.target.kind === "array" && to.target.kind === "slice") {
    prover.relate(from.target.item, to.target.item, "invariant", cause);
  } else prover.prove(traitPredicate(lang("marker::Unsize"), from.target, to.target), cause);
}

/** The innermost last field, which decides what a pointer carries beside its address. */
function tailOf(prover: Prover, ty: Ty, cause: Cause): Ty {
  const [last] = isSized(prover.env, ty) ? [] : (sizedParts(ty) ?? []);
  return last ? tailOf(prover, prover.normalize(last, cause), cause) : ty;
}
