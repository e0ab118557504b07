/** The words around what `--why` found, which every format shares. */
import type { Counterexample, SearchResult } from "../properties/result.ts";

/** The causes stand in the place of the first counterexample, each with a title. */
export function counterexamplesOf({
  counterexample,
  causes = [],
}: Partial<SearchResult>): (Counterexample & { readonly title?: string })[] {
  if (causes.length === 0) return counterexample ? [counterexample] : [];
  return causes.map((cause, at) => ({ ...cause, title: `Cause ${at + 1} of ${causes.length}` }));
}

export interface Repair {
  readonly lead: string;
  readonly law?: string;
  /** Sentences on the searches that confirmed it. */
  readonly notes: readonly string[];
}

export function repairOf({ repaired, unrepaired }: Partial<SearchResult>): Repair | undefined {
  if (unrepaired)
    return { lead: `No conditions were found that repair it: ${unrepaired}.`, notes: [] };
  if (!repaired) return undefined;
  const { law, bounds, scope } = repaired;
  const notes = [
    `No counterexample in ${bounds}.`,
    ...(scope ? [`On the last seed: ${scope}`] : []),
  ];
  return { lead: "With these conditions, it holds:", law, notes };
}
