/** Types that the user wrote inside a body. */
import { checkObjectType } from "../items/check/well-formed.ts";
import type { TypeScope } from "../items/lower-type.ts";
import { lowerConst, lowerGenericArgs, lowerType } from "../items/lower-type.ts";
import { genericsOf } from "../items/queries.ts";
import type { Def } from "../names/def.ts";
import type { Span } from "../span.ts";
import type * as ast from "../syntax/ast.ts";
import type { UserTy } from "../thir/thir.ts";
import { normalizeKeepingRegions } from "../traits/properties.ts";
import { eraseEscaping } from "../types/binder.ts";
import { erase } from "../types/fold.ts";
import { ERASED } from "../types/make.ts";
import type { Args, Ty } from "../types/ty.ts";
import { Has } from "../types/ty.ts";
import type { Checker } from "./context.ts";
import { requireBounds } from "./instantiate.ts";

export interface Written {
  readonly ty: Ty;
  /** Only where it names a lifetime: otherwise it tells the borrow checker nothing. */
  readonly userTy: UserTy | undefined;
}

export function typeScope(cx: Checker): TypeScope {
  return {
    owner: cx.def,
    infer: () => cx.infer.fresh(),
    written: (ty, span) => requireWellFormed(cx, eraseEscaping(ty), span),
  };
}

function requireWellFormed(cx: Checker, ty: Ty, span: Span): void {
  if (ty.kind === "adt" || ty.kind === "projection") {
    requireBounds(cx, ty.def, ty.args, span);
  } else if (ty.kind === "array" || ty.kind === "slice") {
    cx.requireSized(ty.item, span);
  } else if (ty.kind === "tuple") {
    for (const item of ty.items.slice(0, -1)) cx.requireSized(item, span);
  } else if (!checkObjectType(cx.crate, ty, span)) {
    cx.tainted = true;
  }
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
