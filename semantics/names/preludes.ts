/** The names that are in scope everywhere: crates, primitive types and std's prelude. */
import { library } from "../library/library.ts";
import { PRIMITIVES } from "../types/make.ts";
import type { Crate, Def, Namespace } from "./def.ts";
import { bindingOf, importTarget, lookupInModule } from "./lookup.ts";
import type { Module, NameBinding } from "./module.ts";
import { moduleOf } from "./module.ts";
import { defQuery } from "./query.ts";

/** The crate that `name` stands for in every module. */
export function externCrate(crate: Crate, name: string): NameBinding | undefined {
  if (name === "std" || name === "core" || (name === "alloc" && crate.isLibrary))
    return bindingOf(library().root, "type");
  for (const entry of moduleOf(crate.root).declared.get(name) ?? []) {
    if (entry.kind === "import" && entry.item.kind === "externCrate") {
      return importTarget(entry, "type");
    }
  }
  return undefined;
}

const primitiveBindings = new Map<string, NameBinding>();

export function primitiveBinding(name: string): NameBinding | undefined {
  let binding = primitiveBindings.get(name);
  if (!binding && PRIMITIVES.has(name)) {
    binding = { resolved: { kind: "primitive", name }, visibleIn: undefined };
    primitiveBindings.set(name, binding);
  }
  return binding;
}

const preludeModules = defQuery((root): Module[] => {
  const inside = (outer: Def | undefined, name: string): Def | undefined =>
    outer &&
    moduleOf(outer)
      .declared.get(name)
      ?.find((entry): entry is Def => entry.kind === "mod");
  const prelude = inside(root, "prelude");
  return ["v1", "rust_2021"].flatMap((name) => {
    const found = inside(prelude, name);
    return found ? [moduleOf(found)] : [];
  });
});

export function lookupInPreludes(
  crate: Crate,
  name: string,
  namespace: Namespace,
): NameBinding | undefined {
  const inBase = crate.base && lookupInModule(moduleOf(crate.base.root), name, namespace);
  if (inBase) return inBase;
  if (namespace === "type") {
    const binding = primitiveBinding(name) ?? externCrate(crate, name);
    if (binding) return binding;
  }
  for (const module of preludeModules(library().root)) {
    if (module.declared.has(name)) return lookupInModule(module, name, namespace);
    if (crate.edition < 2021) break;
  }
  return undefined;
}
