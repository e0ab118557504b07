/** Reports the obligations that fail, each fault once. */
import { isAutoTrait } from "../items/queries.ts";
import type { Def } from "../names/def.ts";
import type { Span } from "../span.ts";
import { elaborate, samePredicate } from "../traits/elaborate.ts";
import type { Failure, Obligation } from "../traits/fulfill.ts";
import { inUsersTerms, reportFailure } from "../traits/report.ts";
import { predicateFlags } from "../types/binder.ts";
import type { Predicate } from "../types/ty.ts";
import { Has } from "../types/ty.ts";
import type { Checker } from "./context.ts";
import type { Syntax } from "./expr.ts";

/** The use of an item that brought in one of its bounds. */
export interface Cause {
  readonly item: Def;
  readonly span: Span;
}

export function causeOf(obligation: Obligation): Cause | undefined {
  return obligation.cause as Cause | undefined;
}

function implies(cx: Checker, reported: Predicate, other: Predicate): boolean {
  return elaborate([cx.infer.resolvePredicate(reported)]).some((implied) => {
    if (samePredicate(implied, other)) return true;
    if (implied.kind !== "trait" || other.kind !== "projection") return false;
    return implied.trait === other.def.parent && implied.args[0] === other.args[0];
  });
}

/** Whether an auto trait fails for something that a closure captures. */
function isOfCapture({ parent }: Obligation): boolean {
  if (parent?.predicate.kind !== "trait" || !isAutoTrait(parent.predicate.trait)) return false;
  return parent.predicate.args[0]?.kind === "closure" || isOfCapture(parent);
}

export function reportUnmet(cx: Checker, found: Failure): void {
  const failure = inUsersTerms(found);
  const { obligation, root } = failure;
  cx.tainted = true;
  if (predicateFlags(root.predicate) & Has.Error) return;
  const isRepeat = cx.unmet.some(
    ({ predicate, span }) =>
      span.lo === obligation.span.lo &&
      (implies(cx, predicate, obligation.predicate) || implies(cx, predicate, root.predicate)),
  );
  // rustc learns all captures at once, and reports a goal that several wait for only once.
  const isShared =
    isOfCapture(obligation) &&
    cx.unmet.some(
      (other) => isOfCapture(other) && samePredicate(other.predicate, obligation.predicate),
    );
  cx.unmet.push(obligation, root);
  if (isRepeat || isShared) return;
  const diagnostic = reportFailure(failure);
  cx.crate.diagnostics.push({ ...diagnostic, span: closureFaultSpan(failure) ?? diagnostic.span });
}

/** A closure's wrong parameters are reported at the call it is passed to, a wrong result inside it. */
function closureFaultSpan({ obligation: { predicate }, root, refusal }: Failure): Span | undefined {
  const self = predicate.kind === "outlives" ? undefined : predicate.args[0];
  if (self?.kind !== "closure" || self.def.crate.isLibrary) return undefined;
  if (refusal.kind === "signature") return causeOf(root)?.span;
  if (refusal.kind !== "mismatch") return undefined;
  const { output, body } = self.def.node as Syntax<"closure">;
  const last = body.kind === "block" ? (body.block.tail ?? body.block.stmts.at(-1)) : undefined;
  return (output ?? last ?? body).span;
}
