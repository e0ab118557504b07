/** The properties that `fuzz` tests. */
import type { RunOptions } from "../../machine/result.ts";
import type { PropertyName } from "../campaign/spec.ts";
import type { Subject } from "../campaign/subject.ts";
import { CAMPAIGN_STEPS } from "../evaluate.ts";
import { drops } from "./drops.ts";
import { machine } from "./machine.ts";
import { mutBlock } from "./mut-block.ts";
import { roundtrip } from "./roundtrip.ts";
import { rustc } from "./rustc.ts";
import { shadowing } from "./shadowing.ts";
import { progress, soundness } from "./soundness.ts";

const SUBJECTS: Record<PropertyName, (options: RunOptions) => Subject> = {
  soundness,
  progress,
  drops,
  roundtrip,
  "mut-block": mutBlock,
  shadowing,
  machine,
  rustc,
};

export function propertySubject(name: PropertyName, options: RunOptions): Subject {
  return SUBJECTS[name]({ ...options, maxSteps: options.maxSteps ?? CAMPAIGN_STEPS });
}
