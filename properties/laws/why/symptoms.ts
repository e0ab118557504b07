/** Names the way in which a case fails, and what it needs in order to fail. */
import type { RunResult } from "../../../machine/result.ts";
import { OWNERSHIP_CODES } from "../../../semantics/ownership-codes.ts";
import type { Condition } from "../conditions.ts";

/** A noun phrase. */
export type Symptom = string;

const REJECTIONS: readonly (readonly [Symptom, string])[] = [
  ["a live borrow", "E0499 E0500 E0501 E0502 E0503 E0505 E0506 E0510 E0524"],
  ["a borrow that outlives its owner", "E0373 E0515 E0521 E0597 E0713 E0716"],
  ["a use after a move", "E0382"],
  ["a move that is not allowed", "E0507 E0508 E0509"],
  ["a variable without a value", "E0381"],
  ["a write to something immutable", "E0384 E0594 E0596"],
  ["a jump with nowhere to go", "E0267 E0268 E0590 E0695 E0767"],
  ["a name out of scope", "E0425"],
  ["a pattern that may not match", "E0004 E0005"],
];

function rejectionOf({ diagnostics }: RunResult): Symptom {
  const first = diagnostics.find(({ level }) => level === "error")?.code ?? "none";
  const [known] = REJECTIONS.find(([, codes]) => codes.includes(first)) ?? [];
  return (
    known ?? (OWNERSHIP_CODES.includes(first) ? "a lifetime that is too short" : "a type error")
  );
}

/** The helper types print such a line when they are dropped. */
const isDrop = (line: string): boolean => line.startsWith("drop ");

function differenceOf(left: readonly string[], right: readonly string[]): Symptom {
  const same = (pick: (lines: readonly string[]) => readonly string[]): boolean =>
    pick(left).join("\n") === pick(right).join("\n");
  const isReordered = same((lines) => lines.toSorted());
  if (same((lines) => lines.filter((line) => !isDrop(line)))) {
    return isReordered ? "the order of drops" : "a value that only one side drops";
  }
  if (isReordered) return "the order of side effects";
  return left.length === right.length ? "a different value" : "a side effect on one side only";
}

export function symptomOf(runs: readonly RunResult[]): Symptom {
  const [left, right] = runs as [RunResult, RunResult?];
  const rejected = runs.find(({ verdict }) => verdict === "rejected");
  if (rejected) return rejectionOf(rejected);
  const ub = runs.find((run) => run.ub)?.ub;
  if (ub) return `undefined behaviour (${ub.kind})`;
  if (!right) return "a panic in the template";
  if (left.verdict !== right.verdict) {
    return `a ${runs.some(({ verdict }) => verdict === "panic") ? "panic" : "deadlock"} on one side only`;
  }
  return differenceOf(left.stdout.split("\n"), right.stdout.split("\n"));
}

/** What a shrunk case has only because it must, by the condition that it breaks. The first counts. */
const CIRCUMSTANCES: Readonly<Record<string, (...holes: string[]) => string>> = {
  in_closure: () => "a closure around the template",
  shadows: (hole) => `shadowing in \`${hole}\``,
  panics: (hole) => `a panic in \`${hole}\``,
  jumps: (hole) => `a jump out of \`${hole}\``,
  disjoint: (first, second) => `an overlap of \`${first}\` and \`${second}\``,
  local: (hole) => `an inner scope, with \`${hole}\` declared outside`,
};

export function isCircumstance({ name }: Condition): boolean {
  return Object.hasOwn(CIRCUMSTANCES, name);
}

/** Two shrunk cases with the same name are the same kind of counterexample. */
export function nameOfCause(symptom: Symptom, broken: ReadonlySet<Condition>): string {
  for (const [name, describe] of Object.entries(CIRCUMSTANCES)) {
    const found = [...broken].find((condition) => condition.name === name);
    if (found) return describe(...found.args);
  }
  return symptom;
}
