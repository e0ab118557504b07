/** Integer arithmetic: on numbers while the result is exact, else on bigints. */

/** A number wherever that is exact and a bigint elsewhere, so `===` compares integers. */
export type Int = number | bigint;

const SAFE = BigInt(Number.MAX_SAFE_INTEGER);

export function toInt(value: bigint): Int {
  return value >= -SAFE && value <= SAFE ? Number(value) : value;
}

export class IntType {
  readonly min: bigint;
  readonly max: bigint;
  /** The part of the range in which numbers are exact. */
  readonly low: number;
  readonly high: number;

  constructor(
    readonly bits: number,
    readonly signed: boolean,
  ) {
    this.min = signed ? -(1n << BigInt(bits - 1)) : 0n;
    this.max = (1n << BigInt(signed ? bits - 1 : bits)) - 1n;
    this.low = Math.max(Number(this.min), -Number.MAX_SAFE_INTEGER);
    this.high = Math.min(Number(this.max), Number.MAX_SAFE_INTEGER);
  }

  contains(value: Int): boolean {
    if (typeof value === "number") return value >= this.low && value <= this.high;
    return value >= this.min && value <= this.max;
  }

  /** Keeps the low bits, as `as` does. */
  wrap(value: Int): Int {
    if (typeof value === "number") {
      if (value >= this.low && value <= this.high) return value;
      if (this.bits <= 32) {
        const spare = 32 - this.bits;
        return this.signed ? (value << spare) >> spare : (value << spare) >>> spare;
      }
    }
    const cut = this.signed ? BigInt.asIntN : BigInt.asUintN;
    return toInt(cut(this.bits, BigInt(value)));
  }

  saturate(value: Int): Int {
    return this.contains(value) ? value : toInt(value < 0 ? this.min : this.max);
  }
}

const intTypes = new Map<number, IntType>();

export function intType(bits: number, signed: boolean): IntType {
  const key = signed ? -bits : bits;
  let type = intTypes.get(key);
  if (!type) intTypes.set(key, (type = new IntType(bits, signed)));
  return type;
}

export const USIZE = intType(64, false);
export const ISIZE = intType(64, true);

function isExact(value: number): boolean {
  return value <= Number.MAX_SAFE_INTEGER && value >= -Number.MAX_SAFE_INTEGER;
}

// The operations below are on unbounded integers. Adding zero turns -0 into 0.

export function add(left: Int, right: Int): Int {
  if (typeof left === "number" && typeof right === "number") {
    const sum = left + right;
    if (isExact(sum)) return sum;
  }
  return toInt(BigInt(left) + BigInt(right));
}

export function subtract(left: Int, right: Int): Int {
  if (typeof left === "number" && typeof right === "number") {
    const difference = left - right;
    if (isExact(difference)) return difference;
  }
  return toInt(BigInt(left) - BigInt(right));
}

export function multiply(left: Int, right: Int): Int {
  if (typeof left === "number" && typeof right === "number") {
    const product = left * right;
    if (isExact(product)) return product + 0;
  }
  return toInt(BigInt(left) * BigInt(right));
}

export function divide(left: Int, right: Int): Int {
  if (typeof left === "number" && typeof right === "number") {
    return (left - (left % right)) / right + 0;
  }
  return toInt(BigInt(left) / BigInt(right));
}

export function remainder(left: Int, right: Int): Int {
  if (typeof left === "number" && typeof right === "number") return (left % right) + 0;
  return toInt(BigInt(left) % BigInt(right));
}

function isInt32(value: Int): value is number {
  return typeof value === "number" && (value | 0) === value;
}

function isUint32(value: Int): value is number {
  return typeof value === "number" && value >>> 0 === value;
}

export function and(left: Int, right: Int): Int {
  if (isInt32(left) && isInt32(right)) return left & right;
  if (isUint32(left) && isUint32(right)) return (left & right) >>> 0;
  return toInt(BigInt(left) & BigInt(right));
}

export function or(left: Int, right: Int): Int {
  if (isInt32(left) && isInt32(right)) return left | right;
  if (isUint32(left) && isUint32(right)) return (left | right) >>> 0;
  return toInt(BigInt(left) | BigInt(right));
}

export function xor(left: Int, right: Int): Int {
  if (isInt32(left) && isInt32(right)) return left ^ right;
  if (isUint32(left) && isUint32(right)) return (left ^ right) >>> 0;
  return toInt(BigInt(left) ^ BigInt(right));
}

export function shiftLeft(value: Int, bits: number): Int {
  if (typeof value === "number") {
    const shifted = value * 2 ** bits;
    if (isExact(shifted)) return shifted;
  }
  return toInt(BigInt(value) << BigInt(bits));
}

export function shiftRight(value: Int, bits: number): Int {
  return typeof value === "number" ? Math.floor(value / 2 ** bits) : toInt(value >> BigInt(bits));
}
