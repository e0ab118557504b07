/** `mut place = value` marks an assignment that overwrites. It makes nothing mutable. */
import type { Diagnostic } from "../diagnostics.ts";
import type * as ast from "../syntax/ast.ts";
import { make } from "../syntax/build.ts";
import type * as thir from "../thir/thir.ts";
import { forEachPart, hasMark, isForm, marked, misuse, replaceForm } from "./support.ts";
import type { Variant } from "./variant.ts";

const FORM = "mut-assign";

export function mutAssignOf(assignment: ast.Expr): ast.VariantSyntax {
  return make.variant(FORM, [assignment]);
}

function misplacedMarkers(expr: thir.Expr, found: Diagnostic[]): Diagnostic[] {
  if (expr.kind === "assign" && hasMark(expr.span, FORM) && expr.target.kind === "variable") {
    const { binding, mutable } = expr.target.variable;
    const message = `\`${binding.name}\` takes only one value, so \`mut\` cannot mark its assignment`;
    if (!mutable) found.push({ level: "error", code: null, rule: FORM, message, span: expr.span });
  }
  forEachPart(expr, (child) => misplacedMarkers(child, found));
  return found;
}

export const mutAssign: Variant = {
  name: FORM,
  summary: "`mut place = value` marks an assignment that overwrites",
  productions: [
    { form: FORM, position: "primary", ohm: '"mut" Expr', print: ([expr]) => `mut ${expr}` },
  ],
  desugarExpr(expr) {
    if (!isForm(expr, FORM)) return undefined;
    const assignment = expr.exprs[0]!;
    if (assignment.kind !== "assign" && assignment.kind !== "assignOp") {
      misuse(expr.span, "`mut` can only mark an assignment");
    }
    return { ...assignment, span: marked(assignment.span, { tag: FORM }) };
  },
  checkTyped: (body) => misplacedMarkers(body.value, []),
  toStandard: (file) => [replaceForm(file, FORM, ({ exprs }) => exprs[0]!)],
};
