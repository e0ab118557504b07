import type { Def } from "./def.ts";

let slots = 0;

/** Memoises a question about a definition, for as long as the definition lives. */
export function defQuery<T>(compute: (def: Def) => T): (def: Def) => T {
  const slot = slots++;
  return (def) => {
    const known = def.memo[slot] as { value: T } | undefined;
    if (known) return known.value;
    const value = compute(def);
    def.memo[slot] = { value };
    return value;
  };
}

/** A query that a faulty program can make depend on itself. `recover` answers the inner call. */
export function cyclicQuery<T>(
  compute: (def: Def) => T,
  recover: (def: Def) => T,
): (def: Def) => T {
  const slot = slots++;
  return (def) => {
    const known = def.memo[slot] as { value: T } | "active" | undefined;
    if (known === "active") {
      const value = recover(def);
      def.memo[slot] = { value };
      return value;
    }
    if (known) return known.value;
    def.memo[slot] = "active";
    try {
      const value = compute(def);
      def.memo[slot] = { value };
      return value;
    } finally {
      if (def.memo[slot] === "active") def.memo[slot] = undefined;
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
