/**
 * `&write` is exclusive like `&mut`. Its target, or a field of it, can be assigned or be reborrowed
 * as `&write`, and nothing else. It wraps a `&mut`, so only the kind of access is judged here.
 */
import type { Diagnostic } from "../diagnostics.ts";
import type * as thir from "../thir/thir.ts";
import {
  asStandardReference,
  borrowedBy,
  pointerOf,
  type ReferenceKind,
  referenceSyntax,
} from "./reference-kind.ts";
import { forEachPart } from "./support.ts";
import type { Variant } from "./variant.ts";

export const WRITE_ONLY: ReferenceKind = {
  form: "write-only-ref",
  keyword: "write",
  struct: "Write",
  mutable: true,
};

function refusal({ span }: thir.Expr): Diagnostic {
  const message = "cannot read or borrow a place behind a `&write` reference";
  const notes = ["it, or a field of it, can only be assigned or be reborrowed as `&write`"];
  return { level: "error", code: null, rule: WRITE_ONLY.form, message, span, notes };
}

function forbiddenAccesses(body: thir.Body): Diagnostic[] {
  const found: Diagnostic[] = [];
  const visitPlace = (place: thir.Expr, isWritten: boolean): void => {
    let owner = place;
    while (owner.kind === "field") owner = owner.base;
    const pointer = pointerOf(owner, WRITE_ONLY);
    if (pointer && !isWritten) found.push(refusal(place));
    if (pointer) visit(pointer);
    else if (owner.kind === "deref") visit(owner.operand);
    else visit(owner);
  };
  const visit = (expr: thir.Expr): void => {
    const reborrowed = borrowedBy(expr, WRITE_ONLY);
    if (reborrowed) visitPlace(reborrowed, true);
    else if (expr.kind === "field" || expr.kind === "deref") visitPlace(expr, false);
    else if (expr.kind !== "assign") forEachPart(expr, visit);
    else {
      visitPlace(expr.target, true);
      visit(expr.value);
    }
  };
  visit(body.value);
  return found;
}

export const writeOnlyRef: Variant = {
  name: WRITE_ONLY.form,
  summary: "`&write` is exclusive, and its target can be assigned but not read",
  ...referenceSyntax(WRITE_ONLY),
  checkTyped: forbiddenAccesses,
  toStandard: (file) => [asStandardReference(file, WRITE_ONLY)],
};
