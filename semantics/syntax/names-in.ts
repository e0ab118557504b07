/** The names that a piece of syntax uses and binds, as far as syntax alone can tell. */
import type * as ast from "./ast.ts";
import type { Rewriter } from "./rewrite.ts";
import { isStmt, rewriting, seeing } from "./walk.ts";

/** The name, if the expression is a single identifier. */
export function nameOf(expr: ast.Expr): string | undefined {
  if (expr.kind !== "path" || expr.path.qualifier || expr.path.segments.length > 1) {
    return undefined;
  }
  return expr.path.segments[0]?.ident.name;
}

/** Adds the first segment of each path, and each word that a macro is given or made of. */
export function collectingNames(names: Set<string>): Rewriter {
  const addTokens = (tokens: readonly ast.TokenTree[]): void => {
    for (const token of tokens) {
      if ("tokens" in token) addTokens(token.tokens);
      else if (token.kind === "ident") names.add(token.text);
    }
  };
  return rewriting({
    // Most nodes are variables and literals, which are not worth a copy.
    enterExpr(expr) {
      const name = nameOf(expr);
      if (name !== undefined) names.add(name);
      const isVariable = expr.kind === "path" && name !== undefined && !expr.path.segments[0]!.args;
      return isVariable || expr.kind === "literal" ? expr : undefined;
    },
    path: seeing(({ segments }) => names.add(segments[0]?.ident.name ?? "")),
    macroCall: seeing(({ args, tokens }) => args ?? addTokens(tokens)),
    item: seeing((item) => item.kind === "macroRules" && addTokens(item.tokens)),
  });
}

/** Its variables, among others. */
export function namesIn(node: ast.Expr | ast.Stmt): Set<string> {
  const names = new Set<string>();
  if (isStmt(node)) collectingNames(names).stmt(node);
  else collectingNames(names).expr(node);
  return names;
}

export function bindingsIn(pattern: ast.Pattern): string[] {
  const names: string[] = [];
  const look = (part: ast.Pattern): unknown => part.kind === "ident" && names.push(part.ident.name);
  rewriting({ pattern: seeing(look) }).pattern(pattern);
  return names.filter(isVariableName);
}

/** Constructors such as `None` are spelled like bindings, but start with a capital. */
export function isVariableName(name: string): boolean {
  return !/^[A-Z]/.test(name);
}
