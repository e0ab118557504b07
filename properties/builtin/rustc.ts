/** borrowlab against the installed compiler. */
import type { RunOptions, RunResult } from "../../machine/result.ts";
import { DEFAULT_EDITION } from "../../machine/run.ts";
import { finish } from "../../semantics/staged.ts";
import { printFile } from "../../semantics/syntax/print.ts";
import { rustcFlagsFor } from "../../semantics/variants/registry.ts";
import { CampaignError, type Host, type NativeResult } from "../campaign/spec.ts";
import type { Subject, Trial } from "../campaign/subject.ts";
import { describeDifference, errorCodes } from "../describe.ts";
import { isUndecided, undecidedTrial } from "../evaluate.ts";
import type { Sketch } from "../generate/sketch.ts";
import { programsFor } from "./programs.ts";

function compare(ours: RunResult, native: NativeResult): Trial {
  const runs = [ours];
  const agrees =
    ours.verdict === native.verdict &&
    ours.stdout === native.stdout &&
    errorCodes(ours).join() === native.codes.join();
  const detail = `${ours.verdict} ${errorCodes(ours).join()}, ${native.verdict} ${native.codes.join()}`;
  const accepted = ours.verdict !== "rejected";
  return { status: agrees ? "passed" : "failed", detail, accepted, runs };
}

function asRun({ verdict, codes, stdout }: NativeResult): RunResult {
  const nowhere = { line: 1, column: 1, endLine: 1, endColumn: 1 };
  const diagnostics = codes.map((code) => ({
    level: "error" as const,
    code,
    message: "",
    ...nowhere,
  }));
  return { verdict, stdout, diagnostics };
}

export function rustc(options: RunOptions): Subject {
  const flags = rustcFlagsFor(options.with);
  if (new Set(options.with).size > flags.length || options.allow?.length) {
    throw new CampaignError(
      "the `rustc` property takes no allowed error, and no variant that rustc does not have",
    );
  }
  const programs = programsFor(options, { daring: 60 });
  const ask = (host: Host, sources: readonly string[]): NativeResult[] => {
    if (!host.rustc) throw new CampaignError("the `rustc` property needs rustc to be installed");
    return host.rustc(sources, options.edition ?? DEFAULT_EDITION, flags);
  };
  const judgeAll = (sketches: readonly Sketch[], host: Host): Trial[] => {
    const runs = sketches.map((sketch) => finish(programs.run(sketch)));
    // Shrinking can make a loop endless, and a native run has no step limit.
    const decided = sketches.filter((_, at) => !isUndecided(runs[at]!));
    const natives = ask(
      host,
      decided.map((sketch) => printFile(programs.file(sketch))),
    );
    return runs.map((ours) => undecidedTrial([ours]) ?? compare(ours, natives.shift()!));
  };
  return {
    ...programs,
    judgeAll,
    *judge(sketch, host) {
      yield;
      return judgeAll([sketch], host)[0]!;
    },
    summarize([side], host) {
      const [native] = ask(host, [side!.source]);
      return describeDifference(side!, asRun(native!), [
        "With borrowlab the program",
        "with rustc it",
      ]);
    },
  };
}
