/** Declares the variable of a `var` or `place` hole, and perhaps borrows or moves from it. */
import type * as ast from "../../semantics/syntax/ast.ts";
import type { LawHole } from "../../semantics/syntax/parse.ts";
import { tupleTy } from "../../semantics/types/make.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import { exercise } from "../generate/api-calls.ts";
import { isBuildable } from "../generate/api/makers.ts";
import type { Builder } from "../generate/builder.ts";
import { letClosure } from "../generate/closures.ts";
import { construct } from "../generate/construct.ts";
import { cloned } from "../generate/library-calls.ts";
import type { Variable } from "../generate/ownership.ts";
import { letPointer } from "../generate/raw-pointers.ts";
import { assignTo, bind, letAlias, letBorrow, letMove, letNoisy } from "../generate/statements.ts";
import { isCopy, isNameable, isSized } from "../generate/types/facts.ts";
import { MUTABLE, refTo } from "../generate/types/reference-kinds.ts";
import { arrayOf, isStd, stdType } from "../generate/types/shapes.ts";
import { fromPlace } from "../generate/values.ts";
import { BYSTANDER, type Case, mustAllow, wants } from "./context.ts";
import { demanded } from "./law.ts";

const FOCUS = 10;

function ownerOfPlace(g: Builder, type: Ty): Ty {
  const behind = [
    refTo(type, MUTABLE),
    refTo(type, MUTABLE),
    refTo(type),
    stdType("boxed::Box", type),
  ];
  if (!isSized(type)) return g.choices.pick(behind);
  const other = g.choices.pick([type, g.draft.profile.support.noisy]);
  const pair = tupleTy([type, other]);
  const nested = [refTo(pair, MUTABLE), stdType("boxed::Box", pair), stdType("rc::Rc", type)];
  const indexed = [stdType("vec::Vec", type), arrayOf(type, 2)];
  const smart = g.draft.profile.support.helper("Smart", [pair]);
  return g.choices.pick([type, type, pair, pair, ...behind, ...nested, ...indexed, smart]);
}

/** Sometimes equal to, or an alias of, an earlier variable. */
function initialValue(g: Builder, type: Ty): ast.Expr {
  const same = g.choices.percent(isStd(type, "rc::Rc") || isStd(type, "sync::Arc") ? 60 : 20);
  return (same && (cloned(g, type) ?? fromPlace(g, type))) || construct(g, type, 0);
}

/** `own` is the hole's type. */
export function declareHole(state: Case, hole: LawHole, own: Ty): void {
  const { g, plan } = state;
  const { choices } = g;
  const type = hole.kind === "var" ? own : ownerOfPlace(g, own);
  const whole =
    wants(state, "initialized", hole) ??
    !choices.percent(hole === BYSTANDER ? 25 : demanded(plan.law, "compiles") ? 6 : 12);
  const deferred =
    isNameable(type) && (whole ? choices.percent(3) : isCopy(type) || choices.percent(50));
  // The type is written, so that no template has to infer it.
  const annotation = isNameable(type) ? g.spell.type(type) : undefined;
  const built = g.collect(() =>
    deferred ? undefined : g.within({ extremes: state.extremes }, () => initialValue(g, type)),
  );
  const variable = bind(g, type, built, annotation);
  state.variables.set(hole, variable);
  variable.weight = FOCUS;
  variable.mutability = "fixed";
  variable.binding.mutable =
    wants(state, "mutable", hole) ??
    choices.percent(mustAllow(state, hole, "mutates") ? 95 : plan.rebound.has(hole.name) ? 50 : 70);
  variable.unborrowable = wants(state, "borrowed", hole) === false;
  if (deferred) {
    variable.moved = [""];
    variable.uninitialized = true;
    if (whole) g.collect(() => assignTo(g, g.whole(variable)));
  }
  const isOwn = (part: Ty, { root }: { root: Variable }): boolean =>
    root === variable && isBuildable(part);
  if (!whole && !deferred) letMove(g, (part, place) => isOwn(part, place) && !isCopy(part));
  variable.unmovable = whole && choices.percent(92);
  exercise(g, variable);
  if (choices.percent(30)) letNoisy(g);
  g.collect(() => {
    if (plan.profile.unsafe && choices.percent(70)) letPointer(g);
    if (wants(state, "borrowed", hole) ?? choices.percent(35)) letBorrow(g, isOwn);
    if (choices.percent(20)) letAlias(g, isOwn);
    if (choices.percent(6)) letClosure(g);
  });
}
