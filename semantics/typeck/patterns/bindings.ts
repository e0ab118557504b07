/** Bindings, and the default binding mode that matching through a reference gives them. */
import type { Binding } from "../../names/def.ts";
import type { Span } from "../../span.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Pattern, Variable } from "../../thir/thir.ts";
import { ERASED, refTy } from "../../types/make.ts";
import type { Ty } from "../../types/ty.ts";
import type { Checker } from "../context.ts";

export type BindingMode = "value" | "ref" | "refMut";
export type PatternSyntax<K extends ast.Pattern["kind"]> = Extract<ast.Pattern, { kind: K }>;

/** The state of checking one whole pattern. */
export interface Matching {
  readonly cx: Checker;
  /** In a destructuring assignment: the binding that stands for a place. */
  readonly assignee?: (leaf: ast.Pattern, ty: Ty) => Pattern | undefined;
  reportedModifier?: boolean;
}

function childPatterns(pattern: ast.Pattern): readonly ast.Pattern[] {
  switch (pattern.kind) {
    case "ident":
      return pattern.sub ? [pattern.sub] : [];
    case "ref":
      return [pattern.target];
    case "tupleStruct":
    case "tuple":
    case "slice":
      return pattern.items;
    case "struct":
      return pattern.fields.map((field) => field.pattern);
    case "or":
      return pattern.alternatives;
    default:
      return [];
  }
}

/** The strongest `ref` written in the pattern. */
export function explicitRefMode(pattern: ast.Pattern): "shared" | "mut" | undefined {
  let mode = pattern.kind === "ident" ? pattern.byRef : undefined;
  for (const child of childPatterns(pattern)) {
    if (mode !== "mut") mode = explicitRefMode(child) ?? mode;
  }
  return mode;
}

/** Since 2024, `mut`, `ref` and `&` may be written only where nothing is borrowed implicitly. */
export function checkModifier(m: Matching, mode: BindingMode, what: string, span: Span): void {
  const { cx } = m;
  if (mode === "value" || cx.crate.edition < 2024 || cx.crate.isLibrary) return;
  if (m.reportedModifier) return;
  m.reportedModifier = true;
  const message = `cannot ${what} within an implicitly-borrowing pattern`;
  cx.lateErrors.push({ level: "error", code: null, message, span });
}

export function bind(
  m: Matching,
  syntax: PatternSyntax<"ident">,
  binding: Binding,
  ty: Ty,
  inherited: BindingMode,
): Pattern & { kind: "binding" } {
  const { cx } = m;
  const { span, mutable, byRef } = syntax;
  let mode = inherited;
  if (byRef || mutable) {
    checkModifier(m, inherited, byRef ? "explicitly borrow" : "mutably bind by value", span);
    mode = byRef === "mut" ? "refMut" : byRef ? "ref" : "value";
  }
  const variableTy = mode === "value" ? ty : refTy(ERASED, ty, mode === "refMut");
  let variable: Variable | undefined = cx.variables.get(binding);
  if (variable) cx.demandEqual(variable.ty, variableTy, span);
  else {
    variable = { binding, ty: variableTy, mutable, owner: cx.owner };
    cx.variables.set(binding, variable);
  }
  return { kind: "binding", variable, mode, ty, span };
}
