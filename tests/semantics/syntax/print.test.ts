import fc from "fast-check";
import { expect, test } from "vitest";
import { make } from "../../../semantics/syntax/build.ts";
import { parseExpr, parseFile, parseStmts } from "../../../semantics/syntax/parse.ts";
import { BINARY_PRECEDENCE } from "../../../semantics/syntax/precedence.ts";
import { printExpr, printFile, printStmts } from "../../../semantics/syntax/print.ts";
import { TOUR } from "./tour.ts";

const withoutSpans = (tree) =>
  JSON.parse(
    JSON.stringify(tree, (key, value) =>
      ["span", "opSpan", "head"].includes(key) ? undefined : value,
    ),
  );

test("a file prints as it was written", () => {
  expect(printFile(parseFile(TOUR))).toBe(TOUR);
});

test.each([
  ["((a + b) + (c * d))", "a + b + c * d"],
  ["a - (b - c)", "a - (b - c)"],
  ["(*a).b", "(*a).b"],
  ["(a.f)()", "(a.f)()"],
  ["a = (|x| (x + 1))", "a = |x| x + 1"],
  ["(a == b) == c", "(a == b) == c"],
])("%s keeps only the parentheses that it needs", (text, printed) => {
  expect(printExpr(parseExpr(text))).toBe(printed);
});

const { span } = make;
const { expr } = fc.letrec((tie) => {
  const inner = tie("expr");
  const one = (build) => inner.map(build);
  const two = (build) => fc.tuple(inner, inner).map(([a, b]) => build(a, b));
  const operator = fc.constantFrom(...Object.keys(BINARY_PRECEDENCE));
  return {
    expr: fc.oneof(
      { maxDepth: 4, depthSize: "large" },
      fc.constantFrom(
        make.variable("a"),
        make.int(1),
        make.struct("S", []),
        { kind: "return" },
        { kind: "range", inclusive: false },
      ),
      fc.tuple(operator, inner, inner).map((parts) => make.binary(...parts)),
      two((a, b) => make.assign(a, b)),
      two((start, end) => ({ kind: "range", start, end, inclusive: false })),
      two((base, index) => ({ kind: "index", base, index })),
      two((a, b) => make.if(a, make.block([make.stmt(b)]))),
      two((a, b) => make.match(a, [make.arm(make.wild(), b)])),
      one((start) => ({ kind: "range", start, inclusive: false })),
      one((end) => ({ kind: "range", end, inclusive: true })),
      one((a) => make.deref(a)),
      one((a) => make.borrow(a)),
      one((a) => make.field(a, 0)),
      one((a) => make.call(a, [])),
      one((a) => make.methodCall(a, "f", [])),
      one((a) => make.closure([], a)),
      one((a) => make.blockExpr([], a)),
      one((operand) => ({ kind: "try", operand })),
      one((operand) => ({ kind: "cast", operand, type: make.namedType("u8"), span })),
      one((value) => ({ kind: "break", value })),
    ),
  };
});

test("any expression parses back to the same tree", () => {
  const property = fc.property(expr, (tree) => {
    const stmts = [make.stmt(tree)];
    const text = printStmts(stmts);
    expect(withoutSpans(parseStmts(text)), text).toEqual(withoutSpans(stmts));
  });
  fc.assert(property, { seed: 1, numRuns: 1500 });
});
