/** Generates what goes into a law's holes. */
import { NO_SPAN as span } from "../../semantics/span.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import type { LawHole } from "../../semantics/syntax/parse.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import { apiOf } from "../generate/api/functions.ts";
import { isBuildable } from "../generate/api/makers.ts";
import type { Builder } from "../generate/builder.ts";
import { construct } from "../generate/construct.ts";
import { filled, jump, jumpExpr } from "../generate/control.ts";
import { grow, writeCell } from "../generate/library-calls.ts";
import { observe, useVariables } from "../generate/observe.ts";
import type { Place, Variable } from "../generate/ownership.ts";
import { faultOf, usePlace, type Wanted } from "../generate/pick.ts";
import { provoke } from "../generate/provoke.ts";
import { annotationFor, borrowTemporary, hoist } from "../generate/references.ts";
import { assignment, bind, letNoisy, marker } from "../generate/statements.ts";
import { isCopy, isNameable, isSized } from "../generate/types/facts.ts";
import { refKindOf } from "../generate/types/reference-kinds.ts";
import { I32, innerOf, isStd } from "../generate/types/shapes.ts";
import { FRESH, fromPlace, partOfTemporary, tailValue, value } from "../generate/values.ts";
import { type Case, emitStatements } from "./context.ts";
import { demanded } from "./law.ts";
import { ownCall, ownValue } from "./own-calls.ts";
import { patternFor } from "./patterns.ts";
import { templateTypes } from "./plain-case.ts";
import { patternFilling, typeFilling } from "./site.ts";

/** Every deliberate panic says this. */
export const PANIC_MESSAGE = "oops";

export function panicNow(): ast.Expr {
  const panic = make.statement(make.macro("panic", [make.str(PANIC_MESSAGE)]));
  return make.if(make.bool(true), make.block([panic]));
}

/** Runs `action`, and takes the variables that it declares out of scope again. */
function declaring<T>(g: Builder, action: () => T): [T, Variable[]] {
  const start = g.variables.length;
  const result = action();
  const declared = g.variables.splice(start);
  g.frame.variables.length -= declared.length;
  return [result, declared];
}

/** One expression for each hole, in the law's order. */
export function fillHoles(state: Case): ast.Expr[] {
  const { g, plan, types } = state;
  const { holes } = plan.law;
  const roots = new Map(state.variables);
  const fillings = new Map<LawHole, ast.Expr>();
  const patterns = new Map<string, Variable[]>();
  const chosen: Place[] = [];
  for (const hole of holes) {
    if (hole.kind === "var") fillings.set(hole, make.pathExpr(roots.get(hole)!.name));
    if (hole.kind === "ty") fillings.set(hole, typeFilling(g.spell.type(types.get(hole)!)));
    if (hole.kind === "pat") {
      const [pattern, bound] = declaring(g, () => patternFor(g, types.get(hole)!));
      patterns.set(hole.name, bound);
      fillings.set(hole, patternFilling(pattern));
    }
    if (hole.kind !== "place") continue;
    const place = choosePlace(state, hole, chosen);
    chosen.push(place);
    roots.set(hole, place.root);
    const { expr } = place;
    const isNext = expr.kind === "index" && g.choices.percent(40);
    fillings.set(hole, isNext ? { ...expr, index: make.int(1) } : expr);
  }
  return holes.map(
    (hole) => fillings.get(hole) ?? fillCode(state, hole, roots, lentTo(state, hole, patterns)),
  );
}

/** Mostly inside the hole's own variable, but places of other holes may overlap with it. */
function choosePlace({ g, types, variables }: Case, hole: LawHole, chosen: Place[]): Place {
  const own = variables.get(hole)!;
  const wanted = types.get(hole)!;
  const places = g.variables.flatMap((variable) => g.placesOf(variable));
  const weightOf = (place: Place): number => {
    if (place.type !== wanted) return 0;
    if (place.root === own) return 3 * own.weight;
    const isShared = chosen.some(({ root }) => root === place.root);
    return faultOf(g, place, "read") ? 0 : place.root.weight * (isShared ? 2 : 1);
  };
  return g.choices.weighted(places, weightOf) ?? g.whole(own);
}

/** The variables of the templates and of their patterns that a filling may use. */
function lentTo(state: Case, hole: LawHole, patterns: ReadonlyMap<string, Variable[]>): Variable[] {
  const { g, plan, types, returns } = state;
  const names = plan.scopes.get(hole.name)!.everywhere;
  if (names.length === 0 || g.choices.percent(25)) return [];
  return names.flatMap((name) => {
    if (patterns.has(name)) return patterns.get(name)!;
    const known = templateTypes(plan, types, returns)?.variables.get(name);
    if (!known) return [];
    const [variable] = declaring(g, () => g.declare(known.type, [], g.frame, name));
    variable.binding.mutable = known.mutable;
    return Object.assign(variable, { mutability: "fixed", parameter: true });
  });
}

