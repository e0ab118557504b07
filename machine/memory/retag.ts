/** Finds the references in a value. A typed copy retags them all, except in a union. */
import { pointeeOf } from "../layout/layout-of.ts";
import type { Field, Layout } from "../layout/layout.ts";
import { partsOf } from "./aggregates.ts";
import type { Memory } from "./memory.ts";
import { checkReference, making, type Protector, reborrow, type RetagKind } from "./references.ts";
import type { Pointer, Value } from "./value.ts";

/** Reborrows every reference and `Box` in a value. Miri: `retag_ptr_value`, from validation. */
export type Retagger = (value: Value, memory: Memory, protector?: Protector) => Value;

/** Undefined for a type that has no references. */
export function retaggerOf(layout: Layout): Retagger | undefined {
  if (!layout.hasReferences || !layout.sized || layout.uninhabited) return undefined;
  return (layout.retagger ??= buildRetagger(layout)) as Retagger;
}

function buildRetagger(layout: Layout): Retagger {
  const { pointer: kind, item, carrier, fields } = layout;
  if (kind === "shared" || kind === "mut" || kind === "box") {
    const pointee = pointeeOf(layout);
    return (value, memory, protector) =>
      reborrow(memory, value as Pointer, pointee, kind, protector);
  }
  if (layout.maybeDangling) return keepingTags(layout);
  if (item) {
    const retag = retaggerOf(item)!;
    return (value, memory, protector) =>
      (value as readonly Value[]).map((each) => retag(each, memory, protector));
  }
  if (layout.shape === "enum") {
    const variants = layout.variants.map((variant) => retagFields(variant.fields, 1));
    return (value, memory, protector) => {
      const retag = variants[(value as readonly Value[])[0] as number];
      return retag ? retag(value, memory, protector) : value;
    };
  }
  const inner = carrier >= 0 ? retaggerOf(fields[carrier]!.layout) : retagFields(fields, 0);
  return inner ?? ((value) => value);
}

function retagFields(fields: readonly Field[], first: number): Retagger | undefined {
  const parts = fields.flatMap((field, index) => {
    const retag = retaggerOf(field.layout);
    return retag ? [{ index: first + index, retag }] : [];
  });
  if (parts.length === 0) return undefined;
  return (value, memory, protector) => {
    const values = (value as readonly Value[]).slice();
    for (const { index, retag } of parts) values[index] = retag(values[index]!, memory, protector);
    return values;
  };
}

export const MANUALLY_DROP_NOTE =
  "whether moving a `ManuallyDrop` uses the reference or `Box` in it (it does up to Rust 1.95)";

/** A `ManuallyDrop` is not retagged. The note marks a move at which older rules could object. */
function keepingTags(layout: Layout): Retagger {
  return (value, memory) => {
    forEachReference(layout, value, ({ allocation, tag }, type) => {
      const dangles = !allocation?.live && pointeeOf(type).size > 0;
      const isCovered = type.pointer !== "shared" && allocation && allocation.newestTag > tag;
      if (dangles || isCovered) memory.unspecified.add(MANUALLY_DROP_NOTE);
    });
    return value;
  };
}

/** Checks every reference in a value, which keeps its tag. */
export function checkReferences(memory: Memory, layout: Layout, value: Value): void {
  if (!layout.hasReferences || layout.maybeDangling) return;
  forEachReference(layout, value, (pointer, type) =>
    checkReference(memory, pointer, pointeeOf(type), making(type.pointer as RetagKind)),
  );
}

function forEachReference(
  layout: Layout,
  value: Value,
  visit: (pointer: Pointer, type: Layout) => void,
): void {
  if (layout.pointer) return visit(value as Pointer, layout);
  for (const part of partsOf(layout, value)) {
    if (part.layout.hasReferences && !part.layout.maybeDangling)
      forEachReference(part.layout, part.value, visit);
  }
}
