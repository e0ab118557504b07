/** The distinct ways in which executions ended. */
import { UndefinedBehavior } from "../memory/faults.ts";
import type { Halt } from "../state/machine.ts";
import type { Verdict } from "../result.ts";
import { isWorse } from "./severity.ts";
import type { Move } from "./execution.ts";

export interface Ending {
  readonly verdict: Verdict;
  readonly stdout: string;
  /** The status that the program chose, if the verdict is `ok`. */
  readonly exitCode: number;
  readonly race: boolean;
  readonly leaks: boolean;
  readonly moves: readonly Move[];
}

export function isRace({ cause }: Halt): boolean {
  return cause instanceof UndefinedBehavior && cause.kind === "data-race";
}

export function isFailure({ verdict, exitCode }: Ending): boolean {
  return verdict !== "ok" || exitCode !== 0;
}

function switches(moves: readonly Move[]): number {
  return moves.filter((move, at) => move.option > 0 || move.thread !== moves[at - 1]?.thread)
    .length;
}

/** A race comes first among UB: in other schedules it is what makes a pointer dangle. */
function outranks(ending: Ending, other: Ending): boolean {
  if (ending.verdict !== other.verdict) return isWorse(ending.verdict, other.verdict);
  if (ending.race !== other.race) return ending.race;
  if (isFailure(ending) !== isFailure(other)) return isFailure(ending);
  return isFailure(ending) && switches(ending.moves) < switches(other.moves);
}

/** How many executions are kept for the drawing, beside one for each outcome. */
const SAMPLES = 24;

export class Outcomes {
  /** The one to show: the first if all are fine, else the worst with the plainest schedule. */
  worst: Ending | undefined = undefined;
  /** The first that leaks memory. */
  leaking: Ending | undefined = undefined;
  readonly distinct = new Map<string, Ending>();
  readonly samples: Ending[] = [];

  add(ending: Ending): void {
    const key = `${ending.verdict} ${ending.stdout}`;
    const known = this.distinct.get(key);
    if (!known || outranks(ending, known)) this.distinct.set(key, ending);
    if (!this.worst || outranks(ending, this.worst)) this.worst = ending;
    if (ending.leaks) this.leaking ??= ending;
    if (this.samples.length < SAMPLES) this.samples.push(ending);
  }
}
