import { defQuery } from "../../semantics/names/query.ts";
import { sharedCache } from "../../semantics/types/intern.ts";
import type { Ty } from "../../semantics/types/ty.ts";

/** Memoises a question about a type: with the user's crate if it mentions one, else with the library. */
export function tyQuery<T extends object>(compute: (ty: Ty) => T): (ty: Ty) => T {
  const shared = sharedCache(() => new Map<Ty, T>());
  const tableOf = defQuery(() => new Map<Ty, T>());
  return (ty) => {
    const table = ty.owner ? tableOf(ty.owner.root) : shared();
    let value = table.get(ty);
    if (!value) table.set(ty, (value = compute(ty)));
    return value;
  };
}
