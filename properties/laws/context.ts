/** Generates a law's case: the declarations, borrows and uses around the template. */
import { NO_SPAN } from "../../semantics/span.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import type { LawHole } from "../../semantics/syntax/parse.ts";
import { UNIT } from "../../semantics/types/make.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import type { Builder } from "../generate/builder.ts";
import type { Choices } from "../generate/choices.ts";
import { branchAround, innerBlock, loopStatement } from "../generate/control.ts";
import { Draft } from "../generate/draft.ts";
import { useVariables } from "../generate/observe.ts";
import type { Variable } from "../generate/ownership.ts";
import { type Sketch, slot } from "../generate/sketch.ts";
import { marker, statement } from "../generate/statements.ts";
import { isCopy } from "../generate/types/facts.ts";
import { I32, stdType, typesIn } from "../generate/types/shapes.ts";
import { closureAround, type ClosureUse } from "./closures-around.ts";
import { declareHole } from "./declare.ts";
import { type Effects, neededReturn } from "./effects.ts";
import { fillHoles, panicNow } from "./fillings.ts";
import { OPERATORS } from "./helpers.ts";
import { sketchHost } from "./host.ts";
import { type ConditionName, demanded } from "./law.ts";
import { templateTypes } from "./plain-case.ts";
import type { Plan } from "./plan.ts";
import { keep, standSomewhere } from "./positions.ts";
import { chooseTypes, holeType, typeNotes, type Typing } from "./typing.ts";

/** A variable that fills no hole, but is declared, borrowed and used as if it did. */
export const BYSTANDER: LawHole = { name: "", kind: "var", inner: [], span: NO_SPAN };

/** A case while it is generated. */
export interface Case {
  readonly g: Builder;
  readonly plan: Plan;
  readonly size: number;
  /** The template is to stand in a loop. */
  readonly loops: boolean;
  /** The template is to stand in a closure, which is used so. */
  readonly closure?: ClosureUse;
  /** What the function or closure around the template returns. */
  readonly returns: Ty;
  /** The holes may have extreme values. Most cases have none, as they make the context panic. */
  readonly extremes: boolean;
  /** How likely each variable is to be used at the end of its block. */
  readonly useChance: number;
  readonly types: Typing;
  /** For a `var` hole its variable; for a `place` hole a variable that has such a place. */
  readonly variables: Map<LawHole, Variable>;
}

/** One block on the way to the template. */
interface Level {
  /** Those to declare in it. */
  readonly holes: LawHole[];
  /** `tail`: an expression template is the tail of this block. */
  readonly form?: "closure" | "tail";
}

function has(type: Ty, test: (part: Ty) => boolean): boolean {
  return test(type) || typesIn(type).some((part) => has(part, test));
}

function chooseReturn({ choices }: Builder, plan: Plan, types: Typing): Ty {
  if (plan.returns) return neededReturn(plan, types);
  const mayJump = plan.law.holes.some(
    ({ name, kind }) => demanded(plan.law, "jumps", name) ?? kind === "stmts",
  );
  if (!mayJump || !choices.percent(10)) return UNIT;
  return choices.pick([stdType("option::Option", I32), stdType("result::Result", I32, I32)]);
}

function chooseClosure({ choices }: Builder, { law }: Plan, returns: Ty): ClosureUse | undefined {
  if (!(demanded(law, "in_closure") ?? choices.percent(22))) return undefined;
  // These two hide a panic, or make an abort of it.
  const isOpen = returns === UNIT && law.form !== "always" && demanded(law, "panics") === undefined;
  return choices.among<ClosureUse>([
    [55, "called"],
    [25, "escaping"],
    [isOpen ? 14 : 0, "caught"],
    [isOpen ? 6 : 0, "unwinding"],
  ]);
}

function chooseLevels(state: Case): Level[] {
  const { g, plan, closure, loops } = state;
  const { choices } = g;
  const declared = plan.law.holes.filter(({ kind }) => kind === "var" || kind === "place");
  if (choices.percent(declared.length === 0 ? 70 : 15)) declared.push(BYSTANDER);
  const isTail = plan.law.isExpression && choices.percent(18);
  const outer = loops || declared.some((hole) => wants(state, "local", hole) === false);
  const plain = choices.among([
    [loops ? 0 : closure || isTail ? 200 : outer ? 0 : 50, 0],
    [42, 1],
    [8, 2],
  ]);
  const forms = [undefined, ...(closure ? ["closure" as const] : []), ...Array<undefined>(plain)];
  const levels = [...forms, ...(isTail ? ["tail" as const] : [])].map((form): Level => ({
    holes: [],
    form,
  }));
  const depth = levels.length - 1;
  for (const hole of declared) {
    // A closure borrows what it captures, and a loop uses it again.
    const isSafer =
      (closure && wants(state, "borrowed", hole) === false) ||
      (wants(state, "used_later", hole) === false && choices.percent(60));
    const local =
      wants(state, "local", hole) ?? (depth === 0 || isSafer || choices.percent(isTail ? 60 : 30));
    const { holes } = levels[local ? depth : choices.below(depth)]!;
    holes.splice(choices.below(holes.length + 1), 0, hole);
  }
  return levels;
}

