/** The library items that the compiler itself relies on. */
import { required } from "../diagnostics.ts";
import { inherentImplsOfAdt } from "../items/impls.ts";
import type { Def } from "../names/def.ts";
import { isAdt } from "../names/definition.ts";
import { lookupIn } from "../names/lookup.ts";
import { library } from "./library.ts";

const known = new Map<string, Def>();

function child(parent: Def, name: string): Def | undefined {
  for (const container of [parent, ...(isAdt(parent) ? inherentImplsOfAdt(parent) : [])]) {
    const found = lookupIn(container, name, "type") ?? lookupIn(container, name, "value");
    if (found?.resolved.kind === "def") return found.resolved.def;
  }
  return undefined;
}

/** An item by its path below `std`, such as `ops::Add::add` or `boxed::Box::new`. */
export function lang(path: string): Def {
  let def = known.get(path);
  if (def) return def;
  def = library().root;
  for (const name of path.split("::")) def = required(child(def, name), `library item ${path}`);
  known.set(path, def);
  return def;
}

/** Whether `def` is that item. Unlike `lang`, it loads no module for a `def` of another name. */
export function isLang(def: Def | undefined, path: string): boolean {
  return !!def && def.crate.isLibrary && path.endsWith(def.name) && def === lang(path);
}
