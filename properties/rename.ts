/**
 * Gives each binding of a generated function a new name. It follows Rust's scopes by itself, so
 * that the `shadowing` property tests the resolver instead of trusting it.
 */
import type * as ast from "../semantics/syntax/ast.ts";
import { make } from "../semantics/syntax/build.ts";
import { isVariableName, nameOf } from "../semantics/syntax/names-in.ts";
import { mapChildren, rewriting } from "../semantics/syntax/walk.ts";

type Scope = Map<string, string>;

export function renameBindings(item: ast.FnItem, fresh: (old: string) => string): ast.FnItem {
  /** Adds the pattern's names to the scope. */
  const bind = (pattern: ast.Pattern, scope: Scope): ast.Pattern =>
    rewriting({
      pattern(part) {
        if (part.kind !== "ident" || !isVariableName(part.ident.name)) return part;
        const name = fresh(part.ident.name);
        scope.set(part.ident.name, name);
        return { ...part, ident: make.ident(name) };
      },
    }).pattern(pattern);

  const bindParams = (params: ast.Param[], scope: Scope): ast.Param[] =>
    params.map((param) => ({ ...param, pattern: bind(param.pattern, scope) }));

  const block = ({ stmts, tail }: ast.Block, outer: Scope): ast.Block => {
    const scope = new Map(outer);
    const renamed = stmts.map((stmt): ast.Stmt => {
      if (stmt.kind === "expr") return { ...stmt, expr: expr(stmt.expr, scope) };
      if (stmt.kind !== "let") return stmt;
      const init = stmt.init && expr(stmt.init, scope);
      const otherwise = stmt.else && block(stmt.else, scope);
      return { ...stmt, init, else: otherwise, pattern: bind(stmt.pattern, scope) };
    });
    return make.block(renamed, tail && expr(tail, scope));
  };

  const expr = (node: ast.Expr, outer: Scope): ast.Expr => {
    const scope = new Map(outer);
    switch (node.kind) {
      case "path": {
        const name = outer.get(nameOf(node) ?? "");
        return name === undefined ? node : make.pathExpr(name);
      }
      case "closure":
        return { ...node, params: bindParams(node.params, scope), body: expr(node.body, scope) };
      case "for": {
        const iterable = expr(node.iterable, outer);
        return {
          ...node,
          iterable,
          pattern: bind(node.pattern, scope),
          body: block(node.body, scope),
        };
      }
      case "if": {
        const condition = test(node.condition, scope);
        const then = block(node.then, scope);
        return { ...node, condition, then, else: node.else && expr(node.else, outer) };
      }
      case "while":
        return { ...node, condition: test(node.condition, scope), body: block(node.body, scope) };
      case "match":
        return {
          ...node,
          scrutinee: expr(node.scrutinee, outer),
          arms: node.arms.map((one) => arm(one, outer)),
        };
      default:
        return mapChildren(
          node,
          (child) => expr(child, outer),
          (child) => block(child, outer),
        );
    }
  };

  /** Adds what the condition's `let`s bind to the scope. */
  const test = (node: ast.Expr, scope: Scope): ast.Expr => {
    if (node.kind === "binary" && node.op === "&&") {
      return { ...node, left: test(node.left, scope), right: test(node.right, scope) };
    }
    if (node.kind !== "let") return expr(node, scope);
    return { ...node, value: expr(node.value, scope), pattern: bind(node.pattern, scope) };
  };

  const arm = (node: ast.Arm, outer: Scope): ast.Arm => {
    const scope = new Map(outer);
    const pattern = bind(node.pattern, scope);
    const guard = node.guard && test(node.guard, scope);
    return { ...node, pattern, guard, body: expr(node.body, scope) };
  };

  const scope: Scope = new Map();
  return {
    ...item,
    params: bindParams(item.params, scope),
    body: item.body && block(item.body, scope),
  };
}
