/** Builds the expressions that need no precedence. */
import { Unsupported } from "../../diagnostics.ts";
import type { Span } from "../../span.ts";
import type * as ast from "../ast.ts";
import { syntaxError } from "../error.ts";
import { literalOf } from "../lex/literal.ts";
import type { Fragment } from "../lex/tokens.ts";
import type { Cst } from "../match/cst.ts";
import { matchFragment } from "../match/match.ts";
import {
  buildFieldName,
  buildIdent,
  buildMacroCall,
  unexpected,
  withAttributes,
} from "./leaves.ts";
import { buildExpr, checkChain } from "./operators.ts";
import { buildPath, pathExpr } from "./paths.ts";
import { buildPattern, buildSinglePattern } from "./patterns.ts";
import { buildPostfixed } from "./postfix.ts";
import { buildBlock } from "./statements.ts";
import { buildType } from "./types.ts";
import { buildForm } from "./variants.ts";

export function buildAtom(node: Cst): ast.Expr {
  switch (node.name) {
    case "Primary":
    case "Atom":
      return buildAtom(node.inner);
    case "Atom_path":
    case "BracedMacro": {
      const path = buildPath(node.inner);
      if (node.children.length === 1) return pathExpr(path);
      return { kind: "macro", call: buildMacroCall(path, node.last, node), span: node.span };
    }
    case "Literal": {
      const { token, span } = node;
      const hygiene = token.kind === "literal" ? token.hygiene : undefined;
      return { kind: "literal", literal: literalOf(node.text, span, hygiene), span };
    }
    case "Atom_tuple":
      return buildTuple(node);
    case "Atom_array": {
      const { inner: elements } = node.one("Elements");
      const items = elements.all("Expr", buildExpr);
      if (elements.name === "Exprs") return { kind: "array", items, span: node.span };
      return { kind: "repeat", item: items[0]!, length: items[1]!, span: node.span };
    }
    case "StructExpr":
      return buildStruct(node);
    case "BlockLike":
      return buildBlockLike(node.inner);
    case "Atom_closure": {
      const output = node.one("Type");
      const head = node.input.spanOf(node.start, output.end);
      const closure = buildClosure(node.inner, buildBlockExpr(node.last), node.span);
      return { ...closure, head, output: buildType(output) };
    }
    case "Return":
      return { kind: "return", span: node.span };
    case "Break":
      return { kind: "break", label: node.maybe("Lifetime", buildIdent), span: node.span };
    case "Atom_continue":
      return { kind: "continue", label: node.maybe("Lifetime", buildIdent), span: node.span };
    case "RangeOp":
      return openRange(node);
    case "Atom_underscore":
      return { kind: "underscore", span: node.span };
    case "Atom_async":
      throw new Unsupported("an `async` block", node.span);
    case "ExprFragment": {
      // Parsed once, however many macros hand it on.
      const fragment = node.token as Fragment;
      return (fragment.expr ??= buildExpr(matchFragment("Expr", node)));
    }
    case "VariantStatement":
    case "VariantStmt":
    case "VariantPrimary":
      return node.inner.name === "PostfixStmt" ? buildPostfixed(node.inner) : buildForm(node.inner);
    default:
      return unexpected(node);
  }
}

export function buildLiteralExpr(node: Cst): ast.Expr {
  const operand = buildAtom(node.last);
  return node.has("-") ? { kind: "unary", op: "-", operand, span: node.span } : operand;
}

export function openRange(op: Cst): ast.Expr & { kind: "range" } {
  if (op.text === "..=") syntaxError(op.span, "inclusive range with no end", "E0586");
  return { kind: "range", inclusive: false, span: op.span };
}

function buildTuple(node: Cst): ast.Expr {
  const list = node.one("Exprs");
  const items = list.all("Expr", buildExpr);
  if (items.length !== 1 || list.has(",")) return { kind: "tuple", items, span: node.span };
  const inner = items[0]!;
  if (hasLet(inner)) syntaxError(inner.span, "expected expression, found `let` statement");
  return { ...inner, span: node.span };
}

