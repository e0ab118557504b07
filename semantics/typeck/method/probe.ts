/**
 * Method look-up: https://doc.rust-lang.org/reference/expressions/method-call-expr.html
 * Each type that autoderef reaches is tried by value, then by `&`, then by `&mut`; at each try,
 * inherent methods come before those of the traits in scope.
 */
import { traitsWithItem } from "../../items/impls.ts";
import { assocItem, hasAttr, hasSelf } from "../../items/queries.ts";
import { isLang } from "../../library/lang.ts";
import type { Def } from "../../names/def.ts";
import type * as ast from "../../syntax/ast.ts";
import { isBox } from "../../traits/builtin.ts";
import { innerReference } from "../../types/added-references.ts";
import { tyAt } from "../../types/fold.ts";
import { ERASED, ERROR, ptrTy, refTy, sliceTy } from "../../types/make.ts";
import type { Ty } from "../../types/ty.ts";
import type { Step } from "../autoderef.ts";
import { firstStep, nextStep } from "../autoderef.ts";
import { isTyVar } from "../classify.ts";
import type { Checker } from "../context.ts";
import type { Candidate } from "./candidates.ts";
import { fit, inherentCandidates } from "./candidates.ts";
import { refuseIfShadowed, reportNotFound } from "./report.ts";

export interface Pick {
  readonly candidate: Candidate;
  readonly step: Step;
  /** The step is an array, taken as a slice. */
  readonly unsize: boolean;
  readonly adjust: "value" | "shared" | "mut" | "constPtr";
}

/** The library model has it, but real stable std does not. */
function isInternal(item: Def): boolean {
  return item.crate.isLibrary && (hasAttr(item, "internal") || hasAttr(item.parent!, "internal"));
}

export class Probe {
  readonly inherent: Candidate[] = [];
  readonly extension: Candidate[] = [];
  /** Items of the name that the body may not use. */
  readonly hidden: Candidate[] = [];
  /** Some impl has the item, but its bounds do not hold. */
  unsatisfied = false;
  ambiguous = false;

  constructor(
    readonly cx: Checker,
    readonly name: ast.Ident,
    readonly types: readonly Ty[],
    traits: readonly Def[],
    readonly isMethod: boolean,
  ) {
    const found: Candidate[] = [];
    for (const ty of types) inherentCandidates(cx, ty, name.name, found);
    for (const candidate of found) this.admit(candidate, this.inherent);
    for (const trait of traits) {
      const item = assocItem(trait, name.name, "value");
      if (item) this.admit({ item }, this.extension);
    }
  }

  private admit(candidate: Candidate, into: Candidate[]): void {
    const { cx, name } = this;
    const { item } = candidate;
    if (this.isMethod && !(item.kind === "fn" && hasSelf(item))) return;
    const isUsers = !cx.crate.isLibrary && !name.span.expansion?.external;
    const visible = item.parent?.kind === "trait" || cx.canSee(item.visibleIn, name.span);
    (visible && !(isUsers && isInternal(item)) ? into : this.hidden).push(candidate);
  }

  /** The one candidate that takes this very type. */
  match(ty: Ty): Candidate | undefined {
    return this.among(this.inherent, ty) ?? this.matchTrait(ty);
  }

  matchTrait(ty: Ty): Candidate | undefined {
    return this.among(this.extension, ty);
  }

  private among(candidates: readonly Candidate[], ty: Ty): Candidate | undefined {
    let found: Candidate | undefined;
    for (const candidate of candidates) {
      if (this.isMethod && this.isNewerThanEdition(candidate.item, ty)) continue;
      const fits = fit(this.cx, candidate, ty, this.isMethod);
      if (fits === "bounds") this.unsatisfied = true;
      if (fits !== "yes") continue;
      // Two bounds of one trait leave the choice between them to inference.
      if (found?.item === candidate.item) found = { item: candidate.item };
      else if (found) this.ambiguous = true;
      else found = candidate;
    }
    return found;
  }

