/** Turns a campaign's counts into its result, shrinking the counterexample if there is one. */
import { counted } from "../describe.ts";
import type { Counterexample, SearchResult } from "../result.ts";
import { shrink } from "../shrink/shrink.ts";
import { sidesOf } from "./sides.ts";
import { campaignRange, sketchAt } from "./slice.ts";
import type { CampaignSpec, Host } from "./spec.ts";
import type { Campaign } from "./subject.ts";
import { ranked, type Tally, total } from "./tally.ts";
import { describeUsage, usageOf } from "./uses.ts";

/** A sampled law or API needs this many programs that put it to the test. */
const MIN_SATISFIED = 30;
/** At most this share of the programs that could matter may be beyond the model. */
const MAX_UNDECIDED_SHARE = 0.1;

export interface ConcludeOptions {
  /** Record each side's steps. */
  readonly trace?: boolean;
  /** The tally is that of complete shards. Another version may have made them, from other programs. */
  readonly stored?: { readonly counterexample?: Counterexample };
}

export function conclude(
  campaign: Campaign,
  tally: Tally,
  host: Host = {},
  { trace, stored }: ConcludeOptions = {},
): SearchResult {
  const { spec, subject } = campaign;
  const { accepted, satisfied, failure } = tally;
  const stopped = !stored && failure === undefined && tally.to < campaignRange(campaign).to;
  const usage = usageOf(spec, tally);
  const limits = (subject.limits ? `, ${subject.limits}` : "") + usage.map(describeUsage).join("");
  const counts = {
    seed: spec.seed,
    programs: tally.to - tally.from,
    accepted,
    satisfied,
    ...(spec.exhaustive !== undefined && { exhaustive: spec.exhaustive }),
    ...(stopped && { resumeAt: tally.to }),
    bounds: describeBounds(spec, tally, stopped) + limits,
    rules: Object.fromEntries(ranked(tally.rules)),
    ...(usage.length > 0 && {
      uses: Object.fromEntries(usage.map(({ proposal, count }) => [proposal, count])),
    }),
    ...(subject.goals && { unreached: unreachedLines(subject.goals, tally) }),
    ...(subject.leftOut?.length && { leftOut: subject.leftOut }),
  };
  if (failure !== undefined) {
    const counterexample = stored
      ? stored.counterexample
      : counterexampleAt(campaign, failure, host, trace);
    if (counterexample) return { result: "refuted", ...counts, counterexample };
    const reason = `program ${failure} failed, but does not when it is run from its printed text`;
    return { result: "undecided", reason, ...counts };
  }
  const reason = doubt(campaign, tally, stopped);
  if (reason) return { result: "undecided", reason, ...counts };
  const scope = subject.scopeOf?.(tally);
  return { result: "holds", ...counts, ...(scope && { scope }) };
}

function unreachedLines(goals: readonly number[], { reached = {} }: Tally): number[] {
  return [...new Set(goals.filter((_, goal) => !Object.hasOwn(reached, goal)))];
}

function describeBounds(spec: CampaignSpec, tally: Tally, stopped: boolean): string {
  const count = tally.to - tally.from;
  const whole = !stopped && tally.from === 0 && tally.failure === undefined;
  const programs =
    spec.exhaustive === undefined
      ? `${counted(count, `generated ${"api" in spec.subject ? "caller" : "program"}`)} with seed ${spec.seed}`
      : `${whole ? "all " : ""}${counted(count, "core program")} up to size ${spec.exhaustive}`;
  const start = tally.from > 0 ? `, from number ${tally.from}` : "";
  const open = total(tally.undecided) + total(tally.suspect);
  const unjudged = open > 0 ? `, ${open.toLocaleString("en-US")} undecided` : "";
  return `${programs}${start} (${tally.accepted.toLocaleString("en-US")} accepted${unjudged})`;
}

/** Why a search without a counterexample is not enough to say `holds`. */
function doubt({ spec, subject }: Campaign, tally: Tally, stopped: boolean): string | undefined {
  if (subject.obstacle) return subject.obstacle;
  const [suspect] = ranked(tally.suspect);
  if (suspect) return `${counted(suspect[1], "program")} could not be judged: ${suspect[0]}`;
  const undecided = total(tally.undecided);
  if (undecided > MAX_UNDECIDED_SHARE * (undecided + tally.satisfied)) {
    const commonest = ranked(tally.undecided)[0]?.[0];
    return `${counted(undecided, "program")} could not be judged, most often because ${commonest}`;
  }
  if (stopped && spec.exhaustive !== undefined) return "the enumeration was stopped before its end";
  const needed = "property" in spec.subject || spec.exhaustive !== undefined ? 1 : MIN_SATISFIED;
  if (tally.satisfied >= needed) {
    const unused = usageOf(spec, tally).find(({ count }) => count === 0);
    return (
      unused &&
      `no accepted program used the proposal \`${unused.proposal}\`; write its syntax into the law`
    );
  }
  const [filter] = ranked(tally.filtered);
  const tried = counted(tally.to - tally.from, "program");
  const why = filter ? `; in ${filter[1].toLocaleString("en-US")}, ${filter[0]}` : "";
  return `only ${tally.satisfied} of ${tried} put the claim to the test (at least ${needed} must)${why}`;
}

function counterexampleAt(
  campaign: Campaign,
  index: number,
  host: Host,
  trace: boolean | undefined,
): Counterexample | undefined {
  const { subject } = campaign;
  const original = sketchAt(campaign, index);
  const sharpest = subject.sharpen?.(original) ?? original;
  for (const sketch of [shrink(subject, sharpest, host), original]) {
    const sides = sidesOf(subject, sketch, trace);
    if (subject.isShownBy?.(sides) === false) continue;
    const [left, right] = sides;
    const summary = subject.summarize(sides, host, sketch);
    return { left: left!, ...(right && { right }), summary, index };
  }
  return undefined;
}
