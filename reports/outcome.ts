/** How each kind of result counts towards a summary and the exit status. */
import type { RunResult } from "../machine/result.ts";
import { isUndecided } from "../machine/search/severity.ts";
import { counted } from "../properties/describe.ts";
import type { ClaimResult, ClaimWarning, SearchResult } from "../properties/result.ts";
import { isProbe } from "./probes.ts";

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

export function describeWarning({ file, line, message }: ClaimWarning): string {
  return `${file}${line === undefined ? "" : `:${line}`}: ${message}`;
}

/** With the warnings, which say what the count leaves out. */
export function summarise(standings: readonly Standing[], warnings = 0): string {
  const count = (wanted: Standing): number => standings.filter((one) => one === wanted).length;
  const others = [
    [count("failed"), "not as marked"],
    [count("undecided"), "undecided"],
    [count("malformed"), "malformed"],
    [warnings, warnings === 1 ? "warning" : "warnings"],
  ].filter(([number]) => number !== 0);
  const noun = standings.length === 1 ? "claim" : "claims";
  const first = `${count("passed")} of ${standings.length} ${noun} as marked`;
  return [first, ...others.map((part) => part.join(" "))].join(", ");
}

export function summariseProbes(standings: readonly Standing[]): string {
  const words = {
    failed: "unsound",
    passed: "without a counterexample",
    undecided: "undecided",
    malformed: "malformed",
  };
  const parts = Object.entries(words).flatMap(([standing, word]) => {
    const count = standings.filter((one) => one === standing).length;
    return count > 0 ? [`${count} ${word}`] : [];
  });
  return `${counted(standings.length, "API")}: ${parts.join(", ")}`;
}

export function summariseClaims(claims: readonly ClaimResult[]): string {
  if (claims.length > 0 && claims.every(isProbe))
    return summariseProbes(claims.map(standingOfClaim));
  const warnings = claims.reduce((sum, claim) => sum + (claim.warnings?.length ?? 0), 0);
  return summarise(claims.map(standingOfClaim), warnings);
}
