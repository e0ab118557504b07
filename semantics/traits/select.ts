/** Choosing the one reason why a type implements a trait, as rustc's selection does. */
import { traitImpls } from "../items/impls.ts";
import {
  boundsOf,
  implTraitRef,
  isAutoTrait,
  isNegativeImpl,
  ownParams,
  predicatesOf,
  requiresSizedSelf,
  superPredicatesOf,
} from "../items/queries.ts";
import type { Def } from "../names/def.ts";
import { membersOf } from "../names/definition.ts";
import { defQuery } from "../names/query.ts";
import { argsFlags, openPredicate, predicateFlags } from "../types/binder.ts";
import { foldArgs, foldTy, substArgs, substPredicate, tyAt } from "../types/fold.ts";
import { tupleTy } from "../types/make.ts";
import type { Args, InferSort, Predicate, TraitRef, Ty } from "../types/ty.ts";
import { Has } from "../types/ty.ts";
import {
  autoTraitParts,
  builtinTrait,
  callSignature,
  copyParts,
  sizedParts,
  sizedPredicate,
  traitPredicate,
} from "./builtin.ts";
import { carriedBounds, sameArgs } from "./elaborate.ts";
import { isGeneralEnough, sameUnderBinders } from "./higher-ranked.ts";
import type { Inference } from "./infer.ts";
import { allMayMatch, guessImplArgs } from "./match.ts";
import { normalizeArgs, normalizePredicate, normalizeTy } from "./project.ts";
import { evaluateAll } from "./solve.ts";
import { confirmUnsize } from "./unsize.ts";

export type Candidate =
  | { kind: "impl"; impl: Def }
  /** A where-clause, or a bound that the self type carries. */
  | { kind: "assumption" | "carried"; bound: Extract<Predicate, { kind: "trait" }> }
  /** Holds if these types implement the same trait. */
  | { kind: "structural"; parts: readonly Ty[] }
  | { kind: "callable" }
  | { kind: "unsize" };

export interface Confirmed {
  readonly nested: Predicate[];
  readonly implArgs?: Args;
  /** What a call returns, for the `Fn` traits. */
  readonly output?: Ty;
}

export interface Goal extends TraitRef {
  /** The arguments as they stood under the goal's `for<…>`. */
  readonly unopened?: Args;
}

export type Selection = Candidate | "ambiguous" | "none";

const TRIVIAL: Candidate = { kind: "structural", parts: [] };

/** The goal's binder is open, and its arguments are resolved and normalised. */
export function select(inference: Inference, goal: Goal, depth: number): Selection {
  const self = tyAt(goal.args, 0);
  if (argsFlags(goal.args) & Has.Error) return TRIVIAL;
  if (self.kind === "infer" && self.sort === "any") return "ambiguous";
  const builtin = builtinCandidate(inference, goal, self);
  if (builtin === "ambiguous") return builtin;
  if (builtin?.kind === "structural" && builtin.parts.length === 0) return builtin;

  const bounds = boundCandidates(inference, goal, self);
  const preferred = bounds.filter((candidate) => !isGlobal(candidate));
  if (preferred.length > 0) return chooseBound(inference, goal, preferred);

  const candidates: Candidate[] = builtin ? [builtin] : [];
  const chosen = chooseImpl(inference, goal, candidates, depth);
  return chosen === "none" ? (bounds[0] ?? chosen) : chosen;
}

function builtinCandidate(
  inference: Inference,
  goal: TraitRef,
  self: Ty,
): Candidate | "ambiguous" | undefined {
  const structural = (parts: readonly Ty[] | undefined): Candidate | undefined =>
    parts && { kind: "structural", parts };
  switch (builtinTrait(goal.trait)) {
    case "Sized":
      return structural(sizedParts(self));
    case "Copy":
    case "Clone":
      return structural(copyParts(self));
    case "Fn":
    case "FnMut":
    case "FnOnce":
      return callSignature(self)?.unsafe === false ? { kind: "callable" } : undefined;
    case "FnPtr":
      return self.kind === "fnPtr" ? TRIVIAL : undefined;
    case "Tuple":
      return self.kind === "tuple" ? TRIVIAL : undefined;
    case "Unsize": {
      const target = tyAt(goal.args, 1);
      if (target.kind === "infer" && target.sort === "any") return "ambiguous";
      const fits = inference.probe(() => confirmUnsize(inference, goal.trait, self, target));
      return fits && { kind: "unsize" };
    }
    case undefined:
      if (!isAutoTrait(goal.trait)) return undefined;
      if (self.kind === "infer") return TRIVIAL;
      if (hasExplicitImpl(inference, goal.trait, self)) return undefined;
      if (self.kind === "opaque" && boundCandidates(inference, goal, self).length > 0) {
        return undefined;
      }
      return structural(autoTraitParts(self));
  }
}

