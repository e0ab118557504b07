/** Joins the results that shards printed into those that one unsharded command would have. */
import { conclude, type ConcludeOptions } from "./campaign/conclude.ts";
import { mergeShards, readShard } from "./campaign/shards.ts";
import { CampaignError, type Host } from "./campaign/spec.ts";
import type { ClaimResult, LawClaimResult, PropertyResult } from "./result.ts";

type Fields = Record<string, unknown>;

export interface MergeOptions extends ConcludeOptions {
  readonly host?: Host;
  /** This tool's version: it shrinks the counterexample, so it must generate the same programs. */
  readonly version: string;
}

const isText = (value: unknown): boolean => typeof value === "string";

/** What a result is about; the shards of one campaign agree on it. */
function subjectKey(result: unknown): string {
  const fields = (typeof result === "object" && result !== null ? result : {}) as Fields;
  const { property, file, line, title, kind, source, expected } = fields;
  if (isText(property)) return `the property ${String(property)}`;
  const isClaim = [file, title, source, expected, fields.result].every(isText);
  if (isClaim && typeof line === "number" && (kind === "law" || kind === "program")) {
    return `the claim at ${String(file)}:${line}`;
  }
  throw new CampaignError("this is not a result of `check --json` or `fuzz --json`");
}

export function groupResults(results: readonly unknown[]): Map<string, Fields[]> {
  const groups = new Map<string, Fields[]>();
  for (const result of results) {
    const key = subjectKey(result);
    const group = groups.get(key) ?? [];
    groups.set(key, group);
    group.push(result as Fields);
  }
  return groups;
}

/** Throws a `CampaignError` that names a missing, doubled or mismatched shard. */
export function mergeGroup(
  group: readonly Fields[],
  options: MergeOptions,
): ClaimResult | PropertyResult {
  const first = { ...group[0] };
  delete first.schema;
  if (group.some(({ source }) => source !== first.source)) {
    throw new CampaignError("the shards were made from different texts of this claim");
  }
  // Each shard decides in full whatever needs no search.
  if (first.kind === "program" || (first.kind === "law" && first.programs === undefined)) {
    return first as unknown as ClaimResult;
  }
  const shards = group.map(({ shard }) => readShard(shard));
  const { spec, tally } = mergeShards(shards);
  if (shards[0]!.version !== options.version) {
    throw new CampaignError(
      `the shards are of version ${shards[0]!.version}; merge them with that`,
    );
  }
  const search = conclude(spec, tally, options.host, options);
  if ("property" in spec.subject) {
    const seconds = group.reduce((sum, result) => sum + (Number(result.seconds) || 0), 0);
    return {
      property: spec.subject.property,
      ...search,
      seconds: Math.round(seconds * 1000) / 1000,
    };
  }
  const { file, line, title, expected, source } = first as unknown as LawClaimResult;
  return { kind: "law", file, line, title, expected, source, options: spec.options, ...search };
}
