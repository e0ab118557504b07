export interface RangeValue<T> {
  clone(): T;
  equals(other: T): boolean;
}

/** A value for each byte of an allocation, shared by neighbours until they differ. */
export class RangeMap<T extends RangeValue<T>> {
  /** Piece `i` covers `bounds[i]..bounds[i + 1]`. */
  readonly bounds: number[];
  readonly values: T[];

  constructor(size: number, value: T) {
    this.bounds = [0, size];
    this.values = [value];
  }

  /** The index of the piece that starts at `offset`, splitting one if need be. */
  cut(offset: number): number {
    if (offset === 0) return 0;
    const { bounds, values } = this;
    if (offset >= bounds[values.length]!) return values.length;
    const low = this.find(offset);
    const high = low + 1;
    if (bounds[low] === offset) return low;
    bounds.splice(high, 0, offset);
    values.splice(high, 0, values[low]!.clone());
    return high;
  }

  /** The index of the piece that holds `offset`. */
  find(offset: number): number {
    let low = 0;
    let high = this.values.length;
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (this.bounds[middle]! <= offset) low = middle;
      else high = middle;
    }
    return low;
  }

  /** Joins equal neighbours among the pieces `first..last`. */
  merge(first = 0, last = this.values.length): void {
    const { bounds, values } = this;
    let kept = first + 1;
    for (let index = kept; index < last; index++) {
      if (values[index]!.equals(values[kept - 1]!)) continue;
      values[kept] = values[index]!;
      bounds[kept++] = bounds[index]!;
    }
    if (kept >= last) return;
    values.splice(kept, last - kept);
    bounds.splice(kept, last - kept);
  }
}

/** Calls `visit` on the parts of `start..end` in order, saying which are inside one of `cells`. */
export function forEachPart(
  start: number,
  end: number,
  cells: readonly (readonly [number, number])[],
  visit: (start: number, end: number, inCell: boolean) => void,
): void {
  let at = start;
  for (const [cellStart, cellEnd] of cells) {
    if (cellStart > at) visit(at, cellStart, false);
    if (cellEnd > cellStart) visit(cellStart, cellEnd, true);
    at = cellEnd;
  }
  if (end > at) visit(at, end, false);
}
