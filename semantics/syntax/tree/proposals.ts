/** Builds a use of a proposal's syntax: its rule, with what each of the rule's variables matched. */
import type * as ast from "../ast.ts";
import { type Piece, type Variable, variablesOf } from "../expand/rules/definition.ts";
import { tokensBetween } from "../expand/rules/fragments.ts";
import type { Fragment } from "../lex/tokens.ts";
import type { Cst } from "../match/cst.ts";
import { dialectOf } from "../match/grammar.ts";
import { callOf, type RewriteRule } from "../rewrite-rule.ts";
import { buildBlockExpr, buildLiteralExpr } from "./expressions.ts";
import { buildItem } from "./items.ts";
import { buildIdent } from "./leaves.ts";
import { buildExpr } from "./operators.ts";
import { pathExpr } from "./paths.ts";
import { buildPattern, buildSinglePattern } from "./patterns.ts";
import { buildStmt } from "./statements.ts";
import { buildType } from "./types.ts";

type Syntax = Pick<Fragment, "expr" | "pattern" | "type" | "stmt" | "item">;

export function ruleOf(node: Cst): RewriteRule | undefined {
  return dialectOf(node.input.options.variants).productions.get(node.name)?.rule;
}

/** `operand` was parsed before or after the form, for its leading or else its trailing variable. */
export function buildUse(node: Cst, span = node.span, operand?: Syntax): ast.MacroCall {
  const rule = ruleOf(node)!;
  const outer = operand && (rule.leading ?? rule.trailing);

  const partOf = (variable: Variable, owner: Cst): ast.TokenTree => {
    const { specifier } = variable;
    if (variable === outer) {
      const own = (operand!.expr ?? operand!.pattern)!.span;
      return { kind: "fragment", specifier, tokens: [], span: own, ...operand };
    }
    const part = owner.children.find(({ name }) => isPart(name, rule.parts.get(variable)!))!;
    const tokens = tokensBetween(part.input, part.start, part.end);
    return { kind: "fragment", specifier, tokens, span: part.span, ...syntaxOf(specifier, part) };
  };

  const bind = (pieces: readonly Piece[], owner: Cst): [string, ast.Binding][] =>
    pieces.flatMap((piece): [string, ast.Binding][] => {
      if (piece.kind === "token") return [];
      if (piece.kind === "group") return bind(piece.pieces, owner);
      if (piece.kind === "variable") return [[piece.name, partOf(piece, owner)]];
      const rounds = owner.children
        .filter(({ name }) => isPart(name, rule.parts.get(piece)!))
        .map((round) => new Map(bind(piece.pieces, round)));
      return variablesOf(piece.pieces).map(({ name }) => [
        name,
        rounds.map((round) => round.get(name)!),
      ]);
    });

  return callOf({ rule, bindings: new Map(bind(rule.matcher, node)) }, span);
}

/** A form may have a second set of ohm rules, for conditions. */
function isPart(name: string, part: string): boolean {
  return name === part || name === `${part}InCondition`;
}

function syntaxOf(specifier: string, node: Cst): Syntax {
  const { inner } = node;
  switch (specifier) {
    case "expr":
    case "expr_2021":
      return { expr: buildExpr(inner) };
    case "literal":
      return { expr: buildLiteralExpr(inner) };
    case "block":
      return { expr: buildBlockExpr(inner) };
    case "ident":
      return { expr: pathExpr({ segments: [{ ident: buildIdent(node) }], span: node.span }) };
    case "pat":
    case "pat_param":
      return {
        pattern: inner.name === "Pattern" ? buildPattern(inner) : buildSinglePattern(inner),
      };
    case "ty":
      return { type: buildType(inner) };
    case "stmt":
      return { stmt: buildStmt(inner.inner) };
    case "item":
      return { item: buildItem(inner) };
    default:
      return {};
  }
}

/** A pattern with the postfix forms after it. */
export function buildPatternRow(node: Cst): ast.Pattern {
  const [first, ...postfixes] = node.children;
  let pattern = buildSinglePattern(first!);
  for (const { inner, end } of postfixes) {
    const span = node.input.spanOf(node.start, end);
    pattern = { kind: "macro", call: buildUse(inner, span, { pattern }), span };
  }
  return pattern;
}
