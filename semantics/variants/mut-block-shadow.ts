/** `name.mut { … }` is `let mut name = name; { … } let name = name;`. */
import type * as ast from "../syntax/ast.ts";
import { Builder } from "../syntax/build.ts";
import { rewriting } from "../syntax/walk.ts";
import { MUT_BLOCK, partsOfMutBlock } from "./mut-block.ts";
import { isForm, replaceForm } from "./support.ts";
import type { Variant } from "./variant.ts";

function shadowing(node: ast.VariantSyntax, semicolon = false): ast.Stmt[] {
  const { ident, block } = partsOfMutBlock(node);
  const make = new Builder(ident.span);
  const rebind = (mutable: boolean): ast.Stmt =>
    make.let(make.binding(ident, mutable), make.variable(ident));
  return [rebind(true), new Builder(node.span).stmt(block, semicolon), rebind(false)];
}

function desugarStmt(stmt: ast.Stmt): ast.Stmt[] | undefined {
  const applies = stmt.kind === "expr" && isForm(stmt.expr, MUT_BLOCK.form);
  return applies ? shadowing(stmt.expr as ast.VariantSyntax, stmt.semicolon) : undefined;
}

function asBlock(node: ast.VariantSyntax): ast.Expr {
  return new Builder(node.span).blockExpr(shadowing(node));
}

export const mutBlockShadow: Variant = {
  name: "mut-block-shadow",
  summary: "`name.mut { … }` shadows the variable with a mutable one, and then again",
  productions: [MUT_BLOCK],
  desugarStmt,
  desugarExpr: (expr) => (isForm(expr, MUT_BLOCK.form) ? asBlock(expr) : undefined),
  toStandard(file) {
    const block = ({ stmts, tail, span }: ast.Block): ast.Block => {
      const flat = stmts.flatMap((stmt) => desugarStmt(stmt) ?? stmt);
      if (!tail || !isForm(tail, MUT_BLOCK.form)) return { stmts: flat, tail, span };
      return { stmts: [...flat, ...shadowing(tail)], span };
    };
    return [replaceForm(rewriting({ block }).file(file), MUT_BLOCK.form, asBlock)];
  },
};
