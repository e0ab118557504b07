/** The items that a method call or a `Type::name` path may mean, and whether each fits a type. */
import { inherentImpls } from "../../items/impls.ts";
import { assocItem, genericsOf, predicatesOf, typeOf } from "../../items/queries.ts";
import type { Def } from "../../names/def.ts";
import { defQuery } from "../../names/query.ts";
import { builtinTrait } from "../../traits/builtin.ts";
import { carriedBounds } from "../../traits/elaborate.ts";
import { normalizePredicate, normalizeTy } from "../../traits/project.ts";
import { evaluateAll } from "../../traits/solve.ts";
import { eraseEscaping } from "../../types/binder.ts";
import { childrenOf, erase, subst, substPredicate } from "../../types/fold.ts";
import { ERASED } from "../../types/make.ts";
import type { Arg, Args, Predicate, Ty } from "../../types/ty.ts";
import { Has, isRegion } from "../../types/ty.ts";
import { isTriviallySized, isTyVar } from "../classify.ts";
import type { Checker } from "../context.ts";
import { erasedSignature } from "../instantiate.ts";

/** An item of an inherent impl or of a trait. */
export interface Candidate {
  readonly item: Def;
  /** The trait's arguments, where a bound of a type parameter or a `dyn` type gives them. */
  readonly traitArgs?: Args;
}

/** The bounds of a parameter or a trait object count as inherent: their traits need no import. */
export function inherentCandidates(cx: Checker, ty: Ty, name: string, into: Candidate[]): void {
  if (ty.kind === "ref" || ty.kind === "infer") return;
  for (const impl of inherentImpls(cx.crate, ty)) {
    const item = assocItem(impl, name, "value");
    if (item && !into.some((known) => known.item === item)) into.push({ item });
  }
  if (ty.kind !== "param" && ty.kind !== "dyn") return;
  for (const bound of ty.kind === "param" ? cx.env.assumptions : carriedBounds(ty)) {
    if (bound.kind !== "trait" || bound.args[0] !== ty) continue;
    const item = assocItem(bound.trait, name, "value");
    if (!item) continue;
    const traitArgs = bound.args.map((arg) => (isRegion(arg) ? ERASED : eraseEscaping(arg)));
    into.push({ item, traitArgs });
  }
}

/** Arguments for the candidate's impl or trait, with as much of `self` as plainly shows in them. */
export function parentArgsFor(cx: Checker, { item, traitArgs }: Candidate, self?: Ty): Args {
  if (traitArgs) return traitArgs;
  const parent = item.parent!;
  const { params } = genericsOf(parent);
  if (params.length === 0) return [];
  const args = new Array<Arg | undefined>(params.length);
  if (self && parent.kind === "trait") args[0] = self;
  else if (self) bindParams(typeOf(parent), self, args);
  return params.map(
    ({ kind, index }) => args[index] ?? (kind === "lifetime" ? ERASED : cx.infer.fresh()),
  );
}

/** Only a head start: unification afterwards does the rest, but forgets written lifetimes. */
function bindParams(pattern: Arg, actual: Arg, args: (Arg | undefined)[]): void {
  if (pattern.kind === "param" || pattern.kind === "regionParam") args[pattern.index] ??= actual;
  if (isRegion(pattern) || isRegion(actual) || pattern.kind !== actual.kind) return;
  if (pattern.kind === "projection" || pattern.kind === "fnPtr" || pattern.kind === "dyn") return;
  if (pattern.kind === "adt" && actual.kind === "adt" && pattern.def !== actual.def) return;
  const parts = childrenOf(actual);
  const patterns = childrenOf(pattern);
  if (parts.length !== patterns.length) return;
  patterns.forEach((part, index) => bindParams(part, parts[index]!, args));
}

/** Rules out most candidates before any variable is made. */
function headsMayMatch(declared: Ty, actual: Ty): boolean {
  if (declared.kind === "param" || declared.kind === "projection") return true;
  if (actual.kind === "infer") return actual.sort === "any" || actual.sort === declared.kind;
  if (declared.kind === "ref" && actual.kind === "ref") {
    return declared.mutable === actual.mutable && headsMayMatch(declared.target, actual.target);
  }
  if (declared.kind === "adt" && actual.kind === "adt") return declared.def === actual.def;
  return declared.kind === actual.kind;
}

/** An impl for an ADT with any sized arguments, as `impl<T> Vec<T>` is. */
const isUnconditional = defQuery((impl) => {
  const self = typeOf(impl);
  if (self.kind !== "adt" || new Set(self.args).size !== self.args.length) return false;
  if (!self.args.every((arg) => isRegion(arg) || arg.kind === "param")) return false;
  return predicatesOf(impl).every(
    (bound) => bound.kind === "trait" && builtinTrait(bound.trait) === "Sized",
  );
});

/** The commonest case needs no unification. The heads are known to match. */
function fitsPlainly(impl: Def, declared: Ty, actual: Ty): boolean {
  if (declared.kind === "ref" && actual.kind === "ref") {
    return fitsPlainly(impl, declared.target, actual.target);
  }
  if (actual.kind !== "adt" || declared !== erase(typeOf(impl)) || !isUnconditional(impl)) {
    return false;
  }
  return actual.args.every((arg) => isRegion(arg) || isTyVar(arg) || isTriviallySized(arg));
}

/** `bounds` means that the type matches, but the impl's bounds do not hold. */
export type Fit = "yes" | "no" | "bounds";

/** Whether `ty` can be the candidate's receiver or, for a path, its `Self`. Binds nothing. */
export function fit(cx: Checker, candidate: Candidate, ty: Ty, asReceiver: boolean): Fit {
  const { item } = candidate;
  const parent = item.parent!;
  let declared: Ty | undefined;
  if (asReceiver) declared = erasedSignature(item).inputs[0];
  else if (parent.kind === "impl") declared = erase(typeOf(parent));
  if (declared && !headsMayMatch(declared, ty)) return "no";

  if (declared && parent.kind === "impl" && fitsPlainly(parent, declared, ty)) return "yes";

  return cx.infer.probe(() => {
    const args = parentArgsFor(cx, candidate);
    const goals: Predicate[] = [];
    const own = declared ? subst(declared, args) : (args[0] as Ty);
    const expected = own.flags & Has.Projection ? normalizeTy(cx.infer, own, goals) : own;
    if (!cx.infer.unify(expected, ty)) return "no";
    if (candidate.traitArgs) return "yes";
    if (parent.kind === "trait") goals.push({ kind: "trait", trait: parent, args });
    else {
      for (const bound of predicatesOf(parent)) {
        const predicate = cx.infer.resolvePredicate(substPredicate(bound, args));
        goals.push(normalizePredicate(cx.infer, predicate, goals));
      }
    }
    if (evaluateAll(cx.infer, goals, 0) !== "no") return "yes";
    return parent.kind === "impl" ? "bounds" : "no";
  });
}
