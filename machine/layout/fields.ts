/** Places the fields of one struct or variant, in the order that rustc chooses. */
import type { Repr } from "../../semantics/types/ty.ts";
import type { Field, Layout } from "./layout.ts";
import { alignUp } from "./layout.ts";
import type { Niche } from "./niche.ts";
import { available } from "./niche.ts";

export interface Arrangement {
  readonly fields: readonly Field[];
  readonly size: number;
  readonly align: number;
  readonly niche: Niche | undefined;
}

export interface Constraints {
  readonly repr: Repr;
  /** The last field may be unsized in another instance of the type, so it stays last. */
  readonly fixedTail?: boolean;
  /** An enum's tag comes first. */
  readonly prefix?: { readonly size: number; readonly align: number };
}

/** The end of the struct towards which its largest niche is moved. */
type Bias = "start" | "end";

function trailingZeros(value: number): number {
  let zeros = 0;
  for (let rest = value; rest % 2 === 0; rest /= 2) zeros++;
  return zeros;
}

function memoryOrder(parts: readonly Layout[], constraints: Constraints, bias: Bias): number[] {
  const { repr, fixedTail, prefix } = constraints;
  const order = parts.map((_, index) => index);
  const movable = fixedTail ? parts.slice(0, -1) : parts;
  if (repr.c || repr.int || movable.length < 2) return order;

  const room = movable.map((part) => Number(available(part.niche)));
  const mostRoom = Math.max(...room);
  const widestAlign = Math.max(...movable.map((part) => trailingZeros(part.align)));
  const group = movable.map((part, index) => {
    if (repr.packed) return Math.min(part.align, repr.packed);
    // A `[u8; 4]` goes with the fields of alignment 4.
    const bySize = trailingZeros(Math.max(part.size, part.align));
    if (mostRoom === 0) return bySize;
    if (bias === "start") return Math.min(widestAlign, bySize);
    return room[index] === mostRoom ? trailingZeros(part.align) : bySize;
  });
  const fromEdge = movable.map(({ niche, size }) => {
    if (!niche) return 0;
    return bias === "start" ? niche.offset : niche.offset + niche.size - size;
  });
  const roomSign = bias === "start" ? -1 : 1;
  const sorted = order.slice(0, movable.length).sort((a, b) => {
    if (prefix) return group[a]! - group[b]! || room[a]! - room[b]!;
    return group[b]! - group[a]! || roomSign * (room[a]! - room[b]!) || fromEdge[a]! - fromEdge[b]!;
  });
  return [...sorted, ...order.slice(movable.length)];
}

function arrangeTowards(
  parts: readonly Layout[],
  constraints: Constraints,
  bias: Bias,
): Arrangement {
  const { repr, prefix } = constraints;
  const fields = new Array<Field>(parts.length);
  let align = Math.max(prefix?.align ?? 1, repr.align ?? 1);
  let offset = prefix ? alignUp(prefix.size, prefix.align) : 0;
  let niche: Niche | undefined;
  for (const index of memoryOrder(parts, constraints, bias)) {
    const layout = parts[index]!;
    const fieldAlign = Math.min(layout.align, repr.packed ?? Infinity);
    offset = alignUp(offset, fieldAlign);
    align = Math.max(align, fieldAlign);
    fields[index] = { layout, offset };
    if (layout.niche) {
      const gain = available(layout.niche) - available(niche);
      if (gain > 0n || (gain === 0n && bias === "end")) {
        niche = { ...layout.niche, offset: offset + layout.niche.offset };
      }
    }
    offset += layout.size;
  }
  return { fields, size: alignUp(offset, align), align, niche };
}

export function arrange(parts: readonly Layout[], constraints: Constraints): Arrangement {
  const first = arrangeTowards(parts, constraints, "start");
  if (!first.niche || constraints.fixedTail || parts.length < 2) return first;
  // A niche at an edge leaves an enclosing enum the most room for its other variants.
  const before = first.niche.offset;
  const after = first.size - before - first.niche.size;
  if (before === 0 || after === 0) return first;
  const second = arrangeTowards(parts, constraints, "end");
  return second.niche && second.niche.offset > Math.max(before, after) ? second : first;
}
