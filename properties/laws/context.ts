/** Generates a law's case: the declarations, borrows and uses around the template. */
import { NO_SPAN } from "../../semantics/span.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import type { LawHole } from "../../semantics/syntax/parse.ts";
import { tupleTy } from "../../semantics/types/make.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import { exercise } from "../generate/api-calls.ts";
import { isBuildable } from "../generate/api/makers.ts";
import type { Builder } from "../generate/builder.ts";
import type { Choices } from "../generate/choices.ts";
import { letClosure } from "../generate/closures.ts";
import { construct } from "../generate/construct.ts";
import { branchAround, innerBlock, loopStatement } from "../generate/control.ts";
import { Draft } from "../generate/draft.ts";
import { cloned } from "../generate/library-calls.ts";
import { useVariables } from "../generate/observe.ts";
import type { Variable } from "../generate/ownership.ts";
import { sketchMain } from "../generate/program.ts";
import { randomType } from "../generate/random-type.ts";
import { letPointer } from "../generate/raw-pointers.ts";
import { type Sketch, slot } from "../generate/sketch.ts";
import {
  assignTo,
  bind,
  letAlias,
  letBorrow,
  letMove,
  letNoisy,
  marker,
  statement,
} from "../generate/statements.ts";
import { isCopy, isNameable, isSized } from "../generate/types/facts.ts";
import { MUTABLE, refTo } from "../generate/types/reference-kinds.ts";
import { arrayOf, I32, isStd, stdType } from "../generate/types/shapes.ts";
import { fromPlace } from "../generate/values.ts";
import type { Effects } from "./effects.ts";
import { fillHoles } from "./fillings.ts";
import { type ConditionName, demanded, typeSource } from "./law.ts";
import { type Plan, suits } from "./plan.ts";

const FOCUS = 10;
const TYPE_ATTEMPTS = 30;
/** A variable that fills no hole, but is declared, borrowed and used as if it did. */
const BYSTANDER: LawHole = { name: "", kind: "var", span: NO_SPAN };

/** A case while it is generated. */
export interface Case {
  readonly g: Builder;
  readonly plan: Plan;
  readonly size: number;
  /** The template is to stand in a loop. */
  readonly loops: boolean;
  /** The holes may have extreme values. Most cases have none, as they make the context panic. */
  readonly extremes: boolean;
  readonly types: Map<LawHole, Ty>;
  /** For a `var` hole its variable; for a `place` hole a variable that has such a place. */
  readonly variables: Map<LawHole, Variable>;
}

export function generateCase(choices: Choices, plan: Plan, fullSize: number): Sketch {
  // The holes' declarations, the fillings and the template make up the rest.
  const size = Math.ceil(fullSize * 0.7);
  const draft = new Draft(choices, plan.profile, size);
  for (const trait of plan.derives) draft.derives.add(trait);
  return sketchMain(draft, (g) => {
    const loops = choices.percent(plan.needsLoop ? 90 : plan.looped.size > 0 ? 25 : 0);
    const extremes = choices.percent(plan.written.size > 0 ? 15 : 4);
    const types = chooseTypes(g, plan);
    const state: Case = { g, plan, size, loops, extremes, types, variables: new Map() };
    const declared = plan.law.holes.filter(({ kind }) => kind === "var" || kind === "place");
    if (choices.percent(declared.length === 0 ? 70 : 15)) {
      declared.push(BYSTANDER);
      state.types.set(BYSTANDER, holeType(g));
    }
    const outer = state.loops || declared.some((hole) => wants(state, "local", hole) === false);
    const depth = choices.among([
      [outer ? 0 : 50, 0],
      [42, 1],
      [8, 2],
    ]);
    const levels = Array.from({ length: depth + 1 }, (): LawHole[] => []);
    for (const hole of declared) {
      const local = wants(state, "local", hole) ?? (depth === 0 || choices.percent(30));
      const level = levels[local ? depth : choices.below(depth)]!;
      level.splice(choices.below(level.length + 1), 0, hole);
    }
    emitLevel(state, levels, choices.pick([40, 75, 100]));
  });
}

function wants({ plan }: Case, name: ConditionName, hole: LawHole): boolean | undefined {
  return demanded(plan.law, name, hole.name);
}

/** Whether a case is wasted unless it allows for this effect of the templates. */
function mustAllow({ plan }: Case, hole: LawHole, effect: keyof Effects): boolean {
  const sides = plan.effects.get(hole)?.[effect];
  return sides === "all" || (sides === "some" && demanded(plan.law, "compiles") === true);
}