  /** `into_iter()` by value came to arrays in 2021 and to boxed slices in 2024. */
  private isNewerThanEdition(item: Def, ty: Ty): boolean {
    if (!isLang(item, "iter::IntoIterator::into_iter")) return false;
    const { edition } = this.cx.crate;
    if (ty.kind === "array") return edition < 2021;
    return ty.kind === "adt" && isBox(ty) && tyAt(ty.args, 0).kind === "slice" && edition < 2024;
  }

  pick(steps: readonly Step[]): Pick | undefined {
    for (const [index, ty] of this.types.entries()) {
      const unsize = index === steps.length;
      const step = steps[unsize ? index - 1 : index]!;
      let candidate = unsize ? undefined : this.match(ty);
      if (candidate) return { candidate, step, unsize, adjust: "value" };
      // A variant's shared reference stands for a `&`, so `clone` is that of its target.
      const inner = innerReference(ty);
      candidate = inner?.mutable === false ? this.match(inner) : undefined;
      if (candidate) return { candidate, step: steps[index + 1]!, unsize, adjust: "shared" };
      candidate = this.match(refTy(ERASED, ty, false));
      if (candidate) return { candidate, step, unsize, adjust: "shared" };
      candidate = this.match(refTy(ERASED, ty, true));
      if (candidate) return { candidate, step, unsize, adjust: "mut" };
      candidate = ty.kind === "ptr" && ty.mutable ? this.match(ptrTy(ty.target, false)) : undefined;
      if (candidate) return { candidate, step, unsize, adjust: "constPtr" };
    }
    return undefined;
  }
}

function stepsOf(cx: Checker, receiver: Ty, name: ast.Ident): Step[] {
  const steps: Step[] = [];
  let step: Step | undefined = firstStep(receiver);
  for (; step; step = nextStep(cx, step, name.span)) steps.push(step);
  return steps;
}

function typesOf(steps: readonly Step[]): Ty[] {
  const types = steps.map((step) => step.ty);
  const last = types.at(-1);
  if (last?.kind === "array") types.push(sliceTy(last.item));
  return types;
}

/** Reports why, if it finds nothing. */
export function probeMethod(
  cx: Checker,
  receiver: Ty,
  call: ast.Expr,
  name: ast.Ident,
): Pick | undefined {
  const steps = stepsOf(cx, receiver, name);
  let last = steps.at(-1)!.ty;
  // Look-up does not go through a raw pointer, but rustc insists on knowing the pointee.
  while (last.kind === "ptr" && !cx.crate.isLibrary) last = last.target;
  if (last === ERROR || (isTyVar(last) && cx.structural(last, name.span) === ERROR)) {
    return undefined;
  }
  const probe = new Probe(cx, name, typesOf(steps), cx.resolutions.traitsInScope(call), true);
  const pick = probe.pick(steps);
  if (!pick || probe.ambiguous) return reportNotFound(probe);
  refuseIfShadowed(probe, pick.step.depth, pick.candidate.item);
  return pick;
}

/** Reports why, if it finds nothing. */
export function probeAssociated(
  cx: Checker,
  self: Ty,
  path: ast.Path,
  name: ast.Ident,
): Candidate | undefined {
  const ty = cx.infer.resolve(self);
  const probe = new Probe(cx, name, [ty], cx.resolutions.traitsInScope(path), false);
  // As in rustc, a trait that only `&T` has is picked, and is then an unmet bound.
  const candidate = probe.match(ty) ?? probe.matchTrait(refTy(ERASED, ty, false));
  if (!candidate || probe.ambiguous) return reportNotFound(probe);
  refuseIfShadowed(probe, 0, candidate.item);
  return candidate;
}

export function hasMethod(cx: Checker, receiver: Ty, name: ast.Ident): boolean {
  const steps = stepsOf(cx, receiver, name);
  const traits = traitsWithItem(cx.crate, name.name);
  return new Probe(cx, name, typesOf(steps), traits, true).pick(steps) !== undefined;
}
