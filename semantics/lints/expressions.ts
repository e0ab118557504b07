/** What the lints on expressions share: a walk, and a view of the code as it was written. */
import type { Diagnostic } from "../diagnostics.ts";
import { hasAttr } from "../items/queries.ts";
import { isLang } from "../library/lang.ts";
import { withoutAdjustments } from "../mir/adjustments.ts";
import type { Binding, Def } from "../names/def.ts";
import type { Span } from "../span.ts";
import type { Body, Expr, ExprOf, Pattern, Stmt } from "../thir/thir.ts";
import { forEachChild } from "../thir/visit.ts";
import type { Env } from "../traits/env.ts";
import { envOf } from "../traits/env.ts";
import type { Lint } from "./catalog.ts";
import { lint } from "./catalog.ts";

export type Let = Extract<Stmt, { kind: "let" }>;

export interface ExpressionLint {
  expr?(cx: LintContext, expr: Expr, parent: Expr | undefined): void;
  let?(cx: LintContext, stmt: Let): void;
  pattern?(cx: LintContext, pattern: Pattern): void;
}

export class LintContext {
  readonly found: Diagnostic[] = [];
  readonly env: Env;
  private readonly initializers = new Map<Binding, Expr>();

  constructor(body: Body, lints: readonly ExpressionLint[]) {
    this.env = envOf(body.def);
    const visitPattern = (pattern: Pattern): void => {
      for (const each of lints) each.pattern?.(this, pattern);
    };
    let parent: Expr | undefined;
    const visit = (expr: Expr): void => {
      if (expr.kind === "block") this.visitLets(expr.block.stmts, lints);
      for (const each of lints) each.expr?.(this, expr, parent);
      const outer = parent;
      parent = expr;
      if (expr.kind === "closure") visit(expr.closure.body.value);
      else forEachChild(expr, visit, visitPattern);
      parent = outer;
    };
    visit(body.value);
  }

  report(name: Lint, message: string, span: Span): void {
    this.found.push(lint(name, message, span));
  }

  /** The expression as written, or what the immutable variable that it names was set to. */
  origin(adjusted: Expr): Expr {
    const expr = withoutAdjustments(adjusted);
    if (expr.kind === "block" && expr.block.tail && expr.block.stmts.length === 0) {
      return this.origin(expr.block.tail);
    }
    const initializer = expr.kind === "variable" && this.initializers.get(expr.variable.binding);
    return initializer ? this.origin(initializer) : expr;
  }

  private visitLets(stmts: readonly Stmt[], lints: readonly ExpressionLint[]): void {
    for (const stmt of stmts) {
      if (stmt.kind !== "let") continue;
      const { pattern, init } = stmt;
      if (init && pattern.kind === "binding" && pattern.mode === "value") {
        if (!pattern.variable.mutable) this.initializers.set(pattern.variable.binding, init);
      }
      for (const each of lints) each.let?.(this, stmt);
    }
  }
}

/** The library function or method that the expression calls. */
export function libraryCallee(expr: Expr): Def | undefined {
  if (expr.kind !== "call" || expr.callee.ty.kind !== "fnDef") return undefined;
  const { def } = expr.callee.ty;
  return def.crate.isLibrary ? def : undefined;
}

export function callsAny(expr: Expr, paths: readonly string[]): expr is ExprOf<"call"> {
  const callee = libraryCallee(expr);
  return callee?.parent?.kind === "mod" && paths.some((path) => isLang(callee, path));
}

export function isDerived(def: Def): boolean {
  return def.parent?.kind === "impl" && hasAttr(def.parent, "automatically_derived");
}
