/**
 * What one inference has already worked out about large goals. An adapter's impl asks several
 * things of the iterator inside it, so without this a chain of them takes exponential time.
 */
import { adtTy } from "../types/make.ts";
import type { Arg, Predicate, Ty } from "../types/ty.ts";
import type { Inference } from "./infer.ts";

/** A smaller goal is cheap to prove again, and its errors then point at each place that asks. */
const LARGE = 16;

export function isLarge(term: Arg): boolean {
  return term.size > LARGE;
}

/** A large resolved predicate as one term, with its regions and variables. */
export function recallKey(predicate: Predicate): Ty | undefined {
  if (predicate.kind === "outlives" || !isLarge(predicate.args[0]!)) return undefined;
  return predicate.kind === "trait"
    ? adtTy(predicate.trait, predicate.args)
    : adtTy(predicate.def, [...predicate.args, predicate.ty]);
}

interface Memory<T> {
  readonly value: T;
  /** The length of the trail and the clock when it was stored. */
  readonly bindings: number;
  readonly time: number;
}

/** One `Recall` for each inference that needs it. */
export function recallOf<T>(): (inference: Inference) => Recall<T> {
  const all = new WeakMap<Inference, Recall<T>>();
  return (inference) => {
    let recall = all.get(inference);
    if (!recall) all.set(inference, (recall = new Recall(inference)));
    return recall;
  };
}

/** An entry lapses when a binding that was in force as it was stored is undone. */
export class Recall<T> {
  private entries: Map<Ty, Memory<T>> | undefined = undefined;

  constructor(private readonly inference: Inference) {}

  get(key: Ty): T | undefined {
    const entry = this.entries?.get(key);
    if (!entry) return undefined;
    return this.inference.stillHolds(entry.bindings, entry.time) ? entry.value : undefined;
  }

  set(key: Ty, value: T): void {
    const { trail, clock } = this.inference;
    (this.entries ??= new Map()).set(key, { value, bindings: trail.length, time: clock });
  }

  clear(): void {
    this.entries = undefined;
  }
}
