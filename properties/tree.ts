/** Walks and rewrites function bodies. Unchanged subtrees are shared; types and paths are leaves. */
import type * as ast from "../semantics/syntax/ast.ts";

export interface Rewriter {
  /** What these answer stands for the node, whose children are then not visited. */
  enterExpr?(expr: ast.Expr): ast.Expr | undefined;
  enterBlock?(block: ast.Block): ast.Block | undefined;
  /** These see a node after its children. */
  expr?(expr: ast.Expr): ast.Expr;
  stmt?(stmt: ast.Stmt): ast.Stmt;
  block?(block: ast.Block): ast.Block;
  pattern?(pattern: ast.Pattern): ast.Pattern;
  type?(type: ast.Type): ast.Type;
  path?(path: ast.Path): ast.Path;
  macro?(call: ast.MacroCall): ast.MacroCall;
}

/** `part` is a node with no hook: an arm, a parameter, a field, an item. */
type Sort = Exclude<keyof Rewriter, "enterExpr" | "enterBlock"> | "part";

const BY_KEY: Readonly<Record<string, Sort | "skip">> = {
  span: "skip",
  opSpan: "skip",
  head: "skip",
  tokens: "skip",
  attrs: "skip",
  literal: "skip",
  ident: "skip",
  generics: "skip",
  visibility: "skip",
  method: "skip",
  stmts: "stmt",
  pattern: "pattern",
  alternatives: "pattern",
  sub: "pattern",
  type: "type",
  types: "type",
  output: "type",
  selfType: "type",
  path: "path",
  call: "macro",
};

function sortOf(parent: Sort, key: string, node: object): Sort {
  if ("stmts" in node) return "block";
  if (!("kind" in node) || "visibility" in node) return "part";
  return parent === "pattern" && (key === "items" || key === "target") ? "pattern" : "expr";
}

function visit(node: object, sort: Sort, rewriter: Rewriter): object {
  const whole =
    (sort === "expr" && rewriter.enterExpr?.(node as ast.Expr)) ||
    (sort === "block" && rewriter.enterBlock?.(node as ast.Block));
  if (whole) return whole;
  const inner = sort === "type" || sort === "path" ? node : visitChildren(node, sort, rewriter);
  const hook = sort === "part" ? undefined : rewriter[sort];
  return hook ? (hook as (node: object) => object)(inner) : inner;
}

function visitChildren(node: object, sort: Sort, rewriter: Rewriter): object {
  const fields = node as Record<string, unknown>;
  let copy: Record<string, unknown> | undefined;
  for (const key in fields) {
    const child = fields[key];
    const known = BY_KEY[key];
    if (typeof child !== "object" || child === null || known === "skip") continue;
    const rewrite = (part: object): object =>
      visit(part, known ?? sortOf(sort, key, part), rewriter);
    const rewritten = Array.isArray(child) ? mapShared(child as object[], rewrite) : rewrite(child);
    if (rewritten !== child) (copy ??= { ...fields })[key] = rewritten;
  }
  return copy ?? node;
}

function mapShared(nodes: readonly object[], rewrite: (node: object) => object): readonly object[] {
  const rewritten = nodes.map(rewrite);
  return rewritten.every((node, at) => node === nodes[at]) ? nodes : rewritten;
}

export function rewriteExpr(expr: ast.Expr, rewriter: Rewriter): ast.Expr {
  return visit(expr, "expr", rewriter) as ast.Expr;
}

export function rewriteBlock(block: ast.Block, rewriter: Rewriter): ast.Block {
  return visit(block, "block", rewriter) as ast.Block;
}

export function rewriteFn(item: ast.FnItem, rewriter: Rewriter): ast.FnItem {
  return visit(item, "part", rewriter) as ast.FnItem;
}

export function rewritePattern(pattern: ast.Pattern, rewriter: Rewriter): ast.Pattern {
  return visit(pattern, "pattern", rewriter) as ast.Pattern;
}

/** Replaces the nearest expressions and blocks below an expression. */
export function mapChildren(
  expr: ast.Expr,
  enterExpr: (child: ast.Expr) => ast.Expr,
  enterBlock: (child: ast.Block) => ast.Block,
): ast.Expr {
  return visitChildren(expr, "expr", { enterExpr, enterBlock }) as ast.Expr;
}

/** Makes a hook that only looks. */
export function seeing<T>(look: (node: T) => unknown): (node: T) => T {
  return (node) => {
    look(node);
    return node;
  };
}

/** The nearest expressions below a node. */
export function childExprs(node: ast.Expr | ast.Stmt): ast.Expr[] {
  const found: ast.Expr[] = [];
  visitChildren(node, "expr", { enterExpr: seeing((expr) => found.push(expr)) });
  return found;
}

/** The first segment of every path below a node: its variables, among others. */
export function namesIn(node: ast.Expr | ast.Stmt | ast.Block): string[] {
  const names: string[] = [];
  const path = seeing<ast.Path>(({ segments }) => names.push(segments[0]?.ident.name ?? ""));
  visitChildren(node, "expr", { path });
  return names;
}

export function bindingsIn(pattern: ast.Pattern): string[] {
  const names: string[] = [];
  const look = (part: ast.Pattern): unknown => part.kind === "ident" && names.push(part.ident.name);
  rewritePattern(pattern, { pattern: seeing(look) });
  return names.filter(isVariableName);
}

/** Constructors such as `None` are spelled like bindings, but start with a capital. */
export function isVariableName(name: string): boolean {
  return !/^[A-Z]/.test(name);
}
