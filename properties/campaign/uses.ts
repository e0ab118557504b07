/** A search says nothing about a proposal, or a rule of it, that none of its programs used. */
import type { RunResult } from "../../machine/result.ts";
import { variantsFor } from "../../semantics/proposals/language.ts";
import { rulesOf } from "../../semantics/proposals/samples.ts";
import { namesOfSides } from "../claims/proposals.ts";
import { counted } from "../describe.ts";
import type { CampaignSpec } from "./spec.ts";
import { bump, type Tally } from "./tally.ts";

export interface Usage {
  readonly proposal: string;
  readonly count: number;
  /** The lines of the rules that were never used. */
  readonly idle: readonly number[];
}

const keyOf = (proposal: string, line: number): string => `${proposal}:${line}`;

export function countUses(tally: Tally, runs: readonly RunResult[]): void {
  for (const { proposal, line, count } of runs.flatMap(({ uses }) => uses ?? [])) {
    bump((tally.uses ??= {}), keyOf(proposal, line), count);
  }
}

/** Of each proposal that is switched on by name. An API needs none of them in its callers. */
export function usageOf({ subject, options }: CampaignSpec, { uses = {} }: Tally): Usage[] {
  const { proposals = [] } = options;
  if ("api" in subject) return [];
  const named = [...(options.with ?? []), ...("law" in subject ? namesOfSides(subject.law) : [])];
  return proposals
    .filter(({ name }) => named.includes(name))
    .map(({ name }) => {
      const own = variantsFor({ with: [name], proposals }).find((one) => one.name === name)!;
      const lines = [...new Set(rulesOf(own).map(({ line }) => line))];
      const countAt = (line: number): number => uses[keyOf(name, line)] ?? 0;
      const count = lines.reduce((sum, line) => sum + countAt(line), 0);
      return { proposal: name, count, idle: lines.filter((line) => countAt(line) === 0) };
    });
}

/** ", with 40 uses of `forever`" */
export function describeUsage({ proposal, count, idle }: Usage): string {
  const rules = idle.length === 1 ? "rule at line" : "rules at lines";
  const but = count > 0 && idle.length > 0 ? ` but none of its ${rules} ${idle.join(", ")}` : "";
  return `, with ${counted(count, "use")} of \`${proposal}\`${but}`;
}
