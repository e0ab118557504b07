/** Runs a whole campaign, here or on whatever runner the caller brings. */
import type { RunOptions } from "../../machine/result.ts";
import type { PropertyResult, SearchResult } from "../result.ts";
import { conclude, type ConcludeOptions } from "./conclude.ts";
import { campaignRange, runSlice, sliceLength } from "./slice.ts";
import {
  type CampaignSpec,
  DEFAULT_PROPERTY_RUNS,
  DEFAULT_SEED,
  type Host,
  type PropertyName,
} from "./spec.ts";
import { emptyTally, mergeTallies, type Tally } from "./tally.ts";

export interface Control {
  readonly host?: Host;
  /** `end` is where `tally.to` will be when the campaign is complete. */
  readonly onProgress?: (tally: Tally, end: number) => void;
  /** Asked between slices. A stopped campaign yields its result so far. */
  readonly shouldStop?: () => boolean;
}

/** Yields the tally from the start of `campaignRange(spec)` to its end, a failure or a stop. */
export type CampaignRunner = (spec: CampaignSpec, control: Control) => Promise<Tally>;

export interface SearchOptions extends Control, ConcludeOptions {
  readonly runner?: CampaignRunner;
}

const YIELD_EVERY_MS = 100;

/** Runs on this thread, and lets its event loop turn now and then so that a stop can arrive. */
export async function runHere(
  spec: CampaignSpec,
  { host, onProgress, shouldStop }: Control = {},
  { from, to } = campaignRange(spec),
): Promise<Tally> {
  const length = sliceLength(spec);
  let tally = emptyTally(from);
  let yielded = performance.now();
  while (tally.to < to && tally.failure === undefined && !shouldStop?.()) {
    tally = mergeTallies(tally, runSlice(spec, tally.to, Math.min(to, tally.to + length), host));
    onProgress?.(tally, to);
    if (performance.now() - yielded > YIELD_EVERY_MS) {
      await new Promise((resolve) => setTimeout(resolve));
      yielded = performance.now();
    }
  }
  return tally;
}

export async function search(
  spec: CampaignSpec,
  options: SearchOptions = {},
): Promise<SearchResult> {
  const tally = await (options.runner ?? runHere)(spec, options);
  return conclude(spec, tally, options.host, options);
}

export interface FuzzOptions extends SearchOptions {
  readonly run?: RunOptions;
  readonly seed?: number;
  readonly runs?: number;
  readonly start?: number;
  readonly exhaustive?: number;
}

export function propertyCampaign(property: PropertyName, options: FuzzOptions = {}): CampaignSpec {
  const {
    run = {},
    seed = DEFAULT_SEED,
    runs = DEFAULT_PROPERTY_RUNS,
    start,
    exhaustive,
  } = options;
  return { subject: { property }, options: run, seed, runs, start, exhaustive };
}

export async function testProperty(
  property: PropertyName,
  options: FuzzOptions = {},
): Promise<PropertyResult> {
  const started = performance.now();
  const result = await search(propertyCampaign(property, options), options);
  return { property, ...result, seconds: Math.round(performance.now() - started) / 1000 };
}
