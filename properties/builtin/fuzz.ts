/** Tests a built-in property. */
import type { RunOptions } from "../../machine/result.ts";
import { search, type SearchOptions } from "../campaign/search.ts";
import {
  type CampaignSpec,
  DEFAULT_PROPERTY_RUNS,
  DEFAULT_SEED,
  type PropertyName,
} from "../campaign/spec.ts";
import type { PropertyResult } from "../result.ts";
import { campaignOf } from "../subjects.ts";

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
  const result = await search(campaignOf(propertyCampaign(property, options)), options);
  return { property, ...result, seconds: Math.round(performance.now() - started) / 1000 };
}
