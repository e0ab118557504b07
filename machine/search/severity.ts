import type { Verdict } from "../result.ts";

/** A failure that was seen outranks a run that could not be finished, which outranks `ok`. */
const WORST_LAST: readonly Verdict[] = [
  "ok",
  "limit",
  "unsupported",
  "panic",
  "deadlock",
  "ub",
  "rejected",
];

export function isWorse(verdict: Verdict, than: Verdict): boolean {
  return WORST_LAST.indexOf(verdict) > WORST_LAST.indexOf(than);
}

export function isUndecided(verdict: Verdict): boolean {
  return verdict === "unsupported" || verdict === "limit";
}
