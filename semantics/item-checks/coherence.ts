/** The orphan rule, and the rule that no two impls may overlap. */
import { Unsupported } from "../diagnostics.ts";
import type { Crate, Def } from "../names/def.ts";
import { inNamespace, membersOf } from "../names/definition.ts";
import { report } from "../names/report.ts";
import type * as ast from "../syntax/ast.ts";
import { sameArgs } from "../traits/elaborate.ts";
import { emptyEnv } from "../traits/env.ts";
import { Inference } from "../traits/infer.ts";
import { allMayMatch } from "../traits/match.ts";
import { normalizeArgs, normalizePredicate } from "../traits/project.ts";
import { normalizeErased } from "../traits/properties.ts";
import { evaluate } from "../traits/solve.ts";
import { argsFlags } from "../types/binder.ts";
import { ERASURE, foldArgs, substArgs, substPredicate, tyAt } from "../types/fold.ts";
import { showTy } from "../types/print.ts";
import type { Args, Predicate, TraitRef, Ty } from "../types/ty.ts";
import { Has, isRegion } from "../types/ty.ts";
import { ownParams } from "../items/generics.ts";
import { inherentImpls, traitImpls } from "../items/impls.ts";
import { isFnTrait } from "../items/lower-bounds.ts";
import { assocItem } from "../items/members.ts";
import { predicatesOf } from "../items/predicates.ts";
import { implTraitRef, typeOf } from "../items/type-of.ts";
import { paramSpan } from "./constrained.ts";

/** Looks through the fundamental types, which are as local as what they point to. */
function uncover(ty: Ty): Ty {
  if (ty.kind === "ref") return uncover(ty.target);
  const fundamental =
    ty.kind === "adt" && ty.def.crate.isLibrary && /^(Box|Pin)$/.test(ty.def.name);
  return fundamental ? uncover(tyAt(ty.args, 0)) : ty;
}

function isLocal(crate: Crate, ty: Ty): boolean {
  if (ty.kind === "dyn") return ty.principal?.crate === crate;
  return ty.kind === "error" || (ty.kind === "adt" && ty.def.crate === crate);
}

function inputTypes({ trait, args }: TraitRef): Ty[] {
  const params = ownParams(trait);
  return args.flatMap((arg, index) =>
    isRegion(arg) || params[index - 1]?.kind === "const" ? [] : [uncover(arg)],
  );
}

/** Tells whether the impl may stand in its crate. */
export function checkOrphan(impl: Def, ref: TraitRef): boolean {
  const { crate } = impl;
  if (ref.trait.crate === crate || isLocal(crate, tyAt(ref.args, 0))) return true;
  const args = ref.args.map((arg) =>
    isRegion(arg) || arg.flags & Has.Param ? arg : normalizeErased(emptyEnv(crate), arg),
  );
  for (const ty of inputTypes({ trait: ref.trait, args })) {
    if (isLocal(crate, ty)) return true;
    if (ty.kind !== "param") continue;
    const message = `type parameter \`${ty.name}\` must be covered by a local type`;
    report(crate, "E0210", paramSpan(impl, ownParams(impl)[ty.index]!), message);
    return false;
  }
  const message = "only traits defined in the current crate can be implemented for foreign types";
  report(crate, "E0117", impl.span, message);
  return false;
}

/** Whether no other crate, nor a later std, could make the goal true. */
function isKnowable(crate: Crate, goal: TraitRef): boolean {
  const types = inputTypes(goal);
  if (types.some(({ kind }) => kind === "infer")) return false;
  const fundamental =
    isFnTrait(goal.trait) || goal.trait.name === "Sized" || goal.trait.name === "FnPtr";
  return goal.trait.crate === crate || fundamental || types.some((ty) => isLocal(crate, ty));
}

const SEARCH_DEPTH = 8;

function mayHold(inference: Inference, written: Predicate, depth: number): boolean {
  const goal = inference.resolvePredicate(written);
  if (goal.kind === "outlives" || depth > SEARCH_DEPTH) return true;
  const { crate } = inference.env;
  const ref = goal.kind === "trait" ? goal : { trait: goal.def.parent!, args: goal.args };
  const builtin = ref.trait.crate.isLibrary && /^(Sized|FnPtr)$/.test(ref.trait.name);
  if ((!builtin && !isKnowable(crate, ref)) || evaluate(inference, goal) !== "no") return true;
  if (goal.kind !== "trait") return false;
  return traitImpls(crate, goal.trait, tyAt(goal.args, 0)).some((impl) =>
    inference.probe(() => {
      const needed: Predicate[] = [];
      if (!inference.unifyArgs(instantiate(inference, impl, needed), goal.args)) return false;
      return needed.every((predicate) => mayHold(inference, predicate, depth + 1));
    }),
  );
}

