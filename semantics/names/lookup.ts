/** Finding a name in a module, through its imports. Imports are resolved when first asked for. */
import type { Def, Namespace, Resolved } from "./def.ts";
import { inNamespace, memberNamed } from "./definition.ts";
import { importsMacro } from "./macro-imports.ts";
import type { Import, Module, NameBinding } from "./module.ts";
import { moduleOf } from "./module.ts";
import { lookupInPreludes } from "./preludes.ts";
import { constructorVisibility, isVisible, narrower, resolveVisibility } from "./privacy.ts";
import { defQuery } from "./query.ts";
import { outerModule } from "./scope.ts";
import { walkImport } from "./walk-path.ts";

export const UNRESOLVED: Resolved = { kind: "error" };
const FAILED_IMPORT: NameBinding = { resolved: UNRESOLVED, visibleIn: undefined };

interface GlobSearch {
  readonly module: Module;
  readonly name: string;
  readonly namespace: Namespace;
}

/** The imports being resolved and the modules whose globs are being searched, to cut cycles. */
const activeImports: { entry: Import; namespace: Namespace }[] = [];
const activeGlobs: GlobSearch[] = [];
/** The searches done while the outermost one runs. Repeating them would be exponential. */
let finished: (GlobSearch & { epoch: number; binding: NameBinding | undefined })[] = [];
/** An answer computed while this rose may be incomplete, so it is not kept. */
let cuts = 0;
let epoch = 0;

const typeBinding = defQuery((def): NameBinding => ({
  resolved: { kind: "def", def },
  visibleIn: def.visibleIn,
}));

export function bindingOf(def: Def, namespace: Namespace): NameBinding {
  const binding = typeBinding(def);
  if (namespace === "type" || def.kind !== "struct") return binding;
  return { resolved: binding.resolved, visibleIn: constructorVisibility(def) };
}

function sameResolved(a: Resolved, b: Resolved): boolean {
  if (a.kind === "def") return b.kind === "def" && a.def === b.def;
  return a.kind === "primitive" && b.kind === "primitive" && a.name === b.name;
}

/** What the import's path names, with the visibility that it has there. */
export function importTarget(entry: Import, namespace: Namespace): NameBinding | undefined {
  if (entry.typeOnly && namespace === "value") return undefined;
  const known = entry.targets[namespace];
  if (known && known.epoch === undefined) return known.binding;
  const active = activeImports.some((one) => one.entry === entry && one.namespace === namespace);
  if (active || known?.epoch === epoch) {
    cuts++;
    return undefined;
  }
  const cutsBefore = cuts;
  activeImports.push({ entry, namespace });
  try {
    const walk = walkImport(entry, namespace);
    const binding = walk.missing === undefined ? walk.binding : undefined;
    const outermost = activeImports.length === 1 && activeGlobs.length === 0;
    const settled = binding !== undefined || cuts === cutsBefore || outermost;
    entry.targets[namespace] = settled ? { binding } : { binding, epoch };
    if (settled || activeImports.length === 1) epoch++;
    if (settled) cuts = cutsBefore;
    return binding;
  } finally {
    activeImports.pop();
  }
}

export function importVisibility(entry: Import): Def | undefined {
  return resolveVisibility(entry.item.visibility, entry.module.def);
}

/** The binding that an import makes. A private constructor is not imported with its struct. */
export function importedBinding(entry: Import, namespace: Namespace): NameBinding | undefined {
  const target = importTarget(entry, namespace);
  if (!target) return undefined;
  if (!isVisible(target.visibleIn, entry.module.def)) {
    const other = importTarget(entry, namespace === "type" ? "value" : "type");
    if (other && isVisible(other.visibleIn, entry.module.def)) return undefined;
    return { ...target, visibleIn: importVisibility(entry) };
  }
  return { ...target, visibleIn: narrower(importVisibility(entry), target.visibleIn) };
}

export function hasFailed(entry: Import): boolean {
  const cutsBefore = cuts;
  if (importTarget(entry, "type") || importTarget(entry, "value") || cuts > cutsBefore)
    return false;
  // While the import's own path is walked again, it must not stand in its own way.
  activeImports.push({ entry, namespace: "type" });
  const isMacro = importsMacro(entry);
  activeImports.pop();
  return !isMacro;
}

