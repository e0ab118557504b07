/** Runs a whole campaign, here or on whatever runner the caller brings. */
import type { SearchResult } from "../result.ts";
import { conclude, type ConcludeOptions } from "./conclude.ts";
import { campaignRange, runSlice, sliceLength } from "./slice.ts";
import type { Host } from "./spec.ts";
import type { Campaign } from "./subject.ts";
import { emptyTally, mergeTallies, type Tally } from "./tally.ts";

export interface Control {
  readonly host?: Host;
  /** `end` is where `tally.to` will be when the campaign is complete. */
  readonly onProgress?: (tally: Tally, end: number) => void;
  /** Asked between slices. A stopped campaign yields its result so far. */
  readonly shouldStop?: () => boolean;
}

/** Yields the tally from the start of `campaignRange(campaign)` to its end, a failure or a stop. */
export type CampaignRunner = (campaign: Campaign, control: Control) => Promise<Tally>;

export interface SearchOptions extends Control, ConcludeOptions {
  readonly runner?: CampaignRunner;
}

const YIELD_EVERY_MS = 100;

/** Runs on this thread, and lets its event loop turn now and then so that a stop can arrive. */
export async function runHere(
  campaign: Campaign,
  { host, onProgress, shouldStop }: Control = {},
  { from, to } = campaignRange(campaign),
): Promise<Tally> {
  const length = sliceLength(campaign);
  let tally = emptyTally(from);
  let yielded = performance.now();
  while (tally.to < to && tally.failure === undefined && !shouldStop?.()) {
    tally = mergeTallies(
      tally,
      runSlice(campaign, tally.to, Math.min(to, tally.to + length), host),
    );
    onProgress?.(tally, to);
    if (performance.now() - yielded > YIELD_EVERY_MS) {
      await new Promise((resolve) => setTimeout(resolve));
      yielded = performance.now();
    }
  }
  return tally;
}

export async function search(
  campaign: Campaign,
  options: SearchOptions = {},
): Promise<SearchResult> {
  const tally = await (options.runner ?? runHere)(campaign, options);
  return conclude(campaign, tally, options.host, options);
}
