/** Builds patterns. */
import type * as ast from "../ast.ts";
import { syntaxError } from "../error.ts";
import type { Fragment } from "../lex/tokens.ts";
import type { Cst } from "../match/cst.ts";
import { matchFragment } from "../match/match.ts";
import { nightlyError } from "../nightly.ts";
import { buildLiteralExpr } from "./expressions.ts";
import {
  buildFieldName,
  buildIdent,
  buildMacroCall,
  unexpected,
  withAttributes,
} from "./leaves.ts";
import { buildPath, buildPathExpr } from "./paths.ts";
import { buildPatternRow, buildUse } from "./proposals.ts";

export function buildPattern(node: Cst): ast.Pattern {
  const alternatives = node.all("SinglePattern", buildSinglePattern);
  return alternatives.length === 1
    ? alternatives[0]!
    : { kind: "or", alternatives, span: node.span };
}

export function buildSinglePattern({ inner: node, span }: Cst): ast.Pattern {
  switch (node.name) {
    case "SinglePattern_binding":
      return buildBinding(node);
    case "SinglePattern_range":
    case "SinglePattern_rangeTo":
      return buildRange(node);
    case "SinglePattern_wild":
      return { kind: "wild", span };
    case "SinglePattern_rest":
      return { kind: "rest", span };
    case "SinglePattern_ref":
      if (node.last.inner.name === "SinglePattern_range") {
        syntaxError(node.last.span, "the range pattern here has ambiguous interpretation");
      }
      return { kind: "ref", mutable: node.has("mut"), target: buildSinglePattern(node.last), span };
    case "SinglePattern_tuple": {
      const items = buildItems(node);
      const isParenthesized =
        items.length === 1 && items[0]!.kind !== "rest" && !node.one("Patterns").has(",");
      return isParenthesized ? items[0]! : { kind: "tuple", items, span };
    }
    case "SinglePattern_slice":
      return buildSlice(node);
    case "SinglePattern_literal":
      return literalPattern(buildLiteralExpr(node.inner));
    case "SinglePattern_tupleStruct":
      return { kind: "tupleStruct", path: buildPath(node.inner), items: buildItems(node), span };
    case "SinglePattern_struct": {
      const list = node.one("FieldPatterns");
      const fields = list.all("FieldPattern", ({ inner }) =>
        withAttributes(buildField(inner), inner),
      );
      return { kind: "struct", path: buildPath(node.inner), fields, rest: list.has(".."), span };
    }
    case "SinglePattern_path": {
      const path = buildPath(node.inner);
      if (!node.has("!")) return { kind: "path", path, span };
      return { kind: "macro", call: buildMacroCall(path, node.last, node), span };
    }
    case "SinglePattern_fragment":
      return (node.token as Fragment).pattern ?? buildPattern(matchFragment("Pattern", node));
    case "PatternRow":
      return buildPatternRow(node);
    case "VariantPattern":
      return { kind: "macro", call: buildUse(node.inner), span };
    default:
      return unexpected(node);
  }
}

function buildItems(node: Cst): ast.Pattern[] {
  return node.one("Patterns").all("Pattern", buildPattern);
}

function buildSlice(node: Cst): ast.Pattern {
  const items = node.one("Patterns").all("Pattern", (child) => {
    const item = buildPattern(child);
    const inner = item.kind === "ident" ? item.sub : item;
    // In parentheses it is stable, and they leave no node.
    if (inner?.kind === "range" && !inner.end && child.input.cells[child.end - 1]!.key === ".") {
      nightlyError(
        inner.span,
        "`X..` patterns in slices are experimental",
        "half_open_range_patterns_in_slices",
      );
    }
    return item;
  });
  return { kind: "slice", items, span: node.span };
}

function buildBinding(node: Cst): ast.Pattern {
  const ident = buildIdent(node.one("Ident"));
  const mutable = node.has("mut");
  const pattern: ast.Pattern = { kind: "ident", ident, mutable, span: node.ownSpan };
  if (node.has("ref")) {
    pattern.byRef = mutable ? "mut" : "shared";
    pattern.mutable = false;
  }
  if (node.has("@")) pattern.sub = buildSinglePattern(node.last);
  return pattern;
}

/** A macro's `$name:expr` may hold anything. */
function literalPattern(value: ast.Expr): ast.Pattern {
  const { span } = value;
  if (value.kind === "path") return { kind: "path", path: value.path, span };
  if (value.kind === "macro") return { kind: "macro", call: value.call, span };
  const unsigned = value.kind === "unary" && value.op === "-" ? value.operand : value;
  if (unsigned.kind !== "literal") {
    syntaxError(span, "arbitrary expressions aren't allowed in patterns");
  }
  return { kind: "literal", value, span };
}

function buildRange(node: Cst): ast.Pattern {
  const { span } = node;
  const ends = node.all("RangeEnd", ({ inner }) =>
    inner.name === "ExprPath" ? buildPathExpr(inner) : buildLiteralExpr(inner),
  );
  const [start, end] = node.name === "SinglePattern_range" ? ends : [undefined, ends[0]];
  const op = node.one("RangePatternOp");
  if (op.text !== ".." && !end) syntaxError(op.span, "inclusive range with no end", "E0586");
  if (op.text === "..." && !start)
    syntaxError(op.span, "range-to patterns with `...` are not allowed");
  if (op.text === "..." && node.input.options.edition >= 2021) {
    syntaxError(span, "`...` range patterns are deprecated: use `..=`", "E0783");
  }
  return { kind: "range", start, end, inclusive: op.text !== "..", span };
}

function buildField(node: Cst): ast.FieldPattern {
  const span = node.ownSpan;
  if (node.name === "FieldPattern_shorthand") {
    return { ident: buildIdent(node.last), pattern: buildBinding(node), shorthand: true, span };
  }
  const ident = buildFieldName(node.one("FieldName"));
  return { ident, pattern: buildPattern(node.last), shorthand: false, span };
}
