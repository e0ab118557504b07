/** A source of decisions. A generator is a pure function of the answers that it gets. */
export abstract class Choices {
  /** An integer from 0 to just below `bound`. */
  abstract below(bound: number): number;

  between(least: number, most: number): number {
    return least + this.below(most - least + 1);
  }

  percent(chance: number): boolean {
    return this.below(100) < chance;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)]!;
  }

  /** Weights are whole numbers. Undefined if they are all zero. */
  weighted<T>(items: readonly T[], weightOf: (item: T) => number): T | undefined {
    return this.byWeights(items, items.map(weightOf));
  }

  byWeights<T>(items: readonly T[], weights: readonly number[]): T | undefined {
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    if (total === 0) return undefined;
    let rest = this.below(total);
    return items[weights.findIndex((weight) => (rest -= weight) < 0)];
  }

  /** The value of one of the `[weight, value]` pairs. */
  among<T>(options: readonly (readonly [number, T])[]): T {
    return this.weighted(options, ([weight]) => weight)![1];
  }
}
