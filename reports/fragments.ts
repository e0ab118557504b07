/** Completions and other editions, in the words that every form of output uses. */
import type { RunResult } from "../machine/result.ts";
import type { Answer, Completion } from "../properties/fragments/result.ts";

/** "rejected with E0502" */
function outcomeOf({ verdict, diagnostics, nothingRan }: RunResult): string {
  if (verdict === "ok" && nothingRan) return "it compiles";
  const errors = diagnostics.filter(({ level }) => level === "error");
  const codes = [...new Set(errors.flatMap(({ code }) => code ?? []))].slice(0, 3);
  return verdict + (codes.length > 0 ? ` with ${codes.join(", ")}` : "");
}

/** Beside the verdict on the text as given. */
export function completedQualifier({ completions = [] }: Answer): string | undefined {
  const [first, second] = completions;
  if (!first) return undefined;
  return `as given; completed: ${second ? "it depends on what is missing" : outcomeOf(first)}`;
}

export function completionsLead({ length }: readonly Completion[]): string | undefined {
  return length > 1 ? "This is a fragment, and the answer depends on what is missing." : undefined;
}

export function completionTitle({ condition }: Completion): string {
  return condition ? `If ${condition}` : "This is a fragment. Completed";
}

export const AS_GIVEN = "As given, without what was assumed";

/** Those that the first completion has not named already. */
export function ownAssumptions(completion: Completion, first: Completion): readonly string[] {
  if (completion === first) return completion.assumptions;
  return completion.assumptions.filter((one) => !first.assumptions.includes(one));
}

export function assumptionsTitle(completion: Completion, first: Completion): string {
  return completion === first ? "Assuming" : "Assuming the same, except";
}

const MOST_OUTPUT = 60;

function editionOutcome(other: RunResult, given: RunResult): string {
  const [error] = other.diagnostics.filter(({ level }) => level === "error");
  if (error) return `is ${outcomeOf(other)} at line ${error.line}: ${error.message}`;
  if (other.ub) return `has undefined behaviour at line ${other.ub.line}`;
  if (other.verdict === "panic") return "panics";
  if (other.verdict === "deadlock") return "deadlocks";
  if (other.nothingRan || other.stdout === "") {
    return given.verdict === "ok" ? "prints nothing" : "is ok";
  }
  const more = other.stdout.length > MOST_OUTPUT ? " and more" : "";
  return `is ok and prints ${JSON.stringify(other.stdout.slice(0, MOST_OUTPUT))}${more}`;
}

/** Each follows "note: ". */
export function editionNotes(answer: Answer): string[] {
  const years = new Map<string, string[]>();
  for (const [year, other] of Object.entries(answer.editions ?? {})) {
    const outcome = editionOutcome(other, answer);
    years.set(outcome, [...(years.get(outcome) ?? []), year]);
  }
  return [...years].map(
    ([outcome, all]) => `under edition ${all.join(" or ")}, the program ${outcome}`,
  );
}
