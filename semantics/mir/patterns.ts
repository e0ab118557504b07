/** Helpers on typed patterns that lowering and the checks share. */
import { bug } from "../diagnostics.ts";
import type { Pattern } from "../thir/thir.ts";
import { INTS } from "../types/make.ts";

/** A byte string as the slice pattern that it abbreviates. */
export function expandBytes({ ty, span }: Pattern, bytes: readonly number[]): Pattern {
  if (ty.kind !== "ref") return bug("a byte string pattern that is not a reference");
  const prefix = bytes.map((byte): Pattern => ({
    kind: "constant",
    value: { kind: "int", value: BigInt(byte) },
    ty: INTS.u8,
    span,
  }));
  const target: Pattern = { kind: "slice", prefix, suffix: [], ty: ty.target, span };
  return { kind: "deref", target, ty, span };
}

export function subpatterns(pattern: Pattern): readonly Pattern[] {
  switch (pattern.kind) {
    case "binding":
      return pattern.sub ? [pattern.sub] : [];
    case "deref":
      return [pattern.target];
    case "fields":
      return pattern.fields.map((field) => field.pattern);
    case "slice":
      return [...pattern.prefix, ...(pattern.rest ? [pattern.rest] : []), ...pattern.suffix];
    case "or":
      return pattern.alternatives;
    default:
      return [];
  }
}

/** Visits the pattern and all inside it, outermost first. */
export function walkPattern(pattern: Pattern, visit: (pattern: Pattern) => void): void {
  visit(pattern);
  for (const inner of subpatterns(pattern)) walkPattern(inner, visit);
}
