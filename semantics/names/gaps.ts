/** Telling a user's mistake from a name that real std, or another crate, has and the model lacks. */
import { Unsupported } from "../diagnostics.ts";
import { stdHasItem, stdTraitHasMember } from "../library/coverage.ts";
import type * as ast from "../syntax/ast.ts";
import { nightlyError } from "../syntax/nightly.ts";
import type { Crate, Def } from "./def.ts";
import { hasAttr } from "./definition.ts";
import { defPath, stdPath } from "./describe.ts";
import { globSource } from "./lookup.ts";
import type { Module, NameBinding } from "./module.ts";
import { moduleOf } from "./module.ts";
import { defQuery } from "./query.ts";
import { outerModule } from "./scope.ts";

const UNSTABLE_PRIMITIVES = new Set(["f16", "f128"]);

/** Throws if `container`, which lacks `ident`, would have it with the real std. */
export function refuseMissingMember(crate: Crate, container: Def, ident: ast.Ident): void {
  if (crate.isLibrary) return;
  if (!container.crate.isLibrary) {
    if (container.kind === "mod") refuseMissingGlob(moduleOf(container), ident, new Set());
    return;
  }
  const real =
    container.kind === "trait"
      ? stdTraitHasMember(container, ident.name)
      : stdHasItem(stdPath(container), ident.name);
  if (real) throw new Unsupported(`\`${defPath(container)}::${ident.name}\``, ident.span);
}

function refuseMissingGlob(module: Module, ident: ast.Ident, seen: Set<Module>): void {
  if (seen.has(module)) return;
  seen.add(module);
  for (const glob of module.globs) {
    const source = globSource(glob);
    if (source?.crate.isLibrary) refuseMissingMember(module.def.crate, source, ident);
    else if (source?.kind === "mod") refuseMissingGlob(moduleOf(source), ident, seen);
  }
}

/** Throws if a name that is not in scope would be, through a glob or the real prelude. */
export function refuseMissingName(start: Module, ident: ast.Ident): void {
  if (start.def.crate.isLibrary) return;
  for (let module: Module | undefined = start; module; module = outerModule(module)) {
    refuseMissingGlob(module, ident, new Set());
  }
  const inLaterPrelude = LATER_PRELUDE.get(ident.name);
  const inPrelude = inLaterPrelude
    ? start.def.crate.edition >= inLaterPrelude
    : stdHasItem("prelude::v1", ident.name);
  if (inPrelude) throw new Unsupported(`\`${ident.name}\``, ident.span);
  if (UNSTABLE_PRIMITIVES.has(ident.name))
    nightlyError(ident.span, `the type \`${ident.name}\` is unstable`, ident.name);
}

/** The names that joined the prelude with an edition. */
const LATER_PRELUDE = new Map([
  ["TryFrom", 2021],
  ["TryInto", 2021],
  ["FromIterator", 2021],
  ["Future", 2024],
  ["IntoFuture", 2024],
]);

/** Whether an item or import of this name is written anywhere among the modules. */
function isDeclaredIn(mod: Def, name: string): boolean {
  const module = moduleOf(mod);
  if (module.declared.get(name)?.some((entry) => entry.kind !== "import")) return true;
  return module.defs().some((def) => def.kind === "mod" && isDeclaredIn(def, name));
}

/** Throws if a path's unknown first segment is more likely a dependency than a slip. */
export function refuseUnknownCrate(crate: Crate, ident: ast.Ident): void {
  const { name } = ident;
  if (crate.isLibrary || !/^[a-z]/.test(name) || name === "super" || name === "self") return;
  if (isDeclaredIn(crate.root, name) || stdHasItem("", name)) return;
  throw new Unsupported(`the crate \`${name}\``, ident.span);
}

const isInternal = defQuery((def) => hasAttr(def, "internal"));

/** Throws if a user's own path names something that only the model makes public. */
export function refuseInternal(crate: Crate, binding: NameBinding, ident: ast.Ident): void {
  if (crate.isLibrary || binding.resolved.kind !== "def") return;
  const { def } = binding.resolved;
  if (def.crate.isLibrary && !ident.span.expansion?.external && isInternal(def)) {
    throw new Unsupported(`\`${defPath(def)}\``, ident.span);
  }
}
