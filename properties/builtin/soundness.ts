/** The two halves of type safety: no undefined behaviour, and no state without a next step. */
import type { RunOptions } from "../../machine/result.ts";
import type { Subject } from "../campaign/subject.ts";
import { describeEnd } from "../describe.ts";
import { check, isCrash, run } from "../evaluate.ts";
import { programsFor, trialOfAccepted } from "./programs.ts";

export function soundness(options: RunOptions): Subject {
  const programs = programsFor({ ...options, model: options.model ?? "both" });
  return {
    ...programs,
    *judge(sketch) {
      const result = yield* programs.run(sketch);
      return trialOfAccepted(result, () => (result.verdict === "ub" ? "ub" : undefined));
    },
    summarize: ([side]) => `The program is accepted and ${describeEnd(side!)}.`,
  };
}

export function progress(options: RunOptions): Subject {
  const programs = programsFor(options, { daring: 20 });
  return {
    ...programs,
    *judge(sketch) {
      const checked = yield* check(programs.file(sketch), options);
      const result = yield* run(checked, options);
      const stuck = isCrash(result) || result.verdict === "deadlock" || result.verdict === "ub";
      if (!checked.accepted || !stuck) return trialOfAccepted(result, () => undefined);
      return { status: "failed", detail: result.verdict, accepted: true, runs: [result] };
    },
    summarize: ([side]) => `The program is accepted, but gets stuck: it ${describeEnd(side!)}.`,
  };
}
