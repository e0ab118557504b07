/** Visits every sequence of choices that a generator can be given, smallest size first. */
import { bug } from "../../semantics/diagnostics.ts";
import { Choices } from "../generate/choices.ts";
import { CampaignError } from "./spec.ts";

const MAX_PROGRAMS = 5_000_000;

/** Replays its digits and answers 0 past their end; `advance` counts up like an odometer. */
class Odometer extends Choices {
  private readonly digits: number[] = [];
  private readonly bounds: number[] = [];
  private position = 0;

  below(bound: number): number {
    this.bounds[this.position] = bound;
    return (this.digits[this.position++] ??= 0);
  }

  /** False once all sequences have been visited. */
  advance(): boolean {
    let last = this.position - 1;
    while (last >= 0 && this.digits[last]! + 1 >= this.bounds[last]!) last--;
    this.digits.length = last + 1;
    this.position = 0;
    if (last >= 0) this.digits[last]!++;
    return last >= 0;
  }
}

export class Enumeration<T> {
  private total: number | undefined;
  private cursor: Iterator<T, void> | undefined;
  private next = 0;

  constructor(
    private readonly build: (choices: Choices, size: number) => T,
    readonly maxSize: number,
  ) {}

  private *ofSize(size: number): Generator<T, void> {
    const odometer = new Odometer();
    do yield this.build(odometer, size);
    while (odometer.advance());
  }

  private *visit(): Generator<T, void> {
    for (let size = 0; size <= this.maxSize; size++) yield* this.ofSize(size);
  }

  /** Each size grows by a larger factor than the last, so an excess shows before it is counted. */
  count(): number {
    if (this.total !== undefined) return this.total;
    let total = 0;
    for (let size = 0, last = 1; size <= this.maxSize; size++) {
      let count = 0;
      for (const all = this.ofSize(size); count <= MAX_PROGRAMS && !all.next().done;) count++;
      const growth = size > 1 ? count / last : 1;
      total += count;
      last = count;
      if (Math.max(total, count * growth ** (this.maxSize - size)) <= MAX_PROGRAMS) continue;
      const limit = MAX_PROGRAMS.toLocaleString("en-US");
      throw new CampaignError(
        `there are over ${limit} programs up to size ${this.maxSize}: choose a smaller size`,
      );
    }
    return (this.total = total);
  }

  /** Cheap for indices that ascend. */
  at(index: number): T {
    if (!this.cursor || index < this.next) {
      this.cursor = this.visit();
      this.next = 0;
    }
    for (;;) {
      const step = this.cursor.next();
      if (step.done) bug(`the enumeration ends before program ${index}`);
      if (this.next++ === index) return step.value;
    }
  }
}
