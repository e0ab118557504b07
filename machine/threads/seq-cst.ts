/** Whether the SeqCst operations still fit into one total order, as C++20 [atomics.order] asks. */
import { type Clock, knows, type Moment } from "./clock.ts";

/** An atomic access, or a SeqCst fence if it has no `location`. */
export interface AtomicEvent extends Moment {
  readonly seqCst: boolean;
  /** The thread's clock before and after whatever this event acquired. */
  readonly before: Clock;
  readonly after: Clock;
  readonly location?: object;
  /** Orders the accesses to one location: a store, then the loads that see it, then the next. */
  rank(): number;
}

/** For each location, the extreme rank among the accesses that an event stands for. */
function extremes(accesses: readonly AtomicEvent[], pick: typeof Math.min): Map<unknown, number> {
  const ranks = new Map<unknown, number>();
  for (const access of accesses) {
    const rank = access.rank();
    ranks.set(access.location, pick(rank, ranks.get(access.location) ?? rank));
  }
  return ranks;
}

function stronglyHappensBefore(first: AtomicEvent, second: AtomicEvent): boolean {
  if (first.thread === second.thread) return first.time < second.time;
  // Something after `first` was released, and was acquired before `second`.
  return knows(second.before, { thread: first.thread, time: first.time + 1 });
}

function hasCycle(count: number, edge: (from: number, to: number) => boolean): boolean {
  const nodes = Array.from({ length: count }, (_, node) => node);
  const targets = nodes.map((from) => nodes.filter((to) => to !== from && edge(from, to)));
  const incoming = nodes.map(() => 0);
  for (const to of targets.flat()) incoming[to]!++;
  const sorted = nodes.filter((node) => incoming[node] === 0);
  for (const node of sorted) {
    for (const to of targets[node]!) if (--incoming[to]! === 0) sorted.push(to);
  }
  return sorted.length < count;
}

export function hasTotalOrder(events: readonly AtomicEvent[]): boolean {
  const ordered = events.filter(({ seqCst }) => seqCst);
  if (ordered.length < 2) return true;
  const accesses = events.filter(({ location }) => location);
  // A fence stands for the accesses after it on one side of an edge, and those before on the other.
  const earliest = ordered.map((event) =>
    extremes(
      event.location ? [event] : accesses.filter(({ after }) => knows(after, event)),
      Math.min,
    ),
  );
  const latest = ordered.map((event) =>
    extremes(
      event.location ? [event] : accesses.filter((access) => knows(event.after, access)),
      Math.max,
    ),
  );
  return !hasCycle(
    ordered.length,
    (from, to) =>
      stronglyHappensBefore(ordered[from]!, ordered[to]!) ||
      [...earliest[from]!].some(([location, rank]) => rank < (latest[to]!.get(location) ?? -1)),
  );
}
