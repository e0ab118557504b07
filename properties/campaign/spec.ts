/** What a campaign tests, as plain data that workers, shards and the playground pass around. */
import type { RunOptions } from "../../machine/result.ts";

export const PROPERTIES = {
  soundness: "no accepted safe program reaches undefined behaviour",
  progress: "an accepted program never gets stuck",
  drops: "each value is dropped at most once, and exactly once unless it is leaked",
  roundtrip: "printing a program and parsing it gives the same program",
  "mut-block": "the two readings of a `mut` block agree under their side conditions",
  shadowing: "renaming every shadow apart changes nothing",
  machine: "the machine's optimisations change no verdict, undefined behaviour or output",
  rustc: "verdict, error codes and output are those of the installed compiler",
} as const;

export type PropertyName = keyof typeof PROPERTIES;

export function isPropertyName(name: string): name is PropertyName {
  return Object.hasOwn(PROPERTIES, name);
}

export const DEFAULT_SEED = 1;
export const DEFAULT_LAW_RUNS = 2500;
export const DEFAULT_CALLER_RUNS = 2000;
export const DEFAULT_PROPERTY_RUNS = 2000;

export interface CampaignSpec {
  readonly subject:
    | { readonly law: string; readonly unsafe?: boolean }
    | { readonly property: PropertyName }
    /** The text of an API, for which callers are generated. */
    | { readonly api: string; readonly linesBefore?: number };
  /** Without a `model`, `soundness` uses both. */
  readonly options: RunOptions;
  readonly seed: number;
  /** The campaign ends before the program with this number. */
  readonly runs: number;
  /** The number of the first program, to go on with a campaign that was stopped. */
  readonly start?: number;
  /** Enumerate every program up to this size; `seed` and `runs` then play no part. */
  readonly exhaustive?: number;
}

/** What the real compiler makes of one program. */
export interface NativeResult {
  readonly verdict: "ok" | "rejected" | "panic";
  /** Each error's code or lint name, sorted, once each. */
  readonly codes: readonly string[];
  readonly stdout: string;
}

/** What a campaign needs from outside the browser's world. */
export interface Host {
  /** Compiles and runs whole programs, many to a compilation. */
  rustc?(sources: readonly string[], edition: number, flags?: readonly string[]): NativeResult[];
}

/** The campaign cannot be run as asked; the message says why. */
export class CampaignError extends Error {}
