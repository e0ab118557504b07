/** Matching the header of an impl against a goal. */
import { genericsOf } from "../items/queries.ts";
import type { Def } from "../names/def.ts";
import { eraseEscaping } from "../types/binder.ts";
import { childrenOf } from "../types/fold.ts";
import type { Arg, Args } from "../types/ty.ts";
import { Has, isRegion } from "../types/ty.ts";
import type { Inference } from "./infer.ts";

/** False only if no choice of the pattern's parameters and the goal's variables equates them. */
function mayMatch(pattern: Arg, goal: Arg): boolean {
  if (pattern === goal || isRegion(pattern)) return true;
  if (pattern.kind === "param" || pattern.kind === "projection") return true;
  if (goal.kind === "infer") return goal.sort === "any" || goal.sort === pattern.kind;
  if (goal.kind === "error") return true;
  switch (pattern.kind) {
    case "ref":
    case "ptr":
      if (goal.kind !== pattern.kind || goal.mutable !== pattern.mutable) return false;
      return mayMatch(pattern.target, goal.target);
    case "adt":
      return (
        goal.kind === "adt" && goal.def === pattern.def && allMayMatch(pattern.args, goal.args)
      );
    case "dyn":
      return goal.kind === "dyn" && goal.principal === pattern.principal;
    case "tuple":
    case "array":
    case "slice":
    case "fnPtr":
      return goal.kind === pattern.kind && allMayMatch(childrenOf(pattern), childrenOf(goal));
    default:
      return false;
  }
}

export function allMayMatch(patterns: Args, goals: Args): boolean {
  if (patterns.length !== goals.length) return false;
  for (let index = 0; index < patterns.length; index++) {
    if (!mayMatch(patterns[index]!, goals[index]!)) return false;
  }
  return true;
}

/** Arguments for an impl: read off the goal where its header shows them, else fresh. */
export function guessImplArgs(inference: Inference, impl: Def, header: Args, goal: Args): Args {
  const found: (Arg | undefined)[] = [];
  const read = (pattern: Arg, term: Arg | undefined): void => {
    if (!term || !(pattern.flags & Has.Param)) return;
    if (pattern.kind === "regionParam") {
      if (inference.regions) found[pattern.index] ??= term;
    } else if (isRegion(pattern) || isRegion(term)) {
      return;
    } else if (pattern.kind === "param") {
      found[pattern.index] ??= inference.regions ? term : eraseEscaping(term);
    } else if (pattern.kind === "dyn" && term.kind === "dyn") {
      read(pattern.region, term.region);
    } else if (pattern.kind === term.kind && term.kind !== "fnPtr" && term.kind !== "projection") {
      const terms = childrenOf(term);
      childrenOf(pattern).forEach((child, index) => read(child, terms[index]));
    }
  };
  header.forEach((pattern, index) => read(pattern, goal[index]));
  return genericsOf(impl).params.map(
    (param, index) =>
      found[index] ?? (param.kind === "lifetime" ? inference.freshRegion() : inference.fresh()),
  );
}
