/** The single tests of a match: what each outcome says of a pattern, and the code for it. */
import { genericsOf } from "../../items/queries.ts";
import { lang } from "../../library/lang.ts";
import type { Span } from "../../span.ts";
import type { ComparisonOp } from "../../syntax/ast.ts";
import type { Scalar } from "../../thir/thir.ts";
import { BOOL, ERASED, fnDefTy, INTS, STR } from "../../types/make.ts";
import type { Ty } from "../../types/ty.ts";
import type { BlockId, Operand, Place } from "../mir.ts";
import { localPlace, project } from "../places.ts";
import type { Builder } from "./builder.ts";
import type { Test, TestPair } from "./candidates.ts";
import { intConstant } from "./operand.ts";
import { lowerLength } from "./place.ts";

/** The value that a switch found, or whether a two-way test passed. */
export type Outcome = bigint | boolean;

export interface MatchSpans {
  readonly scrutinee: Span;
  /** From the `match` keyword to the end of the scrutinee. */
  readonly head: Span;
}

function switchValue(test: Test): bigint | undefined {
  if (test.kind === "variant") return BigInt(test.index);
  return test.kind === "constant" && test.value.kind === "int" ? test.value.value : undefined;
}

/**
 * The only outcome of `test` under which `other`, on the same place, can pass. Unless that is
 * `false`, `other` has then passed. Undefined if more than one outcome is possible.
 */
export function outcomeFor(test: Test, other: Test): Outcome | undefined {
  if (switchValue(test) !== undefined) return switchValue(other);
  if (test === other) return true;
  if (test.kind === "constant" && other.kind === "constant") {
    return test.value.value === other.value.value;
  }
  if (test.kind === "length" && other.kind === "length") {
    if (test.length === other.length && test.exact === other.exact) return true;
    const disjoint =
      (test.exact && test.length < other.length) || (other.exact && other.length < test.length);
    if (disjoint) return false;
  }
  return undefined;
}

function scalar(value: Scalar, ty: Ty, span: Span): Operand {
  return { kind: "constant", value, ty, span };
}

/** Goes on in a new block if the comparison holds. */
function compare(
  b: Builder,
  [left, op, right]: [Operand, ComparisonOp, Operand],
  otherwise: BlockId,
  span: Span,
): void {
  const result = localPlace(b.cfg.temp(BOOL, span));
  b.cfg.assign(result, { kind: "binary", op, left, right }, span);
  continueIf(b, result, otherwise, span);
}

function continueIf(b: Builder, place: Place, otherwise: BlockId, span: Span): void {
  const next = b.cfg.newBlock();
  b.cfg.branch({ kind: "move", place }, next, otherwise, span);
  b.cfg.current = next;
}

function compareStrings(b: Builder, place: Place, expected: Operand, ty: Ty, span: Span): Place {
  const { cfg } = b;
  const actual = localPlace(cfg.temp(ty, span));
  const text = project(place, { kind: "deref", ty: STR });
  cfg.assign(actual, { kind: "ref", borrow: "shared", place: text }, span);
  const destination = localPlace(cfg.temp(BOOL, span));
  const method = lang("cmp::PartialEq::eq");
  const args = genericsOf(method).params.map(({ kind }) => (kind === "lifetime" ? ERASED : STR));
  const equals = fnDefTy(method, args);
  const target = cfg.newBlock();
  cfg.terminate({
    kind: "call",
    callee: { kind: "constant", value: { kind: "zeroSized" }, ty: equals, span },
    args: [{ kind: "move", place: actual }, expected],
    argSpans: [span, span],
    destination,
    target,
    unwind: b.scopes.unwind(),
    origin: "operator",
    nameSpan: undefined,
    span,
  });
  cfg.current = target;
  return destination;
}

function emitSwitch(
  b: Builder,
  { test, pattern }: TestPair,
  tested: Place,
  branches: ReadonlyMap<Outcome, BlockId>,
  otherwise: BlockId,
  spans: MatchSpans,
): void {
  const { cfg } = b;
  let operand: Operand = { kind: "copy", place: tested };
  if (test.kind === "variant") {
    const index = localPlace(cfg.temp(INTS.usize, pattern.span));
    cfg.assign(index, { kind: "variantIndex", place: tested }, spans.scrutinee);
    operand = { kind: "move", place: index };
  }
  const span = spans.head;
  if (pattern.ty === BOOL) {
    return cfg.branch(operand, branches.get(1n) ?? otherwise, branches.get(0n) ?? otherwise, span);
  }
  const values = [...branches.keys()].map(BigInt);
  cfg.terminate({
    kind: "switch",
    operand,
    values,
    targets: [...branches.values()],
    otherwise,
    span,
  });
}

/** Ends the current block with the test. Outcomes without a branch go to `otherwise`. */
export function emitTest(
  b: Builder,
  pair: TestPair,
  branches: ReadonlyMap<Outcome, BlockId>,
  otherwise: BlockId,
  spans: MatchSpans,
): void {
  const { test } = pair;
  const place = b.resolve(pair.place);
  if (switchValue(test) !== undefined)
    return emitSwitch(b, pair, place, branches, otherwise, spans);

  const { ty, span } = pair.pattern;
  const failure = branches.get(false) ?? otherwise;
  const actual: Operand = { kind: "copy", place };
  if (test.kind === "constant" && test.value.kind === "str") {
    continueIf(b, compareStrings(b, place, scalar(test.value, ty, span), ty, span), failure, span);
  } else if (test.kind === "constant") {
    compare(b, [actual, "==", scalar(test.value, ty, span)], failure, span);
  } else if (test.kind === "range") {
    const { start, end, inclusive } = test;
    if (start) compare(b, [scalar(start, ty, span), "<=", actual], failure, span);
    if (end) compare(b, [actual, inclusive ? "<=" : "<", scalar(end, ty, span)], failure, span);
  } else if (test.kind === "length") {
    const expected = intConstant(BigInt(test.length), INTS.usize, span);
    compare(b, [lowerLength(b, place, span), test.exact ? "==" : ">=", expected], failure, span);
  }
  b.cfg.goto(branches.get(true) ?? otherwise, span);
}
