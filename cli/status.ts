import type { Standing } from "../reports/outcome.ts";

export const EXIT = { passed: 0, undecided: 3, failed: 1, malformed: 2, bug: 70 } as const;

const WORST_LAST: readonly number[] = Object.values(EXIT);

/** Makes the exit status at least this bad. */
export function raiseStatus(to: Standing | "bug"): void {
  const current = Number(process.exitCode ?? 0);
  if (WORST_LAST.indexOf(EXIT[to]) > WORST_LAST.indexOf(current)) process.exitCode = EXIT[to];
}

/** Bad usage or unreadable input. The message is all that the user sees. */
export class InputError extends Error {}

/** The work was cut short, by Ctrl-C or a lack of memory. */
export class Unfinished extends InputError {}