/** Any impl for the type's constructor, even one that does not apply, replaces the automatic one. */
function hasExplicitImpl(inference: Inference, trait: Def, self: Ty): boolean {
  return traitImpls(inference.env.crate, trait, self).some((impl) => {
    const header = implTraitRef(impl)?.args;
    const target = header?.[0];
    if (target?.kind === "adt") return self.kind === "adt" && self.def === target.def;
    return header !== undefined && allMayMatch(header, [self]);
  });
}

type BoundCandidate = Extract<Candidate, { bound: unknown }>;

function boundCandidates(inference: Inference, goal: Goal, self: Ty): BoundCandidate[] {
  const found: BoundCandidate[] = [];
  const consider = (kind: BoundCandidate["kind"], bounds: readonly Predicate[]): void => {
    for (const bound of bounds) {
      if (bound.kind !== "trait" || bound.trait !== goal.trait) continue;
      if (kind === "assumption" && goal.unopened && !isGeneralEnough(bound.args, goal.unopened))
        continue;
      const candidate = { kind, bound };
      if (inference.probe(() => confirm(inference, goal, candidate, 0))) found.push(candidate);
    }
  };
  consider("assumption", inference.env.assumptions);
  if (found.length === 0) consider("carried", carriedBounds(self));
  return found;
}

/** A where-clause that mentions no parameter yields to impls. */
function isGlobal(candidate: BoundCandidate): boolean {
  const local = Has.Param | Has.BoundRegion;
  return candidate.kind === "assumption" && !(predicateFlags(candidate.bound) & local);
}

function chooseBound(inference: Inference, goal: TraitRef, bounds: BoundCandidate[]): Selection {
  const first = bounds[0]!;
  if (bounds.length === 1) return first;
  if (first.kind === "assumption") {
    // Even between where-clauses that differ only in regions, rustc refuses to choose.
    return bounds.every(({ bound }) => sameUnderBinders(bound.args, first.bound.args))
      ? first
      : "ambiguous";
  }
  if (argsFlags(goal.args) & Has.Infer) {
    const differ = bounds.some(
      ({ bound }) => !inference.probe(() => inference.unifyArgs(bound.args, first.bound.args)),
    );
    if (differ) return "ambiguous";
  }

  return (
    bounds.find(({ bound }) => sameArgs(bound.args, goal.args)) ??
    bounds.find(({ bound }) => predicateFlags(bound) & Has.BoundRegion) ??
    first
  );
}

/** The sorts of number for which a trait's own crate has several impls, as `Display` does. */
const numericAmbiguity = defQuery(() => new Set<InferSort>());

/** `impl<F: FnPtr> Trait for F` is written as a blanket impl, but is none. */
const isForFnPointers = defQuery((impl) =>
  predicatesOf(impl).some(
    (bound) => bound.kind === "trait" && builtinTrait(bound.trait) === "FnPtr",
  ),
);

