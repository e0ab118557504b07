/** The counts of a range of programs. Merging is associative, so any chunking gives one result. */
import { bug } from "../../semantics/diagnostics.ts";

export type Counts = Record<string, number>;

export interface Tally {
  /** It covers the programs numbered `from` to just before `to`. */
  readonly from: number;
  to: number;
  /** Ran on the machine. */
  accepted: number;
  /** Put the claim to the test. */
  satisfied: number;
  /** Why programs said nothing about the claim: a condition, a type error, an endless loop. */
  readonly filtered: Counts;
  /** Why programs could not be judged. */
  readonly undecided: Counts;
  /** Why programs that may be counterexamples could not be judged. One of these bars `holds`. */
  readonly suspect: Counts;
  readonly rules: Counts;
  /** How many programs came to each of the subject's goals, if it has any. */
  reached?: Counts;
  /** How often the programs that put the claim to the test use each rule of a proposal. */
  uses?: Counts;
  /** The program that refutes the claim. It is the last one counted. */
  failure?: number;
}

export function emptyTally(at: number): Tally {
  const counts = { filtered: {}, undecided: {}, suspect: {}, rules: {} };
  return { from: at, to: at, accepted: 0, satisfied: 0, ...counts };
}

export function bump(counts: Counts, key: string, by = 1): void {
  counts[key] = (Object.hasOwn(counts, key) ? (counts[key] ?? 0) : 0) + by;
}

export function total(counts: Counts): number {
  return Object.values(counts).reduce((sum, count) => sum + count, 0);
}

/** Commonest first, and alphabetical among equals. */
export function ranked(counts: Counts): [string, number][] {
  return Object.entries(counts).sort(([a, m], [b, n]) => n - m || (a < b ? -1 : 1));
}

function sum(first: Counts = {}, second: Counts = {}): Counts {
  const counts = { ...first };
  for (const [key, count] of Object.entries(second)) bump(counts, key, count);
  return counts;
}

/** `second` starts where `first` ends. What follows a failure does not count. */
export function mergeTallies(first: Tally, second: Tally): Tally {
  if (first.failure !== undefined) return first;
  if (first.to !== second.from) bug(`tallies end at ${first.to} and start at ${second.from}`);
  return {
    from: first.from,
    to: second.to,
    accepted: first.accepted + second.accepted,
    satisfied: first.satisfied + second.satisfied,
    filtered: sum(first.filtered, second.filtered),
    undecided: sum(first.undecided, second.undecided),
    suspect: sum(first.suspect, second.suspect),
    rules: sum(first.rules, second.rules),
    ...((first.reached ?? second.reached) && { reached: sum(first.reached, second.reached) }),
    ...((first.uses ?? second.uses) && { uses: sum(first.uses, second.uses) }),
    ...(second.failure !== undefined && { failure: second.failure }),
  };
}

/** Merges slices that finish in any order, keeping only those that still wait for an earlier one. */
export class TallyCollector {
  /** All programs from the start up to the first gap or failure. */
  tally: Tally;
  private readonly waiting = new Map<number, Tally>();

  constructor(start: number) {
    this.tally = emptyTally(start);
  }

  add(slice: Tally): void {
    this.waiting.set(slice.from, slice);
    for (let next; (next = this.waiting.get(this.tally.to));) {
      this.waiting.delete(next.from);
      this.tally = mergeTallies(this.tally, next);
    }
  }
}