function fillCode(
  state: Case,
  hole: LawHole,
  roots: ReadonlyMap<LawHole, Variable>,
  lent: readonly Variable[],
): ast.Expr {
  const { g, plan } = state;
  const { law } = plan;
  const { choices } = g;
  const restore: (() => void)[] = [];
  const mentioned = lent.filter(() => choices.percent(55));
  const mayMove = choices.percent(30);
  for (const [owner, variable] of roots) {
    const { hidden, mutability, unmovable } = variable;
    restore.unshift(() => Object.assign(variable, { hidden, mutability, unmovable }));
    const mentions = demanded(law, "mentions", hole.name, owner.name);
    if (mentions === false) variable.hidden = true;
    else if (mentions ?? choices.percent(55)) mentioned.push(variable);
    if (choices.percent(plan.rebound.has(owner.name) ? 90 : 4)) variable.mutability = "assumed";
    if (mayMove) variable.unmovable = false;
  }
  for (const variable of lent) Object.assign(variable, { weight: LENT_WEIGHT, moved: [] });
  g.variables.push(...lent);
  const jumps = demanded(law, "jumps", hole.name);
  const mayJump = jumps ?? hole.kind === "stmts";
  const loops = plan.looped.has(hole.name) ? [...g.loops, { foreign: true }] : g.loops;
  const panicChance = state.closure === "unwinding" ? 0 : state.closure === "caught" ? 60 : 5;
  const wishes = {
    mentioned,
    jumps: jumps ?? (mayJump && choices.percent(loops.length > 0 ? 40 : 12)),
    panics: demanded(law, "panics", hole.name) ?? choices.percent(panicChance),
    shadows: demanded(law, "shadows", hole.name) ?? choices.percent(hole.kind === "stmts" ? 12 : 2),
  };
  const fill = (): ast.Expr => {
    if (demanded(law, "pure", hole.name)) return pure(state, hole);
    return hole.kind === "stmts" ? statements(state, wishes) : expression(state, hole, wishes);
  };
  const [filling] = g.within({ loops, returns: mayJump ? g.returns : undefined }, () =>
    g.collect(fill),
  );
  g.variables = g.variables.filter((variable) => !lent.includes(variable));
  for (const undo of restore) undo();
  return filling;
}

const LENT_WEIGHT = 10;

interface Wishes {
  /** Variables that the filling should do something to. */
  readonly mentioned: readonly Variable[];
  readonly jumps: boolean;
  readonly panics: boolean;
  readonly shadows: boolean;
}

/** The new variable has the old one's type, so that the code after it stays well typed. */
function shadow(g: Builder, mentioned: readonly Variable[]): void {
  const fits = ({ hidden, type }: Variable): boolean => !hidden && isBuildable(type);
  const old = g.choices.weighted(g.variables.filter(fits), (variable) =>
    mentioned.includes(variable) ? 100 : variable.weight,
  );
  if (!old) return;
  const [init, loans] = g.collect(() => construct(g, old.type, 0));
  const variable = g.declare(old.type, loans, g.frame, old.name);
  variable.binding.mutable = old.binding.mutable;
  old.hidden = true;
  g.frame.stmts.push(make.let(variable.binding, init, annotationFor(g, old.type)));
}

function pure({ g, types, extremes }: Case, hole: LawHole): ast.Expr {
  const type = types.get(hole) ?? I32;
  const made = (): ast.Expr =>
    isCopy(type) && g.choices.percent(50)
      ? existing(g, type)
      : g.within({ extremes }, () => construct(g, type, 0));
  if (hole.kind === "expr") return made();
  return make.braced(filled(g, "plain", () => bind(g, type, g.collect(made))));
}

/** Writes, moves or reads the variable, sometimes on a branch. */
export function touch(g: Builder, variable: Variable): void {
  const isOwn: Wanted = (type, { root }) => root === variable && isBuildable(type);
  const consume = (): boolean => {
    const place = usePlace(g, "take", (type, found) => isOwn(type, found) && !isCopy(type));
    return place !== undefined && g.emit(make.call("drop", [place.expr]));
  };
  const act = (): boolean =>
    (g.choices.percent(40) && consume()) ||
    (g.choices.percent(70) && assignment(g, isOwn)) ||
    (g.choices.percent(60) && ownCall(g)) ||
    writeCell(g) ||
    grow(g) ||
    observe(g);
  g.collect(() =>
    g.choices.percent(85)
      ? act()
      : g.emit(make.if(make.bool(g.choices.percent(50)), filled(g, "branch", act))),
  );
}

