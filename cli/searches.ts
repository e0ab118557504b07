/** What `check` and `fuzz` share in the sandbox: threads, shards and the clock. */
import { availableParallelism } from "node:os";
import type { FuzzOptions } from "../properties/builtin/fuzz.ts";
import { type Shard, shardRange } from "../properties/campaign/shards.ts";
import { campaignRange } from "../properties/campaign/slice.ts";
import type { CampaignSpec } from "../properties/campaign/spec.ts";
import type { Campaign } from "../properties/campaign/subject.ts";
import { emptyTally, type Tally } from "../properties/campaign/tally.ts";
import type { DecideOptions } from "../properties/claims/decide.ts";
import { VERSION } from "../reports/version.ts";
import { type Flags, runOptionsOf, wantsTrace } from "./options.ts";
import { Pool } from "./pool.ts";
import { rustcHost } from "./rustc-batch.ts";

/** With `--time` alone, the clock ends the search. */
const ENDLESS_RUNS = 2 ** 40;
const DEFAULT_MAX_JOBS = 8;

export interface CampaignRun {
  readonly spec: CampaignSpec;
  readonly tally: Tally;
  readonly shard?: Shard;
  /** How to go on, if it was interrupted. */
  readonly notice?: string;
}

export class Searches {
  interrupted = false;
  readonly options: FuzzOptions & Pick<DecideOptions, "why">;
  private readonly pool: Pool;
  private readonly host = rustcHost();
  private latest: { spec: CampaignSpec; tally: Tally; end: number } | undefined;

  constructor(
    private readonly flags: Flags,
    private readonly onProgress: (tally: Tally, end: number) => void,
  ) {
    this.pool = new Pool(flags.jobs ?? Math.min(availableParallelism(), DEFAULT_MAX_JOBS));
    this.options = {
      run: { ...runOptionsOf(flags), ...(flags.html && { explain: true }) },
      seed: flags.seed,
      runs: flags.runs ?? (flags.time === undefined ? undefined : ENDLESS_RUNS),
      start: flags.start,
      exhaustive: flags.exhaustive,
      why: flags.why,
      shouldStop: () => this.interrupted,
      trace: wantsTrace(flags),
      host: this.host,
      runner: (campaign) => this.run(campaign),
    };
  }

  /** Says at once that a search is coming, so that Ctrl-C waits for its counts. */
  announce(): void {
    this.latest = undefined;
    this.onProgress(emptyTally(this.flags.start ?? 0), Infinity);
  }

  /** The campaign that ran since the last call, if one did. */
  takeLatest(): CampaignRun | undefined {
    const { latest } = this;
    this.latest = undefined;
    if (!latest) return undefined;
    const { spec, tally, end } = latest;
    const shard = this.flags.shard && { ...this.flags.shard, version: VERSION, spec, tally };
    const wasCut = this.interrupted && tally.failure === undefined && tally.to < end;
    const how = shard ? "run this shard again" : `add --start ${tally.to}`;
    const notice = `the search was stopped after ${tally.to - tally.from} programs; to go on, ${how}`;
    return { spec, tally, shard, ...(wasCut && { notice }) };
  }

  async close(): Promise<void> {
    await this.pool.close();
  }

  private async run(campaign: Campaign): Promise<Tally> {
    const { spec } = campaign;
    const { shard, time = Infinity } = this.flags;
    const range = shard ? shardRange(campaign, shard.index, shard.count) : campaignRange(campaign);
    const deadline = performance.now() + time * 1000;
    const tally = await this.pool.run(spec, range, {
      host: this.host,
      onProgress: this.onProgress,
      shouldStop: () => this.interrupted || performance.now() > deadline,
    });
    // `--why` runs further campaigns for the same claim.
    this.latest ??= { spec, tally, end: range.to };
    return tally;
  }
}
