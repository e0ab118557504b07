/** Numbers to text and back, and the arithmetic that the library leaves to the host. */
import { required } from "../../semantics/diagnostics.ts";
import { pad, padNumber, unpackSpec, type Spec } from "./host-spec.ts";

/** `numerator / denominator`, to the nearest integer and a tie to the even one. */
function divideToEven(numerator: bigint, denominator: bigint): bigint {
  const quotient = numerator / denominator;
  const twiceRest = (numerator % denominator) * 2n;
  const up = twiceRest > denominator || (twiceRest === denominator && quotient % 2n === 1n);
  return up ? quotient + 1n : quotient;
}

/** The value `digits * 10 ** exponent`. */
interface Decimal {
  readonly digits: bigint;
  readonly exponent: number;
}

function roundTo({ digits, exponent }: Decimal, wanted: number): bigint {
  if (exponent >= wanted) return digits * 10n ** BigInt(exponent - wanted);
  return divideToEven(digits, 10n ** BigInt(wanted - exponent));
}

function withPoint(digits: bigint, decimals: number): string {
  const text = digits.toString().padStart(decimals + 1, "0");
  return decimals === 0 ? text : `${text.slice(0, -decimals)}.${text.slice(-decimals)}`;
}

function positional(value: Decimal, decimals: number): string {
  return withPoint(roundTo(value, -decimals), decimals);
}

function scientific(value: Decimal, precision: number | undefined, mark: string): string {
  const text = value.digits.toString();
  const decimals = precision ?? Math.max(0, text.replace(/0+$/, "").length - 1);
  let power = value.digits === 0n ? 0 : text.length - 1 + value.exponent;
  if (roundTo(value, power - decimals).toString().length > decimals + 1) power++;
  return `${withPoint(roundTo(value, power - decimals), decimals)}${mark}${power}`;
}

const RADIXES: Readonly<Record<string, readonly [number, string] | undefined>> = {
  b: [2, "0b"],
  o: [8, "0o"],
  x: [16, "0x"],
  X: [16, "0x"],
};

export function integerText(value: bigint, bits: bigint, code: number, packed: bigint): string {
  const letter = String.fromCharCode(code);
  if (packed === 0n && (letter === "d" || letter === "?")) return value.toString();
  const spec = unpackSpec(packed);
  const style = letter === "?" ? (spec.debugHex ?? "d") : letter;
  const radix = RADIXES[style];
  if (radix) {
    const digits = BigInt.asUintN(Number(bits), value).toString(radix[0]);
    return padNumber(false, radix[1], style === "X" ? digits.toUpperCase() : digits, spec);
  }
  const digits = value < 0n ? -value : value;
  const text =
    style === "d" ? digits.toString() : scientific({ digits, exponent: 0 }, spec.precision, style);
  return padNumber(value < 0n, "", text, spec);
}

export function addressText(address: bigint, packed: bigint): string {
  const spec = unpackSpec(packed);
  const whole = spec.alternate ? { zero: true, width: spec.width || 18 } : {};
  return padNumber(false, "0x", address.toString(16), { ...spec, ...whole, alternate: true });
}

function exactDecimal(value: number): Decimal {
  let halvings = 0;
  let whole = value;
  for (; !Number.isInteger(whole); halvings++) whole *= 2;
  return { digits: BigInt(whole) * 5n ** BigInt(halvings), exponent: -halvings };
}

/** The fewest digits that read back as the same float. */
function shortestDecimal(value: number, bits: bigint): Decimal {
  let text = value.toExponential();
  for (let decimals = 0; bits === 32n && decimals < 9; decimals++) {
    text = value.toExponential(decimals);
    if (Math.fround(Number(text)) === value) break;
  }
  const [mantissa = "", power = ""] = text.split("e");
  const digits = mantissa.replace(".", "");
  return { digits: BigInt(digits), exponent: Number(power) - digits.length + 1 };
}

function finiteText(size: number, bits: bigint, style: string, { precision }: Spec): string {
  const value = precision === undefined ? shortestDecimal(size, bits) : exactDecimal(size);
  if (style === "e" || style === "E") return scientific(value, precision, style);
  if (precision !== undefined) return positional(value, precision);
  if (style !== "?") return positional(value, Math.max(0, -value.exponent));
  const smallest = bits === 32n ? Math.fround(1e-4) : 1e-4;
  if (size >= 1e16 || (size > 0 && size < smallest)) return scientific(value, undefined, "e");
  return positional(value, Math.max(1, -value.exponent));
}

export function floatText(value: number, bits: bigint, code: number, packed: bigint): string {
  const spec = unpackSpec(packed);
  if (Number.isNaN(value)) return padNumber(false, "", "NaN", { ...spec, plus: false });
  const size = Math.abs(value);
  const text = size === Infinity ? "inf" : finiteText(size, bits, String.fromCharCode(code), spec);
  return padNumber(value < 0 || Object.is(value, -0), "", text, spec);
}

const DURATION_UNITS = [
  [9, "s"],
  [6, "ms"],
  [3, "µs"],
] as const;

