/** `name.mut { … }` mutates the variable in place. */
import type * as ast from "../syntax/ast.ts";
import { Builder, make } from "../syntax/build.ts";
import { respanning } from "../syntax/walk.ts";
import { declareRelaxedMutable, immutableOwner, relax } from "./bindings.ts";
import { isForm, marked, misuse, replaceForm } from "./support.ts";
import type { Production, Variant } from "./variant.ts";

export const MUT_BLOCK: Production = {
  form: "mut-block",
  position: "postfix",
  ohm: '"." "mut" Block',
  blockLike: true,
  print: ([variable, block]) => `${variable}.mut ${block}`,
};

export function mutBlockOf(variable: ast.Expr, block: ast.Expr): ast.VariantSyntax {
  return make.variant(MUT_BLOCK.form, [variable, block]);
}

export function partsOfMutBlock({ exprs }: ast.VariantSyntax): {
  ident: ast.Ident;
  block: ast.Expr;
} {
  const [target, block] = exprs as [ast.Expr, ast.Expr];
  if (target.kind === "path" && target.path.segments.length === 1) {
    return { ident: target.path.segments[0]!.ident, block };
  }
  return misuse(target.span, "a `mut` block must follow the name of a variable");
}

export const mutBlock: Variant = {
  name: "mut-block",
  summary: "`name.mut { … }` makes a variable mutable, in place, for one block",
  productions: [MUT_BLOCK],
  desugarExpr(expr) {
    if (!isForm(expr, MUT_BLOCK.form)) return undefined;
    const { ident, block } = partsOfMutBlock(expr);
    const mark = { tag: MUT_BLOCK.form, name: ident.name };
    const unlocked = respanning((span) => marked(span, mark)).expr(block);
    // A branch that is never taken makes the name resolve, without using the variable.
    const make = new Builder(ident.span);
    const mention = make.let(make.wild(), make.variable(ident));
    const never = make.blockExpr([
      make.stmt({ kind: "loop", body: make.block([]), span: ident.span }),
      mention,
    ]);
    const resolve = make.if(make.bool(false), make.block([make.stmt(never)]));
    return new Builder(expr.span).blockExpr([make.stmt(resolve)], unlocked);
  },
  permits(mutation) {
    const owner = immutableOwner(mutation);
    // A variable that is declared inside the block carries the block's mark, and is another one.
    const unlocked = mutation.span.marks?.some(
      (mark) =>
        mark.tag === MUT_BLOCK.form &&
        mark.name === owner?.name &&
        !owner?.span.marks?.includes(mark),
    );
    if (!owner || !unlocked) return undefined;
    relax(mutation.body.def.crate, owner);
    return true;
  },
  toStandard(file, crate) {
    const blocks = replaceForm(file, MUT_BLOCK.form, (node) => partsOfMutBlock(node).block);
    // `mut` would also excuse a mutation outside the block.
    return [declareRelaxedMutable(blocks, crate), blocks];
  },
};
