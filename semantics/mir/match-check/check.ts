/** Exhaustiveness, refutability, and conflicts between the bindings of `outer @ inner`. */
import type { Diagnostic } from "../../diagnostics.ts";
import { subpatterns, walkPattern } from "../patterns.ts";
import type { Def } from "../../names/def.ts";
import { defQuery } from "../../names/query.ts";
import type { Pattern } from "../../thir/thir.ts";
import type { Env } from "../../traits/env.ts";
import { envOf } from "../../traits/env.ts";
import { isCopy } from "../../traits/properties.ts";
import { showTy } from "../../types/print.ts";
import type { Viewpoint } from "./constructors.ts";
import type { MatchSite } from "./sites.ts";
import { matchSitesOf } from "./sites.ts";
import { Usefulness } from "./usefulness.ts";
import { showWitnesses } from "./witness.ts";

const BORROW_OF_MOVED = "borrow of moved value";

/** Spares most patterns the search. */
function plainlyMatchesAll(pattern: Pattern): boolean {
  const { kind, ty } = pattern;
  const total =
    kind === "wild" ||
    kind === "binding" ||
    kind === "deref" ||
    (kind === "fields" && (ty.kind !== "adt" || ty.def.kind !== "enum"));
  return total && subpatterns(pattern).every(plainlyMatchesAll);
}

function checkCoverage(view: Viewpoint, site: MatchSite): Diagnostic | undefined {
  const { kind, arms, ty, span } = site;
  if (kind === "condition") return undefined;
  if (arms.some((arm) => !arm.guard && plainlyMatchesAll(arm.pattern))) return undefined;
  const { witnesses } = new Usefulness(view, arms, site, false);
  if (witnesses.length === 0) return undefined;
  const missing = showWitnesses(witnesses);
  const text = `${witnesses.length === 1 ? "pattern" : "patterns"} ${missing} not covered`;
  const shared = {
    level: "error",
    span,
    labels: [{ span, text }],
    notes: [`the matched value is of type \`${showTy(ty)}\``],
  } as const;
  if (kind !== "match") {
    const message = `refutable pattern in ${kind}`;
    return { ...shared, code: "E0005", message, rule: "refutable-pattern" };
  }
  const listable = arms.length > 0 || (ty.kind === "adt" && ty.def.kind === "enum");
  const detail = listable ? `${missing} not covered` : `type \`${showTy(ty)}\` is non-empty`;
  const message = `non-exhaustive patterns: ${detail}`;
  return { ...shared, code: "E0004", message, rule: "non-exhaustive-match" };
}

/** `outer @ inner` binds one place twice. */
function checkAtBinding(env: Env, outer: Pattern): Diagnostic | undefined {
  if (outer.kind !== "binding" || !outer.sub) return undefined;
  const modes = new Set<string>();
  walkPattern(outer.sub, (inner) => {
    if (inner.kind !== "binding") return;
    if (inner.mode !== "value" || !isCopy(env, inner.ty)) modes.add(inner.mode);
  });
  const error = (message: string): Diagnostic => ({
    level: "error",
    code: null,
    message,
    span: outer.variable.binding.span,
    rule: "at-binding-conflict",
  });
  if (outer.mode === "value") {
    const borrowed = modes.has("ref") || modes.has("refMut");
    return borrowed && !isCopy(env, outer.ty) ? error(BORROW_OF_MOVED) : undefined;
  }
  if (outer.mode === "refMut" && modes.has("refMut")) {
    return error("cannot borrow value as mutable more than once at a time");
  }
  if (modes.has(outer.mode === "ref" ? "refMut" : "ref")) {
    return error("cannot borrow value as mutable and as immutable at once");
  }
  if (modes.has("value")) return error("cannot move out of value because it is borrowed");
  return undefined;
}

export const patternErrors = defQuery((def): readonly Diagnostic[] => {
  const view = { env: envOf(def), from: def };
  const errors: Diagnostic[] = [];
  const report = (error: Diagnostic | undefined): void => {
    if (error) errors.push(error);
  };
  const checkPart = (part: Pattern): void => report(checkAtBinding(view.env, part));
  for (const site of matchSitesOf(def)) {
    for (const { pattern } of site.arms) walkPattern(pattern, checkPart);
    report(checkCoverage(view, site));
  }
  return errors;
});

/** After these rustc builds no MIR. A conflict of borrows alone does not stop it. */
export function hasPatternErrors(def: Def): boolean {
  return patternErrors(def).some(
    ({ code, message }) => code !== null || message === BORROW_OF_MOVED,
  );
}
