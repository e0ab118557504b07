/** For each thread, the latest of its moments that is known to lie in the past. Never mutated. */
export type Clock = readonly number[];

export const DAWN: Clock = [];

export function join(first: Clock, second: Clock): Clock {
  if (second.length === 0 || first === second) return first;
  const joined = first.slice();
  for (let thread = 0; thread < second.length; thread++) {
    joined[thread] = Math.max(joined[thread] ?? 0, second[thread]!);
  }
  return joined;
}

export function advanced(clock: Clock, thread: number, time: number): Clock {
  const copy = clock.slice();
  while (copy.length < thread) copy.push(0);
  copy[thread] = time;
  return copy;
}

export interface Moment {
  readonly thread: number;
  /** Counts from 1. */
  readonly time: number;
}

export function knows(clock: Clock, { thread, time }: Moment): boolean {
  return (clock[thread] ?? 0) >= time;
}
