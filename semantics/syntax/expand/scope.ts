/** Finds macros: in textual order first, then by path, then in the library. */
import { Unsupported } from "../../diagnostics.ts";
import type * as ast from "../ast.ts";
import { configure } from "./cfg.ts";
import type { MacroRulesItem } from "./rules/macro.ts";

/** The definitions written above, innermost first. */
interface Textual {
  readonly item: MacroRulesItem;
  readonly earlier: Textual | undefined;
  /** The macro calls that produced the definition, outermost first. */
  readonly calls: readonly ast.MacroCall[];
  readonly container: Container;
}

/** A module, or a block with items. */
interface Container {
  readonly items: ast.Item[];
  readonly parent: Container | undefined;
  readonly isBlock: boolean;
  /** The modules that macro paths looked for here, and did not find. */
  passedOver?: Set<string>;
}

export type MacroResolution =
  | { kind: "rules"; item: MacroRulesItem }
  /** The library's macro of this name, if it has one. */
  | { kind: "library"; name: string; byPath: boolean; inCore?: boolean }
  | { kind: "foreign" | "ambiguous" };

const LIBRARY_CRATES = new Set(["std", "core", "alloc"]);

/** The library's modules whose globs bring in a macro. */
const HOMES = new Map([
  ["addr_of", "ptr"],
  ["addr_of_mut", "ptr"],
  ["offset_of", "mem"],
  ["pin", "pin"],
  ["ready", "task"],
  ["asm", "arch"],
]);

function isSame(first: MacroResolution, second: MacroResolution): boolean {
  if (first.kind !== "rules" || second.kind !== "rules") return first.kind === second.kind;
  return first.item.ident.span.lo === second.item.ident.span.lo;
}

export class MacroScope {
  /** The macro calls whose output is being expanded, outermost first. */
  readonly calls: ast.MacroCall[] = [];
  private textual: Textual | undefined;
  private readonly root: Container;
  private container: Container;
  /** The latest definition of each name, wherever it is. */
  private readonly defined = new Map<string, MacroRulesItem>();
  private exported: Map<string, MacroRulesItem> | undefined;
  /** The definitions that macros produced. */
  private readonly produced = new Set<MacroRulesItem>();
  private readonly modules = new Map<ast.Item, Container>();
  private readonly visiting = new Set<ast.UseTree>();

  constructor(
    items: readonly ast.Item[],
    private readonly test = false,
  ) {
    this.root = this.container = { items: [...items], parent: undefined, isBlock: false };
  }

  define(item: MacroRulesItem): void {
    this.textual = {
      item,
      earlier: this.textual,
      calls: [...this.calls],
      container: this.container,
    };
    this.defined.set(item.ident.name, item);
    if (this.calls.length > 0) this.produced.add(item);
    if (isExported(item, this.test)) this.exports().set(item.ident.name, item);
  }

  /** Notes an item that a macro produced. */
  add(item: ast.Item): void {
    const hides = item.kind === "mod" && this.container.passedOver?.has(item.ident.name);
    if (hides) throw new Unsupported("a macro's module that hides a macro path's", item.span);
    this.container.items.push(item);
  }

  inModule<T>(module: ast.ModItem, work: () => T): T {
    const keepsMacros = module.attrs.some(({ name }) => name === "macro_use");
    return this.inside(this.containerOf(module, this.container), keepsMacros, work);
  }

  inBlock<T>(stmts: readonly ast.Stmt[], work: () => T): T {
    const items: ast.Item[] = [];
    for (const stmt of stmts) if (stmt.kind === "item") items.push(stmt.item);
    return this.inside({ items, parent: this.container, isBlock: true }, false, work);
  }

  private inside<T>(inner: Container, keepsMacros: boolean, work: () => T): T {
    const { textual, container } = this;
    this.container = inner;
    try {
      return work();
    } finally {
      this.container = container;
      if (!keepsMacros) this.textual = textual;
    }
  }