export function durationText(nanos: bigint, packed: bigint): string {
  const spec = unpackSpec(packed);
  const [power, unit] = DURATION_UNITS.find(([p]) => nanos >= 10n ** BigInt(p)) ?? [0, "ns"];
  const value = { digits: nanos, exponent: -power };
  const text =
    spec.precision === undefined
      ? positional(value, 9).replace(/\.?0+$/, "")
      : positional(value, spec.precision);
  return pad(`${spec.plus ? "+" : ""}${text}${unit}`, spec, "<");
}

/** In the order of `IntErrorKind`, after success. */
const Parsed = { ok: 0n, empty: 1n, invalidDigit: 2n, tooLarge: 3n, tooSmall: 4n } as const;

export function integerFromText(
  text: string,
  radix: bigint,
  min: bigint,
  max: bigint,
): [bigint, bigint] {
  if (text === "") return [0n, Parsed.empty];
  const negative = text.startsWith("-") && min < 0n;
  const digits = negative || text.startsWith("+") ? text.slice(1) : text;
  if (digits === "") return [0n, Parsed.invalidDigit];
  let value = 0n;
  for (const character of digits) {
    const digit = parseInt(character, Number(radix));
    if (Number.isNaN(digit)) return [0n, Parsed.invalidDigit];
    value = value * radix + BigInt(negative ? -digit : digit);
    if (value > max) return [0n, Parsed.tooLarge];
    if (value < min) return [0n, Parsed.tooSmall];
  }
  return [BigInt.asUintN(128, value), Parsed.ok];
}

export function floatFromText(text: string): [number, boolean] {
  if (/^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text)) return [Number(text), true];
  if (/^[+-]?inf(inity)?$/i.test(text)) return [text.startsWith("-") ? -Infinity : Infinity, true];
  return [NaN, /^[+-]?nan$/i.test(text)];
}

export function integerPower(
  negative: boolean,
  size: bigint,
  exponent: bigint,
  min: bigint,
  max: bigint,
): [bigint, boolean] {
  const base = negative ? -size : size;
  let low = 1n;
  for (let square = base, rest = exponent; rest > 0n; rest >>= 1n) {
    if (rest & 1n) low = BigInt.asUintN(128, low * square);
    square = BigInt.asUintN(128, square * square);
  }
  if (size > 1n && exponent > 128n) return [low, false];
  const exact = base ** exponent;
  return [low, min <= exact && exact <= max];
}

export function integerSqrt(value: bigint): bigint {
  let root = 0n;
  for (let bit = 1n << 63n; bit > 0n; bit >>= 1n) {
    if ((root | bit) ** 2n <= value) root |= bit;
  }
  return root;
}

/** Exact in decimal, so that reading it back is the only rounding. */
export function fusedMultiplyAdd(x: number, y: number, z: number): number {
  if (![x, y, z].every(Number.isFinite) || x === 0 || y === 0) return x * y + z;
  const [left, right, addend] = [exactDecimal(x), exactDecimal(y), exactDecimal(z)];
  const product = { digits: left.digits * right.digits, exponent: left.exponent + right.exponent };
  const exponent = Math.min(product.exponent, addend.exponent);
  return Number(`${roundTo(product, exponent) + roundTo(addend, exponent)}e${exponent}`);
}

/** `Math.round` takes a tie upwards; Rust takes it away from zero. */
function round(x: number): number {
  return Math.sign(x) * Math.round(Math.abs(x));
}

const LARGEST_EXACT_EXPONENT = 400;
/** More than any tie between two doubles has. */
const QUOTIENT_DIGITS = 800;

/** `**` differs between versions of Node, so whole powers are taken exactly and rounded once. */
function power(x: number, y: number): number {
  if (x === 1 || (x === -1 && Math.abs(y) === Infinity)) return 1;
  const whole = Number.isInteger(y) && Math.abs(y) <= LARGEST_EXACT_EXPONENT;
  if (!whole || x === 0 || !Number.isFinite(x)) return x ** y;
  if (y === 2) return x * x;
  const base = exactDecimal(x);
  const digits = base.digits ** BigInt(Math.abs(y));
  if (y >= 0) return Number(`${digits}e${base.exponent * y}`);
  const places = digits.toString().length + QUOTIENT_DIGITS;
  return Number(`${10n ** BigInt(places) / digits}e${base.exponent * y - places}`);
}

const FLOAT_FUNCTIONS: Readonly<Record<string, ((x: number, y: number) => number) | undefined>> = {
  floor: Math.floor,
  ceil: Math.ceil,
  trunc: Math.trunc,
  round,
  round_ties_even: (x) => (Math.abs(x % 1) === 0.5 ? 2 * round(x / 2) : round(x)),
  sqrt: Math.sqrt,
  cbrt: Math.cbrt,
  hypot: Math.hypot,
  pow: power,
  exp: Math.exp,
  exp2: (x) => power(2, x),
  exp_m1: Math.expm1,
  ln: Math.log,
  ln_1p: Math.log1p,
  log2: Math.log2,
  log10: Math.log10,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  asin: Math.asin,
  acos: Math.acos,
  atan: Math.atan,
  atan2: Math.atan2,
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
  asinh: Math.asinh,
  acosh: Math.acosh,
  atanh: Math.atanh,
};

export function floatFunction(name: string, x: number, y: number): number {
  return required(FLOAT_FUNCTIONS[name], `float function ${name}`)(x, y);
}
