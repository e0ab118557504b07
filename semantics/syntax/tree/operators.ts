/** Turns the grammar's flat row of operands and operators into a tree, by precedence. */
import { LimitExceeded } from "../../diagnostics.ts";
import { LIMITS } from "../../limits.ts";
import type { Span } from "../../span.ts";
import type * as ast from "../ast.ts";
import { syntaxError } from "../error.ts";
import type { Cst } from "../match/cst.ts";
import { BINARY_PRECEDENCE, PRECEDENCE } from "../precedence.ts";
import { buildClosure, openRange } from "./expressions.ts";
import { buildAttributes, buildIdent, unexpected } from "./leaves.ts";
import { buildPattern } from "./patterns.ts";
import { buildPostfixed, isPostfixedRange } from "./postfix.ts";
import { buildSingleType } from "./types.ts";
import { buildPrefixed } from "./variants.ts";

/** Each operator of a row may add a level to a tree that later phases walk by recursion. */
const LONGEST_CHAIN = 8 * LIMITS.nesting;

export function checkChain(length: number, node: Cst): void {
  if (length > LONGEST_CHAIN) {
    throw new LimitExceeded("the length of a chain of operators", LONGEST_CHAIN, node.span);
  }
}

interface Element {
  readonly role: "prefix" | "operand" | "binary" | "cast" | "range";
  readonly node: Cst;
}

export function buildExpr(node: Cst): ast.Expr {
  const { children } = node;
  const first = node.inner;
  if (children.length === 1 && first.inner.name.endsWith("_postfixed")) {
    return buildPostfixed(first.inner);
  }
  checkChain(children.length, node);
  const row: Element[] = [];
  addOperand(first, row);
  for (const { inner: infix } of children.slice(1)) {
    const [op, operand] = infix.children;
    if (op!.text === "<-") syntaxError(op!.span, "unexpected token `<-`: write `< -` to compare");
    if (op!.name === "as") row.push({ role: "cast", node: operand! });
    else {
      row.push({ role: op!.name === "RangeOp" ? "range" : "binary", node: op! });
      if (operand) addOperand(operand, row);
    }
  }
  return new Climber(row).whole();
}

function addOperand(operand: Cst, row: Element[]): void {
  let node = operand.inner;
  for (; node.name.endsWith("_prefixed"); node = node.last.inner) {
    row.push({ role: "prefix", node: node.inner.inner });
  }
  row.push({ role: "operand", node });
}

function precedenceOf({ role, node }: Element): number {
  if (role === "cast") return PRECEDENCE.cast;
  if (role === "range") return PRECEDENCE.range;
  return BINARY_PRECEDENCE[node.text as ast.BinaryOp] ?? PRECEDENCE.assign;
}

class Climber {
  private at = 0;

  constructor(private readonly row: readonly Element[]) {}

  whole(): ast.Expr {
    return this.climb(PRECEDENCE.jump);
  }

  /** From the element `first` to the last one taken. */
  private spanFrom(first: Element): Span {
    return first.node.input.spanOf(first.node.start, this.row[this.at - 1]!.node.end);
  }

  private climb(least: number): ast.Expr {
    const first = this.row[this.at++]!;
    let left = first.role === "prefix" ? this.prefixed(first) : buildPostfixed(first.node);
    let previous = first.role === "prefix" && first.node.name === "RangeOp" ? first : undefined;
    for (let next; (next = this.row[this.at]) && precedenceOf(next) >= least; previous = next) {
      if (previous) checkAssociativity(previous, next, left);
      this.at++;
      left = this.infix(left, next, first);
    }
    return left;
  }

