/** What a body's written types and paths ask of regions, whether or not control reaches them. */
import { requirementsOf, wellFormed } from "../../traits/well-formed.ts";
import { annotationsOf } from "../../typeck/typeck.ts";
import { childrenOf } from "../../types/fold.ts";
import { isRegion } from "../../types/ty.ts";
import type { Arg, Ty } from "../../types/ty.ts";
import type { Cause } from "./constraints.ts";
import type { Prover } from "./prover.ts";
import type { TypedBody } from "./typed-body.ts";

export function checkAnnotations(typed: TypedBody): void {
  const { prover } = typed;
  for (const annotation of annotationsOf(typed.body.def)) {
    const cause: Cause = { category: "boring", span: annotation.span };
    const ty = typed.instantiate(annotation.ty);
    const normal = checkWritten(prover, ty, cause);
    if (annotation.equals) {
      const other = prover.normalize(typed.instantiate(annotation.equals), cause);
      prover.relate(normal, other, "invariant", cause);
    }
  }
}

/** Both the type as written and its normal form must be well formed. Returns the latter. */
function checkWritten(prover: Prover, ty: Ty, cause: Cause): Ty {
  const normal = prover.normalize(ty, cause);
  const visit = (term: Arg): void => {
    if (isRegion(term) || term.kind === "closure") return;
    const needed = term.kind === "fnDef" ? requirementsOf(term.def, term.args) : wellFormed(term);
    for (const predicate of needed) prover.prove(predicate, cause);
    childrenOf(term).forEach(visit);
  };
  visit(ty);
  if (normal !== ty) visit(normal);
  return normal;
}
