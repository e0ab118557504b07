/** Constructors of AST nodes that share one span. */
import { NO_SPAN, type Span } from "../span.ts";
import type * as ast from "./ast.ts";

/** A name, or a path such as `"::std::mem::swap"`. */
type PathLike = string | ast.Ident | ast.Path;

export type BindingPattern = Extract<ast.Pattern, { kind: "ident" }>;

const BLOCK_LIKE = new Set(["block", "if", "match", "loop", "while", "for"]);

/** The library's macros name the same few paths again and again. */
const libraryPaths = new Map<string, string[]>();

function namesIn(path: string): string[] {
  if (!path.startsWith("::")) return path.includes("::") ? path.split("::") : [path];
  if (!libraryPaths.has(path)) libraryPaths.set(path, path.slice(2).split("::"));
  return libraryPaths.get(path)!;
}

export class Builder {
  /** Variables and labels given as strings take `hygiene`. */
  constructor(
    readonly span: Span = NO_SPAN,
    private readonly hygiene?: ast.Hygiene,
  ) {}

  ident(name: string | ast.Ident): ast.Ident {
    return typeof name === "string" ? { name, span: this.span } : { ...name };
  }

  local(name: string | ast.Ident): ast.Ident {
    const { span, hygiene } = this;
    return hygiene && typeof name === "string" ? { name, span, hygiene } : this.ident(name);
  }

  /** `types` are the generic arguments of the last segment. */
  path(path: PathLike, ...types: ast.Type[]): ast.Path {
    const { span } = this;
    if (typeof path !== "string" && "segments" in path) return path;
    const global = typeof path === "string" && path.startsWith("::");
    const names = typeof path === "string" ? namesIn(path) : [path];
    const segments: ast.PathSegment[] = names.map((name) => ({ ident: this.ident(name) }));
    if (types.length > 0) {
      const args = types.map((type) => ({ kind: "type" as const, type }));
      segments.at(-1)!.args = { args, constraints: [], span };
    }
    return global ? { global, segments, span } : { segments, span };
  }

  namedType(path: PathLike, ...args: ast.Type[]): ast.Type {
    return { kind: "path", path: this.path(path, ...args), span: this.span };
  }

  refType(target: ast.Type, mutable = false, lifetime?: string): ast.Type {
    const name = lifetime === undefined ? undefined : this.ident(lifetime);
    return { kind: "ref", lifetime: name, mutable, target, span: this.span };
  }

  tupleType(items: ast.Type[]): ast.Type {
    return { kind: "tuple", items, span: this.span };
  }

  bound(path: PathLike): ast.Bound {
    return { kind: "trait", path: this.path(path), binder: [], span: this.span };
  }

  binding(name: string | ast.Ident, mutable = false): BindingPattern {
    return { kind: "ident", ident: this.local(name), mutable, span: this.span };
  }

  wild(): ast.Pattern {
    return { kind: "wild", span: this.span };
  }

  tuplePattern(items: ast.Pattern[]): ast.Pattern {
    return { kind: "tuple", items, span: this.span };
  }

  /** `Some(x)`, or without items `None`. */
  variantPattern(path: PathLike, items?: ast.Pattern[]): ast.Pattern {
    const common = { path: this.path(path), span: this.span };
    return items ? { kind: "tupleStruct", items, ...common } : { kind: "path", ...common };
  }

  variable(name: string | ast.Ident): ast.Expr {
    return this.pathExpr(this.local(name));
  }

  pathExpr(path: PathLike, ...types: ast.Type[]): ast.Expr {
    return { kind: "path", path: this.path(path, ...types), span: this.span };
  }

  literal(literal: ast.Literal): ast.Expr {
    return { kind: "literal", literal, span: this.span };
  }

  int(value: number | bigint, suffix?: string): ast.Expr {
    if (value < 0) return this.unary("-", this.int(-value, suffix));
    return this.literal({ kind: "int", digits: String(value), suffix });
  }

  str(value: string): ast.Expr {
    return this.literal({ kind: "str", value });
  }

  bool(value: boolean): ast.Expr {
    return this.literal({ kind: "bool", value });
  }

  unary(op: "-" | "!" | "*", operand: ast.Expr): ast.Expr {
    return { kind: "unary", op, operand, span: this.span };
  }

  deref(operand: ast.Expr): ast.Expr {
    return this.unary("*", operand);
  }

  borrow(operand: ast.Expr, mutable = false): ast.Expr {
    return { kind: "borrow", mutable, operand, span: this.span };
  }

  rawBorrow(operand: ast.Expr, mutable: boolean): ast.Expr {
    return { kind: "borrow", mutable, raw: true, operand, span: this.span };
  }

  binary(op: ast.BinaryOp, left: ast.Expr, right: ast.Expr): ast.Expr {
    return { kind: "binary", op, opSpan: this.span, left, right, span: this.span };
  }

  assign(target: ast.Expr, value: ast.Expr): ast.Expr {
    return { kind: "assign", opSpan: this.span, target, value, span: this.span };
  }

  assignOp(op: ast.ArithmeticOp, target: ast.Expr, value: ast.Expr): ast.Expr {
    return { kind: "assignOp", op, opSpan: this.span, target, value, span: this.span };
  }

  cast(operand: ast.Expr, type: ast.Type): ast.Expr {
    return { kind: "cast", operand, type, span: this.span };
  }

