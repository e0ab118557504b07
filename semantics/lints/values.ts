/** `overflowing_literals`, `const_item_mutation` and `unsafe_code`. */
import type { Diagnostic } from "../diagnostics.ts";
import { dropImplOf } from "../items/queries.ts";
import { rootOf } from "../mir/adjustments.ts";
import { walkPattern } from "../mir/patterns.ts";
import { wrapInt } from "../mir/shapes.ts";
import type { Def } from "../names/def.ts";
import type { Span } from "../span.ts";
import type { Scalar } from "../thir/thir.ts";
import type { Ty } from "../types/ty.ts";
import { isFromLibraryMacro, lint } from "./catalog.ts";
import type { ExpressionLint, LintContext } from "./expressions.ts";

function fits({ kind, value }: Scalar, ty: Ty): boolean {
  if (kind === "int" && ty.kind === "int") return wrapInt(ty, value) === value;
  if (kind !== "float" || ty.kind !== "float") return true;
  return Number.isFinite(ty.name === "f32" ? Math.fround(value) : value);
}

function checkFits(cx: LintContext, scalar: Scalar | undefined, ty: Ty, span: Span): void {
  if (!scalar || fits(scalar, ty) || !("name" in ty)) return;
  cx.report("overflowing_literals", `literal out of range for \`${ty.name}\``, span);
}

export const overflowingLiterals: ExpressionLint = {
  expr(cx, expr) {
    if (expr.kind === "literal") checkFits(cx, expr.value, expr.ty, expr.span);
  },
  pattern(cx, whole) {
    walkPattern(whole, (pattern) => {
      // A float in a pattern may be a named constant, such as `INFINITY`.
      if (pattern.ty.kind !== "int") return;
      if (pattern.kind === "constant") checkFits(cx, pattern.value, pattern.ty, pattern.span);
      if (pattern.kind !== "range") return;
      for (const end of [pattern.start, pattern.end]) checkFits(cx, end, pattern.ty, pattern.span);
    });
  },
};

/** Each use of a constant makes a fresh temporary, so changing it changes nothing. */
export const constItemMutation: ExpressionLint = {
  expr(cx, expr) {
    if (expr.kind === "borrow" && expr.mutable && expr.operand.kind === "const") {
      cx.report("const_item_mutation", "taking a mutable reference to a `const` item", expr.span);
    }
    if (expr.kind !== "assign" && expr.kind !== "assignOp") return;
    const { kind, ty } = rootOf(expr.target);
    // A destructor could see the change.
    if (kind !== "const" || (ty.kind === "adt" && dropImplOf(ty.def))) return;
    cx.report("const_item_mutation", "attempting to modify a `const` item", expr.span);
  },
};

export const unsafeBlocks: ExpressionLint = {
  expr(cx, expr) {
    if (expr.kind !== "block" || !expr.unsafe || isFromLibraryMacro(expr.span)) return;
    cx.report("unsafe_code", "usage of an `unsafe` block", expr.span);
  },
};

export function lintUnsafeItem({ node, span }: Def): Diagnostic[] {
  if (!("unsafe" in node) || !node.unsafe || isFromLibraryMacro(span)) return [];
  return [lint("unsafe_code", `declaration of an \`unsafe\` ${node.kind}`, span)];
}
