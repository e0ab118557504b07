/** Shrinks a failing case by editing its syntax tree, for as long as it fails in the same way. */
import { finish } from "../../semantics/staged.ts";
import { printFile } from "../../semantics/syntax/print.ts";
import { variantsFor } from "../../semantics/proposals/language.ts";
import type { Host } from "../campaign/spec.ts";
import type { Subject } from "../campaign/subject.ts";
import type { Sketch } from "../generate/sketch.ts";
import { smallerSketches } from "./edits.ts";
import { tidyings } from "./tidy.ts";

/** Bounds the work by a count, not by time, so that the result is the same on every machine. */
const MAX_TRIALS = 3000;
const BATCH = 150;
const LINE_COST = 12;

export interface Shrinkable extends Subject {
  /** Edits of its own, tried after those that suit any program. */
  edits?(sketch: Sketch): Iterable<Sketch>;
}

export function shrink(subject: Shrinkable, original: Sketch, host: Host): Sketch {
  const variants = subject.variants ?? variantsFor(subject.options);
  const { detail } = finish(subject.judge(original, host));
  const tried = new Set<string>();
  let spent = 0;

  const textOf = (sketch: Sketch): string | undefined => {
    if (subject.isWellFormed?.(sketch) === false) return undefined;
    return subject
      .programs(sketch)
      .map((file) => printFile(file, variants))
      .join("");
  };
  const costOf = (text: string): number =>
    text.replace(/ +/g, "").replace(/\d+/g, "0").length + LINE_COST * text.split("\n").length;

  const firstFailing = (sketches: readonly Sketch[]): Sketch | undefined => {
    const trials = subject.judgeAll?.(sketches, host);
    return sketches.find((sketch, at) => {
      const trial = trials?.[at] ?? finish(subject.judge(sketch, host));
      if (trial.status !== "failed" || trial.detail !== detail) return false;
      return subject.admits?.(sketch, original) ?? true;
    });
  };

  function* candidates(best: Sketch): Generator<Sketch> {
    yield* smallerSketches(best);
    yield* subject.edits?.(best) ?? [];
  }

  const improve = (best: Sketch): Sketch | undefined => {
    const cost = costOf(textOf(best)!);
    let batch: Sketch[] = [];
    for (const sketch of candidates(best)) {
      const text = textOf(sketch);
      if (text === undefined || tried.has(text) || costOf(text) >= cost) continue;
      if (!subject.judgeAll) tried.add(text);
      if (batch.push(sketch) < (subject.judgeAll ? BATCH : 1)) continue;
      spent++;
      const found = firstFailing(batch);
      if (found || spent > MAX_TRIALS) return found;
      batch = [];
    }
    return batch.length > 0 ? firstFailing(batch) : undefined;
  };

  let best = original;
  for (let next = improve(best); next; next = improve(best)) best = next;
  for (const tidy of tidyings(subject.reserved)) best = firstFailing([tidy(best)]) ?? best;
  return best;
}
