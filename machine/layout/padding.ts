/** The bytes of a union that no field uses, and that a typed copy therefore forgets. */
import type { Layout } from "./layout.ts";

function markData(layout: Layout, start: number, data: Uint8Array): void {
  const { shape, size, tag, item } = layout;
  if (shape === "int" || shape === "float" || shape === "pointer" || item?.int) {
    data.fill(1, start, start + size);
  } else if (item) {
    for (let at = 0; at < size; at += item.size) markData(item, start + at, data);
  } else {
    if (tag) data.fill(1, start + tag.offset, start + tag.offset + tag.size);
    for (const { fields } of [layout, ...layout.variants]) {
      for (const field of fields) markData(field.layout, start + field.offset, data);
    }
  }
}

export function paddingOf(union: Layout): { start: number; size: number }[] {
  const data = new Uint8Array(union.size + 1).fill(1, union.size);
  markData(union, 0, data);
  const gaps = [];
  for (let start = data.indexOf(0); start >= 0;) {
    const end = data.indexOf(1, start);
    gaps.push({ start, size: end - start });
    start = data.indexOf(0, end);
  }
  return gaps;
}
