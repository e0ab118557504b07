/**
 * Cells and atomics are written through `&mut_shr`, which is shared like `&` and needs a mutable
 * place like `&mut`. A plain `&` then really is read-only.
 */
import type { Diagnostic } from "../diagnostics.ts";
import type * as thir from "../thir/thir.ts";
import { isOfKind, type ReferenceKind, referenceSyntax } from "./reference-kind.ts";
import { forEachPart, hasMark } from "./support.ts";
import type { Variant } from "./variant.ts";
import { isWritingMethod } from "./writing-methods.ts";

export const MUT_SHR: ReferenceKind = {
  form: "mut-shr",
  keyword: "mut_shr",
  struct: "MutShr",
  mutable: false,
};

/** The place that a library method or a `&mut_shr` borrow needs to be writable. */
function writtenPlace(expr: thir.Expr): thir.Expr | undefined {
  if (expr.kind === "borrow") {
    return hasMark(expr.span, MUT_SHR.form) && !expr.implicit ? expr.operand : undefined;
  }
  if (expr.kind !== "call" || expr.callee.ty.kind !== "fnDef") return undefined;
  const receiver = expr.args[0];
  if (receiver?.ty.kind !== "ref" || !isWritingMethod(expr.callee.ty.def)) return undefined;
  const { target } = receiver.ty;
  return { kind: "deref", operand: receiver, ty: target, span: receiver.span };
}

/** Behind a `&mut` or a `&mut_shr`, the variable that holds it need not be `mut`. */
function isWritable(place: thir.Expr, behindPointer = false): boolean {
  switch (place.kind) {
    case "variable":
      return behindPointer || place.variable.mutable;
    case "static":
      return "mutable" in place.def.node && place.def.node.mutable === true;
    case "field":
    case "index":
      return isWritable(place.base, behindPointer);
    case "deref":
      return pointsToWritable(place.operand, behindPointer);
    default:
      return true;
  }
}

function pointsToWritable(pointer: thir.Expr, behindPointer: boolean): boolean {
  const { ty } = pointer;
  if (ty.kind === "ptr") return ty.mutable;
  if (ty.kind !== "ref") return isWritable(pointer, behindPointer);
  if (ty.mutable) return isWritable(pointer, true);
  if (pointer.kind === "borrow" && pointer.implicit)
    return isWritable(pointer.operand, behindPointer);
  if (pointer.kind !== "call" || (pointer.origin !== "deref" && pointer.origin !== "index"))
    return false;
  // An overloaded `*` or `[]` is as writable as what it is applied to.
  const [container] = pointer.args as [thir.Expr];
  if (container.ty.kind === "ref" && isOfKind(container.ty.target, MUT_SHR)) return true;
  return pointsToWritable(container, behindPointer);
}

function forbiddenWrites(expr: thir.Expr, found: Diagnostic[]): Diagnostic[] {
  const place = writtenPlace(expr);
  if (place && !isWritable(place)) {
    const message =
      "cannot borrow this as `&mut_shr`, as it is immutable or behind a `&` reference";
    found.push({ level: "error", code: "E0596", rule: MUT_SHR.form, message, span: place.span });
  }
  forEachPart(expr, (child) => forbiddenWrites(child, found));
  return found;
}

export const mutShr: Variant = {
  name: MUT_SHR.form,
  summary: "cells and atomics are written through `&mut_shr`, which needs a mutable place",
  ...referenceSyntax(MUT_SHR),
  checkTyped: (body) => forbiddenWrites(body.value, []),
};