  call(callee: string | ast.Expr, args: ast.Expr[]): ast.Expr {
    const target = typeof callee === "string" ? this.pathExpr(callee) : callee;
    return { kind: "call", callee: target, args, span: this.span };
  }

  methodCall(receiver: ast.Expr, name: string, args: ast.Expr[]): ast.Expr {
    return {
      kind: "methodCall",
      receiver,
      method: { ident: this.ident(name) },
      args,
      span: this.span,
    };
  }

  field(base: ast.Expr, name: string | number): ast.Expr {
    return { kind: "field", base, field: this.ident(String(name)), span: this.span };
  }

  index(base: ast.Expr, index: ast.Expr): ast.Expr {
    return { kind: "index", base, index, span: this.span };
  }

  range(start?: ast.Expr, end?: ast.Expr): ast.Expr {
    return { kind: "range", start, end, inclusive: false, span: this.span };
  }

  /** A library macro that takes expressions. */
  macro(name: string, args: ast.Expr[]): ast.Expr {
    const { span } = this;
    const delimiter = name === "vec" ? "[" : "(";
    const call: ast.MacroCall = { path: this.path(name), delimiter, tokens: [], args, span };
    return { kind: "macro", call, span };
  }

  variant(form: string, exprs: ast.Expr[], types: ast.Type[] = []): ast.VariantSyntax {
    return { kind: "variant", form, exprs, types, span: this.span };
  }

  tuple(items: ast.Expr[]): ast.Expr {
    return { kind: "tuple", items, span: this.span };
  }

  array(items: ast.Expr[]): ast.Expr {
    return { kind: "array", items, span: this.span };
  }

  struct(path: PathLike, fields: readonly (readonly [string, ast.Expr])[]): ast.Expr {
    const { span } = this;
    const inits = fields.map(([name, value]) => ({
      ident: this.ident(name),
      value,
      shorthand: false,
      span,
    }));
    return { kind: "struct", path: this.path(path), fields: inits, span };
  }

  block(stmts: ast.Stmt[], tail?: ast.Expr): ast.Block {
    return { stmts, tail, span: this.span };
  }

  blockExpr(stmts: ast.Stmt[], tail?: ast.Expr, mode?: "unsafe" | "const"): ast.Expr {
    return this.braced(this.block(stmts, tail), mode);
  }

  braced(block: ast.Block, mode?: "unsafe" | "const"): ast.Expr {
    return { kind: "block", block, mode, span: this.span };
  }

  if(condition: ast.Expr, then: ast.Block, otherwise?: ast.Expr | ast.Block): ast.Expr {
    const last = otherwise && "stmts" in otherwise ? this.braced(otherwise) : otherwise;
    return { kind: "if", condition, then, else: last, span: this.span };
  }

  for(pattern: ast.Pattern, iterable: ast.Expr, body: ast.Block): ast.Expr {
    return { kind: "for", pattern, iterable, body, span: this.span };
  }

  match(scrutinee: ast.Expr, arms: ast.Arm[]): ast.Expr {
    return { kind: "match", scrutinee, arms, span: this.span };
  }

  arm(pattern: ast.Pattern, body: ast.Expr, guard?: ast.Expr): ast.Arm {
    return { pattern, guard, body, span: this.span };
  }

  closure(inputs: (ast.Pattern | ast.Param)[], body: ast.Expr, move = false): ast.Expr {
    const { span } = this;
    const params = inputs.map((input) => ("kind" in input ? { pattern: input, span } : input));
    return { kind: "closure", move, head: span, params, body, span };
  }

  let(pattern: ast.Pattern, init?: ast.Expr, type?: ast.Type): ast.Stmt {
    return { kind: "let", pattern, type, init, span: this.span };
  }

  superLet(pattern: ast.Pattern, init: ast.Expr): ast.Stmt {
    return { kind: "let", super: true, pattern, init, span: this.span };
  }

  stmt(expr: ast.Expr, semicolon = true): ast.Stmt {
    return { kind: "expr", expr, semicolon, span: this.span };
  }

  /** With a semicolon only where one is needed: so a block-like expression must be of type `()`. */
  statement(expr: ast.Expr): ast.Stmt {
    return this.stmt(expr, !BLOCK_LIKE.has(expr.kind));
  }

  itemStmt(item: ast.Item): ast.Stmt {
    return { kind: "item", item, span: this.span };
  }

  use(path: string): ast.Item {
    const { span } = this;
    const prefix = namesIn(path).map((name) => this.ident(name));
    const tree: ast.UseTree = { kind: "simple", prefix, span };
    return { kind: "use", attrs: [], visibility: { kind: "private" }, tree, span };
  }

  lifetimeParam(name: string): ast.GenericParam {
    return { kind: "lifetime", ident: this.ident(name), bounds: [], span: this.span };
  }

  param(name: string, type: ast.Type): ast.Param {
    return { pattern: this.binding(name), type, span: this.span };
  }

  fn(name: string, params: ast.Param[], output: ast.Type | undefined, body: ast.Block): ast.FnItem {
    const { span } = this;
    const first = params[0]?.pattern;
    return {
      kind: "fn",
      attrs: [],
      visibility: { kind: "private" },
      ident: this.ident(name),
      generics: { params: [], where: [] },
      head: span,
      hasSelf: first?.kind === "ident" && first.ident.name === "self",
      params,
      output,
      body,
      span,
    };
  }

  file(items: ast.Item[]): ast.SourceFile {
    return { attrs: [], items, span: this.span };
  }
}

/** Builds nodes that have no place in a text. */
export const make = new Builder();
