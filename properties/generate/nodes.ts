/** Syntax for generated programs, which have no text and so no spans. */
import { NO_SPAN as span } from "../../semantics/span.ts";
import type * as ast from "../../semantics/syntax/ast.ts";

export type Binding = Extract<ast.Pattern, { kind: "ident" }>;

export const ident = (name: string): ast.Ident => ({ span, name });

/** `args` go on the segment at `at`: `Vec::<T>::new`. */
export function path(text: string, args: readonly ast.GenericArg[] = [], at = -1): ast.Path {
  const names = text.includes("::") ? text.split("::") : [text];
  const segments = names.map((name): ast.PathSegment => ({ ident: ident(name) }));
  if (args.length > 0) segments.at(at)!.args = { span, args: [...args], constraints: [] };
  return { span, segments };
}

export const typeArg = (type: ast.Type): ast.GenericArg => ({ kind: "type", type });

export function named(text: string, types: readonly ast.Type[] = [], at = -1): ast.Expr {
  return { span, kind: "path", path: path(text, types.map(typeArg), at) };
}

/** The name, if the expression is a single identifier. */
export function nameOf(expr: ast.Expr): string | undefined {
  if (expr.kind !== "path" || expr.path.qualifier || expr.path.segments.length > 1)
    return undefined;
  return expr.path.segments[0]?.ident.name;
}

export const literal = (value: ast.Literal): ast.Expr => ({
  span,
  kind: "literal",
  literal: value,
});

export function int(value: number, suffix?: string): ast.Expr {
  if (value < 0) return unary("-", int(-value, suffix));
  return literal({ kind: "int", digits: String(value), ...(suffix && { suffix }) });
}

export const bool = (value: boolean): ast.Expr => literal({ kind: "bool", value });
export const str = (value: string): ast.Expr => literal({ kind: "str", value });
export const tuple = (items: ast.Expr[]): ast.Expr => ({ span, kind: "tuple", items });
export const array = (items: ast.Expr[]): ast.Expr => ({ span, kind: "array", items });

export function unary(op: "-" | "!" | "*", operand: ast.Expr): ast.Expr {
  return { span, kind: "unary", op, operand };
}

export function borrow(operand: ast.Expr, mutable: boolean): ast.Expr {
  return { span, kind: "borrow", mutable, operand };
}

export function rawBorrow(operand: ast.Expr, mutable: boolean): ast.Expr {
  return { span, kind: "borrow", mutable, raw: true, operand };
}

export function binary(left: ast.Expr, op: ast.BinaryOp, right: ast.Expr): ast.Expr {
  return { span, kind: "binary", op, opSpan: span, left, right };
}

export function assign(target: ast.Expr, value: ast.Expr): ast.Expr {
  return { span, kind: "assign", opSpan: span, target, value };
}

export function addAssign(target: ast.Expr, value: ast.Expr): ast.Expr {
  return { span, kind: "assignOp", op: "+", opSpan: span, target, value };
}

export function cast(operand: ast.Expr, type: ast.Type): ast.Expr {
  return { span, kind: "cast", operand, type };
}

export function call(callee: string | ast.Expr, ...args: ast.Expr[]): ast.Expr {
  return { span, kind: "call", callee: typeof callee === "string" ? named(callee) : callee, args };
}

export function method(receiver: ast.Expr, name: string, ...args: ast.Expr[]): ast.Expr {
  return { span, kind: "methodCall", receiver, method: { ident: ident(name) }, args };
}

export function field(base: ast.Expr, name: string): ast.Expr {
  return { span, kind: "field", base, field: ident(name) };
}

export function index(base: ast.Expr, at: ast.Expr): ast.Expr {
  return { span, kind: "index", base, index: at };
}

export function range(start?: ast.Expr, end?: ast.Expr): ast.Expr {
  return { span, kind: "range", start, end, inclusive: false };
}

export function macro(name: string, ...args: ast.Expr[]): ast.Expr {
  const delimiter = name === "vec" ? "[" : "(";
  return { span, kind: "macro", call: { span, path: path(name), delimiter, tokens: [], args } };
}

export function debugPrint(values: readonly ast.Expr[]): ast.Expr {
  return macro("println", str(values.map(() => "{:?}").join(" ")), ...values);
}

export function variant(
  form: string,
  exprs: ast.Expr[],
  types: ast.Type[] = [],
): ast.VariantSyntax {
  return { span, kind: "variant", form, exprs, types };
}

export function block(stmts: ast.Stmt[], tail?: ast.Expr): ast.Block {
  return { span, stmts, tail };
}

export function blockExpr(body: ast.Block, mode?: "unsafe"): ast.Expr {
  return { span, kind: "block", block: body, mode };
}

export function ifElse(condition: ast.Expr, then: ast.Block, otherwise?: ast.Block): ast.Expr {
  return { span, kind: "if", condition, then, else: otherwise && blockExpr(otherwise) };
}

export function forLoop(pattern: ast.Pattern, iterable: ast.Expr, body: ast.Block): ast.Expr {
  return { span, kind: "for", pattern, iterable, body };
}

export function closure(params: ast.Param[], body: ast.Expr, move: boolean): ast.Expr {
  return { span, kind: "closure", move, head: span, params, body };
}

const BLOCK_LIKE = new Set(["block", "if", "match", "loop", "while", "for"]);

export const isBlockLike = (expr: ast.Expr): boolean => BLOCK_LIKE.has(expr.kind);

/** Without a semicolon, a block-like expression must be of type `()`. */
export function statement(expr: ast.Expr, semicolon = !isBlockLike(expr)): ast.Stmt {
  return { span, kind: "expr", expr, semicolon };
}

export function letStmt(pattern: ast.Pattern, init?: ast.Expr, type?: ast.Type): ast.Stmt {
  return { span, kind: "let", pattern, init, type };
}

export function binding(name: string, mutable = false): Binding {
  return { span, kind: "ident", ident: ident(name), mutable };
}

export const WILDCARD: ast.Pattern = { span, kind: "wild" };

export function fnItem(
  name: string,
  body: ast.Block,
  signature: { lifetimes?: string[]; params?: ast.Param[]; output?: ast.Type } = {},
): ast.FnItem {
  const { lifetimes = [], params = [], output } = signature;
  const generics = lifetimes.map((lifetime): ast.GenericParam => ({
    span,
    kind: "lifetime",
    ident: ident(lifetime),
    bounds: [],
  }));
  return {
    span,
    kind: "fn",
    attrs: [],
    visibility: { kind: "private" },
    ident: ident(name),
    generics: { params: generics, where: [] },
    head: span,
    hasSelf: false,
    params,
    output,
    body,
  };
}
