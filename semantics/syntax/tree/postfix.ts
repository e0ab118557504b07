/** Builds an operand with its calls, members and indices. */
import { Unsupported } from "../../diagnostics.ts";
import type { Span } from "../../span.ts";
import type * as ast from "../ast.ts";
import { syntaxError } from "../error.ts";
import type { Cst } from "../match/cst.ts";
import { buildAtom } from "./expressions.ts";
import { buildExpr, checkChain } from "./operators.ts";
import { buildSegment } from "./paths.ts";
import { buildForm } from "./variants.ts";

/** Whether this operand is a bare `..` with a postfix after it, which a range cannot take. */
export function isPostfixedRange({ children, text }: Cst): boolean {
  return text === ".." && children.length > 1;
}

/** `head` stands in for the operand's first part. */
export function buildPostfixed(node: Cst, head?: ast.Expr): ast.Expr {
  if (!head && isPostfixedRange(node)) syntaxError(node.span, "a range needs parentheses here");
  const { children } = node;
  checkChain(children.length, node);
  let expr = head ?? buildAtom(node.inner);
  for (let index = 1; index < children.length; index++) {
    const postfix = children[index]!;
    const span = node.input.spanOf(node.start, postfix.end);
    expr = applyPostfix(expr, postfix.name === "Postfix" ? postfix.inner : postfix, span);
  }
  return expr;
}

function applyPostfix(base: ast.Expr, node: Cst, span: Span): ast.Expr {
  switch (node.name) {
    case "Dot":
      return buildMember(base, node.last, span);
    case "Arguments":
      return { kind: "call", callee: base, args: buildArguments(node), span };
    case "Index":
      return { kind: "index", base, index: buildExpr(node.one("Expr")), span };
    case "Try":
      return { kind: "try", operand: base, span };
    default:
      return buildForm(node.inner, base, span);
  }
}

function buildArguments(node: Cst): ast.Expr[] {
  return node.one("Exprs").all("Expr", buildExpr);
}

export function buildMember(base: ast.Expr, { inner: node }: Cst, span: Span): ast.Expr {
  if (node.name === "Member_await") throw new Unsupported("`await`", node.span);
  if (node.name === "Member_numbered") return buildTupleFields(base, node, span);
  if (node.name === "Member_nested") {
    // In a macro's `pair.0.$index`, the second dot went with the 0.
    const field = {
      name: node.text.slice(0, -1),
      span: node.input.spanOf(node.start, node.start + 1),
    };
    return buildMember({ kind: "field", base, field, span }, node.last, span);
  }
  const method = buildSegment(node.inner);
  const args = node.maybe("Arguments", buildArguments);
  if (args) return { kind: "methodCall", receiver: base, method, args, span };
  if (method.args) syntaxError(method.args.span, "field expressions cannot have generic arguments");
  return { kind: "field", base, field: method.ident, span };
}

/** In `pair.0.1` the two indices were read as one float. */
function buildTupleFields(base: ast.Expr, node: Cst, span: Span): ast.Expr {
  const { text, span: own } = node;
  if (!/^(?:0b[01_]+|\d[\d_]*(?:\.\d+)?)$/.test(text))
    syntaxError(own, `invalid tuple index \`${text}\``);
  const [first = "", second] = text.split(".");
  if (second === undefined) return { kind: "field", base, field: { name: first, span: own }, span };
  const hi = own.lo + first.length;
  const field = { name: first, span: { ...own, hi } };
  const inner: ast.Expr = {
    kind: "field",
    base,
    field,
    span: { ...span, hi: Math.max(span.lo, hi) },
  };
  return {
    kind: "field",
    base: inner,
    field: { name: second, span: { ...own, lo: hi + 1 } },
    span,
  };
}
