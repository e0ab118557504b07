/** Proving predicates: one step at a time, or to the end without keeping any binding. */
import { FatalError, LimitExceeded } from "../diagnostics.ts";
import { isAutoTrait } from "../items/queries.ts";
import { LIMITS } from "../limits.ts";
import type { Def } from "../names/def.ts";
import { eraseEscaping, isHigherRanked, termsOf } from "../types/binder.ts";
import type { Folder } from "../types/fold.ts";
import { foldArgs, foldTy, OPEN_ERASED, tyAt } from "../types/fold.ts";
import { adtTy, inferTy, projectionTy } from "../types/make.ts";
import { showTy } from "../types/print.ts";
import type { Predicate, TraitRef, Ty } from "../types/ty.ts";
import { Has } from "../types/ty.ts";
import { COST, spendWork } from "../work.ts";
import { builtinTrait, fnTraitKind, sizedParts } from "./builtin.ts";
import { closureKindOf, kindAllows } from "./closure-kind.ts";
import { samePredicate } from "./elaborate.ts";
import { answersFor } from "./env.ts";
import { boundAliases, implIsGeneralEnough, restsOnVariable } from "./higher-ranked.ts";
import type { Inference } from "./infer.ts";
import { normalizePredicate, project } from "./project.ts";
import { recallKey, recallOf } from "./recall.ts";
import { confirm, openGoal, select } from "./select.ts";
import type { Goal } from "./select.ts";

export type Answer = "yes" | "no" | "maybe";

export type Refusal =
  | { kind: "unimplemented" }
  /** A function or closure takes other arguments than the bound says. */
  | { kind: "signature" }
  | { kind: "closureKind"; closure: Def }
  /** The projection is another type than the bound says. */
  | { kind: "mismatch"; actual: Ty };

/** What is left to prove; or a wait for a variable, or for a closure's kind; or why it fails. */
export type Step = Predicate[] | "ambiguous" | "awaitingKind" | Refusal;

/** The machine asks about types that rustc never does, so its depth is no fault of the program. */
const RUN_TIME_DEPTH = 5 * LIMITS.traitDepth;

export function checkDepth(inference: Inference, depth: number, subject: Ty): void {
  spendWork(COST.goal);
  if (depth <= LIMITS.traitDepth) return;
  if (inference.env.reveal) {
    if (depth <= RUN_TIME_DEPTH) return;
    throw new LimitExceeded("the depth of a trait goal", RUN_TIME_DEPTH);
  }
  throw new FatalError({
    level: "error",
    code: "E0275",
    message: `overflow evaluating a requirement on \`${showTy(subject).slice(0, 60)}\``,
    span: inference.span,
    rule: "trait-overflow",
  });
}

/** `predicate` is resolved and normalised. */
export function step(inference: Inference, predicate: Predicate, depth: number): Step {
  if (predicate.kind === "outlives" && !inference.regions) return [];
  const renewed = renormalize(inference, predicate, depth);
  if (renewed) return renewed;
  const goal = openGoal(inference, predicate);
  switch (goal.kind) {
    case "trait":
      return stepTrait(
        inference,
        goal === predicate ? goal : { ...goal, unopened: termsOf(predicate) },
        depth,
      );
    case "projection": {
      const nested: Predicate[] = [];
      const actual = project(inference, projectionTy(goal.def, goal.args), nested, depth);
      if (!actual) return "ambiguous";
      inference.equatingProjection = true;
      const equal = inference.unify(actual, goal.ty);
      inference.equatingProjection = false;
      return equal ? nested : { kind: "mismatch", actual };
    }
    case "outlives":
      if (goal.longer.flags & Has.Infer) return "ambiguous";
      inference.regions?.outlives(goal.longer, goal.shorter);
      return [];
  }
}

/** A projection under a binder may have had to wait for a variable. Undefined to go on as usual. */
function renormalize(inference: Inference, predicate: Predicate, depth: number): Step | undefined {
  const aliases = boundAliases(predicate);
  if (aliases.length === 0) return undefined;
  const nested: Predicate[] = [];
  const normal = normalizePredicate(inference, predicate, nested, depth);
  if (!samePredicate(normal, predicate)) return [...nested, normal];
  if (!aliases.some(({ flags }) => flags & Has.Infer)) return undefined;
  if (predicate.kind !== "trait") return "ambiguous";
  const self = tyAt(predicate.args, 0);
  if (restsOnVariable(self)) return "ambiguous";
  if (self.kind === "param") return undefined;
  if (!aliases.includes(self)) return "ambiguous";
  // As in rustc, an alias whose type is partly known is taken for one that stays as it is.
  const args = foldArgs(predicate.args, OPEN_ERASED);
  const candidate = inference.probe(() =>
    select(inference, { trait: predicate.trait, args }, depth),
  );
  return typeof candidate !== "string" && candidate.kind === "impl" ? "ambiguous" : undefined;
}

function stepTrait(inference: Inference, goal: Goal, depth: number): Step {
  const self = tyAt(goal.args, 0);
  checkDepth(inference, depth, self);
  const candidate = select(inference, goal, depth);
  if (candidate === "ambiguous") return candidate;
  if (candidate === "none") return { kind: "unimplemented" };
  const confirmed = confirm(inference, goal, candidate, depth);
  if (!confirmed) return { kind: candidate.kind === "callable" ? "signature" : "unimplemented" };
  const wanted = candidate.kind === "callable" ? fnTraitKind(goal.trait) : undefined;
  if (self.kind === "closure" && wanted && wanted !== "FnOnce") {
    const actual = closureKindOf(self.def);
    if (!actual) return "awaitingKind";
    if (!kindAllows(actual, wanted)) return { kind: "closureKind", closure: self.def };
  }
  return confirmed.nested;
}

