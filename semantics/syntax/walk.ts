/** A `Rewriter` made of hooks, for changing or looking at a few kinds of node. */
import type { Span } from "../span.ts";
import type * as ast from "./ast.ts";
import { Rewriter } from "./rewrite.ts";

export interface Hooks {
  /** What these answer stands for the node, whose children are then not visited. */
  enterExpr?(expr: ast.Expr): ast.Expr | undefined;
  enterBlock?(block: ast.Block): ast.Block | undefined;
  enterType?(type: ast.Type): ast.Type | undefined;
  /** These see a copy of the node, after its children. */
  expr?(expr: ast.Expr): ast.Expr;
  stmt?(stmt: ast.Stmt): ast.Stmt;
  block?(block: ast.Block): ast.Block;
  pattern?(pattern: ast.Pattern): ast.Pattern;
  type?(type: ast.Type): ast.Type;
  path?(path: ast.Path): ast.Path;
  ident?(ident: ast.Ident): ast.Ident;
  macroCall?(call: ast.MacroCall): ast.MacroCall;
  item?(item: ast.Item): ast.Item;
}

class Hooked extends Rewriter {
  constructor(private readonly hooks: Hooks) {
    super();
  }

  override expr(expr: ast.Expr): ast.Expr {
    const whole = this.hooks.enterExpr?.(expr);
    if (whole) return whole;
    const copy = super.expr(expr);
    return this.hooks.expr?.(copy) ?? copy;
  }

  children(expr: ast.Expr): ast.Expr {
    return super.expr(expr);
  }

  override block(block: ast.Block): ast.Block {
    const whole = this.hooks.enterBlock?.(block);
    if (whole) return whole;
    const copy = super.block(block);
    return this.hooks.block?.(copy) ?? copy;
  }

  override type(type: ast.Type): ast.Type {
    const whole = this.hooks.enterType?.(type);
    if (whole) return whole;
    const copy = super.type(type);
    return this.hooks.type?.(copy) ?? copy;
  }

  override stmt(stmt: ast.Stmt): ast.Stmt {
    const copy = super.stmt(stmt);
    return this.hooks.stmt?.(copy) ?? copy;
  }

  override pattern(pattern: ast.Pattern): ast.Pattern {
    const copy = super.pattern(pattern);
    return this.hooks.pattern?.(copy) ?? copy;
  }

  override path(path: ast.Path): ast.Path {
    const copy = super.path(path);
    return this.hooks.path?.(copy) ?? copy;
  }

  override ident(ident: ast.Ident): ast.Ident {
    return this.hooks.ident?.(ident) ?? ident;
  }

  override macroCall(call: ast.MacroCall): ast.MacroCall {
    const copy = super.macroCall(call);
    return this.hooks.macroCall?.(copy) ?? copy;
  }

  override item(item: ast.Item): ast.Item {
    const copy = super.item(item);
    return this.hooks.item?.(copy) ?? copy;
  }
}

/** As in `rewriting({ expr }).block(body)`. */
export function rewriting(hooks: Hooks): Rewriter {
  return new Hooked(hooks);
}

export function rewriteFn(item: ast.FnItem, hooks: Hooks): ast.FnItem {
  return rewriting(hooks).item(item) as ast.FnItem;
}

/** Makes a hook that only looks. */
export function seeing<T>(look: (node: T) => unknown): (node: T) => T {
  return (node) => {
    look(node);
    return node;
  };
}

/** With these hooks, the constants inside types do not count as expressions. */
export const SKIP_TYPES: Hooks = { enterType: (type) => type };

/** Replaces the nearest expressions and blocks below an expression. */
export function mapChildren(
  expr: ast.Expr,
  enterExpr: (child: ast.Expr) => ast.Expr,
  enterBlock?: (child: ast.Block) => ast.Block,
): ast.Expr {
  return new Hooked({ ...SKIP_TYPES, enterExpr, enterBlock }).children(expr);
}

/** The nearest expressions below a node. */
export function childExprs(node: ast.Expr | ast.Stmt): ast.Expr[] {
  const found: ast.Expr[] = [];
  const enterExpr = seeing<ast.Expr>((expr) => found.push(expr));
  if (isStmt(node)) rewriting({ ...SKIP_TYPES, enterExpr }).stmt(node);
  else mapChildren(node, enterExpr);
  return found;
}

export function isStmt(node: ast.Expr | ast.Stmt): node is ast.Stmt {
  return node.kind === "let" ? !("value" in node) : node.kind === "expr" || node.kind === "item";
}

/** Changes the span of all code that can run, and of the names in it. Tokens keep theirs. */
export function respanning(change: (span: Span) => Span): Rewriter {
  const node = <T extends ast.Node>(found: T): T => ({ ...found, span: change(found.span) });
  const attribute = (found: ast.Attribute): ast.Attribute =>
    node({ ...found, args: found.args?.map(attribute) });
  const parts = (found: ast.Expr): ast.Expr => {
    if ("opSpan" in found) return { ...found, opSpan: change(found.opSpan) };
    if (found.kind === "closure") return { ...found, head: change(found.head) };
    if (found.kind === "field") return { ...found, field: node(found.field) };
    return found.kind === "match" ? { ...found, arms: found.arms.map(node) } : found;
  };
  return rewriting({
    expr: (found) => node(parts(found)),
    item: (found) => ({ ...node(found), attrs: found.attrs.map(attribute) }),
    stmt: node,
    block: node,
    pattern: node,
    type: node,
    path: node,
    ident: node,
    macroCall: node,
  });
}
