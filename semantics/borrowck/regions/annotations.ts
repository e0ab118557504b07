/** What a body's written types and paths ask of regions, whether or not control reaches them. */
import { requirementsOf, wellFormed } from "../../items/check/well-formed.ts";
import { annotationsOf } from "../../typeck/typeck.ts";
import { walk } from "../../types/fold.ts";
import { Has, isRegion } from "../../types/ty.ts";
import type { Ty } from "../../types/ty.ts";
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
  for (const form of new Set([ty, normal])) {
    walk(form, Has.FreeRegion | Has.Param, (term) => {
      if (isRegion(term)) return;
      const needed = term.kind === "fnDef" ? requirementsOf(term.def, term.args) : wellFormed(term);
      for (const predicate of needed) prover.prove(predicate, cause);
    });
  }
  return normal;
}