function leave(g: Builder): void {
  const nowAndThen = (): boolean => {
    const test = countdown(g, g.frames.at(-2)!);
    return g.emit(
      make.if(
        test,
        filled(g, "branch", () => g.emit(jumpExpr(g)!)),
      ),
    );
  };
  const isFallible = ["option::Option", "result::Result"].some((path) => isStd(g.returns!, path));
  const questioned = (): boolean =>
    g.emit({ span, kind: "try", operand: value(g, g.returns!, 0) }, true);
  g.collect(
    g.choices.among([
      [isFallible && isNameable(g.returns!) ? 4 : 0, questioned],
      [g.loops.length > 0 ? 4 : 0, nowAndThen],
      [2, () => jump(g)],
      [2, () => g.emit(jumpExpr(g)!)],
    ]),
  );
}

function statements({ g, size, plan }: Case, wishes: Wishes): ast.Expr {
  const { mentioned, jumps, panics, shadows } = wishes;
  const alone = plan.law.holes.length === 1;
  const hasApi = apiOf(plan.profile.support.crate).length > 0;
  const body = filled(g, "plain", () => {
    if (g.choices.percent(25)) letNoisy(g);
    emitStatements(g, g.choices.between(0, alone ? size : Math.ceil(size / 4)));
    if (alone) provoke(g);
    const calls = hasApi ? g.choices.pick([0, 0, 1, 2, 3, 4]) : 0;
    for (let count = 0; count < calls; count++) g.collect(() => ownCall(g));
    for (const variable of mentioned) touch(g, variable);
    if (shadows) shadow(g, mentioned);
    if (g.choices.percent(30)) marker(g);
    useVariables(g, g.frame.variables, 70);
    if (panics) g.emit(panicNow());
    if (jumps && g.returns) leave(g);
  });
  return make.braced(body);
}

/** A condition that changes after a few rounds, so that a template's loop ends. */
function countdown(g: Builder, frame = g.frame): ast.Expr {
  const name = g.draft.freshName();
  const counter = make.pathExpr(name);
  frame.stmts.push(make.let(make.binding(name, true), make.int(0)));
  const test = make.binary(
    g.choices.pick(["<", "<", ">"]),
    counter,
    make.int(g.choices.between(1, 3)),
  );
  return make.blockExpr([make.statement(make.assignOp("+", counter, make.int(1)))], test);
}

function withEffects(g: Builder, type: Ty, wishes: Wishes): ast.Expr {
  const { mentioned, jumps, panics, shadows } = wishes;
  const block = g.block("plain", () => {
    for (const variable of mentioned) touch(g, variable);
    if (shadows) shadow(g, mentioned);
    if (panics) g.emit(panicNow());
    if (g.frame.stmts.length === 0) marker(g);
    if (jumps) jump(g);
    return tailValue(g, type, 0);
  });
  return make.braced(block);
}

/** An expression that is a place is not evaluated everywhere that a value is. */
function existing(g: Builder, type: Ty): ast.Expr {
  const found = g.choices.percent(70) ? fromPlace(g, type) : undefined;
  return found ?? g.access(g.whole(hoist(g, type, FRESH)), "take");
}

function expression(state: Case, hole: LawHole, wishes: Wishes): ast.Expr {
  const { g, plan, types, extremes } = state;
  const type = types.get(hole)!;
  g.draft.budget = 2;
  if (wishes.jumps || wishes.panics || wishes.shadows) return withEffects(g, type, wishes);
  const steers = type.kind === "bool" && plan.looped.has(hole.name);
  return g.choices.among<() => ast.Expr>([
    [steers ? 200 : 0, () => countdown(g)],
    [extremes ? 100 : 25, () => g.within({ extremes }, () => construct(g, type, 0))],
    [20, () => existing(g, type)],
    [25, () => value(g, type, g.choices.between(1, 2))],
    [22, () => withEffects(g, type, wishes)],
    [
      apiOf(plan.profile.support.crate).length > 0 ? 20 : 0,
      () => ownValue(g, type) ?? existing(g, type),
    ],
    [12, () => partOfTemporary(g, type, 0)],
    [refKindOf(type) && isSized(innerOf(type)) ? 25 : 0, () => borrowTemporary(g, type, 0)],
  ])();
}
