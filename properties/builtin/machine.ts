/** The optimised machine against the plain one, on safe, unsafe and rejected programs. */
import type { RunOptions, RunResult } from "../../machine/result.ts";
import { finish, type Staged } from "../../semantics/staged.ts";
import type { Subject, Trial } from "../campaign/subject.ts";
import { describeDifference } from "../describe.ts";
import { CAMPAIGN_STEPS, check, run, undecidedTrial } from "../evaluate.ts";
import type { Sketch } from "../generate/sketch.ts";
import { programsFor } from "./programs.ts";

/** The plain machine takes a step for each statement, where the other skips most. */
const PLAIN_STEPS_FOR_ONE = 10;

/** The words of a message are not compared: they say whether a local had an allocation. */
function observed(result: RunResult): Record<string, unknown> {
  const { verdict, ub, panic, exitCode, stdout, stderr, diagnostics, unspecified } = result;
  return {
    verdict,
    "undefined behaviour": `${ub?.kind} ${ub?.rule}`,
    ending: `${panic?.message} ${exitCode}`,
    output: unspecified?.includes("an address") ? undefined : `${stdout} ${stderr}`,
    leaks: diagnostics.map(({ message }) => message).join(),
  };
}

function differenceOf(fast: RunResult, plain: RunResult): string | undefined {
  if (fast.models && plain.models) {
    const { stacked, tree } = plain.models;
    return differenceOf(fast.models.stacked, stacked) ?? differenceOf(fast.models.tree, tree);
  }
  const [ours, theirs] = [observed(fast), observed(plain)];
  return Object.keys(ours).find((aspect) => ours[aspect] !== theirs[aspect]);
}

export function machine(given: RunOptions): Subject {
  const options: RunOptions = { ...given, model: given.model ?? "both", plainMachine: false };
  const maxSteps = (options.maxSteps ?? CAMPAIGN_STEPS) * PLAIN_STEPS_FOR_ONE;
  const programs = programsFor({ ...options, explain: true }, { unsafe: true });
  function* judge(sketch: Sketch): Staged<Trial> {
    const checked = yield* check(programs.file(sketch), options);
    if (!checked.accepted && !checked.program?.runnable) {
      const filtered = { status: "filtered", detail: "the program cannot run" } as const;
      return undecidedTrial([checked.result]) ?? { ...filtered, accepted: false, runs: [] };
    }
    const runnable = { ...checked, accepted: true };
    const fast = yield* run(runnable, options);
    const plain = yield* run(runnable, { ...options, maxSteps, plainMachine: true });
    const runs = [fast, plain];
    const detail = differenceOf(fast, plain);
    const status = detail === undefined ? "passed" : "failed";
    return undecidedTrial(runs) ?? { status, detail, accepted: true, runs };
  }
  return {
    ...programs,
    judge,
    summarize(_sides, _host, sketch) {
      const { detail, runs } = finish(judge(sketch));
      const names = ["Optimised, the program", "on the plain machine it"] as const;
      return `The two machines differ in the ${detail}. ${describeDifference(runs[0]!, runs[1]!, names)}`;
    },
  };
}
