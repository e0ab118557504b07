/** What must hold for a type or a bound to make sense. */
import { lang } from "../library/lang.ts";
import type { Crate, Def } from "../names/def.ts";
import { writtenGenerics } from "../names/definition.ts";
import { report } from "../names/report.ts";
import type { Span } from "../span.ts";
import { carriedBounds } from "./elaborate.ts";
import { hasEscaping, isClosed } from "../types/binder.ts";
import { substPredicate } from "../types/fold.ts";
import type { Args, Predicate, Ty, TyOf } from "../types/ty.ts";
import { dynViolation } from "../items/dyn-compatibility.ts";
import { predicatesOf } from "../items/predicates.ts";

export function sized(ty: Ty): Predicate {
  return { kind: "trait", trait: lang("marker::Sized"), args: [ty] };
}

/**
 * The conditions on the outermost constructor of `ty` alone. As in rustc, those that involve a
 * region bound outside `ty` are left to whoever opens that binder.
 */
export function wellFormed(ty: Ty): Predicate[] {
  switch (ty.kind) {
    case "adt":
    case "projection":
      return requirementsOf(ty.def, ty.args);
    case "ref":
      return hasEscaping(ty) ? [] : [{ kind: "outlives", longer: ty.target, shorter: ty.region }];
    case "array":
    case "slice":
      return hasEscaping(ty.item) ? [] : [sized(ty.item)];
    case "tuple":
      return ty.items
        .slice(0, -1)
        .filter((item) => !hasEscaping(item))
        .map(sized);
    case "dyn":
      return hasEscaping(ty) ? [] : objectConditions(ty);
    default:
      return [];
  }
}

/** What `def` asks of its arguments. */
export function requirementsOf(def: Def, args: Args): Predicate[] {
  return predicatesOf(def)
    .map((predicate) => substPredicate(predicate, args))
    .filter(isClosed);
}

/** The bound of `dyn Trait + 'a` must outlive what the trait says of `Self`. */
function objectConditions(object: TyOf<"dyn">): Predicate[] {
  return carriedBounds(object).flatMap((one): Predicate[] =>
    one.kind === "outlives" && one.longer === object && one.shorter.kind !== "bound"
      ? [{ ...one, longer: object.region }]
      : [],
  );
}

/** Reports a `dyn` of a trait that cannot be one. Tells whether `ty` passes. */
export function checkObjectType(crate: Crate, ty: Ty, span: Span): boolean {
  const trait = ty.kind === "dyn" ? ty.principal : undefined;
  const violation = trait && dynViolation(trait);
  if (!violation) return true;
  report(crate, "E0038", span, `the trait \`${trait.name}\` is not dyn compatible: ${violation}`);
  return false;
}

/** A quick test that most types pass. */
export function asksNothing(ty: Ty): boolean {
  if (ty.size > 1 || ty.kind === "dyn") return false;
  return ty.kind !== "adt" || ty.def.crate.isLibrary || writtenGenerics(ty.def).where.length === 0;
}
