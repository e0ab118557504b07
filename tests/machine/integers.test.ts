import fc from "fast-check";
import { expect, test } from "vitest";
import { returnBlock, takeBlock } from "../../machine/memory/block-pool.ts";
import * as int from "../../machine/numbers/integers.ts";

const SEEDED = { seed: 1, numRuns: 1500 };

/** Values near the powers of two at which the representation changes. */
const edgy = fc
  .tuple(
    fc.constantFrom(0, 7, 8, 16, 26, 31, 32, 52, 53, 54, 63, 64, 127),
    fc.bigInt(-3n, 3n),
    fc.constantFrom(1n, -1n),
  )
  .map(([bits, nudge, sign]) => sign * (1n << BigInt(bits)) + nudge);
const anyInt = fc.oneof(edgy, fc.bigInt(-(2n ** 53n), 2n ** 53n), fc.bigInt());
const anyType = fc
  .tuple(fc.constantFrom(8, 16, 32, 64, 128), fc.boolean())
  .map(([bits, signed]) => int.intType(bits, signed));

test.each([
  ["add", (a, b) => a + b],
  ["subtract", (a, b) => a - b],
  ["multiply", (a, b) => a * b],
  ["divide", (a, b) => a / b],
  ["remainder", (a, b) => a % b],
  ["and", (a, b) => a & b],
  ["or", (a, b) => a | b],
  ["xor", (a, b) => a ^ b],
])("%s agrees with bigints, in the one form that each integer has", (name, exact) => {
  fc.assert(
    fc.property(anyInt, anyInt, (a, b) => {
      fc.pre(b !== 0n);
      return Object.is(int[name](int.toInt(a), int.toInt(b)), int.toInt(exact(a, b)));
    }),
    SEEDED,
  );
});

test("shifts agree with bigints", () => {
  fc.assert(
    fc.property(anyInt, fc.nat(127), (value, bits) => {
      expect(int.shiftLeft(int.toInt(value), bits)).toBe(int.toInt(value << BigInt(bits)));
      expect(int.shiftRight(int.toInt(value), bits)).toBe(int.toInt(value >> BigInt(bits)));
    }),
    SEEDED,
  );
});

test("an integer wraps to its low bits, and comes back from memory as it went in", () => {
  fc.assert(
    fc.property(anyType, anyInt, (type, value) => {
      const wrapped = type.wrap(int.toInt(value));
      const cut = type.signed ? BigInt.asIntN : BigInt.asUintN;
      expect(wrapped).toBe(int.toInt(cut(type.bits, value)));
      const block = takeBlock(20);
      const size = type.bits / 8;
      expect(block.isInitialized(3, size)).toBe(false);
      block.setInt(3, size, wrapped);
      expect(block.isData(3, size)).toBe(true);
      expect(block.getInt(3, size, type.signed)).toBe(wrapped);
      returnBlock(block);
    }),
    SEEDED,
  );
});
