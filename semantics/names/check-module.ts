/** The errors of a module as a whole: imports that fail, and names that are defined twice. */
import { Unsupported } from "../diagnostics.ts";
import type * as ast from "../syntax/ast.ts";
import { checkAttributesOn } from "./attributes.ts";
import { checkSteps } from "./check-walk.ts";
import type { Crate, Def, Namespace } from "./def.ts";
import { inNamespace } from "./definition.ts";
import { refuseMissingMember, refuseMissingName, refuseUnknownCrate } from "./gaps.ts";
import { mayLieIdle } from "./idle-imports.ts";
import { hasFailed, importedBinding, importTarget, importVisibility } from "./lookup.ts";
import { lookupInModule, lookupLexically } from "./lookup.ts";
import { macrosIn, reexportsPrivateMacro, refuseRivalMacros } from "./macro-imports.ts";
import type { Import, Module } from "./module.ts";
import { lookupInPreludes } from "./preludes.ts";
import { isVisible, narrower } from "./privacy.ts";
import { report } from "./report.ts";
import { outerModule } from "./scope.ts";
import type { Walk } from "./walk-path.ts";
import { containerOf, isPathKeyword, walkImport } from "./walk-path.ts";

const NAMESPACES = ["type", "value"] as const;

export function checkModules(crate: Crate, modules: readonly Module[]): void {
  // A macro in a block can be exported from there.
  const macroNames = modules.some(({ imports }) => imports[0]) ? modules.flatMap(macrosIn) : [];
  const macros = new Set(macroNames);
  if (macroNames.length > 0) refuseRivalMacros(modules, macroNames);
  /** Imports that fail only because another does. */
  const dependents: Import[] = [];
  const idle: Import[] = [];
  for (const module of modules) {
    for (const entry of module.imports) {
      if (!crate.isLibrary && hasFailed(entry) && mayLieIdle(entry)) idle.push(entry);
      else checkImport(entry, macros, dependents);
    }
    for (const [name, entries] of module.declared) {
      if (entries.length < 2) continue;
      for (const namespace of NAMESPACES) checkDuplicates(module, name, entries, namespace);
    }
  }
  for (const entry of idle) if (entry.missed) reportUnresolved(entry, dependents);
  const last = dependents.at(-1);
  if (last && !crate.diagnostics.some(({ code }) => code === "E0432" || code === "E0433")) {
    report(crate, "E0432", last.span, "unresolved import: it leads back to itself");
  }
}

function checkDuplicates(
  module: Module,
  name: string,
  entries: readonly (Def | Import)[],
  namespace: Namespace,
): void {
  const [first, ...others] = entries.filter((entry) =>
    entry.kind === "import" ? importedBinding(entry, namespace) : inNamespace(entry, namespace),
  );
  if (!first) return;
  for (const other of others) {
    const message = `the name \`${name}\` is defined multiple times`;
    const labels = [{ span: first.span, text: `previous definition of \`${name}\` here` }];
    report(module.def.crate, duplicateCode(first, other), other.span, message, labels);
  }
}

function duplicateCode(...pair: (Def | Import)[]): string {
  const imports = pair.filter((entry) => entry.kind === "import");
  const crates = imports.filter((entry) => entry.item.kind === "externCrate").length;
  if (crates > 0) return crates === 2 ? "E0259" : imports.length === 2 ? "E0254" : "E0260";
  return imports.length === 2 ? "E0252" : imports.length === 1 ? "E0255" : "E0428";
}

function checkImport(entry: Import, macros: ReadonlySet<string>, dependents: Import[]): void {
  const { module, path, span } = entry;
  const { crate } = module.def;
  checkImportAttributes(entry);
  const last = path.at(-1);
  if (!last) {
    report(crate, "E0432", span, "cannot glob-import all possible crates");
    return;
  }
  if (last.name === "self" && path.length > 1) {
    report(crate, "E0429", last.span, "`self` imports are only allowed within a { } list");
    return;
  }
  if (entry.name !== undefined && isPathKeyword(entry.name)) {
    report(crate, null, span, "imports need to be explicitly named");
    return;
  }
  const found = NAMESPACES.filter((namespace) => importTarget(entry, namespace));
  if (found.length === 0) {
    if (hasFailed(entry) && (entry.typeOnly || !macros.has(last.name)))
      reportUnresolved(entry, dependents);
    else if (reexportsPrivateMacro(entry)) {
      report(crate, "E0364", span, `\`${last.name}\` is only public within the crate`);
    }
    return;
  }
  const usable = found.filter((namespace) =>
    isVisible(importTarget(entry, namespace)?.visibleIn, module.def),
  );
  const walk = walkImport(entry, usable[0] ?? found[0]!);
  checkSteps(walk.steps, path, module.def, "E0432");
  if (!entry.global && shadowsAmbiguously(module, path[0]!)) {
    report(crate, "E0659", path[0]!.span, `\`${path[0]!.name}\` is ambiguous`);
  }
  checkImportable(entry, walk, dependents);
  if (entry.name !== undefined && usable.length > 0) checkReexport(entry, usable);
}

