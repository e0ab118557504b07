/** Shrinks failing cases until their kinds stand out, and keeps one of each kind. */
import { sidesOf } from "../../campaign/sides.ts";
import { sketchAt } from "../../campaign/slice.ts";
import type { Campaign, Subject } from "../../campaign/subject.ts";
import type { Cause } from "../../result.ts";
import { shrink } from "../../shrink/shrink.ts";
import type { Condition } from "../conditions.ts";
import type { LawSubject } from "../subject.ts";
import { type Observation, observe } from "./observe.ts";
import { isCircumstance, nameOfCause } from "./symptoms.ts";

export interface Failure extends Observation {
  readonly campaign: Campaign;
  readonly index: number;
}

const circumstancesOf = ({ broken }: Observation): Condition[] =>
  [...broken].filter(isCircumstance);

export class Causes {
  readonly found: Cause[] = [];
  /** What was shrunk, each as it was at the end. */
  readonly shrunk: Observation[] = [];

  constructor(
    private readonly subject: LawSubject,
    private readonly candidates: readonly Condition[],
    private readonly trace?: boolean,
  ) {}

  /** Whether a shrunk case has its symptom, and needs nothing that it lacks. */
  explains(failure: Observation): boolean {
    return this.shrunk.some(
      (known) =>
        known.symptom === failure.symptom &&
        circumstancesOf(known).every((condition) => failure.broken.has(condition)),
    );
  }

  /** `kept` are conditions that the case meets, and must go on meeting while it is shrunk. */
  add(failure: Failure, kept: readonly Condition[] = []): void {
    const { subject, candidates } = this;
    const { plan } = subject;
    const held = [
      ...kept,
      ...candidates.filter((one) => isCircumstance(one) && !failure.broken.has(one)),
    ];
    // Left alone, shrinking would slip from every kind into the one with the shortest program.
    const sameKind: Subject = {
      ...subject,
      *judge(sketch) {
        yield;
        const { status, symptom, broken } = observe(plan, sketch, held);
        const isSame = status === "failed" && broken.size === 0;
        return { status: isSame ? status : "passed", detail: symptom, accepted: true, runs: [] };
      },
    };
    const { campaign, index } = failure;
    const sketch = shrink(sameKind, sketchAt(campaign, index), {});
    const seen = observe(plan, sketch, candidates);
    if (!seen.symptom) return;
    this.shrunk.push(seen);
    const name = nameOfCause(seen.symptom, seen.broken);
    if (this.found.some((cause) => cause.name === name)) return;
    const sides = sidesOf(subject, sketch, this.trace);
    if (subject.isShownBy?.(sides) === false) return;
    const [left, right] = sides;
    const summary = `${name[0]!.toUpperCase()}${name.slice(1)}. ${subject.summarize(sides, {}, sketch)}`;
    const { seed } = campaign.spec;
    this.found.push({ name, left: left!, ...(right && { right }), summary, index, seed });
  }
}

/** The commonest symptom first, and within one the cases that need the least. */
export function inOrderOfPromise(failures: readonly Failure[]): Failure[] {
  const counts = new Map<string | undefined, number>();
  for (const { symptom } of failures) counts.set(symptom, (counts.get(symptom) ?? 0) + 1);
  const needs = (failure: Failure): number => circumstancesOf(failure).length;
  return failures.toSorted(
    (a, b) =>
      needs(a) - needs(b) || counts.get(b.symptom)! - counts.get(a.symptom)! || a.index - b.index,
  );
}
