/** Lays out an enum: with a tag of its own or in a field's niche, whichever is smaller. */
import { INTS } from "../../semantics/types/make.ts";
import type { Repr, Ty } from "../../semantics/types/ty.ts";
import { intType, toInt } from "../numbers/integers.ts";
import { arrange } from "./fields.ts";
import type { Field } from "./layout.ts";
import { alignUp, Layout } from "./layout.ts";
import type { Niche } from "./niche.ts";
import { available, reserve } from "./niche.ts";

export interface EnumParts {
  readonly ty: Ty;
  readonly repr: Repr;
  readonly variants: readonly (readonly Layout[])[];
  readonly discriminants: readonly bigint[];
}

const isUninhabited = (fields: readonly Layout[]): boolean =>
  fields.some((field) => field.uninhabited);

const takesNoRoom = (field: Layout): boolean => field.size === 0 && field.align === 1;

const shifted = (fields: readonly Field[], by: number): Field[] =>
  fields.map(({ layout, offset }) => ({ layout, offset: offset + by }));

export function enumLayout(parts: EnumParts): Layout {
  const { repr, variants } = parts;
  const present = variants.flatMap((fields, index) =>
    !repr.c && isUninhabited(fields) && fields.every(takesNoRoom) ? [] : [index],
  );
  const fixed = repr.c === true || repr.int !== undefined;
  let layout: Layout;
  if (present.length === 0 || (present.length === 1 && !fixed)) {
    layout = untaggedLayout(parts, present[0]);
  } else {
    layout = taggedLayout(parts);
    const niched = fixed ? undefined : nichedLayout(parts, present);
    if (niched && isBetter(niched, layout)) layout = niched;
  }
  layout.uninhabited = variants.every(isUninhabited);
  return layout.inherit(variants.flat());
}

function isBetter(layout: Layout, other: Layout): boolean {
  if (layout.size !== other.size) return layout.size < other.size;
  return available(layout.niche) > available(other.niche);
}

function untaggedLayout({ ty, repr, variants }: EnumParts, only: number | undefined): Layout {
  const arranged = variants.map((fields) => arrange(fields, { repr }));
  const kept = only === undefined ? undefined : arranged[only];
  const layout = new Layout(ty, "enum", kept?.size ?? 0, kept?.align ?? 1);
  layout.niche = kept?.niche;
  layout.variants = arranged.map(({ fields }, index) => ({
    fields,
    uninhabited: isUninhabited(variants[index]!),
    tag: undefined,
  }));
  return layout;
}

function nichedLayout(parts: EnumParts, present: readonly number[]): Layout | undefined {
  const { ty, repr, variants } = parts;
  const arranged = variants.map((fields) => arrange(fields, { repr }));
  const untagged = arranged.reduce(
    (largest, variant, index) => (variant.size >= arranged[largest]!.size ? index : largest),
    0,
  );
  const { niche, size } = arranged[untagged]!;
  const others = present.filter((index) => index !== untagged);
  const lowest = others[0]!;
  const reserved = niche && reserve(niche, BigInt(others.at(-1)! - lowest + 1));
  if (!niche || !reserved) return undefined;

  const align = Math.max(...arranged.map((variant) => variant.align));
  const layout = new Layout(ty, "enum", alignUp(size, align), align);
  const starts = arranged.map((variant, index) =>
    index === untagged || variant.size <= niche.offset
      ? 0
      : alignUp(niche.offset + niche.size, variant.align),
  );
  if (arranged.some((variant, index) => starts[index]! + variant.size > layout.size)) {
    return undefined;
  }
  const valid = [toInt(niche.start), toInt(niche.end)] as const;
  layout.tag = { offset: niche.offset, size: niche.size, untagged, valid };
  layout.niche = available(reserved.rest) > 0n ? reserved.rest : undefined;
  layout.variants = arranged.map(({ fields }, index) => ({
    fields: shifted(fields, starts[index]!),
    uninhabited: isUninhabited(variants[index]!),
    tag: others.includes(index)
      ? toInt(BigInt.asUintN(niche.size * 8, reserved.first + BigInt(index - lowest)))
      : undefined,
  }));
  return layout;
}

function smallestTag(repr: Repr, min: bigint, max: bigint): number {
  if (repr.int) return INTS[repr.int].bits / 8;
  const fits = (size: number): boolean => {
    const type = intType(size * 8, min < 0n);
    return type.contains(min) && type.contains(max);
  };
  return (repr.c ? [4, 8] : [1, 2, 4, 8]).find(fits) ?? 16;
}

function taggedLayout({ ty, repr, variants, discriminants }: EnumParts): Layout {
  const possible = discriminants.filter((_, index) => repr.c || !isUninhabited(variants[index]!));
  const min = possible.reduce((a, b) => (b < a ? b : a), possible[0] ?? 0n);
  const max = possible.reduce((a, b) => (b > a ? b : a), possible[0] ?? 0n);
  const smallest = smallestTag(repr, min, max);
  // In C's layout all variants start at one offset, as the members of a union do.
  const fieldAligns = repr.c ? variants.flat().map((field) => field.align) : [];
  const prefix = { size: smallest, align: Math.max(smallest, ...fieldAligns) };
  const arranged = variants.map((fields) => arrange(fields, { repr, prefix }));

  // The tag grows into the padding that every variant has after it.
  let room = Infinity;
  for (const { fields } of arranged) {
    const first = fields
      .filter((field) => !takesNoRoom(field.layout))
      .sort((a, b) => a.offset - b.offset)[0];
    room = Math.min(room, first?.layout.align ?? Infinity);
  }
  const size = repr.c || repr.int || room > 16 ? smallest : Math.max(smallest, room);

  const align = Math.max(...arranged.map((variant) => variant.align));
  const total = Math.max(...arranged.map((variant) => variant.size));
  const layout = new Layout(ty, "enum", alignUp(total, align), align);
  const unsigned = (value: bigint): bigint => BigInt.asUintN(size * 8, value);
  const niche: Niche = { offset: 0, size, start: unsigned(min), end: unsigned(max) };
  layout.tag = { offset: 0, size, untagged: undefined, valid: undefined };
  layout.niche = available(niche) > 0n ? niche : undefined;
  layout.variants = arranged.map(({ fields }, index) => ({
    fields: fields.map((field) => ({ layout: field.layout, offset: Math.max(field.offset, size) })),
    uninhabited: isUninhabited(variants[index]!),
    tag: toInt(unsigned(discriminants[index]!)),
  }));
  return layout;
}
