/** Sets of points as sorted, disjoint ranges: `[start, end, start, end, …]`, without the ends. */
import type { Point } from "../mir/dataflow.ts";

export type Points = readonly Point[];
export const NO_POINTS: Points = [];

/** How many of the sorted numbers are at most `limit`. */
export function countUpTo(sorted: readonly number[], limit: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle]! <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function contains(points: Points, point: Point): boolean {
  return countUpTo(points, point) % 2 === 1;
}

/** The first point from `point` on that is not in the set. */
export function firstGap(points: Points, point: Point): Point {
  const index = countUpTo(points, point);
  return index % 2 === 1 ? points[index]! : point;
}

function append(into: Point[], start: Point, end: Point): void {
  const last = into.length - 1;
  if (last < 0 || into[last]! < start) into.push(start, end);
  else if (into[last]! < end) into[last] = end;
}

export function union(a: Points, b: Points): Points {
  if (a === b || b.length === 0) return a;
  if (a.length === 0) return b;
  if (a.length === 2 && b.length === 2 && a[0]! <= b[1]! && b[0]! <= a[1]!) {
    return [Math.min(a[0]!, b[0]!), Math.max(a[1]!, b[1]!)];
  }
  const merged: Point[] = [];
  let left = 0;
  let right = 0;
  while (left < a.length || right < b.length) {
    if (right === b.length || (left < a.length && a[left]! <= b[right]!)) {
      append(merged, a[left++]!, a[left++]!);
    } else append(merged, b[right++]!, b[right++]!);
  }
  return merged;
}

/** Merges in a balanced way, so that many small sets cost little. */
export function unionAll(sets: readonly Points[], from = 0, to = sets.length): Points {
  if (to - from <= 1) return sets[from] ?? NO_POINTS;
  const middle = (from + to) >> 1;
  return union(unionAll(sets, from, middle), unionAll(sets, middle, to));
}

/** From ranges in any order. */
export function fromRanges(ranges: Points): Points {
  if (ranges.length <= 2) return ranges;
  const starts: number[] = [];
  for (let index = 0; index < ranges.length; index += 2) starts.push(index);
  starts.sort((a, b) => ranges[a]! - ranges[b]!);
  const points: Point[] = [];
  for (const index of starts) append(points, ranges[index]!, ranges[index + 1]!);
  return points;
}