function headerOf(impl: Def): Args {
  return implTraitRef(impl)?.args ?? [typeOf(impl)];
}

function instantiate(inference: Inference, impl: Def, needed: Predicate[]): Args {
  const args = inference.freshArgs(impl);
  for (const predicate of predicatesOf(impl)) {
    needed.push(normalizePredicate(inference, substPredicate(predicate, args), needed));
  }
  return normalizeArgs(inference, substArgs(headerOf(impl), args), needed);
}

function overlap(a: Def, b: Def): boolean {
  if ([...headerOf(a), ...headerOf(b)].some(({ flags }) => flags & Has.Error)) return false;
  const inference = new Inference(emptyEnv(a.crate));
  const needed: Predicate[] = [];
  const header = instantiate(inference, a, needed);
  const plain = !headerOf(b).some(({ flags }) => flags & Has.Projection);
  if (plain && !allMayMatch(headerOf(b), header)) return false;
  const other = instantiate(inference, b, needed);
  if (!inference.unifyArgs(header, other)) return false;
  if (!needed.every((predicate) => mayHold(inference, predicate, 0))) return false;
  // `fn(T)` and `fn(&U)` unify without regions, yet are different types.
  const shape = (args: Args): Args => foldArgs(inference.resolveArgs(args), ERASURE);
  if (
    (argsFlags(header) | argsFlags(other)) & Has.BoundRegion &&
    !sameArgs(shape(header), shape(other))
  ) {
    throw new Unsupported("a pair of impls that differ only in higher-ranked lifetimes", a.span);
  }
  return true;
}

/** Of two impls of the user's, the one that is written later is at fault. */
function precedes(other: Def, impl: Def): boolean {
  return other.crate !== impl.crate || other.id < impl.id;
}

export function checkOverlap(impl: Def, ref: TraitRef): void {
  const self = tyAt(ref.args, 0);
  const open = self.kind === "param" || self.kind === "projection";
  const others = traitImpls(impl.crate, ref.trait, open ? undefined : self);
  const derived = (def: Def): boolean => def.span.expansion?.external === true;
  const atFault = (other: Def): boolean =>
    other.crate === impl.crate && derived(other) !== derived(impl)
      ? derived(impl)
      : precedes(other, impl);
  const rival = others.find((other) => other !== impl && atFault(other) && overlap(impl, other));
  if (!rival) return;
  const message = `conflicting implementations of trait \`${ref.trait.name}\` for type \`${showTy(self)}\``;
  const labels =
    rival.crate === impl.crate ? [{ span: rival.span, text: "first implementation here" }] : [];
  report(impl.crate, "E0119", impl.span, message, labels);
}

export function checkInherentOverlap(impl: Def): void {
  for (const other of inherentImpls(impl.crate, typeOf(impl))) {
    if (other.crate !== impl.crate || other.id <= impl.id) continue;
    const clashes = membersOf(impl).filter((member) =>
      assocItem(other, member.name, inNamespace(member, "type") ? "type" : "value"),
    );
    if (clashes.length === 0 || !overlap(impl, other)) continue;
    for (const { name, span } of clashes) {
      report(impl.crate, "E0592", span, `duplicate definitions with name \`${name}\``);
    }
  }
}

export function checkInherentTarget(impl: Def): void {
  const { crate, span } = impl;
  const self = typeOf(impl);
  if (crate.isLibrary || isLocal(crate, self)) return;
  const { selfType } = impl.node as ast.ImplItem;
  if (self.kind === "dyn" && !self.principal) {
    report(crate, "E0785", span, "cannot define inherent `impl` for a dyn auto trait");
  } else if (self.kind === "adt" || self.kind === "dyn") {
    report(crate, "E0116", span, "cannot define inherent `impl` for a type outside of its crate");
  } else if (self.kind === "param" || self.kind === "projection" || selfType.kind === "impl") {
    report(crate, "E0118", span, "no nominal type found for inherent implementation");
  } else report(crate, "E0390", span, "cannot define inherent `impl` for primitive types");
}
