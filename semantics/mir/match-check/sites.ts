/** The places in a body where a value is matched against patterns. */
import { isUnion } from "../shapes.ts";
import { defQuery } from "../../names/query.ts";
import type { Span } from "../../span.ts";
import type { Body, Expr, ExprOf, Pattern } from "../../thir/thir.ts";
import { forEachChild } from "../../thir/visit.ts";
import { thirOf } from "../../typeck/typeck.ts";
import type { Ty } from "../../types/ty.ts";
import type { MatchArm } from "./usefulness.ts";

export interface MatchSite {
  readonly kind:
    "match" | "condition" | "local binding" | "function argument" | "`for` loop binding";
  readonly arms: readonly MatchArm[];
  readonly ty: Ty;
  /** The place certainly holds a valid value, so patterns for empty types may be left out. */
  readonly valid: boolean;
  readonly span: Span;
  /** A `let` that is one link of a chain of `&&`. */
  readonly chained?: boolean;
}

function holdsValidValue(expr: Expr): boolean {
  if (expr.kind === "field") return !isUnion(expr.base.ty) && holdsValidValue(expr.base);
  if (expr.kind === "index") return holdsValidValue(expr.base);
  return expr.kind !== "deref";
}

/** The user's pattern, in the `Some(pattern)` arm of a desugared `for`. */
function loopPattern({ arms }: ExprOf<"match">): Pattern | undefined {
  for (const { pattern } of arms) {
    if (pattern.kind === "fields" && pattern.fields[0]) return pattern.fields[0].pattern;
  }
  return undefined;
}

function forEachMatchSite(body: Body, found: (site: MatchSite) => void): void {
  const single = (
    kind: MatchSite["kind"],
    pattern: Pattern,
    value?: Expr,
    chained = false,
  ): void => {
    const valid = !value || holdsValidValue(value);
    found({ kind, arms: [{ pattern }], ty: pattern.ty, valid, span: pattern.span, chained });
  };
  const visitLink = (expr: Expr): void => visit(expr, true);
  const visit = (expr: Expr, chained = false): void => {
    if (expr.kind === "closure") return forEachMatchSite(expr.closure.body, found);
    forEachChild(expr, expr.kind === "logical" ? visitLink : visit);
    if (expr.kind === "let") single("condition", expr.pattern, expr.value, chained);
    if (expr.kind === "block") {
      for (const stmt of expr.block.stmts) {
        if (stmt.kind !== "let") continue;
        single(stmt.else ? "condition" : "local binding", stmt.pattern, stmt.init);
      }
    }
    if (expr.kind !== "match") return;
    const { arms, scrutinee, origin } = expr;
    const pattern = origin === "for" ? loopPattern(expr) : undefined;
    if (pattern) single("`for` loop binding", pattern);
    if (origin !== "match") return;
    const ty = arms[0]?.pattern.ty ?? scrutinee.ty;
    found({ kind: "match", arms, ty, valid: holdsValidValue(scrutinee), span: scrutinee.span });
  };
  for (const { pattern } of body.params) single("function argument", pattern);
  visit(body.value);
}

/** Closures are included. */
export const matchSitesOf = defQuery((def): readonly MatchSite[] => {
  const sites: MatchSite[] = [];
  const body = thirOf(def);
  if (body) forEachMatchSite(body, (site) => sites.push(site));
  return sites;
});
