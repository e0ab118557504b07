/** Which borrowed temporaries become constants, so that `&5` is a `&'static i32`. */
import type { Expr, ExprOf, Pattern } from "../../thir/thir.ts";
import { tryResolveInstance } from "../../traits/instance.ts";
import { isCopy } from "../../traits/properties.ts";
import { thirOf } from "../../typeck/typeck.ts";
import { argsFlags } from "../../types/binder.ts";
import { Has } from "../../types/ty.ts";
import { rootOf } from "../adjustments.ts";
import { isConstFn } from "../items.ts";
import { walkPattern } from "../patterns.ts";
import { HAS_CELL, NEEDS_DROP, qualifies } from "../qualifiers.ts";
import { resultsOf } from "../results.ts";
import { arrayLength, intRange, isEmptyRepeat, isUnion } from "../shapes.ts";
import type { Builder } from "./builder.ts";
import { isExtendingPattern } from "./extension.ts";
import { isPlaceExpr } from "./place.ts";

/** The functions whose calls std lets be promoted anywhere. */
const PROMOTABLE_FUNCTIONS: ReadonlySet<string> = new Set([
  "size_of",
  "align_of",
  "null",
  "null_mut",
  "min_value",
  "max_value",
]);

function isPromotableCall(b: Builder, { callee, ty }: ExprOf<"call">): boolean {
  if (callee.kind !== "function" || callee.ty.kind !== "fnDef") return false;
  const { def } = callee.ty;
  // A constant is evaluated anyway, so a call that it always makes cannot newly fail.
  if (b.kind === "constant" && !b.cfg.hasBranched) return isConstFn(def);
  if (!def.crate.isLibrary) return false;
  if (def.name === "new") return ty.kind === "adt" && ty.def.name === "RangeInclusive";
  return PROMOTABLE_FUNCTIONS.has(def.name);
}

/** The value of a literal, or of a named constant that depends on no parameter. */
function intValue(b: Builder, expr: Expr): bigint | undefined {
  if (expr.kind === "literal") return expr.value.kind === "int" ? expr.value.value : undefined;
  const instance = expr.kind === "const" && tryResolveInstance(b.env, expr.def, expr.args);
  if (!instance || instance.kind !== "item") return undefined;
  const { def, args } = instance;
  if (argsFlags(args) & Has.Param) {
    const value = thirOf(def)?.value;
    return value?.kind === "literal" ? intValue(b, value) : undefined;
  }
  const result = b.def.crate.evaluate(def, args);
  return "value" in result && result.value.kind === "int" ? result.value.value : undefined;
}

function soleResult(expr: Expr): Expr | undefined {
  const results = resultsOf(expr);
  return results.length === 1 ? results[0] : undefined;
}

function isSafeDivision(b: Builder, { left, right, ty }: ExprOf<"binary">): boolean {
  if (ty.kind !== "int") return true;
  const divisor = intValue(b, right);
  if (divisor === undefined || divisor === 0n) return false;
  if (divisor !== -1n) return true;
  const dividend = intValue(b, left);
  return dividend !== undefined && dividend !== intRange(ty)[0];
}

function isPromotableBorrow(b: Builder, { operand, mutable }: ExprOf<"borrow">): boolean {
  if (mutable && arrayLength(operand.ty) !== 0) return false;
  const reborrow = operand.kind === "deref" && operand.operand.ty.kind === "ref";
  if (reborrow) return isPromotable(b, operand.operand);
  if (!isPromotable(b, operand)) return false;
  const root = rootOf(operand);
  return root.kind === "static" || isInert(b, root, mutable);
}

/** Sharing the value for ever skips no destructor and shares no cell. */
function isInert(b: Builder, value: Expr, mutable: boolean): boolean {
  if (qualifies(NEEDS_DROP, b.env, value)) return false;
  return mutable || !qualifies(HAS_CELL, b.env, value);
}

