/** Which traits a method call can see. Candidates come by name, so most of the prelude stays unread. */
import { traitsWithItem } from "../items/impls.ts";
import type * as ast from "../syntax/ast.ts";
import type { Def } from "./def.ts";
import { globSource, importTarget, importVisibility } from "./lookup.ts";
import { lookupInModule } from "./lookup.ts";
import type { Module, NameBinding } from "./module.ts";
import { moduleOf } from "./module.ts";
import { lookupInPreludes } from "./preludes.ts";
import { isVisible } from "./privacy.ts";
import { signatureResolutions } from "./resolve.ts";
import { nearestModule, outerModule, scopeAround } from "./scope.ts";

function names(binding: NameBinding | undefined, trait: Def): boolean {
  return binding?.resolved.kind === "def" && binding.resolved.def === trait;
}

/** Whether the module, or one that it imports by glob, has the trait under another name. */
function hasRenamed(module: Module, trait: Def, from: Def, seen: Module[]): boolean {
  if (seen.includes(module)) return false;
  seen.push(module);
  for (const entry of module.renames) {
    if (names(importTarget(entry, "type"), trait) && isVisible(importVisibility(entry), from)) {
      return true;
    }
  }
  return module.globs.some((glob) => {
    const source = isVisible(importVisibility(glob), from) ? globSource(glob) : undefined;
    return source?.kind === "mod" && hasRenamed(moduleOf(source), trait, module.def, seen);
  });
}

/** Whether the item stands in the trait, or in an impl of it. */
function isInside(item: Def, trait: Def): boolean {
  const container = item.parent;
  if (container?.kind !== "impl") return container === trait;
  const path = (container.node as ast.ImplItem).trait;
  const base = path && signatureResolutions(container).path(path).base;
  return base?.kind === "def" && base.def === trait;
}

function isInScope(item: Def, start: Module, trait: Def): boolean {
  if (names(lookupInPreludes(item.crate, trait.name, "type"), trait)) return true;
  for (let module: Module | undefined = start; module; module = outerModule(module)) {
    if (names(lookupInModule(module, trait.name, "type"), trait)) return true;
    if (hasRenamed(module, trait, module.def, [])) return true;
    for (const entry of module.imports) {
      const direct = entry.name !== undefined && entry.name !== trait.name;
      if (direct && !item.crate.isLibrary && names(importTarget(entry, "type"), trait)) return true;
    }
  }
  return isInside(item, trait);
}

export function traitsInScope(item: Def, block: Module | undefined, name: string): Def[] {
  const module = block ?? nearestModule(scopeAround(item));
  return traitsWithItem(item.crate, name).filter((trait) => isInScope(item, module, trait));
}
