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

interface Difference {
  readonly aspect: string;
  readonly fast: RunResult;
  readonly plain: RunResult;
}

function differenceOf(fast: RunResult, plain: RunResult, under = ""): Difference | undefined {
  if (fast.models && plain.models) {
    return (
      differenceOf(fast.models.stacked, plain.models.stacked, " under Stacked Borrows") ??
      differenceOf(fast.models.tree, plain.models.tree, " under Tree Borrows")
    );
  }
  const [ours, theirs] = [observed(fast), observed(plain)];
  const aspect = Object.keys(ours).find((name) => ours[name] !== theirs[name]);
  return aspect === undefined ? undefined : { aspect: aspect + under, fast, plain };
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
    const detail = differenceOf(fast, plain)?.aspect;
    const status = detail === undefined ? "passed" : "failed";
    return undecidedTrial(runs) ?? { status, detail, accepted: true, runs };
  }
  return {
    ...programs,
    judge,
    summarize(_sides, _host, sketch) {
      const { runs } = finish(judge(sketch));
      const { aspect, fast, plain } = differenceOf(runs[0]!, runs[1]!)!;
      const names = ["Optimised, the program", "on the plain machine it"] as const;
      return `The two machines differ in the ${aspect}. ${describeDifference(fast, plain, names)}`;
    },
  };
}
