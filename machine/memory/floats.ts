/**
 * A float is a number, except that a NaN whose bits are known keeps them as `RawBytes`. The number
 * NaN is one that arithmetic made: Rust leaves its sign and payload open.
 */
import { RawBytes, type Value } from "./value.ts";

const SIGN = 0x80;

export function numberOf(float: Value): number {
  return typeof float === "number" ? float : NaN;
}

function withTopByte({ data, marks }: RawBytes, change: (byte: number) => number): RawBytes {
  return new RawBytes(data.with(-1, change(data.at(-1)!)), marks, undefined);
}

/** This and `magnitude` change the sign bit and nothing else. */
export function negated(float: Value): Value {
  return float instanceof RawBytes ? withTopByte(float, (byte) => byte ^ SIGN) : -numberOf(float);
}

export function magnitude(float: Value): Value {
  if (float instanceof RawBytes) return withTopByte(float, (byte) => byte & ~SIGN);
  return Math.abs(numberOf(float));
}
