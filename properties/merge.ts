/** Joins the results that shards printed into those that one unsharded command would have. */
import type { RunOptions, RunResult } from "../machine/result.ts";
import { conclude } from "./campaign/conclude.ts";
import { mergeShards, readShard } from "./campaign/shards.ts";
import { CampaignError } from "./campaign/spec.ts";
import type { Campaign } from "./campaign/subject.ts";
import { runText } from "./evaluate.ts";
import { MalformedLaw } from "./laws/law.ts";
import type { ClaimResult, Counterexample, PropertyResult } from "./result.ts";
import type { Stored } from "./stored.ts";
import { campaignOf } from "./subjects.ts";

type Result = ClaimResult | PropertyResult;

const OF_ONE_SHARD = ["reason", "resumeAt"];

/** By what they are about; the shards of one campaign agree on it. */
export function groupResults(results: readonly Stored[]): Map<string, Stored[]> {
  const groups = new Map<string, Stored[]>();
  for (const result of results) {
    const key =
      "property" in result
        ? `the property ${result.property}`
        : `the claim at ${result.file}:${result.line}`;
    const group = groups.get(key) ?? [];
    groups.set(key, group);
    group.push(result);
  }
  return groups;
}

function bare(stored: Stored): Result {
  const result = { ...stored };
  delete result.schema;
  delete result.shard;
  delete result.plan;
  return result;
}

/** All that is claimed. What only adds to a result's detail does not count. */
function statementOf(result: Stored): string {
  if ("property" in result) return "";
  const { edition, model, with: variants, allow, test, proposals } = result.options;
  const claimed = result.kind === "program" ? result.claim : "";
  const settings = [edition ?? 2024, model, variants?.toSorted(), allow?.toSorted(), test];
  return JSON.stringify([result.source, result.expected, claimed, settings, proposals]);
}

/** A search that never began, or that died, has no tally. */
function isSearch(result: Stored): boolean {
  return (
    result.shard !== undefined ||
    ("programs" in result && (!!result.programs || result.result !== "undecided"))
  );
}

/** Throws a `CampaignError` that names a missing, doubled or mismatched shard. */
export function mergeGroup(group: readonly Stored[], trace = false): Result {
  const merged = group.every(isSearch) ? mergeSearch(group, trace) : mergeWhole(group, trace);
  if (new Set(group.map(statementOf)).size > 1) {
    throw new CampaignError("the shards were made from different texts or settings of this claim");
  }
  return merged;
}

/** Each shard decides in full whatever needs no search. A search that one gave up is undecided. */
function mergeWhole(group: readonly Stored[], trace: boolean): Result {
  const whole = group.filter((result) => !isSearch(result));
  const decided = whole.filter(({ result }) => result !== "undecided");
  if (new Set(decided.map(({ result }) => result)).size > 1) {
    throw new CampaignError("one shard says that it holds, and another that it is refuted");
  }
  const result = bare(decided[0] ?? whole[0]!);
  if (!trace || !("run" in result) || !result.run) return result;
  const text = "\n".repeat(result.line) + result.source;
  return { ...result, run: traced(result.run, text, { test: false, ...result.options }) };
}

function mergeSearch(group: readonly Stored[], trace: boolean): Result {
  const shards = group.map(({ shard }) => readShard(shard));
  try {
    const { campaign, tally } = mergeShards(shards, campaignOf);
    group.forEach((result, at) => checkAgreement(result, shards[at]!.tally.failure));
    const last = group[shards.findIndex(({ index, count }) => index === count)]!;
    if (tally.failure === undefined && "resumeAt" in last) {
      throw new CampaignError(`the last shard is incomplete: it stopped at ${last.resumeAt}`);
    }
    // It is taken as it was stored, since another version generates other programs from the seed.
    const finder = group.find((_, at) => shards[at]!.tally.failure === tally.failure) ?? group[0]!;
    const stored = "counterexample" in finder ? finder.counterexample : undefined;
    const counterexample = stored && trace ? tracedSides(stored, campaign) : stored;
    const search = conclude(campaign, tally, undefined, { stored: { counterexample } });
    const rest = Object.entries(bare(finder)).filter(([key]) => !OF_ONE_SHARD.includes(key));
    const seconds = group.reduce(
      (sum, result) => sum + ("seconds" in result ? result.seconds : 0),
      0,
    );
    const time = "seconds" in finder && { seconds: Math.round(seconds * 1000) / 1000 };
    const merged = { ...Object.fromEntries(rest), ...search, ...time };
    return merged as Result;
  } catch (error) {
    if (!(error instanceof MalformedLaw)) throw error;
    throw new CampaignError(`the law in these shards is damaged: ${error.message}`);
  }
}

function checkAgreement(result: Stored, failure: number | undefined): void {
  const isRefuted = result.result === "refuted";
  // A failure that its printed text does not confirm leaves the search undecided.
  const fits = failure === undefined ? !isRefuted : result.result !== "holds";
  if (fits && isRefuted === "counterexample" in result) return;
  throw new CampaignError("a shard is damaged: its result, tally and counterexample disagree");
}

/** The steps are recorded again, and kept if the program still does what was stored. */
function traced<Run extends RunResult>(stored: Run, text: string, options: RunOptions): Run {
  if (stored.verdict === "limit") return stored;
  const again = runText(text, { ...options, trace: true, explain: true });
  const isSame = again.verdict === stored.verdict && again.stdout === stored.stdout;
  return isSame ? { ...stored, ...again } : stored;
}

function tracedSides(found: Counterexample, { subject }: Campaign): Counterexample {
  const { options } = subject;
  const left = traced(found.left, found.left.source, { ...options, ...found.left.settings });
  const right =
    found.right && traced(found.right, found.right.source, { ...options, ...found.right.settings });
  return { ...found, left, ...(right && { right }) };
}
