import { NO_SPAN, type Span } from "../../semantics/span.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import { hasMark } from "../../semantics/variants/support.ts";

/**
 * What is generated, and what shrinking edits: a program without its helper types and imports,
 * which `Support` adds. For a law, one statement stands for the template and holds the fillings.
 */
export interface Sketch {
  /** The last is `main`, or for a law the one that holds the template. */
  readonly functions: readonly ast.FnItem[];
  /** The traits that the helper types derive. */
  readonly derives: readonly string[];
  /** What its generator knows of it that its syntax does not show. */
  readonly notes?: readonly string[];
}

const SLOT = "law-template";

/** Stands for a law's template: one expression for each hole, in order. A `stmts` hole has a block. */
export function slot(fillings: ast.Expr[]): ast.Expr {
  return make.variant(SLOT, fillings);
}

export function isSlot(expr: ast.Expr): expr is ast.Expr & ast.VariantSyntax {
  return expr.kind === "variant" && expr.form === SLOT;
}

const CALL = "generated-call";

/** The span of each generated call of the user's own functions. */
export const CALL_SPAN: Span = { ...NO_SPAN, marks: [{ tag: CALL }] };

export function isGeneratedCall(span: Span): boolean {
  return hasMark(span, CALL);
}
