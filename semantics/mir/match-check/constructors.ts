/** The constructors of each type's values, split so that a pattern covers each wholly or not at all. */
import { hasAttr, variantsOf } from "../../items/queries.ts";
import { arrayLength, fieldTypes, intRange } from "../shapes.ts";
import { isInhabited, isVariantInhabited } from "../shapes.ts";
import type { Def } from "../../names/def.ts";
import { isVisible } from "../../names/privacy.ts";
import type { Env } from "../../traits/env.ts";
import { UNIT } from "../../types/make.ts";
import type { Ty, TyOf } from "../../types/ty.ts";

export type Constructor =
  /** The only one of a tuple, struct, union or reference. */
  | { kind: "single" }
  | { kind: "variant"; index: number }
  /** Integers, `bool`s or `char`s from `lo` to `hi` inclusive. */
  | { kind: "range"; lo: bigint; hi: bigint }
  /** If `open`, any number of elements lie between the prefix and the suffix. */
  | { kind: "slice"; prefix: number; suffix: number; open: boolean }
  /** A string, float or float range. It covers only its equal. */
  | { kind: "opaque"; key: string }
  /** The values that no pattern can list. */
  | { kind: "unlisted" };

export interface Viewpoint {
  readonly env: Env;
  /** Private fields hide from it that their type is empty. */
  readonly from: Def;
}

export interface Split {
  readonly present: Constructor[];
  readonly missing: Constructor[];
  /** Missing, but no valid value has them. */
  readonly empty: Constructor[];
}

type Interval = readonly [lo: bigint, hi: bigint];

export const SINGLE: Constructor = { kind: "single" };
export const UNLISTED: Constructor = { kind: "unlisted" };

/** `usize` and `isize` have no fixed ends: one more value stands for all that lie beyond. */
export function scalarDomain(ty: Ty): readonly Interval[] {
  if (ty.kind === "bool") return [[0n, 1n]];
  if (ty.kind !== "int") {
    return [
      [0n, 0xd7ffn],
      [0xe000n, 0x10ffffn],
    ];
  }
  const [min, max] = intRange(ty);
  if (!ty.name.endsWith("size")) return [[min, max]];
  return [[ty.signed ? min - 1n : min, max + 1n]];
}

export function covers(written: Constructor, part: Constructor): boolean {
  switch (written.kind) {
    case "variant":
      return part.kind === "variant" && part.index === written.index;
    case "range":
      return part.kind === "range" && written.lo <= part.lo && part.hi <= written.hi;
    case "slice": {
      if (part.kind !== "slice") return false;
      const [needed, length] = [written.prefix + written.suffix, part.prefix + part.suffix];
      return written.open ? needed <= length : needed === length && !part.open;
    }
    case "opaque":
      return part.kind === "opaque" && part.key === written.key;
    default:
      return part.kind === written.kind;
  }
}

export function fieldsOf({ env, from }: Viewpoint, ty: Ty, ctor: Constructor): readonly Ty[] {
  if (ctor.kind === "variant") return fieldTypes(env, ty, ctor.index);
  if (ctor.kind === "slice" && (ty.kind === "array" || ty.kind === "slice")) {
    return new Array<Ty>(ctor.prefix + ctor.suffix).fill(ty.item);
  }
  if (ctor.kind !== "single") return [];
  if (ty.kind === "ref") return [ty.target];
  if (ty.kind !== "adt") return fieldTypes(env, ty);
  const { fields } = variantsOf(ty.def)[0]!;
  return fieldTypes(env, ty).map((field, index) =>
    isVisible(fields[index]!.visibleIn, from) ? field : UNIT,
  );
}

function splitRanges(ty: Ty, seen: readonly Constructor[]): Constructor[] {
  const cuts = seen.flatMap((ctor) => (ctor.kind === "range" ? [ctor.lo, ctor.hi + 1n] : []));
  if (ty.kind === "bool") cuts.push(1n);
  return scalarDomain(ty).flatMap(([min, max]) => {
    const starts = [...new Set([min, ...cuts.filter((cut) => min < cut && cut <= max)])];
    starts.sort((left, right) => (left < right ? -1 : 1));
    return starts.map((lo, index): Constructor => ({
      kind: "range",
      lo,
      hi: (starts[index + 1] ?? max + 1n) - 1n,
    }));
  });
}

/** Each length that some pattern tells apart, then one constructor for all longer slices. */
function splitLengths(ty: Ty, seen: readonly Constructor[]): Constructor[] {
  let [prefix, suffix, longestFixed] = [0, 0, -1];
  for (const ctor of seen) {
    if (ctor.kind !== "slice") continue;
    if (!ctor.open) longestFixed = Math.max(longestFixed, ctor.prefix);
    else [prefix, suffix] = [Math.max(prefix, ctor.prefix), Math.max(suffix, ctor.suffix)];
  }
  prefix = Math.max(prefix, longestFixed + 1 - suffix);
  const fixed = (length: number): Constructor => ({
    kind: "slice",
    prefix: length,
    suffix: 0,
    open: false,
  });
  const longer: Constructor = { kind: "slice", prefix, suffix, open: true };
  const length = arrayLength(ty);
  if (length !== undefined) return [prefix + suffix >= length ? fixed(length) : longer];
  return [...Array.from({ length: prefix + suffix }, (_, each) => fixed(each)), longer];
}

function enumConstructors(ty: TyOf<"adt">): Constructor[] {
  const all = variantsOf(ty.def).map(({ index }): Constructor => ({ kind: "variant", index }));
  if (ty.def.crate.isLibrary && hasAttr(ty.def, "non_exhaustive")) all.push(UNLISTED);
  return all;
}

function allConstructors(ty: Ty, seen: readonly Constructor[]): Constructor[] {
  switch (ty.kind) {
    case "bool":
    case "char":
    case "int":
      return splitRanges(ty, seen);
    case "array":
    case "slice":
      return splitLengths(ty, seen);
    case "never":
      return [];
    case "tuple":
    case "ref":
      return [SINGLE];
    case "adt":
      return ty.def.kind === "enum" ? enumConstructors(ty) : [SINGLE];
    default: {
      const distinct = new Map(seen.map((ctor) => [ctor.kind === "opaque" && ctor.key, ctor]));
      return [...distinct.values(), UNLISTED];
    }
  }
}

function isEmpty({ env, from }: Viewpoint, ty: Ty, ctor: Constructor): boolean {
  if (ctor.kind === "variant" && ty.kind === "adt") {
    return !isVariantInhabited(env, ty, variantsOf(ty.def)[ctor.index]!, from);
  }
  if (ctor.kind === "slice" && ty.kind === "slice") {
    return ctor.prefix + ctor.suffix > 0 && !isInhabited(env, ty.item, from);
  }
  return ctor.kind !== "unlisted" && !isInhabited(env, ty, from);
}

/** Sorts the type's constructors by whether one of those `seen` in a column covers them. */
export function splitConstructors(view: Viewpoint, ty: Ty, seen: readonly Constructor[]): Split {
  const split: Split = { present: [], missing: [], empty: [] };
  for (const ctor of allConstructors(ty, seen)) {
    if (seen.some((written) => covers(written, ctor))) split.present.push(ctor);
    else if (isEmpty(view, ty, ctor)) split.empty.push(ctor);
    else split.missing.push(ctor);
  }
  return split;
}
