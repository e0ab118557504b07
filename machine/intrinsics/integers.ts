/** Arithmetic that does not panic, and counting and moving bits. */
import type { Value } from "../memory/value.ts";
import {
  add,
  type Int,
  type IntType,
  multiply,
  shiftLeft,
  shiftRight,
  subtract,
  toInt,
} from "../numbers/integers.ts";
import type { Intrinsic, IntrinsicTable } from "../state/intrinsic.ts";

type Exact = (left: Int, right: Int) => Int;

function onInts(apply: (type: IntType, left: Int, right: Int) => Value): Intrinsic {
  return ({ inputs }) => {
    const type = inputs[0]!.int!;
    return (_, left: Int, right: Int) => apply(type, left, right);
  };
}

const wrapping = (exact: Exact): Intrinsic =>
  onInts((type, left, right) => type.wrap(exact(left, right)));

const saturating = (exact: Exact): Intrinsic =>
  onInts((type, left, right) => type.saturate(exact(left, right)));

const overflowing = (exact: Exact): Intrinsic =>
  onInts((type, left, right) => {
    const result = exact(left, right);
    return type.contains(result) ? [result, 0] : [type.wrap(result), 1];
  });

/** `apply` sees the bits as a string of digits, most significant first. */
function onBits(apply: (digits: string, amount: number) => string | number): Intrinsic {
  return onInts((type, value, amount) => {
    const digits = BigInt.asUintN(type.bits, BigInt(value)).toString(2).padStart(type.bits, "0");
    const result = apply(digits, Number(amount) % type.bits);
    return typeof result === "number" ? result : type.wrap(toInt(BigInt(`0b${result}`)));
  });
}

const rotated = (digits: string, by: number): string => digits.slice(by) + digits.slice(0, by);

export const INTEGERS: IntrinsicTable = {
  wrapping_add: wrapping(add),
  wrapping_sub: wrapping(subtract),
  wrapping_mul: onInts((type, left, right) =>
    type.wrap(type.bits <= 32 ? Math.imul(left as number, right as number) : multiply(left, right)),
  ),
  wrapping_shl: onInts((type, value, bits) =>
    type.wrap(shiftLeft(value, Number(bits) % type.bits)),
  ),
  wrapping_shr: onInts((type, value, bits) => shiftRight(value, Number(bits) % type.bits)),
  overflowing_add: overflowing(add),
  overflowing_sub: overflowing(subtract),
  overflowing_mul: overflowing(multiply),
  saturating_add: saturating(add),
  saturating_sub: saturating(subtract),
  saturating_mul: saturating(multiply),
  count_ones: onBits((digits) => digits.replaceAll("0", "").length),
  leading_zeros: onBits((digits) => `${digits}1`.indexOf("1")),
  trailing_zeros: onBits((digits) => digits.length - 1 - digits.lastIndexOf("1")),
  rotate_left: onBits(rotated),
  rotate_right: onBits((digits, by) => rotated(digits, digits.length - by)),
  swap_bytes: onBits((digits) => digits.match(/.{8}/g)!.reverse().join("")),
  reverse_bits: onBits((digits) => digits.split("").reverse().join("")),
};
