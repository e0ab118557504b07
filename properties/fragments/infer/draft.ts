/** A sketch written out, parsed and resolved, with its syntax at hand. */
import { constEvaluator } from "../../../machine/driver/const-eval.ts";
import { engineFor } from "../../../machine/driver/start.ts";
import { buildCrate } from "../../../semantics/names/crate.ts";
import type { Crate } from "../../../semantics/names/def.ts";
import { SourceText } from "../../../semantics/source.ts";
import type { Span } from "../../../semantics/span.ts";
import type * as ast from "../../../semantics/syntax/ast.ts";
import { expandFile } from "../../../semantics/syntax/expand/expand.ts";
import { parseFile, type SyntaxOptions } from "../../../semantics/syntax/parse.ts";
import { rewriting, seeing } from "../../../semantics/syntax/walk.ts";
import { releaseScratchTerms } from "../../../semantics/types/intern.ts";
import type { Sketch } from "../sketch.ts";
import { patch, type Patched, unpatched } from "../text/patched.ts";
import { editsOf } from "../write.ts";

export type ExprOf<K extends ast.Expr["kind"]> = Extract<ast.Expr, { kind: K }>;

export interface Language extends SyntaxOptions {
  readonly test?: boolean;
}

export const sameSpan = (a: Span, b: Span): boolean => a.lo === b.lo && a.hi === b.hi;

export const contains = (outer: Span, inner: Span): boolean =>
  outer.lo <= inner.lo && inner.hi <= outer.hi;

export class Draft {
  readonly code: Patched;
  readonly crate: Crate;
  /** Each list has inner nodes before the ones around them. */
  readonly exprs: ast.Expr[] = [];
  readonly stmts: ast.Stmt[] = [];
  readonly patterns: ast.Pattern[] = [];
  readonly types: ast.Type[] = [];
  readonly paths: ast.Path[] = [];
  readonly items: ast.Item[] = [];

  constructor(
    readonly sketch: Sketch,
    readonly language: Language,
  ) {
    releaseScratchTerms();
    this.code = patch(unpatched(sketch.text), editsOf(sketch));
    const source = new SourceText(this.code.text);
    const options = {
      edition: language.edition,
      variants: language.variants ?? [],
      test: language.test,
      source,
    };
    const { file, diagnostics } = expandFile(parseFile(source.text, options), options);
    const evaluate = constEvaluator(engineFor({}));
    this.crate = buildCrate(file, { ...options, diagnostics, evaluate });
    const lister = rewriting({
      expr: seeing((expr) => this.exprs.push(expr)),
      stmt: seeing((stmt) => this.stmts.push(stmt)),
      pattern: seeing((pattern) => this.patterns.push(pattern)),
      type: seeing((type) => this.types.push(type)),
      path: seeing((path) => this.paths.push(path)),
      item: seeing((item) => this.items.push(item)),
    });
    for (const item of file.items) lister.item(item);
  }

  textAt({ lo, hi }: Span): string {
    return this.code.text.slice(lo, hi);
  }

  all<K extends ast.Expr["kind"]>(kind: K): ExprOf<K>[] {
    return this.exprs.filter((expr): expr is ExprOf<K> => expr.kind === kind);
  }

  callOf(path: ast.Path): ExprOf<"call"> | undefined {
    return this.all("call").find(({ callee }) => callee.kind === "path" && callee.path === path);
  }

  /** The variable that the expression's value is given to. */
  variableFor(expr: ast.Expr): string | undefined {
    const stmt = this.stmts.find((one) => one.kind === "let" && one.init === expr);
    return stmt?.kind === "let" && stmt.pattern.kind === "ident"
      ? stmt.pattern.ident.name
      : undefined;
  }

  isDiscarded(expr: ast.Expr): boolean {
    return this.stmts.some((stmt) => stmt.kind === "expr" && stmt.expr === expr);
  }
}
