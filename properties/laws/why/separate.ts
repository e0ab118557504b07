/** Finds few conditions that set every failing case aside, and keep as many of the others as can be. */
import { type Condition, writeCondition } from "../conditions.ts";
import type { Observation } from "./observe.ts";

const MOST_CONDITIONS = 6;
/** One more condition is worth its place only if the rest would keep less than this share. */
const PRICE = 0.75;

/** `compiles` only says that the rewrite must be tried, so it counts twice. */
function costOf(conditions: readonly Condition[]): number {
  return conditions.length + Number(conditions.some(({ name }) => name === "compiles"));
}

export function keyOfAll(conditions: readonly Condition[]): string {
  return conditions.map(writeCondition).sort().join();
}

/** `refused` has the keys of sets that are not to be given again. Undefined if none is left. */
export function separate(
  failing: readonly Observation[],
  passing: readonly Observation[],
  refused: ReadonlySet<string>,
): Condition[] | undefined {
  let best: { conditions: Condition[]; score: number } | undefined;
  const visited = new Set<string>();
  const search = (
    chosen: Condition[],
    left: readonly Observation[],
    kept: readonly Observation[],
  ): void => {
    // A set that keeps nothing of the sample may yet do, once the generator aims at it.
    const score = (kept.length + 1) * PRICE ** costOf(chosen);
    const key = keyOfAll(chosen);
    if (visited.has(key) || (best && score <= best.score)) return;
    visited.add(key);
    if (left.length === 0) {
      if (!refused.has(key)) best = { conditions: chosen, score };
      return;
    }
    if (chosen.length === MOST_CONDITIONS) return;
    const hardest = left.reduce((a, b) => (b.broken.size < a.broken.size ? b : a));
    for (const condition of hardest.broken) {
      const meets = ({ broken }: Observation): boolean => !broken.has(condition);
      search([...chosen, condition], left.filter(meets), kept.filter(meets));
    }
  };
  search([], failing, passing);
  return best?.conditions;
}
