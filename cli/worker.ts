import { runSlice } from "../properties/campaign/slice.ts";
import type { CampaignSpec } from "../properties/campaign/spec.ts";
import type { Tally } from "../properties/campaign/tally.ts";
import { rustcHost } from "./rustc-batch.ts";

export interface SliceTask {
  readonly spec: CampaignSpec;
  readonly from: number;
  readonly to: number;
}

export default function work({ spec, from, to }: SliceTask): Tally {
  return runSlice(spec, from, to, rustcHost());
}