  private infix(left: ast.Expr, element: Element, first: Element): ast.Expr {
    const { role, node } = element;
    if (role === "cast") {
      const type = buildSingleType(node);
      checkAfterCast(node, this.row[this.at]);
      return { kind: "cast", operand: left, type, span: this.spanFrom(first) };
    }
    const level = precedenceOf(element);
    if (role === "range") {
      const following = this.row[this.at]?.role;
      if (following !== "prefix" && following !== "operand") {
        return { ...openRange(node), start: left, span: this.spanFrom(first) };
      }
      const end = this.climb(level + 1);
      const inclusive = node.text === "..=";
      return { kind: "range", start: left, end, inclusive, span: this.spanFrom(first) };
    }
    const right = this.climb(level === PRECEDENCE.assign ? level : level + 1);
    const span = this.spanFrom(first);
    const { text, span: opSpan } = node;
    if (level !== PRECEDENCE.assign) {
      return { kind: "binary", op: text as ast.BinaryOp, opSpan, left, right, span };
    }
    if (text === "=") return { kind: "assign", opSpan, target: left, value: right, span };
    const op = text.slice(0, -1) as ast.ArithmeticOp;
    return { kind: "assignOp", op, opSpan, target: left, value: right, span };
  }

  private prefixed(element: Element): ast.Expr {
    const { node } = element;
    const next = this.row[this.at]!;
    if (node.name === "ClosureHead" && next.role === "operand" && isPostfixedRange(next.node)) {
      // In `|| .. .f()` the closure ends with the range, and the method is called on the closure.
      this.at++;
      const range = next.node.inner;
      const span = node.input.spanOf(node.start, range.end);
      return buildPostfixed(next.node, buildClosure(node, openRange(range), span));
    }
    const operand = this.climb(REACH[node.name] ?? PRECEDENCE.prefix);
    const span = this.spanFrom(element);
    switch (node.name) {
      case "UnaryOp":
        return { kind: "unary", op: node.text as "-" | "!" | "*", operand, span };
      case "Borrow": {
        const mutable = node.inner.has("mut");
        if (node.inner.name !== "Borrow_raw") return { kind: "borrow", mutable, operand, span };
        return { kind: "borrow", mutable, raw: true, operand, span };
      }
      case "ClosureHead":
        return buildClosure(node, operand, span);
      case "LetHead":
        return { kind: "let", pattern: buildPattern(node.one("Pattern")), value: operand, span };
      case "Return":
        return { kind: "return", value: operand, span };
      case "Break":
        return { kind: "break", label: node.maybe("Lifetime", buildIdent), value: operand, span };
      case "RangeOp":
        return { kind: "range", end: operand, inclusive: node.text === "..=", span };
      case "VariantPrefix":
        return buildPrefixed(node.inner, operand, span);
      case "Attribute":
        return { ...operand, attrs: [...buildAttributes([node]), ...(operand.attrs ?? [])] };
      default:
        return unexpected(node);
    }
  }
}

/** The loosest operator that the operand of a prefix takes in. */
const REACH: Record<string, number | undefined> = {
  ClosureHead: PRECEDENCE.jump,
  Return: PRECEDENCE.jump,
  Break: PRECEDENCE.jump,
  RangeOp: PRECEDENCE.range + 1,
  LetHead: PRECEDENCE.scrutinee,
};

function checkAssociativity(previous: Element, next: Element, left: ast.Expr): void {
  if (previous.node.name === "RangeOp" && precedenceOf(next) >= PRECEDENCE.range) {
    syntaxError(next.node.span, "a range needs parentheses before another operator");
  }
  const both =
    precedenceOf(previous) === PRECEDENCE.compare && precedenceOf(next) === PRECEDENCE.compare;
  if (both && left.kind === "binary") {
    syntaxError(left.opSpan, "comparison operators cannot be chained");
  }
}

function checkAfterCast(type: Cst, next: Element | undefined): void {
  const op = next?.role === "binary" ? next.node.text : undefined;
  if ((op === "<" || op === "<<") && type.input.cells[type.end - 1]!.key === "<ident>") {
    syntaxError(next!.node.span, `\`${op}\` is interpreted as a start of generic arguments`);
  }
}
