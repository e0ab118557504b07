/** Expansion: conditional compilation, macros, derives and the desugaring of variants. */
import { type Diagnostic, FatalError, Unsupported } from "../../diagnostics.ts";
import type { SourceText } from "../../source.ts";
import type { Variant } from "../../variants/variant.ts";
import type * as ast from "../ast.ts";
import { syntaxDiagnostic, syntaxError, withinStack } from "../error.ts";
import { checkSuffix } from "../lex/literal.ts";
import { textOf } from "../lex/tokens.ts";
import type { Cst } from "../match/cst.ts";
import type { SyntaxOptions } from "../match/input.ts";
import { matchTokens } from "../match/match.ts";
import { nightlyDiagnostic } from "../nightly.ts";
import type { RewriteRule } from "../rewrite-rule.ts";
import { Rewriter } from "../rewrite.ts";
import { buildItem } from "../tree/items.ts";
import { buildExpr } from "../tree/operators.ts";
import { buildPattern } from "../tree/patterns.ts";
import { blockOf, buildStmts } from "../tree/statements.ts";
import { buildType } from "../tree/types.ts";
import { checkAttributes, refuseFeature } from "./attributes.ts";
import type { Host } from "./builtin/call.ts";
import type { Output } from "./builtin/macros.ts";
import { configure } from "./cfg.ts";
import { deriveImpls } from "./derive/derive.ts";
import { Invoker } from "./invocation.ts";
import { MacroScope } from "./scope.ts";
import { keepsTestItem, MISPLACED_TEST, testAttributeOf } from "./test-functions.ts";
import {
  type Gate,
  operandsOf,
  type Parent,
  type Report,
  validateBinder,
  validateExport,
  validateItem,
  validateSubpatterns,
  validateType,
} from "./validate.ts";

export interface ExpandOptions extends SyntaxOptions {
  readonly source?: SourceText;
  /** The library may use what is unstable. */
  readonly isLibrary?: boolean;
  /** As `rustc --test` does. */
  readonly test?: boolean;
}

export interface Expanded {
  readonly file: ast.SourceFile;
  readonly diagnostics: Diagnostic[];
  /** An item was dropped that `rustc --test` would keep. */
  readonly testsLeftOut: boolean;
  /** How often each rule of a proposal was expanded. */
  readonly uses: ReadonlyMap<RewriteRule, number>;
}

/** Returns a tree that shares no node with `file`. An error that ends expansion is thrown. */
export function expandFile(file: ast.SourceFile, options: ExpandOptions): Expanded {
  const expander = new Expander(file, options);
  const expanded = withinStack(() => expander.file(file));
  const { diagnostics, testsLeftOut } = expander;
  return { file: expanded, diagnostics, testsLeftOut, uses: expander.invoker.uses };
}

class Expander extends Rewriter implements Host {
  readonly diagnostics: Diagnostic[] = [];
  readonly modulePath: string[] = [];
  inConstant = false;
  testsLeftOut = false;
  private parent: Parent = "module";
  private expansions = 0;
  private readonly scope: MacroScope;
  readonly invoker: Invoker;
  private readonly variants: readonly Variant[];
  private readonly report: Report = (span, message, code) => {
    this.diagnostics.push(syntaxDiagnostic(span, message, code));
  };

  private readonly gate: Gate = (span, message, feature) => {
    if (this.variants.some((variant) => variant.feature === feature)) return;
    this.diagnostics.push(nightlyDiagnostic(span, message, feature));
  };

  constructor(
    file: ast.SourceFile,
    readonly options: ExpandOptions,
  ) {
    super();
    this.variants = options.variants ?? [];
    this.scope = new MacroScope(file.items, options.test);
    this.invoker = new Invoker(this, this.scope, file.attrs, options.isLibrary ?? false);
  }

  nextExpansion(): number {
    return ++this.expansions;
  }

