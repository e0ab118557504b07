/**
 * The rules for operators. They panic where a debug build does. Reference:
 * [expr.operator.int-overflow].
 */
import { bug } from "../../semantics/diagnostics.ts";
import type { ArithmeticOp, ComparisonOp } from "../../semantics/syntax/ast.ts";
import type { Layout } from "../layout/layout.ts";
import { negated, numberOf } from "../memory/floats.ts";
import type { Memory } from "../memory/memory.ts";
import { addressOf } from "../memory/pointers.ts";
import type { Pointer } from "../memory/value.ts";
import * as int from "../numbers/integers.ts";
import type { Int, IntType } from "../numbers/integers.ts";
import { panic } from "../state/ends.ts";
import { type Compute, computed, constant, get, type Source } from "../state/source.ts";

export function binary(op: ArithmeticOp | ComparisonOp, left: Source, right: Source): Compute {
  const { layout } = left;
  switch (op) {
    case "==":
    case "!=":
    case "<":
    case "<=":
    case ">":
    case ">=":
      if (layout.shape === "float") return comparison(op, asNumber(left), asNumber(right));
      if (layout.shape !== "pointer") return comparison(op, left, right);
      return comparison(op, pointerOrder(left, right), constant(layout, 0));
    default:
      if (layout.shape === "float") return floatArithmetic(op, left, right);
      return intArithmetic(op, layout.int!, left, right);
  }
}

function asNumber(float: Source): Source {
  return computed(float.layout, (frame) => numberOf(get(float, frame)));
}

function comparison(op: ComparisonOp, left: Source, right: Source): Compute {
  switch (op) {
    case "==":
      return (frame) => (get(left, frame) === get(right, frame) ? 1 : 0);
    case "!=":
      return (frame) => (get(left, frame) !== get(right, frame) ? 1 : 0);
    case "<":
      return (frame) => (get(left, frame) < get(right, frame) ? 1 : 0);
    case "<=":
      return (frame) => (get(left, frame) <= get(right, frame) ? 1 : 0);
    case ">":
      return (frame) => (get(left, frame) > get(right, frame) ? 1 : 0);
    case ">=":
      return (frame) => (get(left, frame) >= get(right, frame) ? 1 : 0);
  }
}

/** A freed block's address may be used again, and another allocation may start where one ends. */
function mayCoincide(first: Pointer, second: Pointer): boolean {
  if (!first.allocation || !second.allocation || first.allocation === second.allocation)
    return false;
  const isInside = ({ allocation, offset }: Pointer): boolean =>
    allocation!.live && (offset === 0 || (offset > 0 && offset < allocation!.size));
  return !isInside(first) || !isInside(second);
}

/** Negative, zero or positive: by address, then by metadata. */
function pointerOrder(left: Source, right: Source): Source {
  const metadataOf = (memory: Memory, { metadata }: Pointer): Int =>
    typeof metadata === "object" ? addressOf(memory.pointerTo(metadata)) : (metadata ?? 0);
  return computed(left.layout, (frame) => {
    const first = get(left, frame) as Pointer;
    const second = get(right, frame) as Pointer;
    if (mayCoincide(first, second)) frame.memory.unspecified.add("an address");
    return (
      int.subtract(addressOf(first), addressOf(second)) ||
      int.subtract(metadataOf(frame.memory, first), metadataOf(frame.memory, second))
    );
  });
}

function checked(type: IntType, result: Int, verb: string): Int {
  return type.contains(result) ? result : panic(`attempt to ${verb} with overflow`);
}

function intArithmetic(op: ArithmeticOp, type: IntType, left: Source, right: Source): Compute {
  switch (op) {
    case "+":
      return (frame) =>
        checked(type, int.add(get(left, frame) as Int, get(right, frame) as Int), "add");
    case "-":
      return (frame) =>
        checked(type, int.subtract(get(left, frame) as Int, get(right, frame) as Int), "subtract");
    case "*":
      return (frame) =>
        checked(type, int.multiply(get(left, frame) as Int, get(right, frame) as Int), "multiply");
    default: {
      const apply = rarerOperation(op, type);
      return (frame) => apply(get(left, frame) as Int, get(right, frame) as Int);
    }
  }
}

function rarerOperation(op: ArithmeticOp, type: IntType): (left: Int, right: Int) => Int {
  const shiftAmount = (bits: Int, direction: string): number =>
    bits >= 0 && bits < type.bits
      ? (bits as number)
      : panic(`attempt to shift ${direction} with overflow`);
  switch (op) {
    case "/":
      return (left, right) => {
        if (right === 0) panic("attempt to divide by zero");
        return checked(type, int.divide(left, right), "divide");
      };
    case "%":
      return (left, right) => {
        if (right === 0) panic("attempt to calculate the remainder with a divisor of zero");
        if (right === -1) checked(type, int.subtract(0, left), "calculate the remainder");
        return int.remainder(left, right);
      };
    case "<<":
      return (left, right) => type.wrap(int.shiftLeft(left, shiftAmount(right, "left")));
    case ">>":
      return (left, right) => int.shiftRight(left, shiftAmount(right, "right"));
    case "&":
      return int.and;
    case "|":
      return int.or;
    case "^":
      return int.xor;
    default:
      return bug(`\`${op}\` on integers`);
  }
}

const FLOAT_OPERATIONS: Partial<Record<ArithmeticOp, (left: number, right: number) => number>> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => left / right,
  "%": (left, right) => left % right,
};

function floatArithmetic(op: ArithmeticOp, left: Source, right: Source): Compute {
  const apply = FLOAT_OPERATIONS[op] ?? bug(`\`${op}\` on floats`);
  // A double is wide enough that rounding twice gives the correctly rounded `f32`.
  const single = left.layout.size === 4;
  return (frame) => {
    const result = apply(numberOf(get(left, frame)), numberOf(get(right, frame)));
    return single ? Math.fround(result) : result;
  };
}

export function unary(op: "-" | "!", operand: Source): Compute {
  const layout: Layout = operand.layout;
  const type = layout.int;
  if (layout.shape === "float") return (frame) => negated(get(operand, frame));
  // Of `!`, the never type.
  if (!type) return (frame) => get(operand, frame);
  if (op === "-")
    return (frame) => checked(type, int.subtract(0, get(operand, frame) as Int), "negate");
  const allOnes = layout.ty.kind === "bool" ? 1 : type.wrap(-1);
  return (frame) => int.subtract(allOnes, get(operand, frame) as Int);
}
