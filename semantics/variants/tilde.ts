/** `~` stands for `.` where a field is mutated or a method takes `&mut self`. */
import type { Diagnostic } from "../diagnostics.ts";
import type * as ast from "../syntax/ast.ts";
import { make } from "../syntax/build.ts";
import type * as thir from "../thir/thir.ts";
import { printMember } from "./member.ts";
import { forEachPart, hasMark, isForm, marked, replaceForm } from "./support.ts";
import type { Variant } from "./variant.ts";

const FORM = "tilde";

/** `access` is a field access or a method call. */
export function tildeOf(access: ast.Expr): ast.VariantSyntax {
  return make.variant(FORM, [access]);
}

/** The operand that is mutated by `expr`, or because `expr` is. */
function mutatedOperand(expr: thir.Expr, mutated: boolean): thir.Expr | undefined {
  switch (expr.kind) {
    case "assign":
    case "assignOp":
      return expr.target;
    case "borrow":
    case "rawBorrow":
      return expr.mutable ? expr.operand : undefined;
    case "field":
    case "index":
      return mutated ? expr.base : undefined;
    case "deref":
      return mutated ? expr.operand : undefined;
    default:
      return undefined;
  }
}

function onlyReads(expr: thir.Expr, mutated: boolean): boolean {
  if (expr.kind === "field") return !mutated;
  if (expr.kind !== "call" || expr.origin !== "method") return false;
  const receiver = expr.args[0]?.ty;
  return !(receiver?.kind === "ref" && receiver.mutable);
}

function markedReads(expr: thir.Expr, mutated: boolean, found: Diagnostic[]): Diagnostic[] {
  if (hasMark(expr.span, FORM) && onlyReads(expr, mutated)) {
    const message = "`~` marks a mutating access, but this one does not mutate; write `.`";
    found.push({ level: "error", code: null, rule: FORM, message, span: expr.span });
  }
  const operand = mutatedOperand(expr, mutated);
  forEachPart(expr, (child) => markedReads(child, child === operand, found));
  return found;
}

export const tilde: Variant = {
  name: FORM,
  summary: "`~` stands for `.` where a field is assigned or a method takes `&mut self`",
  productions: [
    {
      form: FORM,
      position: "postfix",
      ohm: '"~" Member',
      print: ([access]) => access!,
      printNode({ exprs }, print) {
        const { base, member } = printMember(exprs[0]!, print);
        return `${base}~${member}`;
      },
    },
  ],
  desugarExpr(expr) {
    if (!isForm(expr, FORM)) return undefined;
    const access = expr.exprs[0]!;
    return { ...access, span: marked(access.span, { tag: FORM }) };
  },
  checkTyped: (body) => markedReads(body.value, false, []),
  toStandard: (file) => [replaceForm(file, FORM, ({ exprs }) => exprs[0]!)],
};