  override file(file: ast.SourceFile): ast.SourceFile {
    const kept = this.configured(file) ?? { ...file, attrs: [], items: [] };
    for (const attr of kept.attrs) refuseFeature(attr, this.variants);
    return super.file(kept);
  }

  /** Undefined where `cfg` removes the node. */
  private configured<T extends { attrs?: ast.Attribute[] }>(
    node: T,
    isItem = false,
  ): T | undefined {
    if (!node.attrs?.length) return node;
    const attrs = configure(node.attrs, this.options.test);
    const misplaced = !isItem && attrs && testAttributeOf(attrs);
    if (misplaced) this.report(misplaced.span, MISPLACED_TEST);
    if (attrs && !this.options.isLibrary) checkAttributes(attrs);
    const evaluated = attrs?.map((attr) => this.withValue(attr));
    return evaluated && { ...node, attrs: evaluated.filter(({ name }) => name !== "doc") };
  }

  /** Expands a value such as that of `#[doc = concat!(…)]`. */
  private withValue(attr: ast.Attribute): ast.Attribute {
    const { name, tokens, span } = attr;
    if (!tokens) return attr;
    const value = this.expr(buildExpr(matchTokens("Expr", tokens, this.options, span)));
    if (value.kind !== "literal") syntaxError(value.span, "attribute value must be a literal");
    return value.literal.kind === "str" ? { name, value: value.literal.value, span } : attr;
  }

  private refuseAttributes({ attrs }: ast.Expr): void {
    if (attrs?.[0])
      this.gate(
        attrs[0].span,
        "attributes on expressions are experimental",
        "stmt_expr_attributes",
      );
  }

  protected override kept<T extends { attrs?: ast.Attribute[] }>(nodes: T[]): T[] {
    if (!nodes.some((node) => node.attrs?.length)) return nodes;
    return nodes.flatMap((node) => this.configured(node) ?? []);
  }

  private parse(rule: string, output: Output, call: ast.MacroCall): Cst {
    if (output.kind !== "tokens")
      syntaxError(call.span, "this macro cannot be used in this position");
    return matchTokens(rule, output.tokens, this.options, call.span);
  }

  override items(items: ast.Item[]): ast.Item[] {
    const expanded: ast.Item[] = [];
    for (const item of items) this.addItem(item, expanded);
    return expanded;
  }

  private addItem(written: ast.Item, out: ast.Item[]): void {
    const item = this.configured(written, true);
    const { test = false } = this.options;
    if (!item || !keepsTestItem(item, this.parent, test, this.report)) {
      this.testsLeftOut ||= !test && configure(written.attrs, true) !== undefined;
      return;
    }
    if (item.kind === "macro") {
      return this.invoker.invoke(item.call, (output) => {
        const items =
          output.kind === "items"
            ? output.items
            : this.parse("Items", output, item.call).all("Item", buildItem);
        for (const produced of items) this.scope.add(produced);
        for (const produced of items) this.addItem(produced, out);
      });
    }
    const expanded = this.item(item);
    if (!this.options.isLibrary) validateItem(expanded, this.parent, this.report, this.gate);
    // Later phases expect only functions, constants and types in traits and impls.
    const fits = this.parent === "module" || ["fn", "const", "type"].includes(item.kind);
    if (fits) out.push(expanded, ...deriveImpls(expanded));
  }

  override item(item: ast.Item): ast.Item {
    if (item.kind === "macroRules") {
      this.scope.define(item);
      validateExport(item, this.report);
      return { ...item, id: this.invoker.macroOf(item).id };
    }
    const { parent, inConstant } = this;
    this.inConstant = item.kind === "fn" ? item.const === true : true;
    if (item.kind === "impl") this.parent = item.trait ? "traitImpl" : "inherentImpl";
    else this.parent = item.kind === "trait" ? "trait" : "module";
    try {
      return item.kind === "mod" ? this.module(item) : super.item(item);
    } finally {
      this.parent = parent;
      this.inConstant = inConstant;
    }
  }

