/** The little arithmetic that the search for certain panics does at compile time. */
import { wrapInt } from "../mir/shapes.ts";
import type { ArithmeticOp, ComparisonOp } from "../syntax/ast.ts";
import type { Ty } from "../types/ty.ts";

/** An integer, `bool` or `char`, or an aggregate. Undefined is unknown. */
export type Known = bigint | { variant: number; fields: readonly Known[] } | undefined;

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

export function convert(value: bigint, ty: Ty): Known {
  if (ty.kind === "int") return wrapInt(ty, value);
  if (ty.kind === "bool") return value & 1n;
  return ty.kind === "char" ? value : undefined;
}
