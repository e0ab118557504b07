/** Builds blocks and statements. */
import type { Span } from "../../span.ts";
import type * as ast from "../ast.ts";
import { syntaxError } from "../error.ts";
import { type Fragment, textOf } from "../lex/tokens.ts";
import type { Cst } from "../match/cst.ts";
import { matchFragment } from "../match/match.ts";
import { BLOCK_LIKE } from "../precedence.ts";
import { buildAtom } from "./expressions.ts";
import { buildItem, buildProposedItem } from "./items.ts";
import { buildAttributes, withAttributes } from "./leaves.ts";
import { buildExpr } from "./operators.ts";
import { buildSinglePattern } from "./patterns.ts";
import { buildType } from "./types.ts";

export function buildBlock({ inner: node, span }: Cst): ast.Block {
  if (node.name !== "Block_fragment") return buildBody(node.one("Body"), span);
  const { expr } = node.token as Fragment;
  return expr?.kind === "block" ? expr.block : buildBlock(matchFragment("Block", node));
}

export function buildBody(node: Cst, span: Span): ast.Block {
  const block = blockOf(buildStmts(node), span);
  const attrs = buildAttributes(node.children, "InnerAttribute");
  return attrs.length > 0 ? { ...block, attrs } : block;
}

export function buildStmts(body: Cst): ast.Stmt[] {
  const stmts: ast.Stmt[] = [];
  for (const { name, inner } of body.children) {
    if (name === "Stmt" && inner.name !== "Stmt_empty") stmts.push(buildStmt(inner));
  }
  return stmts;
}

/** A last expression without a semicolon is the block's value. */
export function blockOf(stmts: ast.Stmt[], span: Span): ast.Block {
  const last = stmts.at(-1);
  if (last?.kind !== "expr" || last.semicolon) return { stmts, span };
  return { stmts: stmts.slice(0, -1), tail: last.expr, span };
}

export function buildStmt(node: Cst): ast.Stmt {
  const span = node.ownSpan;
  const content = node.children.find((child) => child.name !== "Attribute")!;
  const semicolon = node.has(";");
  switch (content.name) {
    case "Let": {
      const stmt = buildLet(content, span);
      return withAttributes(content.has("super") ? { ...stmt, super: true } : stmt, node);
    }
    case "ItemFragment":
    case "Declaration":
      return { kind: "item", item: buildItem(node), span };
    case "VariantItem":
      return { kind: "item", item: buildProposedItem(content), span };
    case "<stmts>":
      return { kind: "hole", name: textOf((content.token as Fragment).tokens[0])!, span };
    case "<stmt>": {
      const stmt =
        (content.token as Fragment).stmt ?? buildStmt(matchFragment("BareStmt", content).inner);
      return stmt.kind === "expr" ? { ...stmt, semicolon } : stmt;
    }
    default: {
      const expr = content.name === "Expr" ? buildExpr(content) : buildAtom(content);
      if (content.name === "ExprFragment" && !BLOCK_LIKE.has(expr.kind))
        syntaxError(span, "expected `;` after this expression");
      const isInfix = content.name === "Expr" && content.children.length > 1;
      const attributed = isInfix ? withLeftAttributes(expr, node) : withAttributes(expr, node);
      return { kind: "expr", expr: attributed, semicolon, span };
    }
  }
}

/** In `#[attribute] a = b;` the attribute is on `a`. */
function withLeftAttributes(expr: ast.Expr, node: Cst): ast.Expr {
  if (node.inner.name !== "Attribute") return expr;
  switch (expr.kind) {
    case "binary":
      return { ...expr, left: withAttributes(expr.left, node) };
    case "assign":
    case "assignOp":
      return { ...expr, target: withAttributes(expr.target, node) };
    default:
      return withAttributes(expr, node);
  }
}

function buildLet(node: Cst, span: Span): ast.Stmt & { kind: "let" } {
  const pattern = buildSinglePattern(node.one("SinglePattern"));
  const type = node.maybe("Type", buildType);
  const init = node.maybe("Expr", buildExpr);
  const otherwise = node.maybe("Block", buildBlock);
  if (!otherwise) return { kind: "let", pattern, type, init, span };
  const value = node.one("Expr");
  const last = node.input.cells[value.end - 1]!;
  if (last.key === "}") {
    syntaxError(last.span, "right curly brace `}` before `else` in a `let...else` is not allowed");
  }
  const isLazy = init?.kind === "binary" && (init.op === "&&" || init.op === "||");
  if (isLazy && value.children.length > 1) {
    syntaxError(
      init.span,
      `a \`${init.op}\` expression cannot be directly assigned in \`let...else\``,
    );
  }
  return { kind: "let", pattern, type, init, else: otherwise, span };
}
