/** No expression may have a type that its module could not name. */
import type * as thir from "../thir/thir.ts";
import { forEachChild } from "../thir/visit.ts";
import { childrenOf } from "../types/fold.ts";
import type { Arg } from "../types/ty.ts";
import { isRegion } from "../types/ty.ts";
import { allDefs } from "./crate.ts";
import type { Def } from "./def.ts";
import { isAdt } from "./definition.ts";
import { isVisible } from "./privacy.ts";
import { defQuery } from "./query.ts";
import { report } from "./report.ts";

const privateTypes = defQuery((root) =>
  allDefs(root.crate).filter(
    (def) => (isAdt(def) || def.kind === "trait") && !isVisible(def.visibleIn, root),
  ),
);

function hiddenIn(term: Arg, hidden: readonly Def[]): Def | undefined {
  if (!term.owner || isRegion(term) || term.kind === "opaque" || term.kind === "closure") {
    return undefined;
  }
  const def = term.kind === "adt" ? term.def : term.kind === "dyn" ? term.principal : undefined;
  if (def && hidden.includes(def)) return def;
  return childrenOf(term)
    .map((child) => hiddenIn(child, hidden))
    .find((found) => found);
}

export function checkTypePrivacy({ def, params, value }: thir.Body): void {
  const hidden = privateTypes(def.crate.root).filter(({ visibleIn }) => !isVisible(visibleIn, def));
  if (hidden.length === 0) return;
  const passes = ({ ty, span }: thir.Expr | thir.Pattern): boolean => {
    const found = hiddenIn(ty, hidden);
    if (found) report(def.crate, null, span, `type \`${found.name}\` is private`);
    return !found;
  };
  const visit = (expr: thir.Expr): void => {
    if (!passes(expr)) return;
    if (expr.kind === "closure") visit(expr.closure.body.value);
    else forEachChild(expr, visit, passes);
  };
  for (const { pattern } of params) passes(pattern);
  visit(value);
}
