/** `check --why`: the kinds of counterexample to a refuted law, and conditions that repair it. */
import { releaseSharedTerms } from "../../../semantics/types/intern.ts";
import { conclude } from "../../campaign/conclude.ts";
import { runHere, type SearchOptions } from "../../campaign/search.ts";
import { campaignRange, sketchAt } from "../../campaign/slice.ts";
import { type CampaignSpec, DEFAULT_LAW_RUNS } from "../../campaign/spec.ts";
import type { Campaign } from "../../campaign/subject.ts";
import type { Explanation, SearchResult } from "../../result.ts";
import { campaignOf } from "../../subjects.ts";
import { type Condition, writeCondition } from "../conditions.ts";
import type { Law } from "../law.ts";
import { isLawSubject, type LawSubject } from "../subject.ts";
import { programsRun } from "../variety.ts";
import { Causes, type Failure, inOrderOfPromise } from "./causes.ts";
import { candidatesFor, type Observation, observe } from "./observe.ts";
import { keyOfAll, separate } from "./separate.ts";

/** The sample ends early once it has both this many programs and this many failures. */
const ENOUGH = { programs: 600, failures: 40 };
const MOST_SHRUNK = 12;
const MOST_ATTEMPTS = 8;
const FRESH_SEEDS = 2;
/** A repaired law is vacuous unless this many programs of each search run on all its sides. */
const LEAST_RUN = 30;
const SLICE = 50;
/** Only a search that the clock ends asks for more. */
const MOST_RUNS = 1_000_000;

const pause = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));

function withConditions({ source, templates }: Law, conditions: readonly string[]): string {
  return `${source.text.slice(0, templates.at(-1)!.span.hi)}\nwhere ${conditions.join(", ")}`;
}

class Inquiry {
  private readonly candidates: Condition[];
  private readonly causes: Causes;
  private readonly failing: Failure[] = [];
  private readonly passing: Observation[] = [];
  private readonly runs: number;
  private seed: number;

  constructor(
    private readonly campaign: Campaign,
    private readonly subject: LawSubject,
    private readonly options: SearchOptions,
  ) {
    const { runs, seed } = campaign.spec;
    this.candidates = candidatesFor(subject.plan.law);
    this.causes = new Causes(subject, this.candidates, options.trace);
    this.runs = runs > MOST_RUNS ? DEFAULT_LAW_RUNS : runs;
    this.seed = seed;
  }

  /** `first` is the number of the program that refuted the law. */
  async explain(first: number): Promise<Explanation> {
    await this.sample(first);
    for (const failure of inOrderOfPromise(this.failing)) {
      if (this.causes.shrunk.length === MOST_SHRUNK || this.causes.explains(failure)) continue;
      if (this.causes.shrunk.length > 0 && (await this.isStopped())) break;
      this.causes.add(failure);
    }
    const repair = await this.repair();
    return { causes: this.causes.found, ...repair };
  }

  private async isStopped(): Promise<boolean> {
    await pause();
    return this.options.shouldStop?.() ?? false;
  }

  private note(campaign: Campaign, index: number): Failure {
    const seen = observe(this.subject.plan, sketchAt(campaign, index), this.candidates);
    const noted = { ...seen, campaign, index };
    if (seen.status === "failed") this.failing.push(noted);
    if (seen.status === "passed" && seen.ran) this.passing.push(seen);
    return noted;
  }

  private async sample(first: number): Promise<void> {
    const { campaign, failing } = this;
    const { from, to } = campaignRange(campaign);
    this.note(campaign, first);
    for (let count = 0; count < Math.min(to - from, this.runs); count++) {
      if (count >= ENOUGH.programs && failing.length >= ENOUGH.failures) return;
      if (count % SLICE === 0) {
        releaseSharedTerms();
        if (await this.isStopped()) return;
      }
      if (from + count !== first) this.note(campaign, from + count);
    }
  }

  /** Each set that a fresh search refutes adds its counterexample to what the next must exclude. */
  private async repair(): Promise<Omit<Explanation, "causes">> {
    const { law } = this.subject.plan;
    const refused = new Set<string>();
    const none = (unrepaired: string): Omit<Explanation, "causes"> => ({
      conditions: null,
      unrepaired,
    });
    for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      const found = separate([...this.failing, ...this.causes.shrunk], this.passing, refused);
      if (!found) break;
      refused.add(keyOfAll(found));
      const added = this.candidates.filter((one) => found.includes(one));
      const conditions = [...law.conditions, ...added].map(writeCondition);
      const text = withConditions(law, conditions);
      const results = await this.confirm(text, added);
      if (await this.isStopped()) return none("the search for them was stopped");
      if (!results) continue;
      const bounds = results.map((result) => result.bounds).join(" and ");
      return { conditions, repaired: { law: text, bounds, scope: results.at(-1)!.scope } };
    }
    if (refused.size === 0) return none("no few conditions set all its counterexamples aside");
    return none(`each of ${refused.size} that were tried was refuted, or left too little to test`);
  }

  /** The results on fresh seeds, if the law holds on each and is not vacuous. */
  private async confirm(law: string, added: Condition[]): Promise<SearchResult[] | undefined> {
    const { subject, options } = this.campaign.spec;
    const results: SearchResult[] = [];
    while (results.length < FRESH_SEEDS) {
      this.seed = this.seed < Number.MAX_SAFE_INTEGER ? this.seed + 1 : 0;
      const spec: CampaignSpec = {
        subject: { ...subject, law },
        options,
        seed: this.seed,
        runs: this.runs,
      };
      const campaign = campaignOf(spec);
      const tally = await (this.options.runner ?? runHere)(campaign, this.options);
      if (tally.failure !== undefined) {
        const failure = this.note(campaign, tally.failure);
        if (failure.status === "failed") this.causes.add(failure, added);
        return undefined;
      }
      const result = conclude(campaign, tally);
      if (result.result !== "holds" || programsRun(tally) < LEAST_RUN) return undefined;
      results.push(result);
    }
    return results;
  }
}

/** Nothing, unless the result is that of a refuted law. */
export async function explainLaw(
  campaign: Campaign,
  { counterexample }: SearchResult,
  options: SearchOptions,
): Promise<Explanation | undefined> {
  const { subject } = campaign;
  if (!counterexample || !isLawSubject(subject)) return undefined;
  return new Inquiry(campaign, subject, options).explain(counterexample.index);
}