  resolve(path: ast.Path): MacroResolution {
    const names = path.segments.map(({ ident }) => ident.name);
    return this.resolveNames(names, this.container) ?? { kind: "library", name: "", byPath: false };
  }

  /** Whether another crate may have brought macros into scope without naming them. */
  seesForeignMacros(): boolean {
    return this.root.items.some(
      (item) =>
        item.kind === "externCrate" &&
        !LIBRARY_CRATES.has(item.ident.name) &&
        item.attrs.length > 0,
    );
  }

  private resolveNames(names: readonly string[], from: Container): MacroResolution | undefined {
    const name = names.at(-1)!;
    if (names.length > 1) {
      const module = this.resolveModule(names.slice(0, -1), from);
      if (module === "library") {
        return { kind: "library", name, byPath: true, inCore: names[0] === "core" };
      }
      const exported = module === this.root ? this.exports().get(name) : undefined;
      if (exported && this.produced.has(exported)) {
        throw new Unsupported("a path to an exported macro that a macro defines", exported.span);
      }
      return module ? this.member(module, name) : { kind: "foreign" };
    }
    const textual = findTextual(this.textual, name);
    if (textual) {
      const ambiguous = this.isAmbiguous(textual) || this.isHiddenByImport(textual, from);
      return ambiguous ? { kind: "ambiguous" } : { kind: "rules", item: textual.item };
    }
    return this.resolveByScope(name, from) ?? { kind: "library", name, byPath: false };
  }

  /** What a glob brings in may not hide another macro of an outer scope. */
  private resolveByScope(name: string, from: Container): MacroResolution | undefined {
    const own = this.member(from, name);
    if (!from.isBlock) return own;
    const byGlob = own !== undefined && !this.imported(from, name, () => true, false);
    const outer = !own || byGlob ? this.resolveByScope(name, from.parent!) : undefined;
    return own && outer && !isSame(own, outer) ? { kind: "ambiguous" } : (own ?? outer);
  }

  /** Nor may an import hide a `macro_rules!` of an outer scope. */
  private isHiddenByImport({ item, container }: Textual, from: Container): boolean {
    for (let block = from; block.isBlock && block !== container; block = block.parent!) {
      const imported = this.member(block, item.ident.name);
      if (imported) return !isSame(imported, { kind: "rules", item });
    }
    return false;
  }

  /** A definition that a macro produced may hide another only within that macro's own output. */
  private isAmbiguous({ item, earlier, calls }: Textual): boolean {
    const origin = calls.at(-1);
    if (!origin || this.calls.includes(origin)) return false;
    const { name } = item.ident;
    const hidden = findTextual(earlier, name);
    return hidden !== undefined && !hidden.calls.includes(origin);
  }

  private lexical<T>(
    from: Container,
    find: (container: Container) => T | undefined,
  ): T | undefined {
    return find(from) ?? (from.isBlock ? this.lexical(from.parent!, find) : undefined);
  }

  private member(container: Container, name: string): MacroResolution | undefined {
    const item = container === this.root ? this.exports().get(name) : undefined;
    if (item) return { kind: "rules", item };
    return this.imported(container, name, (names) => {
      if (names.length > 1) return this.resolveNames(names, container);
      // `use name;` makes a textual macro a member of the module.
      const own = container.items.findLast(
        (other) => other.kind === "macroRules" && other.ident.name === names[0],
      );
      const target = own?.kind === "macroRules" ? own : this.defined.get(names[0]!);
      return target ? { kind: "rules", item: target } : this.resolveNames(names, container);
    });
  }

