/** Finds out what a law's templates need of their holes, so that fewer cases are wasted. */
import type { LawHole } from "../../semantics/syntax/parse.ts";
import { UNIT } from "../../semantics/types/make.ts";
import { showTy } from "../../semantics/types/print.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import { errorCodes } from "../describe.ts";
import { DERIVABLE } from "../generate/support.ts";
import { MUTABLE, refTo } from "../generate/types/reference-kinds.ts";
import { I32 } from "../generate/types/shapes.ts";
import { returnTypes } from "./host.ts";
import { isFree } from "./law.ts";
import { checkSide, plainCase, templateTypes } from "./plain-case.ts";
import type { Plan } from "./plan.ts";
import { bodiesOf } from "./probe.ts";
import { type Typing, typingBy } from "./typing.ts";

export type Sides = "none" | "some" | "all";

export interface Effects {
  /** On which sides the variable is gone afterwards, if its type is not `Copy`. */
  readonly moves: Sides;
  /** On which sides it must be declared `mut`. */
  readonly mutates: Sides;
}

const IMMUTABLE = ["E0384", "E0594", "E0596"];

/** What the function around the templates must return. */
export function neededReturn(plan: Plan, types: Typing): Ty {
  const candidates = plan.returns ? returnTypes(types, plan.profile.support.ownTypes) : [];
  return candidates.find((type) => templateTypes(plan, types, type)) ?? UNIT;
}

function effectsOn(plan: Plan, types: Typing, hole: LawHole): Effects {
  const sketch = plainCase(plan, types, neededReturn(plan, types), hole);
  const errors = plan.law.settings.map((_, side) =>
    errorCodes(checkSide(plan, sketch, side).result),
  );
  const sides = (codes: readonly string[]): Sides => {
    const found = errors.map((side) => side.some((code) => codes.includes(code)));
    // Outside `equiv`, only a case whose left side is accepted counts.
    const isNeeded = plan.law.form === "equiv" ? found.every(Boolean) : found[0];
    return isNeeded ? "all" : found.includes(true) ? "some" : "none";
  };
  return { moves: sides(["E0382"]), mutates: sides(IMMUTABLE) };
}

/** The traits without which the templates would mean something else for a helper type. */
function neededDerives(plan: Plan, types: Typing): readonly string[] {
  const sketch = plainCase(plan, types, neededReturn(plan, types));
  const meaning = (derives: readonly string[]): (string | undefined)[] =>
    plan.law.settings.map((_, side) =>
      bodiesOf(checkSide(plan, { ...sketch, derives }, side), sketch)
        ?.flatMap(({ locals }) => locals.map(({ ty }) => showTy(ty)))
        .join(),
    );
  const full = meaning(sketch.derives);
  // The templates want a type of another shape, so this case says nothing.
  if (full.includes(undefined)) return DERIVABLE;
  const suffice = (derives: readonly string[]): boolean => meaning(derives).join() === full.join();
  if (suffice([])) return [];
  return DERIVABLE.filter((trait) => !suffice(DERIVABLE.filter((other) => other !== trait)));
}

/** The telling types that the templates take in their untyped holes. None, if they take any. */
function fittingTypes(plan: Plan): Ty[] {
  const fits = (type: Ty): boolean => {
    const types = typingBy(plan, () => type);
    return !!types && !!templateTypes(plan, types, neededReturn(plan, types));
  };
  const { noisy } = plan.profile.support;
  if ([noisy, I32, refTo(noisy, MUTABLE)].every(fits)) return [];
  return Object.values(plan.telling).flat().filter(fits);
}

/** Completes the plan with what only the checker can tell. */
export function study(plan: Plan): void {
  const { holes } = plan.law;
  const types = typingBy(plan, () => plan.profile.support.noisy) ?? typingBy(plan, () => I32)!;
  if (holes.some(isFree)) plan.fitting.push(...fittingTypes(plan));
  if (holes.some(isFree) || /\bimpl\b/.test(plan.law.source.text)) {
    for (const trait of neededDerives(plan, types)) plan.derives.add(trait);
  }
  for (const hole of holes) {
    if (hole.kind === "var") plan.effects.set(hole, effectsOn(plan, types, hole));
  }
}
