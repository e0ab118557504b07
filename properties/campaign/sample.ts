/** Draws programs from fast-check's seeded choices, each from its own seed. */
import { Arbitrary, type Random, sample, Stream, Value } from "fast-check";
import { Choices } from "../generate/choices.ts";

export type Generate<T> = (choices: Choices, size: number) => T;

class RandomChoices extends Choices {
  constructor(private readonly random: Random) {
    super();
  }

  below(bound: number): number {
    return bound <= 1 ? 0 : this.random.nextInt(0, bound - 1);
  }
}

class Generated<T> extends Arbitrary<T> {
  constructor(
    private readonly build: Generate<T>,
    private readonly maxSize: number,
  ) {
    super();
  }

  generate(random: Random): Value<T> {
    const choices = new RandomChoices(random);
    return new Value(this.build(choices, choices.between(MIN_SIZE, this.maxSize)), undefined);
  }

  canShrinkWithoutContext(value: unknown): value is T {
    return value === this;
  }

  /** Shrinking edits the syntax tree, not the choices: see `shrink/`. */
  shrink(): Stream<Value<T>> {
    return Stream.nil();
  }
}

const MIN_SIZE = 2;
const MAX_SIZE = 10;
const PROGRAMS_PER_SIZE = 40;

/** Spreads neighbouring seeds and indices over all 32 bits. */
function scramble(value: number): number {
  const first = Math.imul(value ^ (value >>> 16), 0x45d9f3b);
  const second = Math.imul(first ^ (first >>> 16), 0x45d9f3b);
  return second ^ (second >>> 16);
}

/** Small programs come first: the largest size grows with the index. */
export function sampleAt<T>(build: Generate<T>, seed: number, index: number): T {
  const maxSize = Math.min(MAX_SIZE, MIN_SIZE + 1 + Math.floor(index / PROGRAMS_PER_SIZE));
  const campaign = scramble(scramble(seed | 0) + Math.floor(seed / 2 ** 32));
  const own = scramble(campaign + scramble(index + 1));
  return sample(new Generated(build, maxSize), { seed: own, numRuns: 1 })[0]!;
}
