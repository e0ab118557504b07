/** A shadow is a new variable that happens to have an old name. */
import type { RunOptions } from "../../machine/result.ts";
import type { Subject } from "../campaign/subject.ts";
import { describeDifference } from "../describe.ts";
import { agree, undecidedTrial } from "../evaluate.ts";
import type { Sketch } from "../generate/sketch.ts";
import { renameBindings } from "../rename.ts";
import { programsFor } from "./programs.ts";

/** The second `a` becomes `a_2`. */
function renamedApart(sketch: Sketch): Sketch {
  const counts = new Map<string, number>();
  const apart = (name: string): string => {
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    return count === 1 ? name : `${name}_${count}`;
  };
  return { ...sketch, functions: sketch.functions.map((item) => renameBindings(item, apart)) };
}

export function shadowing(options: RunOptions): Subject {
  const programs = programsFor(options, { daring: 30, shadowing: 55, noise: 2 });
  return {
    ...programs,
    programs: (sketch) => [sketch, renamedApart(sketch)].map(programs.file),
    *judge(sketch) {
      const runs = [yield* programs.run(sketch), yield* programs.run(renamedApart(sketch))];
      const accepted = runs[0]!.verdict !== "rejected";
      const status = agree(runs[0]!, runs[1]!) ? "passed" : "failed";
      return undecidedTrial(runs) ?? { status, accepted, runs };
    },
    summarize: ([left, right]) =>
      describeDifference(left!, right!, ["With shadows, the program", "without them it"]),
  };
}
