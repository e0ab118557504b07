/** Prints syntax trees as Rust, laid out much as rustfmt does. */
import type { Variant } from "../variants/variant.ts";
import type * as ast from "./ast.ts";
import { productionsOf } from "./match/grammar.ts";
import { Printer } from "./print/items.ts";

export function printFile(file: ast.SourceFile, variants?: readonly Variant[]): string {
  return new Printer(productionsOf(variants)).file(file);
}

export function printStmts(stmts: readonly ast.Stmt[], variants?: readonly Variant[]): string {
  return new Printer(productionsOf(variants)).stmts(stmts).join("\n");
}

export function printExpr(expr: ast.Expr, variants?: readonly Variant[]): string {
  return new Printer(productionsOf(variants)).expr(expr);
}

export function printFragment(fragment: ast.TokenTree, variants?: readonly Variant[]): string {
  return new Printer(productionsOf(variants)).fragment(fragment);
}

export function printType(type: ast.Type, variants?: readonly Variant[]): string {
  return new Printer(productionsOf(variants)).type(type);
}
