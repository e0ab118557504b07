/** Building a crate from its expanded syntax. */
import type { Diagnostic } from "../diagnostics.ts";
import { Unsupported } from "../diagnostics.ts";
import type * as ast from "../syntax/ast.ts";
import type { ConstEvaluator } from "../types/const-value.ts";
import { TermTable } from "../types/term-table.ts";
import type { Variant } from "../variants/variant.ts";
import { checkModules } from "./check-module.ts";
import type { Crate, Def } from "./def.ts";
import { Definition, membersOf } from "./definition.ts";
import { lookupIn } from "./lookup.ts";

import type { Module } from "./module.ts";
import { moduleOf } from "./module.ts";
import { resolveVisibility } from "./privacy.ts";
import { defQuery } from "./query.ts";
import { resolutionsOf } from "./resolve.ts";

export interface CrateOptions {
  readonly edition: ast.Edition;
  readonly variants: readonly Variant[];
  readonly evaluate: ConstEvaluator;
  readonly diagnostics: Diagnostic[];
  readonly base?: Crate;
  readonly test?: boolean;
}

class LoadedCrate implements Crate {
  readonly isTest: boolean;
  readonly edition: ast.Edition;
  readonly variants: readonly Variant[];
  readonly evaluate: ConstEvaluator;
  readonly diagnostics: Diagnostic[];
  readonly types = new TermTable();
  readonly root: Def;
  readonly base: Crate | undefined;
  usesUnsafe: boolean;

  constructor(
    file: ast.SourceFile,
    options: CrateOptions,
    readonly isLibrary: boolean,
  ) {
    this.isTest = options.test ?? false;
    this.edition = options.edition;
    this.variants = options.variants;
    this.evaluate = options.evaluate;
    this.diagnostics = options.diagnostics;
    this.base = options.base;
    this.usesUnsafe = options.base?.usesUnsafe ?? false;
    this.root = new Definition(
      "mod",
      isLibrary ? "std" : "crate",
      this,
      undefined,
      file,
      0,
      undefined,
    );
  }
}

/** A user's program, with every name in it resolved. */
export function buildCrate(file: ast.SourceFile, options: CrateOptions): Crate {
  const crate = new LoadedCrate(file, options, false);
  allDefs(crate);
  return crate;
}

/** The library, of which nothing is resolved before it is asked for. */
export function buildLibraryCrate(file: ast.SourceFile, options: CrateOptions): Crate {
  return new LoadedCrate(file, options, true);
}

interface Contents {
  readonly defs: Def[];
  readonly modules: Module[];
}

function collect(def: Def, contents: Contents): void {
  contents.defs.push(def);
  const { visibility } = def.node as Partial<ast.Item>;
  if (def.parent && visibility?.kind === "restricted") resolveVisibility(visibility, def.parent);
  if (def.kind === "mod") {
    if (!(def.node as ast.ModItem).items)
      throw new Unsupported("a module in another file", def.span);
    const module = moduleOf(def);
    contents.modules.push(module);
    for (const child of module.defs()) collect(child, contents);
    return;
  }
  const resolutions = resolutionsOf(def);
  if (resolutions.item === def) {
    contents.modules.push(...resolutions.blocks);
    for (const nested of resolutions.nested) collect(nested, contents);
  }
  for (const member of membersOf(def)) collect(member, contents);
}

const contentsOf = defQuery((root): Def[] => {
  const contents: Contents = { defs: [], modules: [] };
  const { diagnostics } = root.crate;
  const earlier = diagnostics.length;
  collect(root, contents);
  // rustc reports on imports before it resolves the code that uses them.
  const late = diagnostics.splice(earlier);
  checkModules(root.crate, contents.modules);
  diagnostics.push(...late);
  return contents.defs;
});

/** Every definition but closures and `const` blocks, each before those inside it. */
export function allDefs(crate: Crate): Def[] {
  return contentsOf(crate.root);
}

/** The function that the name `main` has at the root, where it may be imported. */
export function mainOf(crate: Crate): Def | undefined {
  if (crate.isTest) return undefined;
  const resolved = lookupIn(crate.root, "main", "value")?.resolved;
  return resolved?.kind === "def" && resolved.def.kind === "fn" ? resolved.def : undefined;
}
