/** From written bounds to predicates. */
import { isLang, lang } from "../library/lang.ts";
import type { Binder, Def } from "../names/def.ts";
import { memberNamed } from "../names/definition.ts";
import type { Span } from "../span.ts";
import type * as ast from "../syntax/ast.ts";
import { projectionTy, STATIC } from "../types/make.ts";
import type { Predicate, TraitRef, Ty } from "../types/ty.ts";
import { isRegion } from "../types/ty.ts";
import { declarersOf, refuseMissingAssoc } from "./assoc-path.ts";
import { lowerArgs, refuseArgs } from "./lower-args.ts";
import type { Lowering } from "./lowering.ts";
import { bindsOnlyInOutput, lowerTy } from "./lowering.ts";

export interface Clause {
  readonly predicate: Predicate;
  readonly span: Span;
  /** It is written with a `for<…>`, even one that it does not use. */
  readonly quantified?: boolean;
}

export function isFnTrait(trait: Def): boolean {
  return trait.crate.isLibrary && /^Fn(Mut|Once)?$/.test(trait.name);
}

const MAY_BE_TUPLE = ["tuple", "param", "projection", "infer", "error"];

/** The trait and its arguments, at the segment `last`. Constraints are the caller's. */
export function lowerTraitArgs(
  cx: Lowering,
  trait: Def,
  path: ast.Path,
  last: number,
  self: Ty,
): TraitRef {
  const segment = path.segments[last]!;
  const { crate } = cx.scope.owner;
  const sugared = segment.args?.parenthesized === true;
  const args = lowerArgs(cx, trait, segment, [self], "type", path.span);
  if (!crate.isLibrary && sugared !== isFnTrait(trait)) {
    const message = sugared
      ? "parenthetical notation is only stable when used with `Fn`-family traits"
      : "the precise format of `Fn`-family traits' type parameters is subject to change";
    cx.error("E0658", path.span, message);
    if (!sugared && !MAY_BE_TUPLE.includes(args[1]!.kind)) {
      cx.error("E0059", path.span, `the argument of \`${trait.name}\` must be a tuple`);
    }
  }
  return { trait, args };
}

export function lowerTraitRef(cx: Lowering, path: ast.Path, self: Ty): TraitRef | undefined {
  const { base } = cx.names.path(path);
  if (base.kind !== "def") return undefined;
  refuseArgs(cx, path.segments.slice(0, -1));
  return lowerTraitArgs(cx, base.def, path, path.segments.length - 1, self);
}

/** Lowers `Item = T` and `Item: Bound`, inside the binder of `ref`. */
export function lowerConstraints(
  cx: Lowering,
  ref: TraitRef,
  segment: ast.PathSegment,
  into: Clause[],
): void {
  for (const constraint of segment.args?.constraints ?? []) {
    const { ident, span, equals } = constraint;
    const own = memberNamed(ref.trait, ident.name, "type");
    const [declarer, another] = own ? [ref] : declarersOf(ref, ident.name);
    if (!declarer) {
      refuseMissingAssoc(cx, ref.trait, ident);
      const message = `associated type \`${ident.name}\` not found for \`${ref.trait.name}\``;
      cx.error("E0220", ident.span, message);
      continue;
    }
    if (another) {
      cx.error(equals ? "E0222" : "E0221", span, `ambiguous associated type \`${ident.name}\``);
      continue;
    }
    const def = memberNamed(declarer.trait, ident.name, "type")!;
    const args = lowerArgs(cx, def, constraint, declarer.args, "type", span);
    if (equals) {
      // Which of the trait's lifetimes should bound an object here is left undecided.
      const ty = lowerTy(cx, equals, ref.args.some(isRegion) ? "ambiguous" : STATIC);
      if (bindsOnlyInOutput(args, ty)) {
        const message = `binding for \`${ident.name}\` references a lifetime that the trait's inputs lack`;
        cx.error("E0582", segment.args?.parenthesized ? equals.span : span, message);
      }
      into.push({ predicate: { kind: "projection", def, args, ty }, span });
    }
    for (const bound of constraint.bounds ?? []) {
      cx.widen(bound);
      lowerBound(cx, projectionTy(def, args), bound, into);
    }
  }
}

/** Lowers one bound inside a binder that the caller has entered. */
function lowerBound(cx: Lowering, self: Ty, bound: ast.Bound, into: Clause[]): void {
  const { span } = bound;
  if (bound.kind === "lifetime") {
    const shorter = cx.lifetime(bound.lifetime);
    into.push({ predicate: { kind: "outlives", longer: self, shorter }, span });
  } else if (bound.kind === "trait" && !bound.maybe) {
    const ref = lowerTraitRef(cx, bound.path, self);
    if (!ref) return;
    into.push({ predicate: { kind: "trait", trait: ref.trait, args: ref.args }, span });
    lowerConstraints(cx, ref, bound.path.segments.at(-1)!, into);
  }
}

/** `self` is made inside each bound's binder, as it may use the lifetimes of `outer`. */
export function lowerBounds(
  cx: Lowering,
  self: () => Ty,
  bounds: readonly ast.Bound[],
  into: Clause[],
  outer?: Binder,
): void {
  for (const bound of bounds) {
    const quantified = [outer, bound].some(
      (one) => one && "binder" in one && one.binder.length > 0,
    );
    const clauses: Clause[] = [];
    cx.under(outer ? [outer, bound] : [bound], () => lowerBound(cx, self(), bound, clauses));
    for (const clause of clauses) into.push(quantified ? { ...clause, quantified } : clause);
  }
}

/** Adds `self: Sized`, unless one of `bounds` is `?Sized`. */
export function addImplicitSized(
  cx: Lowering,
  self: Ty,
  bounds: readonly ast.Bound[],
  span: Span,
  into: Clause[],
): void {
  const relaxed = bounds.filter((bound) => bound.kind === "trait" && bound.maybe);
  if (relaxed.length === 0) {
    into.push({ predicate: { kind: "trait", trait: lang("marker::Sized"), args: [self] }, span });
  }
  if (relaxed[1]) cx.error("E0203", relaxed[0]!.span, "duplicate relaxed `Sized` bounds");
  for (const bound of relaxed) {
    const base = bound.kind === "trait" ? cx.names.path(bound.path).base : undefined;
    if (base?.kind === "def" && !isLang(base.def, "marker::Sized")) {
      cx.error(null, bound.span, "bound modifier `?` can only be applied to `Sized`");
    }
  }
}

/** For a list of bounds that has no implicit `Sized` to relax. */
export function refuseRelaxed(cx: Lowering, bounds: readonly ast.Bound[]): void {
  for (const bound of bounds) {
    if (bound.kind === "trait" && bound.maybe) {
      cx.error(null, bound.span, "this relaxed bound is not permitted here");
    }
  }
}
