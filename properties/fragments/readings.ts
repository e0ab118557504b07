/** Varies what the fragment leaves open, to see whether the answer depends on it. */
import type { RunOptions } from "../../machine/result.ts";
import { type Choice, lenientChoices, strictChoices, withChoice } from "./choices.ts";
import type { Reading } from "./judge.ts";

export interface Conditional extends Reading {
  /** What sets it apart from the other readings. */
  readonly condition?: string;
}

const MOST_READINGS = 3;
const all = (conditions: readonly string[]): string => [...new Set(conditions)].join(" and ");

/** Errors that no reading removes are the answer. */
function readingsOfRejected(first: Reading, options: RunOptions): Conditional[] {
  let best = first;
  const taken: Choice[] = [];
  for (const choice of lenientChoices(first)) {
    const other = best.errors.length > 0 ? withChoice(best, choice, options) : undefined;
    if (!other || other.errors.length >= best.errors.length) continue;
    best = other;
    taken.push(choice);
  }
  if (best.errors.length > 0) return [best];
  return [
    { ...first, condition: all(taken.map(({ declined }) => declined)) },
    { ...best, condition: all(taken.map((choice) => choice.taken)) },
  ];
}

function readingsOfAccepted(first: Reading, options: RunOptions): Conditional[] {
  let strictest = first;
  const harmless: Choice[] = [];
  const found: { reading: Reading; choices: Choice[] }[] = [];
  for (const choice of strictChoices(first.sketch)) {
    if (found.length + 1 >= MOST_READINGS) break;
    if (found.some(({ choices }) => choices.at(-1)!.declined === choice.declined)) continue;
    const together = withChoice(strictest, choice, options);
    if (together?.errors.length === 0) {
      strictest = together;
      harmless.push(choice);
      continue;
    }
    const alone = strictest === first ? together : withChoice(first, choice, options);
    if (alone?.errors.length) found.push({ reading: alone, choices: [choice] });
    else if (together)
      found.push(
        fewestFor(first, harmless, choice, options) ?? {
          reading: together,
          choices: [...harmless, choice],
        },
      );
  }
  if (found.length === 0) return [first];
  const declined = found.map(({ choices }) => choices.at(-1)!.declined);
  return [
    { ...first, condition: all(declined) },
    ...found.map(({ reading, choices }) => ({
      ...reading,
      condition: all(choices.map(({ taken }) => taken)),
    })),
  ];
}

/** One of the `others` with which the choice gives an error. */
function fewestFor(
  first: Reading,
  others: readonly Choice[],
  choice: Choice,
  options: RunOptions,
): { reading: Reading; choices: Choice[] } | undefined {
  for (const other of others) {
    const half = withChoice(first, other, options);
    const reading = half && withChoice(half, choice, options);
    if (reading?.errors.length) return { reading, choices: [other, choice] };
  }
  return undefined;
}

/** One reading, or several that disagree. */
export function readingsOf(first: Reading, options: RunOptions): Conditional[] {
  return first.errors.length > 0
    ? readingsOfRejected(first, options)
    : readingsOfAccepted(first, options);
}
