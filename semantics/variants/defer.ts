/**
 * `defer { … }` runs where a variable declared in its place would be dropped. MIR has a copy of the
 * block on each way out, so the borrow checker needs no rule of its own.
 */
import type * as ast from "../syntax/ast.ts";
import { Builder, make } from "../syntax/build.ts";
import { parseFile } from "../syntax/parse.ts";
import { rewriting } from "../syntax/walk.ts";
import { isForm, unusedName } from "./support.ts";
import type { Variant } from "./variant.ts";

const FORM = "defer";

export function deferOf(block: ast.Block): ast.VariantSyntax {
  return make.variant(FORM, [make.braced(block)]);
}

/** An `FnMut` closure moves nothing out of what it captures, so all is dropped where it was. */
function withGuards(file: ast.SourceFile): ast.SourceFile {
  const [type, variable] = [unusedName(file, "Defer"), unusedName(file, "_defer")];
  const guarded = (stmt: ast.Stmt): ast.Stmt => {
    if (stmt.kind !== "expr" || !isForm(stmt.expr, FORM)) return stmt;
    const closure = make.closure([], stmt.expr.exprs[0]!);
    return make.let(make.binding(variable), make.call(`crate::${type}`, [closure]));
  };
  const block = (found: ast.Block): ast.Block => {
    const { stmts, tail } = found;
    if (!tail || !isForm(tail, FORM)) return { ...found, stmts: stmts.map(guarded) };
    return { ...found, stmts: [...stmts, make.stmt(tail)].map(guarded), tail: undefined };
  };
  const guard = parseFile(`struct ${type}<F: FnMut()>(F);
    impl<F: FnMut()> Drop for ${type}<F> { fn drop(&mut self) { (self.0)() } }`);
  const rewritten = rewriting({ block }).file(file);
  return { ...rewritten, items: [...rewritten.items, ...guard.items] };
}

export const defer: Variant = {
  name: FORM,
  summary: "`defer { … }` runs on every way out of the enclosing block",
  productions: [
    {
      form: FORM,
      position: "statement",
      ohm: '"defer" Block',
      blockLike: true,
      print: ([block]) => `defer ${block}`,
    },
  ],
  desugarExpr(expr) {
    if (!isForm(expr, FORM)) return undefined;
    const [body] = expr.exprs as [ast.Expr];
    const block = body.kind === "block" ? body.block : new Builder(body.span).block([], body);
    return { kind: "block", mode: "defer", block, span: expr.span, attrs: expr.attrs };
  },
  toStandard: (file) => [withGuards(file)],
};
