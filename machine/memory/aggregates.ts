/** Builds and takes apart the values of structs and enums, by their layouts. */
import type { Layout } from "../layout/layout.ts";
import type { Value } from "./value.ts";
import { ZERO_SIZED } from "./value.ts";

/** A tuple, struct or closure. */
export function structValue(layout: Layout, fields: readonly Value[]): Value {
  if (layout.size === 0) return ZERO_SIZED;
  return layout.carrier >= 0 ? fields[layout.carrier]! : fields;
}

export function fieldOf(layout: Layout, value: Value, index: number): Value {
  if (layout.fields[index]!.layout.size === 0) return ZERO_SIZED;
  return layout.carrier >= 0 ? value : (value as readonly Value[])[index]!;
}

export function variantOf(layout: Layout, value: Value): number {
  return layout.size === 0 ? onlyVariant(layout) : ((value as readonly Value[])[0] as number);
}

/** The variant of an enum without a tag, or -1 if it has none. */
export function onlyVariant(layout: Layout): number {
  return layout.variants.findIndex((variant) => !variant.uninhabited);
}

/** The fields of a struct or of an enum's variant, or the items of an array. */
export function partsOf(layout: Layout, value: Value): { layout: Layout; value: Value }[] {
  const listed = value as readonly Value[];
  const { item } = layout;
  if (item) {
    return Array.from({ length: layout.length }, (_, index) => ({
      layout: item,
      value: listed[index] ?? ZERO_SIZED,
    }));
  }
  if (layout.shape === "enum") {
    return layout.variants[variantOf(layout, value)]!.fields.map((field, index) => ({
      layout: field.layout,
      value: listed[index + 1] ?? ZERO_SIZED,
    }));
  }
  return layout.fields.map((field, index) => ({
    layout: field.layout,
    value: fieldOf(layout, value, index),
  }));
}
