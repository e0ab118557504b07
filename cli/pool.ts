/** Runs a campaign's slices on this thread and on a pool of others. */
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Tinypool } from "tinypool";
import type { Control } from "../properties/campaign/search.ts";
import { runSlice, sliceLength } from "../properties/campaign/slice.ts";
import type { CampaignSpec } from "../properties/campaign/spec.ts";
import { type Tally, TallyCollector } from "../properties/campaign/tally.ts";
import { campaignOf } from "../properties/subjects.ts";
import type { SliceTask } from "./worker.ts";

/** A short search is over before a new thread is warm. */
const SOLO_MS = 500;
/** A worker has its next slices at hand while this thread is busy with its own. */
const SLICES_IN_FLIGHT = 3;

export class Pool {
  private threads: Promise<Tinypool> | undefined;

  constructor(private readonly jobs: number) {}

  async run(
    spec: CampaignSpec,
    range: { from: number; to: number },
    control: Control,
  ): Promise<Tally> {
    const collector = new TallyCollector(range.from);
    const length = sliceLength(campaignOf(spec));
    let next = range.from;
    let over = false;
    const lane = async (
      work: (task: SliceTask) => Promise<Tally>,
      until = Infinity,
    ): Promise<void> => {
      while (next < range.to && !over && !control.shouldStop?.() && performance.now() < until) {
        const from = next;
        next = Math.min(range.to, from + length);
        const slice = await work({ spec, from, to: next }).catch((error: unknown) => {
          over = true;
          throw error;
        });
        over ||= slice.failure !== undefined;
        collector.add(slice);
        control.onProgress?.(collector.tally, range.to);
      }
    };
    const here = async ({ from, to }: SliceTask): Promise<Tally> => {
      await nextTurn();
      return runSlice(campaignOf(spec), from, to, control.host);
    };
    await lane(
      here,
      this.jobs === 1 ? Infinity : performance.now() + (this.threads ? 50 : SOLO_MS),
    );
    if (next < range.to && !over && !control.shouldStop?.()) {
      const threads = await (this.threads ??= this.start());
      const remote = (task: SliceTask): Promise<Tally> => threads.run(task) as Promise<Tally>;
      const lanes = Array.from({ length: (this.jobs - 1) * SLICES_IN_FLIGHT }, () => lane(remote));
      await Promise.all([lane(here), ...lanes]);
    }
    return collector.tally;
  }

  async close(): Promise<void> {
    await (await this.threads)?.destroy();
  }

  private async start(): Promise<Tinypool> {
    const { Tinypool } = await import("tinypool");
    return new Tinypool({
      filename: new URL("./worker.js", import.meta.url).href,
      minThreads: this.jobs - 1,
      maxThreads: this.jobs - 1,
      concurrentTasksPerWorker: SLICES_IN_FLIGHT,
    });
  }
}
