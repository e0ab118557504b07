/** Values announce their creation and their drop, and the two must pair up. */
import type { RunOptions } from "../../machine/result.ts";
import { rewriteFn, seeing } from "../../semantics/syntax/walk.ts";
import type { Subject } from "../campaign/subject.ts";
import type { Sketch } from "../generate/sketch.ts";
import { Support } from "../generate/support.ts";
import { programsFor, trialOfAccepted } from "./programs.ts";

interface Imbalance {
  readonly id: string;
  readonly fault: "is dropped twice" | "is never dropped";
}

function imbalanceOf(stdout: string, mayLeak: boolean): Imbalance | undefined {
  const alive = new Map<string, number>();
  for (const [, event, id = ""] of stdout.matchAll(/^(new|drop) (-?\d+)$/gm)) {
    const count = (alive.get(id) ?? 0) + (event === "new" ? 1 : -1);
    if (count < 0) return { id, fault: "is dropped twice" };
    alive.set(id, count);
  }
  const [id] = [...alive].find(([, count]) => count > 0) ?? [];
  return id === undefined || mayLeak ? undefined : { id, fault: "is never dropped" };
}

function forgets({ functions }: Sketch): boolean {
  let found = false;
  for (const item of functions) {
    rewriteFn(item, {
      path: seeing(({ segments }) => (found ||= segments.at(-1)?.ident.name === "forget")),
    });
  }
  return found;
}

export function drops(options: RunOptions): Subject {
  const support = new Support({ announcing: true });
  const programs = programsFor(options, { support, daring: 20, noise: 6 });
  return {
    ...programs,
    *judge(sketch) {
      const result = yield* programs.run(sketch);
      const mayLeak = result.verdict === "ub" || forgets(sketch);
      return trialOfAccepted(result, () => imbalanceOf(result.stdout, mayLeak)?.fault);
    },
    summarize([side]) {
      const imbalance = imbalanceOf(side!.stdout, false);
      return `Value ${imbalance?.id} ${imbalance?.fault}.`;
    },
  };
}