function hasLet(expr: ast.Expr): boolean {
  if (expr.kind === "binary" && expr.op === "&&") return hasLet(expr.right) || hasLet(expr.left);
  return expr.kind === "let";
}

function buildStruct(node: Cst): ast.Expr {
  const fields = node.all("FieldInit", ({ inner }) => withAttributes(buildField(inner), inner));
  const base = node.maybe("Expr", buildExpr) ?? (node.has("..") ? "rest" : undefined);
  return { kind: "struct", path: buildPath(node.inner), fields, base, span: node.span };
}

function buildField(node: Cst): ast.FieldInit {
  const span = node.ownSpan;
  if (node.name === "FieldInit_named") {
    const ident = buildFieldName(node.one("FieldName"));
    return { ident, value: buildExpr(node.last), shorthand: false, span };
  }
  const value = pathExpr({ segments: [{ ident: buildIdent(node.last) }], span });
  return { ident: buildIdent(node.last), value, shorthand: true, span };
}

export function buildClosure(
  head: Cst,
  body: ast.Expr,
  span: Span,
): ast.Expr & { kind: "closure" } {
  if (head.has("async")) throw new Unsupported("an `async` closure", span);
  const params = head.all("ClosureParam", (node) => {
    const pattern = buildSinglePattern(node.one("SinglePattern"));
    const param: ast.Param = { pattern, type: node.maybe("Type", buildType), span: node.ownSpan };
    return withAttributes(param, node);
  });
  return { kind: "closure", move: head.has("move"), head: head.span, params, body, span };
}

export function buildBlockExpr(node: Cst): ast.Expr {
  const block = buildBlock(node);
  return { kind: "block", block, span: block.span };
}

function buildBlockLike(node: Cst): ast.Expr {
  const { span } = node;
  const label = node.maybe("Label", (child) => buildIdent(child.inner));
  const condition = node.maybe("Condition", buildExpr);
  switch (node.name) {
    case "BlockLike_if":
      return buildIf(node);
    case "BlockLike_match":
      return { kind: "match", scrutinee: condition!, arms: node.all("Arm", buildArm), span };
    case "BlockLike_block":
      return { kind: "block", block: buildBlock(node.last), label, span };
    case "BlockLike_mode": {
      const mode = node.has("unsafe") ? "unsafe" : "const";
      return { kind: "block", block: buildBlock(node.last), mode, span };
    }
    case "BlockLike_loop":
      return { kind: "loop", label, body: buildBlock(node.last), span };
    case "BlockLike_while":
      return { kind: "while", label, condition: condition!, body: buildBlock(node.last), span };
    default: {
      const pattern = buildPattern(node.one("Pattern"));
      return {
        kind: "for",
        label,
        pattern,
        iterable: condition!,
        body: buildBlock(node.last),
        span,
      };
    }
  }
}

function buildIf(node: Cst): ast.Expr {
  const branches = node.all("If", (branch) => ({
    condition: buildExpr(branch.one("Condition")),
    then: buildBlock(branch.last),
    span: node.input.spanOf(branch.start, node.end),
  }));
  checkChain(branches.length, node);
  let rest = node.maybe("Block", buildBlockExpr);
  for (const branch of branches.reverse()) rest = { kind: "if", ...branch, else: rest };
  return rest!;
}

function buildArm(node: Cst): ast.Arm {
  const pattern = node.one("Pattern");
  const body = node.last.inner.inner;
  const arm: ast.Arm = {
    pattern: buildPattern(pattern),
    guard: node.maybe("Guard", (guard) => buildExpr(guard.last)),
    body: body.name === "Expr" ? buildExpr(body) : buildAtom(body),
    span: node.input.spanOf(pattern.start, body.end),
  };
  return withAttributes(arm, node);
}
