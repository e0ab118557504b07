/** Imports that name a macro, which expansion has already followed. */
import { Unsupported } from "../diagnostics.ts";
import type * as ast from "../syntax/ast.ts";
import { MODULE_MACROS, PRELUDE_MACROS } from "../syntax/expand/builtin/macros.ts";
import type { Def } from "./def.ts";
import type { Import, Module } from "./module.ts";
import { moduleOf } from "./module.ts";
import { defQuery } from "./query.ts";
import { outerModule } from "./scope.ts";
import { containerOf, walkImport } from "./walk-path.ts";

/** The macros that a module defines, and the other names that its imports give to anything. */
export function macrosIn(module: Module): string[] {
  const defined = module.items.flatMap((item) =>
    item.kind === "macroRules" ? item.ident.name : [],
  );
  const renamed = module.renames.filter(({ path }) => defined.includes(path.at(-1)?.name ?? ""));
  return [...defined, ...renamed.map(({ name }) => name ?? "_")];
}

const macrosBelow: (mod: Def) => string[] = defQuery((mod) => {
  const module = moduleOf(mod);
  const inner = module.defs().filter(({ kind }) => kind === "mod");
  return [...macrosIn(module), ...inner.flatMap(macrosBelow)];
});

export function importsMacro(entry: Import): boolean {
  const name = entry.path.at(-1)?.name;

  if (name === undefined || entry.typeOnly) return false;
  const walk = walkImport(entry, "type");
  if (walk.missing !== entry.path.length - 1) return false;
  const container = containerOf(walk.binding);
  if (!container || container.crate.isLibrary) {
    const atRoot = !container?.parent;
    if (atRoot ? PRELUDE_MACROS.has(name) : MODULE_MACROS.has(name)) return true;
  }
  return isUserMacro(entry.module, name);
}

function isUserMacro(start: Module, name: string): boolean {
  const { crate } = start.def;
  if (crate.isLibrary) return false;
  for (let module: Module | undefined = start; module; module = outerModule(module)) {
    if (macrosIn(module).includes(name)) return true;
  }
  return macrosBelow(crate.root).includes(name);
}

/** The prelude has the derives of `Debug` and `Hash`, but not the traits. */
export function isMacroName(module: Module, name: string): boolean {
  return (
    name === "Debug" || name === "Hash" || PRELUDE_MACROS.has(name) || isUserMacro(module, name)
  );
}

/** Only `#[macro_export]` lets a macro leave its crate. */
export function reexportsPrivateMacro({ item, path, module }: Import): boolean {
  if (item.visibility.kind !== "public" || path.length !== 1) return false;
  const macro = module.items.findLast(
    (one) => one.kind === "macroRules" && one.ident.name === path[0]!.name,
  );
  return macro !== undefined && !macro.attrs.some(({ name }) => name === "macro_export");
}

/** Expansion does not look for ambiguity between a renamed macro and another of that name. */
export function refuseRivalMacros(modules: readonly Module[], names: readonly string[]): void {
  const renamed = modules
    .flatMap(({ renames }) => renames)
    .filter(({ path }) => names.includes(path.at(-1)?.name ?? ""));
  for (const entry of renamed) {
    const named = (other: Import | ast.Item): boolean =>
      other.kind === "import"
        ? other !== entry && other.name === entry.name
        : other.kind === "macroRules" && other.ident.name === entry.name;
    if (renamed.some(named) || modules.some(({ items }) => items.some(named))) {
      throw new Unsupported(`a second macro named \`${entry.name}\` by an import`, entry.span);
    }
  }
}
