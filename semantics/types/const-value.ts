import type { Def } from "../names/def.ts";
import type { Span } from "../span.ts";
import type { Args } from "./ty.ts";

/** The value of a constant, as far as types and patterns need it. */
export type ConstValue =
  /** An integer, `bool` or `char`. */
  | { kind: "int"; value: bigint }
  | { kind: "float"; value: number }
  | { kind: "str"; value: string }
  | { kind: "ref"; target: ConstValue }
  /** A tuple, array, slice, struct or enum. */
  | { kind: "aggregate"; variant: number; fields: ConstValue[] }
  /** A pointer, function or union. */
  | { kind: "opaque" };

export type ConstResult = { value: ConstValue } | { error: string; span?: Span; cycle?: boolean };

/**
 * Evaluates a `const`, `static` or `anonConst`, or one of a body's promoted constants.
 * The machine supplies it: imports point one way.
 */
export type ConstEvaluator = (def: Def, args: Args, promoted?: number) => ConstResult;