function checkImportAttributes({ module, item }: Import): void {
  const { crate } = module.def;
  checkAttributesOn(crate, item.attrs, item.kind === "use" ? "import" : "externCrate");
  const loadsMacros =
    item.kind === "externCrate" && item.attrs.some(({ name }) => name === "macro_use");
  if (loadsMacros && module.def !== crate.root) {
    report(crate, "E0468", item.span, "an `extern crate` loading macros must be at the crate root");
  }
}

/** At the start of an import, a name from a glob or a macro may not hide another further out. */
function shadowsAmbiguously(start: Module, { name, span }: ast.Ident): boolean {
  for (let module: Module | undefined = start; module; module = outerModule(module)) {
    const inner = lookupInModule(module, name, "type")?.resolved;
    if (!inner) continue;
    const declared = module.declared.get(name);
    if (declared && (span.expansion || declared.some((entry) => !entry.span.expansion)))
      return false;
    const outer = outerModule(module);
    const hidden = outer
      ? lookupLexically(outer, name, "type")
      : lookupInPreludes(start.def.crate, name, "type");
    return (
      hidden?.resolved.kind === "def" && inner.kind === "def" && hidden.resolved.def !== inner.def
    );
  }
  return false;
}

function checkImportable(entry: Import, walk: Walk, dependents: Import[]): void {
  const { crate } = entry.module.def;
  const container = containerOf(walk.binding);
  if (entry.name === undefined) {
    if (container?.kind === "trait") {
      report(crate, null, entry.span, "items in traits are not importable");
    } else if (!container) reportUnresolved(entry, dependents);
  } else if (entry.typeOnly && !container) reportUnresolved(entry, dependents);
  else if (containerOf(walk.steps.at(-2))?.kind === "trait") {
    report(crate, "E0658", entry.span, "`use` associated items of traits is unstable");
  }
}

function checkReexport(entry: Import, namespaces: readonly Namespace[]): void {
  const wanted = importVisibility(entry);
  const reaches = (namespace: Namespace): boolean =>
    narrower(wanted, importTarget(entry, namespace)?.visibleIn) === wanted;
  if (namespaces.some(reaches)) return;
  const code = namespaces.includes("value") ? "E0364" : "E0365";
  const message = `\`${entry.path.at(-1)?.name}\` is private, and cannot be re-exported`;
  report(entry.module.def.crate, code, entry.span, message);
}

function reportUnresolved(entry: Import, dependents: Import[]): void {
  const { module, path, item } = entry;
  const { crate } = module.def;
  if (item.kind === "externCrate") {
    throw new Unsupported(`the crate \`${item.ident.name}\``, item.span);
  }
  const walk = walkImport(entry, "type");
  if (walk.binding?.resolved.kind === "error") {
    dependents.push(entry);
    return;
  }
  const index = walk.missing ?? path.length - 1;
  const ident = path[index]!;
  const container = containerOf(walk.binding);
  if (index === 0) {
    refuseMissingName(module, ident);
    refuseUnknownCrate(crate, ident);
  } else if (container) refuseMissingMember(crate, container, ident);
  // rustc resolves the module part first: a failure before its last segment is a path error.
  const lastOfModule = path.length - (entry.name === undefined ? 1 : 2);
  const text = path.map((segment) => segment.name).join("::");
  if (index < lastOfModule || isPathKeyword(ident.name)) {
    report(crate, "E0433", ident.span, `cannot find \`${ident.name}\` in \`${text}\``);
  } else {
    const notModule = index > 0 && !container;
    const span = notModule ? path[index - 1]!.span : index > lastOfModule ? entry.span : ident.span;
    report(crate, "E0432", span, `unresolved import \`${text}\``);
  }
}
