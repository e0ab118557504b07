/** What must hold for a type or a bound to make sense. */
import { lang } from "../../library/lang.ts";
import type { Crate } from "../../names/def.ts";
import { report } from "../../names/report.ts";
import type { Span } from "../../span.ts";
import { substPredicate } from "../../types/fold.ts";
import type { Predicate, Ty } from "../../types/ty.ts";
import { dynViolation } from "../dyn-compatibility.ts";
import { predicatesOf } from "../predicates.ts";

export function sized(ty: Ty): Predicate {
  return { kind: "trait", trait: lang("marker::Sized"), args: [ty] };
}

/** The conditions on the outermost constructor of `ty` alone. */
export function wellFormed(ty: Ty): Predicate[] {
  switch (ty.kind) {
    case "adt":
    case "projection":
      return predicatesOf(ty.def).map((predicate) => substPredicate(predicate, ty.args));
    case "ref":
      return [{ kind: "outlives", longer: ty.target, shorter: ty.region }];
    case "array":
    case "slice":
      return [sized(ty.item)];
    case "tuple":
      return ty.items.slice(0, -1).map(sized);
    default:
      return [];
  }
}

/** Reports a `dyn` of a trait that cannot be one. Tells whether `ty` passes. */
export function checkObjectType(crate: Crate, ty: Ty, span: Span): boolean {
  const trait = ty.kind === "dyn" ? ty.principal : undefined;
  const violation = trait && dynViolation(trait);
  if (!violation) return true;
  report(crate, "E0038", span, `the trait \`${trait.name}\` is not dyn compatible: ${violation}`);
  return false;
}
