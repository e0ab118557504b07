/** A proposal's report, in the words that every format shares. */
import { counted } from "../properties/describe.ts";
import type { ProposalReport } from "../semantics/proposals/report.ts";

export interface Passage {
  readonly sentence: string;
  readonly code?: string;
  readonly isWarning?: boolean;
}

const EFFECTS = {
  captured: "This is Rust today, and would become a use of the proposal:",
  broken: "This is Rust today, and would no longer parse:",
} as const;

export function titleOfProposal({ name, with: used = [] }: ProposalReport): string {
  const others = used.map((other) => `\`${other}\``).join(", ");
  return `Proposal \`${name}\`${others && `, which uses ${others}`}`;
}

/** All but the rules. */
export function passagesOf({ examples, conflicts, tried }: ProposalReport): Passage[] {
  const none = `It captures and breaks no standard Rust among ${counted(tried, "statement")} tried.`;
  return [
    ...examples.map(({ source, expansion }) => ({
      sentence: `\`${source}\` stands for:`,
      code: expansion,
    })),
    ...conflicts.map(({ source, effect }) => ({
      sentence: EFFECTS[effect],
      code: source,
      isWarning: true,
    })),
    ...(conflicts.length === 0 ? [{ sentence: none }] : []),
  ];
}