/** Most rewrites go wrong at a destructor or at a reference, so those get more than their share. */
function holeType(g: Builder): Ty {
  const { noisy } = g.draft.profile.support;
  const telling = [
    noisy,
    noisy,
    tupleTy([noisy, noisy]),
    refTo(noisy),
    refTo(noisy, MUTABLE),
    refTo(I32, MUTABLE),
  ];
  return g.choices.percent(30) ? g.choices.pick(telling) : randomType(g);
}

function chooseTypes(g: Builder, plan: Plan): Map<LawHole, Ty> {
  const types = new Map(plan.written);
  const typed = plan.law.holes.filter(({ kind }) => kind !== "stmts");
  for (const hole of typed) {
    if (hole.sameAs !== undefined || types.has(hole)) continue;
    // A template may need two untyped holes to agree.
    const earlier = [...types.values()];
    let type = earlier.length > 0 && g.choices.percent(35) ? g.choices.pick(earlier) : holeType(g);
    for (let tries = 0; tries < TYPE_ATTEMPTS && !suits(plan, hole, type); tries++)
      type = holeType(g);
    types.set(hole, type);
  }
  for (const hole of typed) types.set(hole, types.get(typeSource(plan.law, hole))!);
  return types;
}

export function emitStatements(g: Builder, count: number): void {
  for (g.draft.budget = count; g.draft.budget > 0;) statement(g);
}

/** `levels` holds the holes to declare in this block and in each one further in. */
function emitLevel(state: Case, [holes, ...inner]: LawHole[][], useChance: number): void {
  const { g, size } = state;
  const { choices } = g;
  const share = Math.ceil(size / (g.frame.depth + inner.length === 0 ? 3 : 5));
  if (choices.percent(30)) emitStatements(g, choices.between(1, share));
  for (const hole of holes!) declareHole(state, hole);
  emitStatements(g, choices.between(0, share));

  const fill = (): void => emitLevel(state, inner, useChance);
  const consumes = [...state.variables].some(
    ([hole, { type }]) => !isCopy(type) && mustAllow(state, hole, "moves"),
  );
  if (inner.length === 0) emitTemplate(state);
  else if (state.loops || choices.percent(consumes ? 10 : 35)) loopStatement(g, fill);
  else if (choices.percent(55)) innerBlock(g, fill);
  else branchAround(g, fill);

  if (choices.percent(60)) marker(g);
  if (choices.percent(50)) emitStatements(g, choices.between(1, share));
  const all = g.frame.depth === 0 || choices.percent(35);
  useVariables(g, all ? g.variables : g.frame.variables, useChance);
}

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
  return g.choices.pick([type, type, pair, pair, ...behind, ...nested, ...indexed]);
}

/** Sometimes equal to, or an alias of, an earlier variable. */
function initialValue(g: Builder, type: Ty): ast.Expr {
  const same = g.choices.percent(isStd(type, "rc::Rc") || isStd(type, "sync::Arc") ? 60 : 20);
  return (same && (cloned(g, type) ?? fromPlace(g, type))) || construct(g, type, 0);
}

function declareHole(state: Case, hole: LawHole): void {
  const { g, plan } = state;
  const { choices } = g;
  const own = state.types.get(hole)!;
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

/** What a template does may depend on its case, so the estimate after it is a guess. */
function emitTemplate(state: Case): void {
  const { g, plan } = state;
  const before = g.variables.map((variable) => ({
    variable,
    ...variable,
    moved: [...variable.moved],
  }));
  g.emit(slot(fillHoles(state)));
  // A template may skip its fillings, or run them on a copy, and so undo their effects.
  if (g.choices.percent(plan.rebound.size > 0 ? 45 : 15)) {
    for (const { variable, stale, moved } of before) Object.assign(variable, { stale, moved });
  }
  for (const [hole, variable] of state.variables) {
    const known = plan.effects.get(hole);
    const moves = mustAllow(state, hole, "moves");
    const gone = moves ? 90 : known?.moves === "none" ? 3 : 20;
    variable.unmovable = false;
    if (hole === BYSTANDER) continue;
    if (variable.moved.length > 0 && g.choices.percent(50)) {
      variable.moved = [];
      variable.uninitialized = false;
    } else if (!isCopy(variable.type) && g.choices.percent(gone)) {
      const parts = g.placesOf(variable).filter(({ movable, type }) => movable && !isCopy(type));
      variable.moved = [g.choices.pick(parts).path];
    }
    const endsLoans = (moves && !isCopy(variable.type)) || mustAllow(state, hole, "mutates");
    if (g.choices.percent(endsLoans ? 70 : 20)) {
      const touched = g.choices.percent(70)
        ? g.whole(variable)
        : g.choices.pick(g.placesOf(variable));
      g.collect(() => g.access(touched, "lendUnique"));
    }
  }
}
