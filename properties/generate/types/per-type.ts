import type { Ty } from "../../../semantics/types/ty.ts";

/** In a slot, this stands for the answer `undefined`. */
const NOTHING = Symbol("nothing");

/** One table for all questions, since the collector pays for each weak entry. */
const answers = new WeakMap<Ty, unknown[]>();
let slots = 0;

/** Remembers an answer about a type for as long as the type lives. */
export function perType<T>(compute: (type: Ty) => T): (type: Ty) => T {
  const slot = slots++;
  return (type) => {
    let known = answers.get(type);
    if (!known) answers.set(type, (known = new Array<unknown>(slots)));
    const answer = (known[slot] ??= compute(type) ?? NOTHING);
    return (answer === NOTHING ? undefined : answer) as T;
  };
}