/** A value that needs a drop is made at run time, even if only a part of it is used. */
function isPromotable(b: Builder, expr: Expr): boolean {
  if (!isConstantForm(b, expr)) return false;
  if (expr.kind === "field" || expr.kind === "index") {
    const root = rootOf(expr);
    return root.kind === "static" || !qualifies(NEEDS_DROP, b.env, root);
  }
  // These are operands as they stand, and need no temporary.
  const isOperand = expr.kind === "const" || expr.kind === "static";
  return isOperand || !qualifies(NEEDS_DROP, b.env, expr);
}

function isConstantForm(b: Builder, expr: Expr): boolean {
  const all = (parts: readonly Expr[]): boolean => parts.every((part) => isPromotable(b, part));
  switch (expr.kind) {
    case "literal":
    case "function":
    case "const":
    case "constParam":
    case "constBlock":
      return true;
    case "static":
      return b.kind === "constant" && b.def.kind === "static";
    case "closure":
      return expr.closure.captures.length === 0;
    case "field":
      return !isUnion(expr.base.ty) && isPromotable(b, expr.base);
    case "index": {
      const index = intValue(b, soleResult(expr.index) ?? expr.index);
      const length = arrayLength(expr.base.ty) ?? 0;
      return index !== undefined && index < length && isPromotable(b, expr.base);
    }
    case "borrow":
      return isPromotableBorrow(b, expr);
    case "rawBorrow": {
      const { operand } = expr;
      return (
        operand.kind === "deref" && operand.operand.ty.kind === "ref" && all([operand.operand])
      );
    }
    case "unary":
    case "use":
      return isPromotable(b, expr.operand);
    case "cast":
      return expr.cast !== "ptrToInt" && isPromotable(b, expr.operand);
    case "binary":
      if (expr.left.ty.kind === "ptr" || expr.left.ty.kind === "fnPtr") return false;
      if (!all([expr.left, expr.right])) return false;
      return (expr.op !== "/" && expr.op !== "%") || isSafeDivision(b, expr);
    case "tuple":
    case "array":
      return all(expr.items);
    case "repeat":
      return isEmptyRepeat(expr) || isPromotable(b, expr.item);
    case "adt":
      if (expr.base && !isPromotable(b, expr.base)) return false;
      return expr.fields.every((field) => isPromotable(b, field.value));
    case "block":
    case "if":
    case "match":
    case "loop": {
      const results = resultsOf(expr);
      return results.length === 1 && (!results[0] || isPromotable(b, results[0]));
    }
    case "call":
      return isPromotableCall(b, expr) && all(expr.args);
    default:
      return false;
  }
}

/** The temporary that the borrow points into, if it is to be promoted. */
export function promotedRoot(b: Builder, borrow: ExprOf<"borrow">): Expr | undefined {
  const { operand, mutable } = borrow;
  const root = rootOf(operand);
  if (isPlaceExpr(root) || b.kind === "promoted") return undefined;
  if (mutable && (root !== operand || arrayLength(root.ty) !== 0)) return undefined;
  // What a constant's value refers to lives for ever as it is.
  if (b.lifetimes.get(root) === "forever") return undefined;
  return isPromotable(b, root) && isInert(b, root, mutable) ? root : undefined;
}

/** `let ref x = 5;` borrows its temporary too. */
export function isPromotedScrutinee(b: Builder, expr: Expr, patterns: readonly Pattern[]): boolean {
  if (isPlaceExpr(expr) || b.kind === "promoted" || !patterns.some(isExtendingPattern))
    return false;
  let onlyShared = true;
  for (const pattern of patterns) {
    walkPattern(pattern, (part) => {
      if (part.kind !== "binding" || part.mode === "ref") return;
      if (part.mode !== "value" || !isCopy(b.env, part.ty)) onlyShared = false;
    });
  }
  return onlyShared && isPromotable(b, expr) && isInert(b, expr, false);
}
