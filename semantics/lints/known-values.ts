/** The little arithmetic that the search for certain panics does at compile time. */
import { discriminantsOf } from "../items/queries.ts";
import { intRange, wrapInt } from "../mir/shapes.ts";
import type { ArithmeticOp, ComparisonOp } from "../syntax/ast.ts";
import type { Ty } from "../types/ty.ts";

/** An integer, `bool` or `char`, a float, or an aggregate. Undefined is unknown. */
export type Known = bigint | number | { variant: number; fields: readonly Known[] } | undefined;

/** The mathematical result, which may not fit the type. The divisor is not zero. */
export function exactResult(op: ArithmeticOp | ComparisonOp, left: bigint, right: bigint): bigint {
  switch (op) {
    case "+":
      return left + right;
    case "-":
      return left - right;
    case "*":
      return left * right;
    case "/":
      return left / right;
    case "%":
      return left % right;
    case "&":
      return left & right;
    case "|":
      return left | right;
    case "^":
      return left ^ right;
    case "<<":
      return left << right;
    case ">>":
      return left >> right;
    case "==":
      return BigInt(left === right);
    case "!=":
      return BigInt(left !== right);
    case "<":
      return BigInt(left < right);
    case "<=":
      return BigInt(left <= right);
    case ">":
      return BigInt(left > right);
    case ">=":
      return BigInt(left >= right);
  }
}

export function cast(value: Known, from: Ty, to: Ty): Known {
  if (typeof value === "bigint") return convert(value, to);
  if (value === undefined || to.kind !== "int") return undefined;
  if (typeof value === "object") {
    return from.kind === "adt" ? convert(discriminantsOf(from.def)[value.variant]!, to) : undefined;
  }
  const [min, max] = intRange(to);
  return value <= min ? min : value >= max ? max : BigInt(Math.trunc(value) || 0);
}

export function convert(value: bigint, ty: Ty): Known {
  if (ty.kind === "int") return wrapInt(ty, value);
  if (ty.kind === "bool") return value & 1n;
  return ty.kind === "char" ? value : undefined;
}
