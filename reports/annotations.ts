/** What a CI service shows beside the lines of a change: each result that is not as it should be. */
import type { RunResult } from "../machine/result.ts";
import { describeEnd } from "../properties/describe.ts";
import type { ClaimResult, PropertyResult } from "../properties/result.ts";
import {
  type CrossChecked,
  crossChecksOf,
  describeCrossCheck,
  standingOfCrossCheck,
} from "./cross-check.ts";
import { type Standing, standingOfClaim, standingOfProperty, standingOfRun } from "./outcome.ts";

interface Place {
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
}

export interface Annotation extends Place {
  readonly level: "error" | "warning";
  readonly title: string;
  readonly message: string;
}

function annotate(
  standing: Standing,
  place: Place,
  title: string,
  sentences: readonly (string | false | undefined)[],
): Annotation[] {
  if (standing === "passed") return [];
  const level = standing === "undecided" ? "warning" : "error";
  return [{ level, ...place, title, message: sentences.filter(Boolean).join("\n") || title }];
}

function ofCrossChecks(result: CrossChecked, place: Place): Annotation[] {
  return crossChecksOf(result).flatMap((check) =>
    annotate(standingOfCrossCheck(check), place, "Cross-check", [
      `Cross-check${describeCrossCheck(check)}.`,
    ]),
  );
}

export function claimAnnotations(claim: ClaimResult & CrossChecked): Annotation[] {
  const { file, title, result, reason, malformed, warnings = [] } = claim;
  const place = { file, line: (malformed?.line ?? claim.line) || undefined };
  const found = claim.kind === "program" ? undefined : claim.counterexample;
  return [
    ...annotate(standingOfClaim(claim), place, `${title}: ${malformed ? "malformed" : result}`, [
      claim.kind === "program" && !malformed && `Claimed: the program ${claim.claim}.`,
      result === "holds" && "It is marked `refuted`, but it holds.",
      reason && `Found: ${reason}.`,
      found?.summary,
      found?.left.source,
    ]),
    ...ofCrossChecks(claim, place),
    ...warnings.flatMap(({ message, ...at }) => annotate("undecided", at, "borrowlab", [message])),
  ];
}

export function runAnnotations(file: string, run: RunResult & CrossChecked): Annotation[] {
  const errors = run.diagnostics.filter(({ level }) => level === "error");
  const place = { file, line: run.ub?.line ?? run.panic?.line, column: run.ub?.column };
  const own =
    run.verdict === "rejected" && errors.length > 0
      ? errors.flatMap(({ line, column, code, message }) =>
          annotate("failed", { file, line, column }, code ?? "rejected", [message]),
        )
      : annotate(standingOfRun(run), place, run.verdict, [`The program ${describeEnd(run)}.`]);
  return [...own, ...ofCrossChecks(run, { file })];
}

export function propertyAnnotations(search: PropertyResult): Annotation[] {
  const { property, result, reason, counterexample } = search;
  return annotate(standingOfProperty(search), {}, `${property}: ${result}`, [
    reason,
    counterexample?.summary,
    counterexample?.left.source,
  ]);
}
