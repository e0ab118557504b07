/**
 * Work that pauses between its phases. One program touches more code than the processor's caches
 * hold, so several programs are checked much faster if they go through each phase together.
 */
export type Staged<T> = Generator<void, T, void>;

export function finish<T>(work: Staged<T>): T {
  let step = work.next();
  while (!step.done) step = work.next();
  return step.value;
}

/** Takes the works through their phases in lockstep. */
export function finishAll<T>(works: readonly Staged<T>[]): T[] {
  const results = new Array<T>(works.length);
  let open = [...works.keys()];
  while (open.length > 0) {
    open = open.filter((index) => {
      const step = works[index]!.next();
      if (step.done) results[index] = step.value;
      return !step.done;
    });
  }
  return results;
}
