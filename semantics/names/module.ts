/** What a `mod`, or a block with items, declares and imports. */
import type { Span } from "../span.ts";
import type * as ast from "../syntax/ast.ts";
import type { Def, Namespace, Resolved } from "./def.ts";
import { defineItem } from "./definition.ts";
import { defQuery } from "./query.ts";
import type { Scope } from "./scope.ts";

/** What a name stands for in one module. */
export interface NameBinding {
  readonly resolved: Resolved;
  readonly visibleIn: Def | undefined;
  /** Two globs give it different meanings. */
  readonly ambiguous?: boolean;
}

/** One leaf of a `use` tree, or an `extern crate`. */
export interface Import {
  readonly kind: "import";
  readonly module: Module;
  readonly item: ast.Item;
  readonly span: Span;
  readonly global: boolean;
  readonly path: readonly ast.Ident[];
  /** The name that it binds; undefined for a glob. */
  readonly name: string | undefined;
  /** `a::{self}` imports only the module, enum or trait. */
  readonly typeOnly: boolean;
  readonly targets: Partial<Record<Namespace, ImportTarget>>;
  /** A look-up of its name has come to it and found nothing. */
  missed: boolean;
}

export interface ImportTarget {
  readonly binding: NameBinding | undefined;
  /** Set on a failure inside a cycle, which holds only until another import is resolved. */
  readonly epoch?: number;
}

export class Module {
  readonly kind = "module";
  readonly declared = new Map<string, (Def | Import)[]>();
  readonly imports: Import[] = [];
  readonly globs: Import[] = [];
  /** Imports under another name than the target's, `_` included. */
  readonly renames: Import[] = [];
  readonly found: Record<Namespace, Map<string, NameBinding | null>> = {
    type: new Map(),
    value: new Map(),
  };
  private readonly children: (Def | undefined)[] = [];

  /** A block has an `outer` scope, and `def` is the definition whose body holds it. */
  constructor(
    readonly def: Def,
    readonly items: readonly ast.Item[],
    readonly outer?: Scope,
    private readonly firstPosition = 0,
  ) {
    items.forEach((item, index) => this.collect(item, index));
  }

  childAt(index: number): Def | undefined {
    const position = this.firstPosition + index;
    return (this.children[index] ??= defineItem(this.items[index]!, this.def, position, this));
  }

  defs(): Def[] {
    return this.items.flatMap((_, index) => this.childAt(index) ?? []);
  }

  private collect(item: ast.Item, index: number): void {
    if (item.kind === "use") this.collectTree(item, item.tree, [], false, false);
    else if (item.kind === "externCrate") {
      const { name } = item.rename ?? item.ident;
      this.addImport(item, item.span, item.ident.name !== "self", [item.ident], name, true);
    } else if (item.kind !== "impl") {
      const def = this.childAt(index);
      if (def) this.declare(def.name, def);
    }
  }

  private collectTree(
    item: ast.Item,
    tree: ast.UseTree,
    prefix: readonly ast.Ident[],
    outerGlobal: boolean,
    nested: boolean,
  ): void {
    const global = outerGlobal || tree.global === true;
    const path = [...prefix, ...tree.prefix];
    if (tree.kind === "glob") this.addImport(item, tree.span, global, path, undefined, true);
    else if (tree.kind === "nested") {
      for (const inner of tree.trees) this.collectTree(item, inner, path, global, true);
      if (tree.trees.length === 0 && path.length > 0) {
        this.addImport(item, tree.span, global, path, "_", true);
      }
    } else {
      const isSelf = nested && prefix.length > 0 && tree.prefix[0]?.name === "self";
      if (isSelf && tree.prefix.length === 1) path.pop();
      const name = (tree.rename ?? path.at(-1))?.name ?? "_";
      this.addImport(item, tree.span, global, path, name, isSelf);
    }
  }

  private addImport(
    item: ast.Item,
    span: Span,
    global: boolean,
    path: readonly ast.Ident[],
    name: string | undefined,
    typeOnly: boolean,
  ): void {
    const entry: Import = {
      kind: "import",
      module: this,
      item,
      span,
      global,
      path,
      name,
      typeOnly,
      targets: {},
      missed: false,
    };
    this.imports.push(entry);
    if (name === undefined) this.globs.push(entry);
    else {
      this.declare(name, entry);
      if (name !== path.at(-1)?.name) this.renames.push(entry);
    }
  }

  private declare(name: string, entry: Def | Import): void {
    if (name === "_") return;
    const entries = this.declared.get(name);
    if (entries) entries.push(entry);
    else this.declared.set(name, [entry]);
  }
}

export const moduleOf = defQuery(
  (mod) => new Module(mod, (mod.node as ast.ModItem | ast.SourceFile).items ?? []),
);