  private module(item: ast.ModItem): ast.Item {
    if (!item.items)
      throw new Unsupported(`a module in another file (\`mod ${item.ident.name};\`)`, item.span);
    this.modulePath.push(item.ident.name);
    const expanded = this.scope.inModule(item, () => super.item(item));
    this.modulePath.pop();
    return expanded;
  }

  override block(block: ast.Block): ast.Block {
    const { stmts, tail, span } = block;
    const expanded = this.scope.inBlock(stmts, () => {
      const out: ast.Stmt[] = [];
      for (const stmt of stmts) this.addStmt(stmt, out);
      if (!tail) return out;
      // At the end of a block, only a macro with braces may expand to statements.
      const isValue = tail.kind === "macro" && tail.call.delimiter !== "{";
      this.addStmt({ kind: "expr", expr: tail, semicolon: false, span: tail.span }, out, isValue);
      return out;
    });
    const built = blockOf(expanded, span);
    return block.attrs ? { ...built, attrs: block.attrs } : built;
  }

  private addStmt(stmt: ast.Stmt, out: ast.Stmt[], isValue = false): void {
    for (const variant of this.variants) {
      const replacement = variant.desugarStmt?.(stmt);
      if (replacement) return replacement.forEach((part) => this.addPlainStmt(part, out, false));
    }
    this.addPlainStmt(stmt, out, isValue);
  }

  private addPlainStmt(stmt: ast.Stmt, out: ast.Stmt[], isValue: boolean): void {
    if (stmt.kind === "hole") syntaxError(stmt.span, `the hole \`${stmt.name}\` is not filled`);
    if (stmt.kind === "item") {
      const items: ast.Item[] = [];
      this.addItem(stmt.item, items);
      for (const item of items) out.push({ kind: "item", item, span: item.span });
    } else if (stmt.kind === "let") {
      const kept = this.configured(stmt);
      if (kept?.init) this.refuseAttributes(kept.init);
      if (stmt.super) this.gate(stmt.span, "`super let` is experimental", "super_let");
      if (kept) out.push(this.stmt(kept));
    } else {
      const expr = this.configured(stmt.expr);
      const mayBeStmts = expr?.kind === "macro" && expr.call.use?.rule.position !== "expr";
      if (mayBeStmts && !isValue) this.addMacroStmts(expr, stmt, out);
      else if (expr) out.push({ ...stmt, expr: this.expr(expr) });
    }
  }

  private addMacroStmts(
    { call, attrs }: ast.Expr & { kind: "macro" },
    stmt: ast.Stmt & { kind: "expr" },
    out: ast.Stmt[],
  ): void {
    const finish = (output: Output): void => {
      if (output.kind !== "items" && output.kind !== "tokens") {
        return void out.push({ ...stmt, expr: attrs ? { ...output, attrs } : output });
      }
      const stmts =
        output.kind === "items"
          ? output.items.map((item): ast.Stmt => ({ kind: "item", item, span: item.span }))
          : buildStmts(this.parse("Body", output, call));
      const last = stmts.at(-1);
      if (last?.kind === "expr" && stmt.semicolon)
        stmts[stmts.length - 1] = { ...last, semicolon: true };
      for (const produced of stmts) if (produced.kind === "item") this.scope.add(produced.item);
      for (const produced of stmts) this.addStmt(produced, out);
    };
    try {
      this.invoker.invoke(call, finish);
    } catch (error) {
      // rustc goes on without the statement, and may find more errors.
      if (!(error instanceof FatalError) || !stmt.semicolon || call.span.expansion) throw error;
      this.diagnostics.push(error.diagnostic);
    }
  }

