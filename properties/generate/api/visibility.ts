/** What generated code may name. It stands at the root of the crate, outside the user's modules. */
import { allDefs } from "../../../semantics/names/crate.ts";
import type { Def } from "../../../semantics/names/def.ts";
import { lookupIn } from "../../../semantics/names/lookup.ts";
import { moduleOf } from "../../../semantics/names/module.ts";
import { defQuery } from "../../../semantics/names/query.ts";

export function isAccessible(visibleIn: Def | undefined): boolean {
  return !visibleIn || (!visibleIn.crate.isLibrary && !visibleIn.parent);
}

/** The shortest path to each definition, through modules, imports and globs. */
const pathsFrom = defQuery((root): ReadonlyMap<Def, string> => {
  const modules = allDefs(root.crate).filter(({ kind }) => kind === "mod");
  const names = new Set(modules.flatMap((mod) => [...moduleOf(mod).declared.keys()]));
  const paths = new Map<Def, string>([[root, ""]]);
  for (const [mod, prefix] of paths) {
    if (mod.kind !== "mod") continue;
    for (const name of names) {
      for (const namespace of ["type", "value"] as const) {
        const found = lookupIn(mod, name, namespace);
        if (found?.resolved.kind !== "def" || found.ambiguous) continue;
        const { def } = found.resolved;
        if (def.crate.isLibrary || paths.has(def) || !isAccessible(found.visibleIn)) continue;
        paths.set(def, prefix ? `${prefix}::${name}` : name);
      }
    }
  }
  return paths;
});

export function userPathOf(def: Def): string | undefined {
  return pathsFrom(def.crate.root).get(def);
}

/** For an item of a module. */
export function canBeNamed(def: Def): boolean {
  return def.crate.isLibrary ? isAccessible(def.visibleIn) : userPathOf(def) !== undefined;
}
