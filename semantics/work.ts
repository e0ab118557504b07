/** A count of the checker's work, so that a program that would take too long ends as `limit`. */
import { LimitExceeded } from "./diagnostics.ts";
import { LIMITS } from "./limits.ts";

/** In visits to a part of a type. What stays in memory costs more than its time. */
export const COST = { visit: 1, goal: 20, newTerm: 40, block: 100, instance: 1000 } as const;

let left: number = LIMITS.checkerWork;
let isLimited = false;

/** Runs one phase of checking. Outside one, the machine's own limits apply. */
export function withWorkLimit<T>(phase: () => T): T {
  left = LIMITS.checkerWork;
  isLimited = true;
  try {
    return phase();
  } finally {
    isLimited = false;
  }
}

export function spendWork(units: number = COST.visit): void {
  if ((left -= units) >= 0) return;
  left = LIMITS.checkerWork;
  if (isLimited) throw new LimitExceeded("the work to check the program", LIMITS.checkerWork);
}