  /** Tries the path of each import that may bind `name`. */
  private imported<T>(
    container: Container,
    name: string,
    follow: (names: string[]) => T | undefined,
    withGlobs = true,
  ): T | undefined {
    const search = (tree: ast.UseTree, outer: string[], globs: boolean): T | undefined => {
      const names = [...outer, ...tree.prefix.map((ident) => ident.name)];
      if (tree.kind === "nested")
        return firstOf(tree.trees, (inner) => search(inner, names, globs));
      if (names.length > 1 && names.at(-1) === "self") names.pop();
      const isHome = HOMES.get(name) === names.at(-1);
      const binds =
        tree.kind === "glob"
          ? globs && (!LIBRARY_CRATES.has(names[0]!) || isHome)
          : (tree.rename?.name ?? names.at(-1)) === name;
      if (!binds || this.visiting.has(tree)) return undefined;
      this.visiting.add(tree);
      try {
        if (tree.kind === "simple") return follow(names);
        // A glob of an enum or of another crate hides none of the macros that matter here.
        const module = this.resolveModule(names, container);
        return typeof module === "object" || (module && isHome)
          ? follow([...names, name])
          : undefined;
      } finally {
        this.visiting.delete(tree);
      }
    };
    const trees: ast.UseTree[] = [];
    for (const item of container.items)
      if (item.kind === "use" && configure(item.attrs, this.test)) trees.push(item.tree);
    if (trees.length === 0) return undefined;
    return firstOf([false, withGlobs], (globs) =>
      firstOf(trees, (tree) => search(tree, [], globs)),
    );
  }

  private resolveModule(
    names: readonly string[],
    from: Container,
  ): Container | "library" | undefined {
    let module: Container | "library" | undefined = from;
    for (const [index, name] of names.entries()) {
      if (typeof module !== "object") return module;
      if (name === "crate") module = this.root;
      else if (name === "self") module = enclosingModule(module);
      else if (name === "super")
        module = enclosingModule(enclosingModule(module).parent ?? this.root);
      else if (index > 0) module = this.child(module, name);
      else if (LIBRARY_CRATES.has(name)) module = "library";
      else module = this.lexical(from, (container) => this.firstSegment(container, name));
    }
    return module;
  }

  private firstSegment(container: Container, name: string): Container | "library" | undefined {
    const module = this.child(container, name);
    if (!module && container.isBlock) (container.passedOver ??= new Set()).add(name);
    return module;
  }

  private child(container: Container, name: string): Container | "library" | undefined {
    const item = container.items.find((other) => other.kind === "mod" && other.ident.name === name);
    if (item?.kind === "mod") return this.containerOf(item, container);
    return this.imported(container, name, (names) => this.resolveModule(names, container));
  }

  private containerOf(module: ast.ModItem, parent: Container): Container {
    let container = this.modules.get(module);
    if (!container) {
      container = { items: [...(module.items ?? [])], parent, isBlock: false };
      this.modules.set(module, container);
    }
    return container;
  }

  /** An exported macro is a member of the crate's root, even above its definition. */
  private exports(): Map<string, MacroRulesItem> {
    if (this.exported) return this.exported;
    const exported = new Map<string, MacroRulesItem>();
    const visit = (item: ast.Item): void => {
      if (item.kind === "mod" && configure(item.attrs, this.test)) item.items?.forEach(visit);
      if (item.kind === "fn" && configure(item.attrs, this.test)) {
        for (const stmt of item.body?.stmts ?? []) if (stmt.kind === "item") visit(stmt.item);
      }
      if (item.kind === "macroRules" && isExported(item, this.test))
        exported.set(item.ident.name, item);
    };
    this.root.items.forEach(visit);
    return (this.exported = exported);
  }
}

function findTextual(innermost: Textual | undefined, name: string): Textual | undefined {
  let scope = innermost;
  while (scope && scope.item.ident.name !== name) scope = scope.earlier;
  return scope;
}

function isExported(item: ast.Item, test: boolean): boolean {
  return configure(item.attrs, test)?.some(({ name }) => name === "macro_export") ?? false;
}

function enclosingModule(container: Container): Container {
  return container.isBlock ? enclosingModule(container.parent!) : container;
}

function firstOf<A, B>(list: readonly A[], find: (element: A) => B | undefined): B | undefined {
  for (const element of list) {
    const found = find(element);
    if (found !== undefined) return found;
  }
  return undefined;
}
