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