  override expr(expr: ast.Expr): ast.Expr {
    if (expr.kind === "macro")
      return this.invoker.invoke(expr.call, (output) => this.macroValue(output, expr.call));
    for (const operand of operandsOf(expr)) this.refuseAttributes(operand);
    if (expr.kind === "literal") checkSuffix(expr.literal, expr.span);
    if (expr.kind === "let") syntaxError(expr.span, "expected expression, found `let` statement");
    if (expr.kind === "hole") syntaxError(expr.span, `the hole \`${expr.name}\` is not filled`);
    const { inConstant } = this;
    if (expr.kind === "closure") this.inConstant = false;
    if (expr.kind === "block" && expr.mode === "const") this.inConstant = true;
    let expanded = super.expr(expr);
    this.inConstant = inConstant;
    for (const variant of this.variants) expanded = variant.desugarExpr?.(expanded) ?? expanded;
    if (expanded.kind === "variant")
      syntaxError(expr.span, `\`${expanded.form}\` cannot be used here`);
    return expanded;
  }

  private macroValue(output: Output, call: ast.MacroCall): ast.Expr {
    if (output.kind !== "tokens" && output.kind !== "items") return output;
    if (call.use?.rule.position === "stmt") {
      throw new Unsupported("a proposal's statement in the place of an expression", call.span);
    }
    const last = output.kind === "tokens" ? output.tokens.at(-1) : undefined;
    if (output.kind === "tokens" && textOf(last) === ";") {
      const message = "trailing semicolon in macro used in expression position";
      this.report(last!.span, message, "semicolon_in_expressions_from_macros");
      return this.macroValue({ ...output, tokens: output.tokens.slice(0, -1) }, call);
    }
    return this.expr(buildExpr(this.parse("Expr", output, call)));
  }

  override guard(expr: ast.Expr): ast.Expr {
    return this.condition(expr, true);
  }

  override condition(expr: ast.Expr, isGuard = false, isChained = false): ast.Expr {
    if (expr.kind === "binary" && expr.op === "&&") {
      const left = this.condition(expr.left, isGuard, true);
      return { ...expr, left, right: this.condition(expr.right, isGuard, true) };
    }
    if (expr.kind === "macro" && expr.call.use?.rule.position === "expr") {
      // Unlike a macro, a rule may stand for a `let` condition.
      return this.invoker.invoke(expr.call, (output) =>
        this.condition(buildExpr(this.parse("Expr", output, expr.call)), isGuard, isChained),
      );
    }
    if (expr.kind !== "let") return this.expr(expr);
    if (isChained && !isGuard && this.options.edition < 2024) {
      this.report(expr.span, "let chains are only allowed in Rust 2024 or later");
    }
    return super.expr(expr);
  }

  override pattern(pattern: ast.Pattern): ast.Pattern {
    if (pattern.kind === "rest") syntaxError(pattern.span, "`..` patterns are not allowed here");
    return this.subpattern(pattern);
  }

  override patterns(patterns: ast.Pattern[]): ast.Pattern[] {
    return patterns.map((pattern) =>
      pattern.kind === "ident" && pattern.sub?.kind === "rest"
        ? { ...pattern, ident: this.ident(pattern.ident), sub: { ...pattern.sub } }
        : this.subpattern(pattern),
    );
  }

  private subpattern(pattern: ast.Pattern): ast.Pattern {
    if (pattern.kind === "macro") {
      return this.invoker.invoke(pattern.call, (output) =>
        output.kind === "literal"
          ? { kind: "literal", value: output, span: output.span }
          : this.subpattern(buildPattern(this.parse("Pattern", output, pattern.call))),
      );
    }
    const expanded = super.pattern(pattern);
    validateSubpatterns(expanded, syntaxError);
    return expanded;
  }

  override type(type: ast.Type): ast.Type {
    if (type.kind === "macro") {
      return this.invoker.invoke(type.call, (output) =>
        this.type(buildType(this.parse("Type", output, type.call))),
      );
    }
    let expanded = super.type(type);
    validateType(expanded, this.report);
    for (const variant of this.variants) expanded = variant.desugarType?.(expanded) ?? expanded;
    return expanded;
  }

  override bounds(bounds: ast.Bound[]): ast.Bound[] {
    for (const bound of bounds)
      if (bound.kind === "trait") validateBinder(bound.binder, this.report);
    return super.bounds(bounds);
  }
}
