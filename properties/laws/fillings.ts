/** Generates what goes into a law's holes. A filling never shadows, and its names stay its own. */
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import type { LawHole } from "../../semantics/syntax/parse.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import { isBuildable } from "../generate/api/makers.ts";
import type { Builder } from "../generate/builder.ts";
import { construct } from "../generate/construct.ts";
import { filled, jump, jumpExpr } from "../generate/control.ts";
import { grow, writeCell } from "../generate/library-calls.ts";
import { observe, useVariables } from "../generate/observe.ts";
import type { Place, Variable } from "../generate/ownership.ts";
import { faultOf, usePlace, type Wanted } from "../generate/pick.ts";
import { provoke } from "../generate/provoke.ts";
import { borrowTemporary, hoist } from "../generate/references.ts";
import { assignment, letNoisy, marker } from "../generate/statements.ts";
import { isCopy, isSized } from "../generate/types/facts.ts";
import { refKindOf } from "../generate/types/reference-kinds.ts";
import { innerOf } from "../generate/types/shapes.ts";
import { FRESH, fromPlace, partOfTemporary, tailValue, value } from "../generate/values.ts";
import { type Case, emitStatements } from "./context.ts";
import { demanded } from "./law.ts";

/** One expression for each hole, in the law's order. */
export function fillHoles(state: Case): ast.Expr[] {
  const { holes } = state.plan.law;
  const roots = new Map(state.variables);
  const fillings = new Map<LawHole, ast.Expr>();
  for (const hole of holes) {
    if (hole.kind === "var") fillings.set(hole, make.pathExpr(roots.get(hole)!.name));
    if (hole.kind !== "place") continue;
    const place = choosePlace(state, hole);
    roots.set(hole, place.root);
    fillings.set(hole, place.expr);
  }
  return holes.map((hole) => fillings.get(hole) ?? fillCode(state, hole, roots));
}

/** Mostly inside the hole's own variable, but places of other holes may overlap with it. */
function choosePlace({ g, types, variables }: Case, hole: LawHole): Place {
  const own = variables.get(hole)!;
  const wanted = types.get(hole)!;
  const places = g.variables.flatMap((variable) => g.placesOf(variable));
  const weightOf = (place: Place): number => {
    if (place.type !== wanted) return 0;
    return place.root === own ? 3 * own.weight : faultOf(g, place, "read") ? 0 : place.root.weight;
  };
  return g.choices.weighted(places, weightOf) ?? g.whole(own);
}

function fillCode(state: Case, hole: LawHole, roots: ReadonlyMap<LawHole, Variable>): ast.Expr {
  const { g, plan } = state;
  const restore: (() => void)[] = [];
  const mentioned: Variable[] = [];
  const mayMove = g.choices.percent(30);
  for (const [owner, variable] of roots) {
    const { hidden, mutability, unmovable } = variable;
    restore.unshift(() => Object.assign(variable, { hidden, mutability, unmovable }));
    const mentions = demanded(plan.law, "mentions", hole.name, owner.name);
    if (mentions === false) variable.hidden = true;
    else if (mentions ?? g.choices.percent(55)) mentioned.push(variable);
    if (g.choices.percent(plan.rebound.has(owner.name) ? 90 : 4)) variable.mutability = "assumed";
    if (mayMove) variable.unmovable = false;
  }
  const jumps = demanded(plan.law, "jumps", hole.name);
  const mayJump = jumps ?? hole.kind === "stmts";
  const loops = plan.looped.has(hole.name) ? [...g.loops, { foreign: true }] : g.loops;
  const [filling] = g.within({ loops, returns: mayJump ? g.returns : undefined }, () =>
    g.collect(() => {
      const wishes = {
        mentioned,
        jumps: jumps ?? (mayJump && g.choices.percent(g.loops.length > 0 ? 40 : 12)),
      };
      return hole.kind === "stmts" ? statements(state, wishes) : expression(state, hole, wishes);
    }),
  );
  for (const undo of restore) undo();
  return filling;
}

interface Wishes {
  /** Variables that the filling should do something to. */
  readonly mentioned: readonly Variable[];
  readonly jumps: boolean;
}

/** Writes, moves or reads the variable, sometimes on a branch. */
function touch(g: Builder, variable: Variable): void {
  const isOwn: Wanted = (type, { root }) => root === variable && isBuildable(type);
  const consume = (): boolean => {
    const place = usePlace(g, "take", (type, found) => isOwn(type, found) && !isCopy(type));
    return place !== undefined && g.emit(make.call("drop", [place.expr]));
  };
  const act = (): boolean =>
    (g.choices.percent(40) && consume()) ||
    (g.choices.percent(70) && assignment(g, isOwn)) ||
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
  g.collect(
    g.choices.among([
      [g.loops.length > 0 ? 4 : 0, nowAndThen],
      [2, () => jump(g)],
      [2, () => g.emit(jumpExpr(g)!)],
    ]),
  );
}

function statements({ g, size, plan }: Case, { mentioned, jumps }: Wishes): ast.Expr {
  const alone = plan.law.holes.length === 1;
  const body = filled(g, "plain", () => {
    if (g.choices.percent(25)) letNoisy(g);
    emitStatements(g, g.choices.between(0, alone ? size : Math.ceil(size / 4)));
    if (alone) provoke(g);
    for (const variable of mentioned) touch(g, variable);
    if (g.choices.percent(30)) marker(g);
    useVariables(g, g.frame.variables, 70);
    if (jumps) leave(g);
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

function withEffects(g: Builder, type: Ty, { mentioned, jumps }: Wishes): ast.Expr {
  const block = g.block("plain", () => {
    for (const variable of mentioned) touch(g, variable);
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
  if (wishes.jumps) return withEffects(g, type, wishes);
  const steers = type.kind === "bool" && plan.looped.has(hole.name);
  return g.choices.among<() => ast.Expr>([
    [steers ? 200 : 0, () => countdown(g)],
    [extremes ? 100 : 25, () => g.within({ extremes }, () => construct(g, type, 0))],
    [20, () => existing(g, type)],
    [25, () => value(g, type, g.choices.between(1, 2))],
    [22, () => withEffects(g, type, wishes)],
    [12, () => partOfTemporary(g, type, 0)],
    [refKindOf(type) && isSized(innerOf(type)) ? 25 : 0, () => borrowTemporary(g, type, 0)],
  ])();
}
