/** Visits every sequence of choices that a generator can be given, smallest size first. */
import { bug } from "../../semantics/diagnostics.ts";
import { CampaignError } from "../campaign/spec.ts";
import { Choices } from "./choices.ts";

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
    private readonly build: (choices: Choices, size: number) => T | undefined,
    readonly maxSize: number,
  ) {}

  private *visit(): Generator<T, void> {
    for (let size = 0; size <= this.maxSize; size++) {
      const odometer = new Odometer();
      do {
        const value = this.build(odometer, size);
        if (value !== undefined) yield value;
      } while (odometer.advance());
    }
  }

  count(): number {
    if (this.total !== undefined) return this.total;
    let total = 0;
    for (const all = this.visit(); !all.next().done;) {
      if (++total <= MAX_PROGRAMS) continue;
      const limit = MAX_PROGRAMS.toLocaleString("en-US");
      throw new CampaignError(`there are over ${limit} programs up to size ${this.maxSize}`);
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
