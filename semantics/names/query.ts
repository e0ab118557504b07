import { spendWork } from "../work.ts";
import type { Def } from "./def.ts";

let slots = 0;

/** In a slot, these stand for the answer `undefined` and for a computation in progress. */
const NOTHING = Symbol("nothing");
const ACTIVE = Symbol("active");

/** Room for an answer to each query, so that a definition's slots never grow. */
export function emptyMemo(): unknown[] {
  return new Array<unknown>(slots);
}

function keep<T>(def: Def, slot: number, value: T): T {
  def.memo[slot] = value === undefined ? NOTHING : value;
  return value;
}

/** Memoises a question about a definition, for as long as the definition lives. */
export function defQuery<T>(compute: (def: Def) => T): (def: Def) => T {
  const slot = slots++;
  return (def) => {
    spendWork();
    const known = def.memo[slot];
    if (known === undefined) return keep(def, slot, compute(def));
    return (known === NOTHING ? undefined : known) as T;
  };
}

/** A query that a faulty program can make depend on itself. `recover` answers the inner call. */
export function cyclicQuery<T>(
  compute: (def: Def) => T,
  recover: (def: Def) => T,
): (def: Def) => T {
  const slot = slots++;
  return (def) => {
    spendWork();
    const known = def.memo[slot];
    if (known === ACTIVE) return keep(def, slot, recover(def));
    if (known !== undefined) return (known === NOTHING ? undefined : known) as T;
    def.memo[slot] = ACTIVE;
    try {
      return keep(def, slot, compute(def));
    } finally {
      if (def.memo[slot] === ACTIVE) def.memo[slot] = undefined;
    }
  };
}

/** A query whose answers for mutually recursive definitions grow together until they are stable. */
export function fixpointQuery<T>(
  initial: (def: Def) => T[],
  step: (def: Def, current: (other: Def) => T[]) => T[],
  same: (a: T, b: T) => boolean,
): (def: Def) => T[] {
  const slot = slots++;
  return (start) => {
    if (start.memo[slot]) return start.memo[slot] as T[];
    const pending = new Map([[start, initial(start)]]);
    const current = (def: Def): T[] => {
      let value = (def.memo[slot] as T[] | undefined) ?? pending.get(def);
      if (!value) pending.set(def, (value = initial(def)));
      return value;
    };
    for (let changed = true; changed;) {
      changed = false;
      for (const [def, before] of pending) {
        const after = step(def, current);
        if (after.length === before.length && after.every((x, i) => same(x, before[i]!))) continue;
        pending.set(def, after);
        changed = true;
      }
    }
    for (const [def, value] of pending) def.memo[slot] = value;
    return current(start);
  };
}
