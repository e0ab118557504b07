/** Sizes and alignments, as far as the checks need them. The machine has the full layouts. */
import { reprOf, variantsOf } from "../items/queries.ts";
import { arrayLength, fieldTypes } from "../mir/shapes.ts";
import type { Env } from "../traits/env.ts";
import { isSized } from "../traits/properties.ts";
import { INTS } from "../types/make.ts";
import type { Ty } from "../types/ty.ts";

const POINTER_ALIGN = 8;

export function packing(ty: Ty): number {
  return (ty.kind === "adt" ? reprOf(ty.def).packed : undefined) ?? Infinity;
}

/** Infinite where it depends on a parameter. */
export function alignmentOf(env: Env, ty: Ty): number {
  const widest = (types: readonly Ty[]): number =>
    Math.max(1, ...types.map((part) => alignmentOf(env, part)));
  switch (ty.kind) {
    case "bool":
    case "str":
    case "never":
    case "fnDef":
      return 1;
    case "char":
      return 4;
    case "int":
      return ty.bits / 8;
    case "float":
      return ty.name === "f32" ? 4 : 8;
    case "ref":
    case "ptr":
    case "fnPtr":
      return POINTER_ALIGN;
    case "array":
    case "slice":
      return alignmentOf(env, ty.item);
    case "tuple":
    case "closure":
      return widest(fieldTypes(env, ty));
    case "adt": {
      const repr = reprOf(ty.def);
      const parts = variantsOf(ty.def).flatMap(({ index }) => fieldTypes(env, ty, index));
      if (repr.int) parts.push(INTS[repr.int]);
      else if (repr.c && ty.def.kind === "enum") parts.push(INTS.i32);
      return Math.max(repr.align ?? 1, Math.min(packing(ty), widest(parts)));
    }
    default:
      return Infinity;
  }
}

function roundUp(size: number, align: number): number {
  return Math.ceil(size / align) * align;
}

/** NaN for enums, unsized types and parameters, so that no comparison with it holds. */
export function sizeOf(env: Env, ty: Ty): number {
  switch (ty.kind) {
    case "bool":
    case "char":
    case "int":
    case "float":
    case "fnPtr":
      return alignmentOf(env, ty);
    case "ref":
    case "ptr":
      return isSized(env, ty.target) ? POINTER_ALIGN : 2 * POINTER_ALIGN;
    case "array":
      return (arrayLength(ty) ?? NaN) * sizeOf(env, ty.item);
    case "tuple":
    case "adt": {
      if (ty.kind === "adt" && ty.def.kind === "enum") return NaN;
      const overlaid = ty.kind === "adt" && ty.def.kind === "union";
      const inOrder = ty.kind === "adt" && reprOf(ty.def).c;
      let end = 0;
      for (const field of fieldTypes(env, ty)) {
        if (inOrder) end = roundUp(end, Math.min(packing(ty), alignmentOf(env, field)));
        end = overlaid ? Math.max(end, sizeOf(env, field)) : end + sizeOf(env, field);
      }
      return roundUp(end, alignmentOf(env, ty));
    }
    default:
      return NaN;
  }
}
