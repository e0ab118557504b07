/** How each kind of result counts towards a summary and the exit status. */
import type { RunResult } from "../machine/result.ts";
import { isUndecided } from "../machine/severity.ts";
import type { ClaimResult, SearchResult } from "../properties/result.ts";

export type Standing = "passed" | "undecided" | "failed" | "malformed";

export function standingOfRun({ verdict }: RunResult): Standing {
  return verdict === "ok" ? "passed" : isUndecided(verdict) ? "undecided" : "failed";
}

export function standingOfClaim({ malformed, result, expected }: ClaimResult): Standing {
  if (malformed) return "malformed";
  return result === "undecided" ? "undecided" : result === expected ? "passed" : "failed";
}

export function standingOfProperty({ result }: SearchResult): Standing {
  return result === "holds" ? "passed" : result === "refuted" ? "failed" : "undecided";
}

export function summarise(standings: readonly Standing[]): string {
  const count = (wanted: Standing): number => standings.filter((one) => one === wanted).length;
  const others = [
    [count("failed"), "not as marked"],
    [count("undecided"), "undecided"],
    [count("malformed"), "malformed"],
  ].filter(([number]) => number !== 0);
  const noun = standings.length === 1 ? "claim" : "claims";
  const first = `${count("passed")} of ${standings.length} ${noun} as marked`;
  return [first, ...others.map((part) => part.join(" "))].join(", ");
}
