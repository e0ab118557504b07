/** A count of the checker's work, so that a program that would take too long ends as `limit`. */
import { LimitExceeded } from "./diagnostics.ts";
import { LIMITS } from "./limits.ts";

let left: number = LIMITS.checkerWork;

/** Each phase of checking, and each execution, has the whole allowance. */
export function renewWork(): void {
  left = LIMITS.checkerWork;
}

/** One unit is about one visit to a part of a type. */
export function spendWork(units: number): void {
  if ((left -= units) >= 0) return;
  renewWork();
  throw new LimitExceeded("the work to check the program", LIMITS.checkerWork);
}
