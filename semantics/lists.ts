/** The list to start from for `appended`, which never changes it. */
export const NONE: readonly never[] = [];

/**
 * Adds an item, in place or in a new list. Most lists of a body stay tiny, and V8 reserves room
 * for 17 items at the first `push`.
 */
export function appended<T>(list: readonly T[], item: T): readonly T[] {
  if (list.length === 0) return [item];
  if (list.length === 1) return [list[0]!, item];
  if (list.length === 2) return [list[0]!, list[1]!, item];
  (list as T[]).push(item);
  return list;
}
