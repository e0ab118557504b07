/** Builds the syntax that a language variant adds. */
import { required } from "../../diagnostics.ts";
import type { Span } from "../../span.ts";
import type * as ast from "../ast.ts";
import type { Cst } from "../match/cst.ts";
import { dialectOf } from "../match/grammar.ts";
import { buildBlockExpr } from "./expressions.ts";
import { buildIdent } from "./leaves.ts";
import { buildExpr } from "./operators.ts";
import { buildMember } from "./postfix.ts";
import { buildUse, ruleOf } from "./proposals.ts";
import { buildSingleType, buildType } from "./types.ts";

/** `operand` stands before a postfix form, or after a prefix form. */
export function buildForm(node: Cst, operand?: ast.Expr, span = node.span): ast.Expr {
  if (!ruleOf(node)) return buildVariant(node, operand, span);
  return { kind: "macro", call: buildUse(node, span, operand && { expr: operand }), span };
}

export function buildPrefixed(node: Cst, operand: ast.Expr, span: Span): ast.Expr {
  if (ruleOf(node)) return buildForm(node, operand, span);
  const prefix = buildVariant(node);
  return { ...prefix, exprs: [...prefix.exprs, operand], span };
}

/** A postfix form's `base` is its first expression, or the receiver of its `Member`. */
export function buildVariant(node: Cst, base?: ast.Expr, span = node.span): ast.VariantSyntax {
  const { productions } = dialectOf(node.input.options.variants);
  const { form } = required(productions.get(node.name), "production");
  const built: ast.VariantSyntax = {
    kind: "variant",
    form,
    exprs: base ? [base] : [],
    types: [],
    span,
  };
  collectParts(node, built);
  return built;
}

function collectParts(node: Cst, built: ast.VariantSyntax): void {
  for (const part of node.children.toSorted((a, b) => a.start - b.start)) {
    switch (part.name) {
      case "Expr":
      case "Condition":
        built.exprs.push(buildExpr(part));
        break;
      case "Block":
        built.exprs.push(buildBlockExpr(part));
        break;
      case "Member": {
        const base = built.exprs.pop() ?? { kind: "underscore", span: part.span };
        built.exprs.push(buildMember(base, part, built.span));
        break;
      }
      case "Type":
        built.types.push(buildType(part));
        break;
      case "SingleType":
        built.types.push(buildSingleType(part));
        break;
      case "Lifetime":
        built.lifetime = buildIdent(part);
        break;
      default:
        collectParts(part, built);
    }
  }
}