export function generateCase(choices: Choices, plan: Plan, fullSize: number): Sketch {
  // The holes' declarations, the fillings and the template make up the rest.
  const size = Math.ceil(fullSize * 0.7);
  const draft = new Draft(choices, plan.profile, size);
  let notes: string[] = [];
  const sketch = sketchHost(draft, (g) => {
    const types = chooseTypes(g, plan);
    const some = (test: (part: Ty) => boolean): boolean =>
      [...types.values()].some((type) => has(type, test));
    const term = plan.profile.support.helper("Term");
    const operators = some((type) => type === term) ? OPERATORS : [];
    for (const trait of [...plan.derives, ...operators]) draft.derives.add(trait);
    notes = typeNotes(plan, types);
    const returns = chooseReturn(g, plan, types);
    const closure = chooseClosure(g, plan, returns);
    if (!closure) g.returns = returns;
    const isFloating = some(({ kind }) => kind === "float");
    const state: Case = {
      ...{ g, plan, size, closure, returns, types, variables: new Map() },
      loops: choices.percent(plan.needsLoop ? 90 : plan.looped.size > 0 ? 25 : 0),
      extremes: choices.percent(isFloating ? 50 : plan.law.holes.some(({ type }) => type) ? 15 : 4),
      useChance: choices.pick([40, 75, 100]),
    };
    emitLevel(state, chooseLevels(state));
  });
  return { ...sketch, notes };
}

export function wants({ plan }: Case, name: ConditionName, hole: LawHole): boolean | undefined {
  return demanded(plan.law, name, hole.name);
}

/** Whether a case is wasted unless it allows for this effect of the templates. */
export function mustAllow({ plan }: Case, hole: LawHole, effect: keyof Effects): boolean {
  const sides = plan.effects.get(hole)?.[effect];
  return sides === "all" || (sides === "some" && demanded(plan.law, "compiles") === true);
}

export function emitStatements(g: Builder, count: number): void {
  for (g.draft.budget = count; g.draft.budget > 0;) statement(g);
}

function valueType({ plan, types, returns }: Case): Ty | undefined {
  return templateTypes(plan, types, returns)?.value;
}

/** Emits the first of the levels, and the others inside it. Only a `tail` level has a result. */
function emitLevel(state: Case, [level, ...inner]: Level[]): ast.Expr | undefined {
  const { g, size, plan } = state;
  const { choices } = g;
  // What else a closure does with a variable hides how the template captures it.
  const isBare = level!.form === "closure" && choices.percent(55);
  const share = isBare ? 0 : Math.ceil(size / (g.frame.depth + inner.length === 0 ? 3 : 5));
  const prepare = (): void => {
    if (share > 0 && choices.percent(30)) emitStatements(g, choices.between(1, share));
    for (const hole of level!.holes) {
      declareHole(state, hole, state.types.get(hole) ?? holeType(g, plan));
    }
    emitStatements(g, choices.between(0, share));
  };
  const fill = (): ast.Expr | undefined => emitLevel(state, inner);
  const next = inner[0]?.form;
  if (next === "closure") closureAround(state, prepare, fill);
  else prepare();
  if (level!.form === "tail") return emitTemplate(state, (template) => template);
  if (next === "tail") keep(state, make.braced(g.block("plain", fill)), valueType(state));
  else if (inner.length === 0) emitTemplate(state, (template) => place(state, template));
  else if (!next) nest(state, fill);

  if (isBare) return undefined;
  if (choices.percent(60)) marker(g);
  if (inner.length === 0 && !state.closure && plan.law.form !== "always" && choices.percent(3)) {
    g.emit(panicNow());
  }
  if (choices.percent(50)) emitStatements(g, choices.between(1, share));
  const all = g.frame.depth === 0 || choices.percent(35);
  useVariables(g, all ? g.variables : g.frame.variables, state.useChance);
  return undefined;
}

function nest(state: Case, fill: () => void): void {
  const { g } = state;
  const consumes = [...state.variables].some(
    ([hole, { type }]) => !isCopy(type) && mustAllow(state, hole, "moves"),
  );
  if (state.loops || g.choices.percent(consumes ? 10 : 35)) loopStatement(g, fill);
  else if (g.choices.percent(55)) innerBlock(g, fill);
  else branchAround(g, fill);
}

function place(state: Case, template: ast.Expr): undefined {
  if (state.plan.law.isExpression) standSomewhere(state, template, valueType(state));
  else state.g.emit(template);
}

/** What a template does may depend on its case, so the estimate after it is a guess. */
function emitTemplate<T>(state: Case, put: (template: ast.Expr) => T): T {
  const { g, plan } = state;
  const before = g.variables.map((variable) => ({
    variable,
    ...variable,
    moved: [...variable.moved],
  }));
  const result = put(slot(fillHoles(state)));
  // A template may skip its fillings, or run them on a copy, and so undo their effects.
  if (g.choices.percent(plan.rebound.size > 0 ? 45 : 15)) {
    for (const { variable, stale, moved } of before) Object.assign(variable, { stale, moved });
  }
  for (const [hole, variable] of state.variables) {
    variable.unmovable = false;
    if (hole !== BYSTANDER) guessEffects(state, hole, variable);
    if (wants(state, "used_later", hole) === false) {
      g.variables = g.variables.filter((other) => other !== variable);
      variable.frame.variables.splice(variable.frame.variables.indexOf(variable), 1);
    }
  }
  return result;
}

function guessEffects(state: Case, hole: LawHole, variable: Variable): void {
  const { g, plan } = state;
  const known = plan.effects.get(hole);
  const moves = mustAllow(state, hole, "moves");
  const gone = moves ? 90 : known?.moves === "none" ? 3 : 20;
  if (state.closure) g.access(g.whole(variable), "read");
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
