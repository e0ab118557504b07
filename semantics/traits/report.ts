/** Wording the failure of an obligation, with rustc's code. */
import type { Diagnostic } from "../diagnostics.ts";
import { Unsupported } from "../diagnostics.ts";
import { isAutoTrait } from "../items/queries.ts";
import { stdMayImplement } from "../library/coverage.ts";
import type { Def } from "../names/def.ts";
import type { Span } from "../span.ts";
import { childrenOf, tyAt } from "../types/fold.ts";
import { projectionTy, tupleTy } from "../types/make.ts";
import { showPredicate, showTraitRef, showTy } from "../types/print.ts";
import type { Arg, Predicate, TraitRef, Ty } from "../types/ty.ts";
import { isRegion } from "../types/ty.ts";
import { callSignature, fnTraitKind } from "./builtin.ts";
import { closureKindOf } from "./closure-kind.ts";
import type { Failure, Obligation } from "./fulfill.ts";

function error(code: string, rule: string, message: string, span: Span): Diagnostic {
  return { level: "error", code, message, span, rule };
}

function closureHead(closure: Def): Span {
  const { node } = closure;
  return "kind" in node && node.kind === "closure" ? node.head : closure.span;
}

function selfOf({ predicate }: Obligation): Arg {
  return predicate.kind === "outlives" ? predicate.longer : predicate.args[0]!;
}

function mentionsPrivate(term: Arg): boolean {
  if (isRegion(term)) return false;
  const isPrivate =
    term.kind === "adt" && term.def.crate.isLibrary && term.def.visibleIn !== undefined;
  return isPrivate || childrenOf(term).some(mentionsPrivate);
}

/** Whether `link` is about the fields of a library type, and not about its arguments. */
function isInternal(link: Obligation): boolean {
  if (mentionsPrivate(selfOf(link))) return true;
  const { parent } = link;
  if (parent?.predicate.kind !== "trait" || !isAutoTrait(parent.predicate.trait)) return false;
  const outer = selfOf(parent);
  return outer.kind === "adt" && outer.def.crate.isLibrary && !isWithin(outer, link);
}

function isWithin(outer: Ty, link: Obligation): boolean {
  const self = selfOf(link);
  const contains = (term: Arg): boolean =>
    term === self || (!isRegion(term) && childrenOf(term).some(contains));
  return contains(outer);
}

/** The model's fields are not std's, so a failure among them is one of the type that has them. */
export function inUsersTerms(failure: Failure): Failure {
  if (failure.refusal.kind !== "unimplemented") return failure;
  const chain: Obligation[] = [];
  for (let link: Obligation | undefined = failure.obligation; link; link = link.parent)
    chain.unshift(link);
  let shown = chain[0]!;
  for (const link of chain.slice(1)) {
    const outer = selfOf(shown);
    const follows =
      link.parent === shown ? !isInternal(link) : !isRegion(outer) && isWithin(outer, link);
    if (follows) shown = link;
  }
  // rustc words what a reference's target lacks as something that the reference does.
  const root = chain[0]!;
  const reference = selfOf(root);
  const isAuto = root.predicate.kind === "trait" && isAutoTrait(root.predicate.trait);
  if (isAuto && reference.kind === "ref" && reference.target === selfOf(shown)) shown = root;
  if (shown === failure.obligation) return failure;
  refuseIfUnmodelled(failure.obligation);
  return { ...failure, obligation: { ...shown, span: failure.obligation.span } };
}

/** Throws `Unsupported` if real std may have an impl that the library model lacks. */
export function reportFailure(failure: Failure): Diagnostic {
  const { obligation, root, refusal } = inUsersTerms(failure);
  const { predicate, span } = obligation;
  if (refusal.kind === "mismatch" && predicate.kind === "projection") {
    const alias = showTy(projectionTy(predicate.def, predicate.args));
    const types = `\`${showTy(predicate.ty)}\`, but it is \`${showTy(refusal.actual)}\``;
    return error("E0271", "projection-mismatch", `expected \`${alias}\` to be ${types}`, span);
  }
  if (predicate.kind !== "trait") return unsatisfied(predicate, span);
  if (refusal.kind === "closureKind") {
    const message =
      `expected a closure that implements the \`${predicate.trait.name}\` trait, ` +
      `but this closure only implements \`${closureKindOf(refusal.closure)}\``;
    return error("E0525", "closure-kind", message, closureHead(refusal.closure));
  }
  if (refusal.kind === "signature") return signatureMismatch(predicate, span);
  refuseIfUnmodelled(obligation);
  const diagnostic = error("E0277", "trait-bound", unimplemented(predicate), span);
  if (!obligation.parent) return diagnostic;
  return { ...diagnostic, notes: [`required for \`${showPredicate(root.predicate)}\``] };
}

function refuseIfUnmodelled(leaf: Obligation): void {
  for (let link: Obligation | undefined = leaf; link; link = link.parent) {
    const { predicate, span } = link;
    if (predicate.kind === "trait" && stdMayImplement(predicate.trait, predicate.args)) {
      throw new Unsupported(`the library's impl for \`${showPredicate(predicate)}\``, span);
    }
  }
}

function unsatisfied(predicate: Predicate, span: Span): Diagnostic {
  const message = `the trait bound \`${showPredicate(predicate)}\` is not satisfied`;
  return error("E0277", "trait-bound", message, span);
}

function signatureMismatch(goal: TraitRef, span: Span): Diagnostic {
  const self = tyAt(goal.args, 0);
  const expected = tyAt(goal.args, 1);
  const inputs = callSignature(self)?.inputs ?? [];
  const what = self.kind === "closure" ? "closure" : "function";
  if (expected.kind !== "tuple") return unsatisfied({ kind: "trait", ...goal }, span);
  if (expected.items.length !== inputs.length) {
    const count = (n: number): string => `${n} argument${n === 1 ? "" : "s"}`;
    const wanted = count(expected.items.length);
    const message = `${what} is expected to take ${wanted}, but it takes ${count(inputs.length)}`;
    return error("E0593", "argument-count", message, span);
  }
  const types = `expected \`${showTy(expected)}\`, found \`${showTy(tupleTy(inputs))}\``;
  return error("E0631", "argument-types", `type mismatch in ${what} arguments: ${types}`, span);
}

function unimplemented(goal: TraitRef): string {
  const self = `\`${showTy(tyAt(goal.args, 0))}\``;
  if (fnTraitKind(goal.trait)) return `expected a \`${showTraitRef(goal)}\` closure, found ${self}`;
  switch (goal.trait.crate.isLibrary ? goal.trait.name : undefined) {
    case "Sized":
      return `the size for values of type ${self} cannot be known at compilation time`;
    case "Send":
      return `${self} cannot be sent between threads safely`;
    case "Sync":
      return `${self} cannot be shared between threads safely`;
    case "Display":
    case "Debug":
      return `${self} doesn't implement \`${goal.trait.name}\``;
    case "Iterator":
    case "IntoIterator":
      return `${self} is not an iterator`;
    case "PartialEq":
    case "PartialOrd":
      return `can't compare ${self} with \`${showTy(tyAt(goal.args, 1))}\``;
    case "Index":
    case "IndexMut":
      return `the type ${self} cannot be indexed by \`${showTy(tyAt(goal.args, 1))}\``;
    default:
      return `the trait bound \`${showPredicate({ kind: "trait", ...goal })}\` is not satisfied`;
  }
}
