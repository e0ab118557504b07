/** What a pointer's metadata adds to a layout: size, alignment, and where the cells are. */
import { alignUp, type Layout, type Metadata, type Range } from "./layout.ts";

export function alignOfValue(layout: Layout, metadata: Metadata): number {
  if (layout.sized || layout.shape === "slice") return layout.align;
  if (layout.shape === "dyn") return (metadata as Layout).align;
  return Math.max(layout.align, tailAlign(layout, metadata));
}

function tailAlign(struct: Layout, metadata: Metadata): number {
  return Math.min(alignOfValue(struct.fields.at(-1)!.layout, metadata), struct.packed ?? Infinity);
}

/** The offset of an unsized struct's last field. */
export function tailOffset(struct: Layout, metadata: Metadata): number {
  return alignUp(struct.fields.at(-1)!.offset, tailAlign(struct, metadata));
}

export function sizeOfValue(layout: Layout, metadata: Metadata): number {
  if (layout.sized) return layout.size;
  if (layout.shape === "slice") return layout.item!.size * Number(metadata);
  if (layout.shape === "dyn") return (metadata as Layout).size;
  const end = tailOffset(layout, metadata) + sizeOfValue(layout.fields.at(-1)!.layout, metadata);
  return alignUp(end, alignOfValue(layout, metadata));
}

const NO_CELLS: readonly Range[] = [];

/** The bytes inside an `UnsafeCell`, for a value at `start`. */
export function cellsOf(layout: Layout, metadata: Metadata, start: number): readonly Range[] {
  if (layout.freeze) return NO_CELLS;
  if (!layout.sized) return findCells(layout, metadata, start);
  const cells = (layout.cells ??= findCells(layout, undefined, 0));
  return start === 0 ? cells : cells.map(([from, to]) => [from + start, to + start]);
}

function findCells(whole: Layout, metadata: Metadata, base: number): Range[] {
  const cells: [number, number][] = [];
  const mark = (start: number, size: number): void => {
    const last = cells.at(-1);
    if (last?.[1] === start) last[1] += size;
    else if (size > 0) cells.push([start, start + size]);
  };
  const visitItems = (item: Layout, count: number, start: number): void => {
    const [first] = cellsOf(item, undefined, 0);
    if (!first) return;
    if (first[1] - first[0] === item.size) mark(start, item.size * count);
    else for (let index = 0; index < count; index++) visit(item, start + index * item.size);
  };
  const visit = (layout: Layout, start: number): void => {
    if (layout.freeze) return;
    // Telling an enum's variant would take a read, so all of it counts as a cell.
    if (layout.isCell || layout.shape === "union" || layout.tag) {
      mark(start, sizeOfValue(layout, metadata));
    } else if (layout.shape === "dyn") {
      visit(metadata as Layout, start);
    } else if (layout.item) {
      visitItems(layout.item, layout.sized ? layout.length : Number(metadata), start);
    } else {
      const only = layout.variants.find((variant) => !variant.uninhabited);
      for (const field of (only ?? layout).fields.toSorted((a, b) => a.offset - b.offset)) {
        const offset = field.layout.sized ? field.offset : tailOffset(layout, metadata);
        visit(field.layout, start + offset);
      }
    }
  };
  visit(whole, base);
  return cells;
}
