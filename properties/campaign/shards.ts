/** Splits a campaign into contiguous shards, and joins their tallies into the unsharded one. */
import * as v from "valibot";
import { LANGUAGE_OPTIONS } from "../options.ts";
import { campaignRange } from "./slice.ts";
import { CampaignError, type CampaignSpec, isPropertyName } from "./spec.ts";
import type { Campaign } from "./subject.ts";
import { mergeTallies, type Tally } from "./tally.ts";

/** What a shard's JSON result carries, under `shard`, for `merge` to read. */
export interface Shard {
  /** Counts from 1. */
  readonly index: number;
  readonly count: number;
  /** The tool's version: another one may generate other programs from the same seed. */
  readonly version: string;
  /** Of the whole campaign. */
  readonly spec: CampaignSpec;
  readonly tally: Tally;
}

export function shardRange(
  campaign: Campaign,
  index: number,
  count: number,
): { from: number; to: number } {
  const { from, to } = campaignRange(campaign);
  const boundary = (shards: number): number => from + Math.floor(((to - from) * shards) / count);
  return { from: boundary(index - 1), to: boundary(index) };
}

/** All shards of one campaign, in any order. Throws a `CampaignError` that names what is amiss. */
export function mergeShards(
  shards: readonly Shard[],
  open: (spec: CampaignSpec) => Campaign,
): { campaign: Campaign; tally: Tally } {
  const sorted = shards.toSorted((a, b) => a.index - b.index);
  const [first] = sorted;
  if (!first) throw new CampaignError("there is no shard to merge");
  sorted.forEach((shard, at) => {
    const difference = firstDifference(first, shard);
    if (difference) {
      throw new CampaignError(`${nameOf(shard)} does not match ${nameOf(first)}: ${difference}`);
    }
    if (shard.index === sorted[at - 1]?.index) {
      throw new CampaignError(`${nameOf(shard)} is given twice`);
    }
  });
  checkNoneMissing(sorted, first.count);
  const campaign = open(first.spec);
  if (first.spec.exhaustive !== undefined) checkNoGap(sorted);
  else for (const shard of sorted) checkComplete(campaign, shard);
  return { campaign, tally: sorted.map(({ tally }) => tally).reduce(mergeTallies) };
}

function nameOf({ index, count }: Pick<Shard, "index" | "count">): string {
  return `shard ${index}/${count}`;
}

const MISSING_SHOWN = 8;

function checkNoneMissing(shards: readonly Shard[], count: number): void {
  const given = new Set(shards.map(({ index }) => index));
  const missing: string[] = [];
  for (let index = 1; index <= count && missing.length < MISSING_SHOWN; index++) {
    if (!given.has(index)) missing.push(nameOf({ index, count }));
  }
  if (missing.length === 0) return;
  const more = count - given.size - missing.length;
  const names = missing.join(", ") + (more > 0 ? ` and ${more} more` : "");
  throw new CampaignError(`${names} ${missing.length === 1 ? "is" : "are"} missing`);
}

function checkComplete(campaign: Campaign, shard: Shard): void {
  const { from, to } = shardRange(campaign, shard.index, shard.count);
  const { tally } = shard;
  const ends = tally.failure === undefined ? tally.to === to : tally.to <= to;
  if (tally.from === from && ends) return;
  const covered = `it covers programs ${tally.from} to ${tally.to}, not ${from} to ${to}`;
  throw new CampaignError(`${nameOf(shard)} is incomplete: ${covered}`);
}

/** Another version may enumerate more programs, so these shards are held only against each other. */
function checkNoGap(shards: readonly Shard[]): void {
  let end = shards[0]!.spec.start ?? 0;
  for (const [at, { tally }] of shards.entries()) {
    if (tally.from !== end) {
      const gap = `nothing covers programs ${end} to ${tally.from}`;
      throw new CampaignError(`${nameOf(shards[Math.max(0, at - 1)]!)} is incomplete: ${gap}`);
    }
    if (tally.failure !== undefined) return;
    end = tally.to;
  }
}

function settingsOf({ count, version, spec }: Shard): Record<string, unknown> {
  const { options, subject, seed, runs, start = 0, exhaustive } = spec;
  return {
    "number of shards": count,
    version,
    subject: "law" in subject ? [subject.law, subject.unsafe ?? false] : Object.values(subject)[0],
    seed,
    "number of runs": runs,
    start,
    "exhaustive size": exhaustive,
    edition: options.edition ?? 2024,
    model: options.model,
    "list of variants": options.with?.toSorted() ?? [],
    "list of proposals": options.proposals?.map(({ name, rules }) => [name, rules]) ?? [],
    "list of allowed errors": options.allow?.toSorted() ?? [],
    "step limit": options.maxSteps,
  };
}

function firstDifference(expected: Shard, actual: Shard): string | undefined {
  const wanted = settingsOf(expected);
  for (const [name, value] of Object.entries(settingsOf(actual))) {
    const [ours, theirs] = [value, wanted[name]].map((part) => JSON.stringify(part) ?? "unset");
    if (ours !== theirs) return `its ${name} is ${ours}, not ${theirs}`;
  }
  return undefined;
}

type Fields = Record<string, unknown>;

function isRecord(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function isCount(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) >= 0;
}

function isNames(value: unknown): boolean {
  return Array.isArray(value) && value.every((name) => typeof name === "string");
}

function optional(value: unknown, test: (value: unknown) => boolean): boolean {
  return value === undefined || test(value);
}

function isSpec(spec: unknown): boolean {
  if (!isRecord(spec) || !isRecord(spec.subject) || !isRecord(spec.options)) return false;
  const { subject, options } = spec;
  return (
    ("law" in subject || "api" in subject
      ? typeof (subject.law ?? subject.api) === "string"
      : typeof subject.property === "string" && isPropertyName(subject.property)) &&
    Number.isSafeInteger(spec.seed) &&
    isCount(spec.runs) &&
    [spec.start, spec.exhaustive, options.maxSteps].every((part) => optional(part, isCount)) &&
    [options.with, options.allow].every((part) => optional(part, isNames)) &&
    v.is(v.optional(LANGUAGE_OPTIONS.proposals), options.proposals) &&
    [undefined, 2018, 2021, 2024].some((edition) => edition === options.edition) &&
    [undefined, "stacked", "tree", "both", "none"].some((model) => model === options.model)
  );
}

function isTally(tally: unknown): boolean {
  if (!isRecord(tally)) return false;
  const { from, to, accepted, satisfied, failure } = tally;
  if (!isCount(from) || !isCount(to)) return false;
  return (
    [accepted, satisfied].every((part) => isCount(part) && part <= to - from) &&
    optional(failure, (index) => index === to - 1 && to > from) &&
    [
      tally.filtered,
      tally.undecided,
      tally.suspect,
      tally.rules,
      tally.reached ?? {},
      tally.uses ?? {},
    ].every((counts) => isRecord(counts) && Object.values(counts).every(isCount))
  );
}

/** Checks parsed JSON. Throws a `CampaignError` that names the damaged part. */
export function readShard(value: unknown): Shard {
  if (!isRecord(value)) throw new CampaignError("this result was not made with `--shard`");
  const { index, count, version, spec, tally } = value;
  const parts = {
    number: isCount(index) && isCount(count) && index >= 1 && index <= count,
    version: typeof version === "string",
    campaign: isSpec(spec),
    tally: isTally(tally),
  };
  for (const [name, sound] of Object.entries(parts)) {
    if (!sound) throw new CampaignError(`this shard's ${name} is damaged`);
  }
  return value as unknown as Shard;
}
