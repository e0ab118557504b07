/** Choosing the constraint to blame for one region having to outlive another, as rustc does. */
import type { Local } from "../../mir/mir.ts";
import type { Category, Cause, Constraint, Constraints, RegionId } from "./constraints.ts";
import { STATIC_ID } from "./constraints.ts";

/** The lower, the more it tells the user. */
const DULLNESS: Readonly<Record<Category, number>> = {
  return: 0,
  boxedObject: 1,
  constant: 2,
  annotation: 2,
  cast: 2,
  argument: 2,
  copy: 2,
  assignment: 2,
  usage: 2,
  upvar: 2,
  genericArgument: 3,
  predicate: 4,
  opaque: 4,
  boring: 5,
  signature: 6,
  unnameable: 7,
};

function chain(constraints: Constraints, from: RegionId, to: RegionId): Constraint[] {
  const path = constraints.pathTo(from, (region) => region === to)?.path ?? [];
  const forced = path.find(({ cause }) => cause.category === "unnameable");
  if (!forced) return path;
  const isCulprit = (region: RegionId): boolean =>
    region > forced.longer && region !== from && constraints.placeholders.has(region);
  return constraints.pathTo(from, isCulprit)?.path ?? path;
}

/** rustc's hidden type shares the returned value's invariant regions, so no return links them. */
function withoutSharedReturn(constraints: Constraints, path: Constraint[]): Constraint[] {
  if (!path.some(({ cause }) => cause.category === "opaque")) return path;
  const isEquation = ({ longer, shorter, cause }: Constraint): boolean =>
    constraints.from(shorter).some((back) => back.shorter === longer && back.cause === cause);
  return path.filter((edge) => edge.cause.category !== "return" || !isEquation(edge));
}

export function blame(
  constraints: Constraints,
  fieldTemporaries: ReadonlySet<Local>,
  from: RegionId,
  to: RegionId,
): Cause | undefined {
  const path = withoutSharedReturn(constraints, chain(constraints, from, to));
  const causes = path.map(({ cause }): Cause => {
    const isField = cause.temporary !== undefined && fieldTemporaries.has(cause.temporary);
    return isField ? { ...cause, category: "usage" } : cause;
  });
  const annotated = causes.some(
    ({ category }) => category === "annotation" || category === "genericArgument",
  );
  const dullness = ({ category, desugared }: Cause): number => {
    if (desugared) return DULLNESS.boring;
    if (category === "boxedObject" && (annotated || to !== STATIC_ID)) return DULLNESS.cast;
    return DULLNESS[category];
  };
  const scores = causes.map(dullness);
  const least = scores.reduce((a, b) => Math.min(a, b), Infinity);
  // Of equals, the one nearest to the demand; for a placeholder, nearest to the value.
  const best = constraints.placeholders.has(from)
    ? scores.indexOf(least)
    : scores.lastIndexOf(least);
  const next = causes.slice(best + 1).find(({ category }) => category !== "signature");
  return causes[best]?.category === "return" && next?.category === "opaque" ? next : causes[best];
}
