/** What the properties of whole programs share: how their programs are made and run. */
import type { RunOptions, RunResult } from "../../machine/result.ts";
import type { Staged } from "../../semantics/staged.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import type { Subject, Trial } from "../campaign/subject.ts";
import { checkAndRun, undecidedTrial } from "../evaluate.ts";
import { enumerateProgram } from "../generate/core.ts";
import { dialectsFor } from "../generate/proposals/dialect.ts";
import type { Profile } from "../generate/draft.ts";
import { generateProgram } from "../generate/program.ts";
import type { Sketch } from "../generate/sketch.ts";
import { Support } from "../generate/support.ts";

export interface Programs extends Pick<
  Subject,
  "options" | "isWorn" | "generate" | "enumerate" | "programs"
> {
  file(sketch: Sketch): ast.SourceFile;
  run(sketch: Sketch): Staged<RunResult>;
}

export function programsFor(options: RunOptions, wishes: Partial<Profile> = {}): Programs {
  const support = wishes.support ?? new Support();
  const dialects = dialectsFor(options, support);
  const profile: Profile = {
    dialects,
    daring: 70,
    shadowing: 4,
    mishaps: true,
    ...wishes,
    support,
  };
  const file = ({ functions, derives }: Sketch): ast.SourceFile => support.file(functions, derives);
  return {
    options,
    file,
    isWorn: () => support.isWorn(),
    run: (sketch) => checkAndRun(file(sketch), options),
    generate: (choices, size) => generateProgram(choices, profile, size),
    enumerate: (choices, size) => enumerateProgram(choices, profile, size),
    programs: (sketch) => [file(sketch)],
  };
}

/** For a property of accepted programs. `faultOf` names the kind of failure, if there is one. */
export function trialOfAccepted(result: RunResult, faultOf: () => string | undefined): Trial {
  const runs = [result];
  if (result.verdict === "rejected") {
    return { status: "filtered", detail: "the program was rejected", accepted: false, runs };
  }
  const open = undecidedTrial(runs);
  if (open) return open;
  const detail = faultOf();
  return { status: detail === undefined ? "passed" : "failed", detail, accepted: true, runs };
}
