/** `value ☃ { .field = 1; .method(); }` edits the value and yields it. */
import type * as ast from "../syntax/ast.ts";
import { Builder, make } from "../syntax/build.ts";
import { printMember, withBase } from "./member.ts";
import { isForm, replaceForm, unusedName } from "./support.ts";
import type { Variant } from "./variant.ts";

const FORM = "update-block";
const MEMBER = "update-member";
/** No variable of the user's can have this name. */
const UPDATED = "☃";

export function updateBlockOf(value: ast.Expr, block: ast.Expr): ast.VariantSyntax {
  return make.variant(FORM, [value, block]);
}

/** `.field` or `.method(…)`: the base of `access` is ignored. */
export function updateMemberOf(access: ast.Expr): ast.VariantSyntax {
  return make.variant(MEMBER, [withBase(access, { kind: "underscore", span: access.span })]);
}

function desugarMember({ exprs, span }: ast.VariantSyntax, name: string): ast.Expr {
  return withBase(exprs[0]!, new Builder(span).variable(name));
}

function desugarBlock({ exprs, span }: ast.VariantSyntax, name: string): ast.Expr {
  const [value, block] = exprs as [ast.Expr, ast.Expr];
  const make = new Builder(span);
  const declaration = make.let(make.binding(name, true), value);
  return make.blockExpr([declaration, make.stmt(block, false)], make.variable(name));
}

export const updateBlock: Variant = {
  name: FORM,
  summary: "`value ☃ { .field = 1; .method(); }` edits the value and yields it",
  productions: [
    {
      form: FORM,
      position: "postfix",
      ohm: '"☃" Block',
      print: ([value, block]) => `${value} ☃ ${block}`,
    },
    {
      form: MEMBER,
      position: "primary",
      ohm: '"." Member',
      print: ([access]) => access!,
      printNode: ({ exprs }, print) => `.${printMember(exprs[0]!, print).member}`,
    },
  ],
  desugarExpr(expr) {
    if (isForm(expr, MEMBER)) return desugarMember(expr, UPDATED);
    return isForm(expr, FORM) ? desugarBlock(expr, UPDATED) : undefined;
  },
  toStandard(file) {
    const name = unusedName(file, "updated");
    const members = replaceForm(file, MEMBER, (node) => desugarMember(node, name));
    return [replaceForm(members, FORM, (node) => desugarBlock(node, name))];
  },
};
