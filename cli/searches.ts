/** What `check` and `fuzz` share: threads, shards, the clock, the progress bar and Ctrl-C. */
import { availableParallelism } from "node:os";
import type { FuzzOptions } from "../properties/campaign/search.ts";
import { type Shard, shardRange } from "../properties/campaign/shards.ts";
import type { CampaignSpec } from "../properties/campaign/spec.ts";
import { campaignRange } from "../properties/campaign/slice.ts";
import type { Tally } from "../properties/campaign/tally.ts";
import { VERSION } from "../reports/version.ts";
import { notify } from "./console.ts";
import { tuneForSearch } from "./engine.ts";
import { type Flags, runOptionsOf, wantsTrace } from "./options.ts";
import { Pool } from "./pool.ts";
import { Progress } from "./progress.ts";
import { rustcHost } from "./rustc-batch.ts";
import { raiseStatus } from "./status.ts";

/** With `--time` alone, the clock ends the search. */
const ENDLESS_RUNS = 2 ** 40;
const DEFAULT_MAX_JOBS = 8;
const INTERRUPTED_STATUS = 130;

export class Searches {
  interrupted = false;
  readonly options: FuzzOptions;
  private readonly pool: Pool;
  private readonly host = rustcHost();
  private latest: { spec: CampaignSpec; tally: Tally; end: number } | undefined;
  private readonly interrupt = (): void => {
    if (this.interrupted) process.exit(INTERRUPTED_STATUS);
    this.interrupted = true;
  };

  constructor(private readonly flags: Flags) {
    tuneForSearch();
    this.pool = new Pool(flags.jobs ?? Math.min(availableParallelism(), DEFAULT_MAX_JOBS));
    this.options = {
      run: { ...runOptionsOf(flags), ...(flags.html && { explain: true }) },
      seed: flags.seed,
      runs: flags.runs ?? (flags.time === undefined ? undefined : ENDLESS_RUNS),
      start: flags.start,
      exhaustive: flags.exhaustive,
      trace: wantsTrace(flags),
      host: this.host,
      runner: (spec) => this.run(spec),
    };
    process.on("SIGINT", this.interrupt);
  }

  /** The campaign that ran since the last call, if one did. */
  takeLatest(): { spec: CampaignSpec; tally: Tally; shard?: Shard } | undefined {
    const { latest } = this;
    this.latest = undefined;
    if (!latest) return undefined;
    const { spec, tally, end } = latest;
    if (this.interrupted && tally.failure === undefined && tally.to < end) {
      const how = this.flags.shard ? "run this shard again" : `add --start ${tally.to}`;
      notify(`Stopped after ${tally.to - tally.from} programs. To go on with this search, ${how}.`);
    }
    const shard = this.flags.shard && { ...this.flags.shard, version: VERSION, spec, tally };
    return { spec, tally, shard };
  }

  async close(): Promise<void> {
    process.off("SIGINT", this.interrupt);
    if (this.interrupted) raiseStatus("undecided");
    await this.pool.close();
  }

  private async run(spec: CampaignSpec): Promise<Tally> {
    const { shard, time = Infinity } = this.flags;
    const range = shard ? shardRange(spec, shard.index, shard.count) : campaignRange(spec);
    const deadline = performance.now() + time * 1000;
    const progress = new Progress(time);
    try {
      const tally = await this.pool.run(spec, range, {
        host: this.host,
        onProgress: (sofar, end) => progress.update(sofar, end),
        shouldStop: () => this.interrupted || performance.now() > deadline,
      });
      this.latest = { spec, tally, end: range.to };
      return tally;
    } finally {
      progress.clear();
    }
  }
}