function chooseImpl(
  inference: Inference,
  goal: TraitRef,
  candidates: Candidate[],
  depth: number,
): Selection {
  const flags = argsFlags(goal.args);
  const self = tyAt(goal.args, 0);
  const numeric =
    self.kind === "infer" && goal.args.length === 1 ? numericAmbiguity(goal.trait) : undefined;
  if (self.kind === "infer" && numeric?.has(self.sort)) return "ambiguous";
  let unconditional = 0;
  // A built-in impl stands in for the library's own, which only documents it.
  const impls = candidates[0] ? [] : traitImpls(inference.env.crate, goal.trait, self);
  for (const impl of impls) {
    const header = implTraitRef(impl)?.args;
    if (!header || !allMayMatch(header, goal.args) || isNegativeImpl(impl)) continue;
    if (header[0]!.kind === "param" && self.kind !== "fnPtr" && isForFnPointers(impl)) continue;
    if (!inference.probe(() => matchImpl(inference, goal, impl, [], depth))) continue;
    candidates.push({ kind: "impl", impl });
    if (flags & Has.Infer && predicatesOf(impl).length === 0 && ++unconditional > 1) {
      const lasting = candidates.every(
        (found) => found.kind === "impl" && found.impl.crate === goal.trait.crate,
      );
      if (self.kind === "infer" && lasting) numeric?.add(self.sort);
      return "ambiguous";
    }
  }
  if (candidates.length <= 1) return candidates[0] ?? "none";

  let viable: Candidate | undefined;
  for (const candidate of candidates) {
    const answer = inference.probe(() => {
      const confirmed = confirm(inference, goal, candidate, depth);
      return confirmed ? evaluateAll(inference, confirmed.nested, depth + 1) : "no";
    });
    if (answer === "no") continue;
    if (answer === "yes" && !(flags & Has.Infer)) return candidate;
    if (viable) return "ambiguous";
    viable = candidate;
  }
  return viable ?? "none";
}

function matchImpl(
  inference: Inference,
  goal: TraitRef,
  impl: Def,
  nested: Predicate[],
  depth: number,
): Args | undefined {
  const header = implTraitRef(impl)!.args;
  const args = guessImplArgs(inference, impl, header, goal.args);
  const actual = normalizeArgs(inference, substArgs(header, args), nested, depth + 1);
  return inference.unifyArgs(actual, goal.args) ? args : undefined;
}

/** Commits to a candidate: unifies it with the goal and returns what is left to prove. */
export function confirm(
  inference: Inference,
  goal: TraitRef,
  candidate: Candidate,
  depth: number,
): Confirmed | undefined {
  const nested: Predicate[] = [];
  const require = (predicate: Predicate): void => {
    nested.push(normalizePredicate(inference, predicate, nested, depth + 1));
  };
  const self = tyAt(goal.args, 0);
  switch (candidate.kind) {
    case "impl": {
      const implArgs = matchImpl(inference, goal, candidate.impl, nested, depth);
      if (!implArgs) return undefined;
      for (const bound of predicatesOf(candidate.impl)) require(substPredicate(bound, implArgs));
      return { nested, implArgs };
    }
    case "assumption":
    case "carried": {
      let args = foldArgs(candidate.bound.args, inference.existentials());
      if (candidate.kind === "carried") {
        args = [args[0]!, ...normalizeArgs(inference, args.slice(1), nested, depth + 1)];
      }
      if (!inference.unifyArgs(args, goal.args)) return undefined;
      if (candidate.kind === "carried" && self.kind === "dyn")
        objectObligations(goal).forEach(require);
      return { nested };
    }
    case "structural":
      for (const part of candidate.parts) require(traitPredicate(goal.trait, part));
      return { nested };
    case "callable": {
      const signature = callSignature(self)!;
      const opener = inference.existentials();
      const open = (ty: Ty): Ty => normalizeTy(inference, foldTy(ty, opener), nested, depth + 1);
      const inputs = open(tupleTy(signature.inputs));
      if (!inference.unify(inputs, tyAt(goal.args, 1))) return undefined;
      const output = open(signature.output);
      if (self.kind === "fnPtr") require(sizedPredicate(output));
      return { nested, output };
    }
    case "unsize": {
      const needed = confirmUnsize(inference, goal.trait, self, tyAt(goal.args, 1));
      needed?.forEach(require);
      return needed && { nested };
    }
  }
}

/** No impl was checked for an object, so each use shows what an impl would have had to. */
function objectObligations({ trait, args }: TraitRef): Predicate[] {
  return promisesOf(trait).map((promise) => substPredicate(promise, args));
}

const promisesOf = defQuery((trait): Predicate[] => {
  const types = membersOf(trait).filter(
    (member) =>
      member.kind === "assocType" && ownParams(member).length === 0 && !requiresSizedSelf(member),
  );
  return [...superPredicatesOf(trait), ...types.flatMap((member) => boundsOf(member))];
});

/** Opens the binder of a predicate that has to be proved. */
export function openGoal(inference: Inference, predicate: Predicate): Predicate {
  if (!(predicateFlags(predicate) & Has.BoundRegion)) return predicate;
  return openPredicate(predicate, inference.placeholders());
}
