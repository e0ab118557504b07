/** The MIR of a function, closure, constant or static, built on first use. */
import { hasPatternErrors } from "./match-check/check.ts";
import { bug } from "../diagnostics.ts";
import type { Def } from "../names/def.ts";
import { defPath } from "../names/describe.ts";
import { defQuery } from "../names/query.ts";
import type { Closure, Expr } from "../thir/thir.ts";
import { forEachChild } from "../thir/visit.ts";
import { mayHaveClosures, thirOf } from "../typeck/typeck.ts";
import { buildConstant, buildFunction } from "./build/body.ts";
import type { Body } from "./mir.ts";
import { makeRunnable } from "./runnable.ts";

/** The item whose body contains the closure; any other definition is its own. */
function bodyOwner(def: Def): Def {
  return def.kind === "closure" && def.parent ? bodyOwner(def.parent) : def;
}

/** The closures in an item's body, at any depth, outermost first. */
export const closuresOf = defQuery((def): ReadonlyMap<Def, Closure> => {
  const closures = new Map<Def, Closure>();
  const visit = (expr: Expr): void => {
    if (expr.kind !== "closure") return forEachChild(expr, visit);
    closures.set(expr.closure.def, expr.closure);
    visit(expr.closure.body.value);
  };
  const body = thirOf(def);
  if (body && mayHaveClosures(def)) visit(body.value);
  return closures;
});

/** For the borrow checker. Undefined after an error in types or patterns. */
export const builtMirOf = defQuery((def): Body | undefined => {
  const owner = bodyOwner(def);
  const body = thirOf(owner);
  if (!body || (!def.crate.isLibrary && hasPatternErrors(owner))) return undefined;
  if (def.kind === "fn") return buildFunction(body);
  if (def === owner) return buildConstant(body, body.value, body.span);
  const closure = closuresOf(owner).get(def);
  return closure && buildFunction(closure.body, closure);
});

/** With drops elaborated, and nothing that only the borrow checker sees. */
export const elaboratedMirOf = defQuery((def): Body => {
  const built = builtMirOf(def);
  if (built) return makeRunnable(built);
  const cause = def.crate.diagnostics.findLast(({ level }) => level === "error");
  return bug(`\`${defPath(def)}\` has no body to run${cause ? `: ${cause.message}` : ""}`);
});

/** An item's own body, then those of its closures. */
export function builtBodiesOf(def: Def): Body[] {
  return [def, ...closuresOf(def).keys()].flatMap((each) => builtMirOf(each) ?? []);
}
