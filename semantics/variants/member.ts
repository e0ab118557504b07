/** Field accesses and method calls, for the variants that spell their dot or base differently. */
import type * as ast from "../syntax/ast.ts";
import { make } from "../syntax/build.ts";

export function withBase(access: ast.Expr, base: ast.Expr): ast.Expr {
  if (access.kind === "methodCall") return { ...access, receiver: base };
  return access.kind === "field" ? { ...access, base } : access;
}

/** The text before and after the dot. */
export function printMember(
  access: ast.Expr,
  print: (expr: ast.Expr) => string,
): { base: string; member: string } {
  const member = print(withBase(access, make.variable("x"))).slice("x.".length);
  return { base: print(access).slice(0, -member.length - 1), member };
}
