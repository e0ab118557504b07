/** What the expected type says about a closure's signature and kind. */
import { isLang } from "../../library/lang.ts";
import type { Span } from "../../span.ts";
import { fnTraitKind } from "../../traits/builtin.ts";
import { kindAllows } from "../../traits/closure-kind.ts";
import { carriedBounds, elaborate } from "../../traits/elaborate.ts";
import { erase, tyAt } from "../../types/fold.ts";
import { fnPtrTy } from "../../types/make.ts";
import type { ClosureKind, Predicate, Ty, TyOf } from "../../types/ty.ts";
import { isTyVar } from "../classify.ts";
import type { Checker } from "../context.ts";
import { causeOf } from "../unmet.ts";

export interface Deduced {
  sig?: TyOf<"fnPtr">;
  kind?: ClosureKind;
  /** The call whose bound gave the signature. */
  source?: Span;
}

export function deduceClosure(cx: Checker, expected: Ty | undefined): Deduced {
  const deduced: Deduced = {};
  if (!expected) return deduced;
  const ty = cx.known(expected);
  if (ty.kind === "fnPtr") return { sig: fnPtrTy(ty.inputs, ty.output), kind: "Fn" };
  for (const bound of carriedBounds(ty)) learn(cx, deduced, bound);
  if (!isTyVar(ty)) return deduced;
  for (const obligation of cx.fulfillment.pendingOn(ty)) {
    const { predicate } = obligation;
    if (predicate.kind === "outlives" || cx.infer.shallow(tyAt(predicate.args, 0)) !== ty) continue;
    const isUsersTrait = predicate.kind === "trait" && !predicate.trait.crate.isLibrary;
    for (const bound of isUsersTrait ? elaborate([predicate]) : [predicate]) {
      learn(cx, deduced, bound, causeOf(obligation)?.span);
    }
  }
  return deduced;
}

function learn(cx: Checker, deduced: Deduced, bound: Predicate, source?: Span): void {
  if (bound.kind === "trait") {
    const kind = fnTraitKind(bound.trait);
    if (kind && (!deduced.kind || kindAllows(kind, deduced.kind))) deduced.kind = kind;
  } else if (bound.kind === "projection" && isLang(bound.def, "ops::FnOnce::Output")) {
    const inputs = cx.infer.resolve(tyAt(bound.args, 1));
    if (inputs.kind !== "tuple" || deduced.sig) return;
    // The predicate's binder becomes the signature's.
    const sig = fnPtrTy(inputs.items.map(erase), erase(cx.infer.resolve(bound.ty)));
    deduced.sig = cx.normalize(sig, source ?? cx.def.span) as TyOf<"fnPtr">;
    deduced.source = source;
  }
}
