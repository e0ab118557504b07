/** Reports the obligations that fail, each fault once. */
import type { Def } from "../names/def.ts";
import type { Span } from "../span.ts";
import { elaborate, samePredicate } from "../traits/elaborate.ts";
import type { Failure, Obligation } from "../traits/fulfill.ts";
import { reportFailure } from "../traits/report.ts";
import { predicateFlags } from "../types/binder.ts";
import type { Predicate } from "../types/ty.ts";
import { Has } from "../types/ty.ts";
import type { Checker } from "./context.ts";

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

export function reportUnmet(cx: Checker, failure: Failure): void {
  const { obligation, root, refusal } = failure;
  cx.tainted = true;
  if (predicateFlags(root.predicate) & Has.Error) return;
  const isRepeat = cx.unmet.some(
    ({ predicate, span }) =>
      span.lo === obligation.span.lo &&
      (implies(cx, predicate, obligation.predicate) || implies(cx, predicate, root.predicate)),
  );
  cx.unmet.push(obligation, root);
  if (isRepeat) return;
  const diagnostic = reportFailure(failure);
  // A closure's wrong signature is reported at the call that it is passed to.
  const { predicate } = obligation;
  const isClosure = predicate.kind === "trait" && predicate.args[0]?.kind === "closure";
  const site = refusal.kind === "signature" && isClosure ? causeOf(root)?.span : undefined;
  cx.crate.diagnostics.push(site ? { ...diagnostic, span: site } : diagnostic);
}
