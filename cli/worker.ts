import { setImmediate as nextTurn } from "node:timers/promises";
import { runSlice } from "../properties/campaign/slice.ts";
import type { CampaignSpec } from "../properties/campaign/spec.ts";
import type { Tally } from "../properties/campaign/tally.ts";
import { campaignOf } from "../properties/subjects.ts";
import { rustcHost } from "./rustc-batch.ts";

export interface SliceTask {
  readonly spec: CampaignSpec;
  readonly from: number;
  readonly to: number;
}

let previous: Promise<unknown> = Promise.resolve();

/** Each slice has a turn of the event loop, or the results of all would be sent after the last. */
export default function work({ spec, from, to }: SliceTask): Promise<Tally> {
  const tally = previous
    .then(() => nextTurn())
    .then(() => runSlice(campaignOf(spec), from, to, rustcHost()));
  previous = tally.catch(() => undefined);
  return tally;
}
