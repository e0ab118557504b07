/** What a sharded command set out to print, so that `merge` can tell when it was cut short. */
import { CampaignError } from "./campaign/spec.ts";
import { counted } from "./describe.ts";

/** Each result of a shard carries one, under `plan`. */
export interface Plan {
  /** The same in all shards of one command: its first subject, and how many it has. */
  readonly first: string;
  readonly total: number;
  /** Of this result among them, from 1. */
  readonly position: number;
  readonly index: number;
  readonly count: number;
  /** The files or properties that the command was given and could not take up. */
  readonly skipped: readonly string[];
}

/** A function from each subject's place in the list to its plan, if the command is sharded. */
export function planner(
  shard: Pick<Plan, "index" | "count"> | undefined,
  subjects: readonly string[],
  skipped: readonly string[],
): (at: number) => Plan | undefined {
  const [first = ""] = subjects;
  return (at) => shard && { first, total: subjects.length, position: at + 1, ...shard, skipped };
}

function problemOfShard(plans: readonly Plan[]): string | undefined {
  const { index, count, total, skipped } = plans[0]!;
  const name = `shard ${index}/${count}`;
  const printed = new Set(plans.map(({ position }) => position)).size;
  if (printed < total) {
    return `${name} is incomplete: it has ${printed} of its ${counted(total, "result")}; run it again`;
  }
  return skipped.length > 0
    ? `${name} is incomplete: it left out ${skipped.join(", ")}`
    : undefined;
}

/** An error for each shard that lacks a result. */
export function incompleteShards(plans: readonly Plan[]): CampaignError[] {
  const shards = new Map<string, Plan[]>();
  for (const plan of plans) {
    const key = JSON.stringify([plan.first, plan.total, plan.index, plan.count]);
    const others = shards.get(key);
    if (others) others.push(plan);
    else shards.set(key, [plan]);
  }
  const problems = [...shards.values()].flatMap((shard) => problemOfShard(shard) ?? []);
  return problems.map((problem) => new CampaignError(problem));
}
