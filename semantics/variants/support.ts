/** What the variants' modules share: building, marking and rewriting their syntax. */
import { FatalError } from "../diagnostics.ts";
import type { Mark, Span } from "../span.ts";
import type * as ast from "../syntax/ast.ts";
import { collectingNames } from "../syntax/names-in.ts";
import { rewriting, seeing } from "../syntax/walk.ts";
import type * as thir from "../thir/thir.ts";
import { forEachChild } from "../thir/visit.ts";

export function isForm<T extends ast.Expr | ast.Type>(
  node: T,
  form: string,
): node is T & ast.VariantSyntax {
  return node.kind === "variant" && node.form === form;
}

export function misuse(span: Span, message: string): never {
  throw new FatalError({ level: "error", code: null, message, span });
}

export function marked(span: Span, mark: Mark): Span {
  return { ...span, marks: [...(span.marks ?? []), mark] };
}

export function hasMark(span: Span, tag: string): boolean {
  return span.marks?.some((mark) => mark.tag === tag) ?? false;
}

/** Replaces each use of a form, innermost first. */
export function replaceForm(
  file: ast.SourceFile,
  form: string,
  by: (node: ast.VariantSyntax) => ast.Expr,
): ast.SourceFile {
  return rewriting({ expr: (expr) => (isForm(expr, form) ? by(expr) : expr) }).file(file);
}

export function unusedName(file: ast.SourceFile, stem: string): string {
  const taken = new Set<string>();
  rewriting({ ident: seeing(({ name }) => taken.add(name)) }).file(file);
  collectingNames(taken).file(file);
  let name = stem;
  while (taken.has(name)) name += "_";
  return name;
}

/** As `forEachChild`, but a closure's body is its child. */
export function forEachPart(expr: thir.Expr, visit: (child: thir.Expr) => void): void {
  if (expr.kind === "closure") visit(expr.closure.body.value);
  else forEachChild(expr, visit);
}