function declaredBinding(
  module: Module,
  name: string,
  namespace: Namespace,
): NameBinding | undefined {
  const entries = module.declared.get(name);
  if (!entries) return undefined;
  for (const entry of entries) {
    if (entry.kind !== "import" && inNamespace(entry, namespace))
      return bindingOf(entry, namespace);
  }
  for (const entry of entries) {
    const binding = entry.kind === "import" && importedBinding(entry, namespace);
    if (binding) return binding;
  }
  for (const entry of entries) if (entry.kind === "import") entry.missed = true;
  if (activeImports.length > 0) return undefined;
  const failed = entries.some((entry) => entry.kind === "import" && hasFailed(entry));
  return failed ? FAILED_IMPORT : undefined;
}

/** The module or enum whose names a glob imports. */
export function globSource(glob: Import): Def | undefined {
  const resolved = importTarget(glob, "type")?.resolved;
  if (resolved?.kind !== "def") return undefined;
  return resolved.def.kind === "mod" || resolved.def.kind === "enum" ? resolved.def : undefined;
}

/** Any name might have come from a glob that failed, so its absence is no further error. */
export function hasFailedGlob(start: Module): boolean {
  const outer = outerModule(start);
  return start.globs.some((glob) => !globSource(glob)) || (!!outer && hasFailedGlob(outer));
}

function isFromLibrary({ resolved }: NameBinding): boolean {
  return resolved.kind === "def" && resolved.def.crate.isLibrary;
}

function globBinding(module: Module, name: string, namespace: Namespace): NameBinding | undefined {
  const same = (one: GlobSearch): boolean =>
    one.module === module && one.name === name && one.namespace === namespace;
  const done = finished.find((one) => one.epoch === epoch && same(one));
  if (done || activeGlobs.some(same)) {
    cuts++;
    return done?.binding;
  }
  activeGlobs.push({ module, name, namespace });
  try {
    let best: NameBinding | undefined;
    for (const glob of module.globs) {
      const source = globSource(glob);
      const found = source && lookupIn(source, name, namespace);
      if (!found || !isVisible(found.visibleIn, module.def)) continue;
      const visibleIn = narrower(importVisibility(glob), found.visibleIn);
      if (best && !sameResolved(best.resolved, found.resolved)) {
        // Between two of std's items rustc only warns, and takes the first.
        if (!isFromLibrary(best) || !isFromLibrary(found)) best = { ...best, ambiguous: true };
      } else if (!best || narrower(best.visibleIn, visibleIn) !== visibleIn) {
        best = { ...found, ...best, visibleIn };
      }
    }
    finished.push({ module, name, namespace, epoch, binding: best });
    return best;
  } finally {
    activeGlobs.pop();
    if (activeGlobs.length === 0) finished = [];
  }
}

export function lookupInModule(
  module: Module,
  name: string,
  namespace: Namespace,
): NameBinding | undefined {
  const known = (namespace === "type" ? module.found.type : module.found.value).get(name);
  if (known !== undefined) return known ?? undefined;
  const hasGlobs = module.globs.length > 0;
  if (!hasGlobs && !module.declared.has(name)) return undefined;
  const cutsBefore = cuts;
  const binding =
    declaredBinding(module, name, namespace) ??
    (hasGlobs ? globBinding(module, name, namespace) : undefined);
  const outermost = activeImports.length === 0 && activeGlobs.length === 0;
  const worthKeeping = binding !== undefined || (outermost && !module.def.crate.isLibrary);
  if (worthKeeping && (outermost || cuts === cutsBefore)) {
    module.found[namespace].set(name, binding ?? null);
  }
  return binding;
}

/** Looks inside a module, an enum or a trait. */
export function lookupIn(
  container: Def,
  name: string,
  namespace: Namespace,
): NameBinding | undefined {
  if (container.kind === "mod") return lookupInModule(moduleOf(container), name, namespace);
  const member = memberNamed(container, name, namespace);
  return member && bindingOf(member, namespace);
}

/** Looks in a module and the blocks and `mod` around it, then in the preludes. */
export function lookupLexically(
  start: Module,
  name: string,
  namespace: Namespace,
): NameBinding | undefined {
  for (let module: Module | undefined = start; module; module = outerModule(module)) {
    const binding = lookupInModule(module, name, namespace);
    if (binding) return binding;
  }
  return lookupInPreludes(start.def.crate, name, namespace);
}
