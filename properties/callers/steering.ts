/**
 * Steers callers by coverage. The first callers of a campaign are its survey: later ones go after
 * the sites that it rarely reached, and begin as those callers did which took rare paths. Every
 * worker and shard runs the survey for itself, so caller `i` still depends only on the seed and `i`.
 */
import { sampleAt } from "../campaign/sample.ts";
import type { Choices } from "../generate/choices.ts";
import { type Caller, cutTo, generateCaller, type Opening } from "./caller.ts";
import type { Coverage } from "./sites.ts";
import type { Target } from "./target.ts";

/** Each round is steered by all the callers before it. The last one has no end. */
const ROUNDS = [100, 300];
/** The percentage of steered callers that go on from an earlier one. */
const CONTINUED = 50;
const RARITY = 1000;
const MOST_NEW_MOVES = 4;
export const MOST_MOVES = 18;

export interface Sample extends Coverage {
  /** Absent unless the caller ran to its end. */
  readonly opening?: Opening;
}

interface Guide {
  readonly siteWeights: readonly number[];
  readonly openings: readonly (readonly [weight: number, Opening])[];
}

function guideFrom(samples: readonly Sample[], sites: number): Guide {
  const hits = new Map<string | number, number>();
  for (const sample of samples) {
    for (const key of [...sample.features, ...sample.sites])
      hits.set(key, (hits.get(key) ?? 0) + 1);
  }
  const rarityOf = (key: string | number): number => Math.ceil(RARITY / (hits.get(key) ?? 1));
  const openings = samples.flatMap(({ opening, features }) => {
    const rarest = features.reduce((most, feature) => Math.max(most, rarityOf(feature)), 0);
    return opening && rarest > 0 ? [[rarest, opening] as const] : [];
  });
  return { siteWeights: Array.from({ length: sites }, (_, site) => rarityOf(site)), openings };
}

/** One seed's survey. It holds no type, so it outlives the target that it was made with. */
export class Survey {
  private readonly samples: Sample[] = [];
  private readonly guides: Guide[] = [];

  constructor(readonly seed: number) {}

  note(index: number, sample: Sample): void {
    if (index < ROUNDS.at(-1)!) this.samples[index] = sample;
  }

  /** `measure` runs a caller of the survey that this process has not run yet. */
  callerAt(
    target: Target,
    index: number,
    [choices, size]: readonly [Choices, number],
    measure: (caller: Caller) => Sample,
  ): Caller {
    const round = ROUNDS.filter((start) => start <= index).length;
    const guide = (this.guides[round] ??= this.guideFor(target, ROUNDS[round - 1] ?? 0, measure));
    if (guide.openings.length > 0 && choices.percent(CONTINUED)) {
      const opening = choices.among(guide.openings);
      const { length } = opening.marks;
      const kept = Math.min(
        MOST_MOVES - MOST_NEW_MOVES,
        choices.percent(60) ? length : choices.between(1, length),
      );
      return generateCaller(
        target,
        choices,
        cutTo(opening, kept),
        choices.between(1, MOST_NEW_MOVES),
      );
    }
    const site = choices.weighted([...guide.siteWeights.keys()], (at) => guide.siteWeights[at]!);
    return generateCaller(target, choices, { site: site ?? 0, answers: [], marks: [] }, size);
  }

  private guideFor(target: Target, end: number, measure: (caller: Caller) => Sample): Guide {
    for (let index = 0; index < end; index++) {
      const generate = (choices: Choices, size: number): Caller =>
        this.callerAt(target, index, [choices, size], measure);
      this.samples[index] ??= measure(sampleAt(generate, this.seed, index));
    }
    return guideFrom(this.samples.slice(0, end), target.sites.length);
  }
}