/** A goal as one interned term, without its regions. */
export function goalKey(goal: TraitRef): Ty {
  return eraseEscaping(adtTy(goal.trait, goal.args));
}

/** A proof of these may assume its own conclusion. */
export function isCoinductive(trait: Def): boolean {
  return isAutoTrait(trait) || builtinTrait(trait) === "Sized";
}

/** The commonest goal of all needs no search. */
export function isPlainlySized(goal: TraitRef): boolean {
  if (builtinTrait(goal.trait) !== "Sized") return false;
  const self = tyAt(goal.args, 0);
  return self.kind === "infer" ? self.sort !== "any" : sizedParts(self)?.length === 0;
}

/** Whether a predicate holds. Binds nothing, and ignores regions. */
export function evaluate(inference: Inference, predicate: Predicate): Answer {
  return inference.probe(() => evaluateOne(inference, inference.resolvePredicate(predicate), 0));
}

/** Call inside a probe: what one predicate binds is kept for the others. */
export function evaluateAll(
  inference: Inference,
  predicates: readonly Predicate[],
  depth: number,
): Answer {
  let open = predicates;
  while (open.length > 0) {
    const bound = inference.trail.length;
    const undecided: Predicate[] = [];
    for (const predicate of open) {
      const answer = evaluateOne(inference, inference.resolvePredicate(predicate), depth);
      if (answer === "no") return answer;
      if (answer === "maybe") undecided.push(predicate);
    }
    const progressed = inference.trail.length > bound && undecided.length < open.length;
    if (undecided.length > 0 && !progressed) return "maybe";
    open = undecided;
  }
  return "yes";
}

const ANONYMOUS: Folder = {
  mask: Has.Infer,
  ty: (ty) => (ty.kind === "infer" ? inferTy(0, ty.sort) : undefined),
};
/** Goals with variables can grow without repeating; past this many, the search gives up. */
const OPEN_GOAL_DEPTH = 12;

/** The trait goals being evaluated, and the outermost one that an inner answer relied on. */
const stack: { key: Ty; inference: Inference }[] = [];
let reliedOn = Infinity;

const evaluated = recallOf<Answer>();

function evaluateOne(inference: Inference, predicate: Predicate, depth: number): Answer {
  const key = recallKey(predicate);
  if (!key) return evaluateAnew(inference, predicate, depth);
  const recall = evaluated(inference);
  const known = recall.get(key);
  if (known) return known;
  const answer = evaluateAnew(inference, predicate, depth);
  const assumesCycle = reliedOn < stack.length;
  if (answer !== "no" && !assumesCycle) recall.set(key, answer);
  return answer;
}

function evaluateAnew(inference: Inference, predicate: Predicate, depth: number): Answer {
  if (predicate.kind !== "trait") return finish(inference, predicate, depth);
  if (isPlainlySized(predicate)) return "yes";
  const key = foldTy(goalKey(predicate), ANONYMOUS);
  const open = (key.flags & Has.Infer) !== 0;
  // The key does not tell a goal about all lifetimes from one about some.
  const cache =
    open || isHigherRanked(predicate) ? undefined : answersFor(inference.env, key).holds;
  const known = cache?.get(key);
  if (known !== undefined) return known ? "yes" : "no";

  const cycle = stack.findIndex((entry) => entry.key === key && entry.inference === inference);
  if (cycle >= 0) {
    reliedOn = Math.min(reliedOn, cycle);
    return isCoinductive(predicate.trait) ? "yes" : "maybe";
  }
  if (open && stack.filter((entry) => entry.key.flags & Has.Infer).length > OPEN_GOAL_DEPTH) {
    return "maybe";
  }
  const position = stack.push({ key, inference }) - 1;
  const outer = reliedOn;
  reliedOn = Infinity;
  try {
    const answer = finish(inference, predicate, depth);
    if (answer !== "maybe" && reliedOn >= position) cache?.set(key, answer === "yes");
    return answer;
  } finally {
    stack.pop();
    reliedOn = Math.min(outer, reliedOn < position ? reliedOn : Infinity);
  }
}

/** Evaluation sees that an impl is for some lifetimes only. Proving leaves that to the borrow checker. */
function leaks(inference: Inference, predicate: Predicate, depth: number): boolean {
  if (predicate.kind !== "trait" || predicate.trait.crate.isLibrary || !isHigherRanked(predicate))
    return false;
  const { trait, args: unopened } = predicate;
  const goal = { trait, args: foldArgs(unopened, OPEN_ERASED), unopened };
  const candidate = inference.probe(() => select(inference, goal, depth));
  return (
    typeof candidate !== "string" &&
    candidate.kind === "impl" &&
    !implIsGeneralEnough(candidate.impl, unopened)
  );
}

function finish(inference: Inference, predicate: Predicate, depth: number): Answer {
  if (leaks(inference, predicate, depth)) return "no";
  const next = step(inference, predicate, depth);
  if (typeof next === "string") return "maybe";
  return Array.isArray(next) ? evaluateAll(inference, next, depth + 1) : "no";
}
