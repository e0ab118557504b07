/** Types that the user wrote inside a body. */
import { asksNothing, checkObjectType, wellFormed } from "../traits/well-formed.ts";
import type { TypeScope } from "../items/lower-type.ts";
import { lowerConst, lowerGenericArgs, lowerType } from "../items/lower-type.ts";
import { genericsOf } from "../items/queries.ts";
import type { Def } from "../names/def.ts";
import type { Span } from "../span.ts";
import type * as ast from "../syntax/ast.ts";
import type { UserTy } from "../thir/thir.ts";
import { hidesBinders } from "../traits/higher-ranked.ts";
import { normalizeKeepingRegions } from "../traits/properties.ts";
import { hasEscaping } from "../types/binder.ts";
import { childrenOf, erase, ERASURE, foldPredicate } from "../types/fold.ts";
import { ERASED } from "../types/make.ts";
import type { Arg, Args, Ty } from "../types/ty.ts";
import { Has, isRegion } from "../types/ty.ts";
import type { Checker } from "./context.ts";
import { eraseArgs, requireBounds } from "./instantiate.ts";

export interface Written {
  readonly ty: Ty;
  /** Only where it names a lifetime: otherwise it tells the borrow checker nothing. */
  readonly userTy: UserTy | undefined;
}

/** A written type, or an item with written arguments, that may ask something of lifetimes. */
export interface Annotation {
  readonly owner: Def;
  readonly ty: Ty;
  /** For the `Type` of `Type::item`: the self type of the inherent impl that has the item. */
  readonly equals: Ty | undefined;
  readonly span: Span;
}

export function typeScope(cx: Checker): TypeScope {
  const checked: Ty[] = [];
  return {
    owner: cx.def,
    infer: () => cx.infer.fresh(),
    written: (ty, span) => requireWellFormed(cx, ty, span, checked),
  };
}

/** Lifetimes apart. `checked` are the parts that have a span of their own. */
export function requireWellFormed(cx: Checker, ty: Arg, span: Span, checked: Ty[] = []): void {
  if (isRegion(ty) || asksNothing(ty) || checked.includes(ty)) return;
  checked.push(ty);
  for (const child of childrenOf(ty)) requireWellFormed(cx, child, span, checked);
  if (ty.kind === "dyn") {
    cx.tainted = !checkObjectType(cx.crate, ty, span) || cx.tainted;
  } else if ((ty.kind === "adt" || ty.kind === "projection") && !hasEscaping(ty)) {
    requireBounds(cx, ty.def, eraseArgs(ty.args), span);
  } else if (ty.kind !== "ref") {
    for (const predicate of wellFormed(ty)) cx.register(foldPredicate(predicate, ERASURE), span);
  }
}

/** Leaves the lifetimes that `ty` needs to the borrow checker. */
export function annotate(cx: Checker, ty: Ty, span: Span, equals?: Ty): void {
  const flags = ty.flags | (equals?.flags ?? 0);
  if (ty.size === 1 || cx.crate.isLibrary) return;
  if (!(flags & (Has.FreeRegion | Has.Param)) && !hidesBinders(cx.crate)) return;
  cx.annotations.push({ owner: cx.owner, ty, equals, span });
}

export function asWritten(cx: Checker, lowered: Ty, span: Span): Written {
  if (lowered.flags & Has.Error) cx.tainted = true;
  // An associated type may stand for one that names a lifetime.
  const resolvable = (lowered.flags & (Has.Projection | Has.Infer | Has.Error)) === Has.Projection;
  const spelled =
    resolvable && !cx.crate.isLibrary ? normalizeKeepingRegions(cx.env, lowered) : lowered;
  const userTy = spelled.flags & Has.FreeRegion ? spelled : undefined;
  return { ty: cx.normalize(erase(lowered), span), userTy };
}

export function lowerWritten(cx: Checker, type: ast.Type): Written {
  const lowered = lowerType(type, typeScope(cx));
  annotate(cx, lowered, type.span);
  return asWritten(cx, lowered, type.span);
}

/** For a closure's parameter or result, whose lifetimes its body may take to be well formed. */
export function lowerSignatureType(cx: Checker, type: ast.Type): Written {
  return asWritten(cx, lowerType(type, typeScope(cx)), type.span);
}

export function lowerWrittenConst(cx: Checker, expr: ast.Expr, ty: Ty): Ty {
  const value = lowerConst(expr, ty, typeScope(cx));
  if (value.flags & Has.Error) cx.tainted = true;
  return value;
}

/** `parentArgs`, then the item's own: from the turbofish, or to be inferred. */
export function withOwnArgs(
  cx: Checker,
  item: Def,
  segment: ast.PathSegment,
  parentArgs: Args,
  position: "method" | "value",
): Args {
  if (segment.args) {
    const reported = cx.crate.diagnostics.length;
    const args = lowerGenericArgs(item, segment, parentArgs, typeScope(cx), position);
    cx.tainted ||= cx.crate.diagnostics.slice(reported).some(({ level }) => level === "error");
    return args;
  }
  return genericsOf(item).params.map(
    ({ kind, index }) => parentArgs[index] ?? (kind === "lifetime" ? ERASED : cx.infer.fresh()),
  );
}
