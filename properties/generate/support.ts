/** The helper types and imports of generated programs. A program gets only those that it names. */
import { NO_SPAN as span } from "../../semantics/span.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import { collectingNames } from "../../semantics/syntax/names-in.ts";
import { parseFile } from "../../semantics/syntax/parse.ts";
import { respanning } from "../../semantics/syntax/walk.ts";
import type { GeneratedFile } from "../helper-crate.ts";
import type { GenType, RefKind } from "./gen-type.ts";
import { STD_TYPES } from "./std-types.ts";
import { TypeTable, UnknownType } from "./type-table.ts";

const HELPERS = `
#[derive(Debug, Clone, PartialEq, Default)]
struct Noisy(i32);
impl Drop for Noisy {
    fn drop(&mut self) { println!("drop {}", self.0); }
}
#[derive(Debug)]
struct Guard<'a>(&'a mut i32);
impl Drop for Guard<'_> {
    fn drop(&mut self) { *self.0 += 10; }
}
#[derive(Debug, Clone, PartialEq, Default)]
struct Pair<A, B> { left: A, right: B }
#[derive(Debug, Clone, PartialEq)]
enum Either<A, B> { Left(A), Right(B) }
`;

export const DERIVABLE: readonly string[] = ["Debug", "Clone", "PartialEq", "Default"];

/** Makes each creation show in the output, as each drop does. */
const ANNOUNCING = `
impl Noisy {
    fn new(id: i32) -> Noisy { println!("new {}", id); Noisy(id) }
}
impl Clone for Noisy {
    fn clone(&self) -> Noisy { Noisy::new(self.0) }
}
`;

const HELPER_NAMES = /\b(Noisy|Guard|Pair|Either)\b/g;
/** With one of these words, a law could tell helpers in a crate of their own from those beside it. */
const ENTANGLING = ["impl", "trait", "mod", "type_name", "type_name_of_val", "TypeId"];

export interface SupportOptions {
  /** A law's own items. */
  readonly items?: readonly ast.Item[];
  /** The words of a law, which no generated name may clash with. */
  readonly reserved?: ReadonlySet<string>;
  readonly references?: readonly RefKind[];
  readonly announcing?: boolean;
}

export class Support {
  readonly table: TypeTable;
  readonly reserved: ReadonlySet<string>;
  /** Prints when it is dropped. */
  readonly noisy: GenType;
  readonly noisyConstructor: string;
  /** Writes through a borrow when it is dropped. */
  readonly guard: GenType;
  /** The law's own structs and enums. */
  readonly ownTypes: readonly GenType[];
  private readonly helpers: readonly ast.Item[];
  private readonly items: readonly ast.Item[];
  private readonly helperFiles = new Map<string, ast.SourceFile>();
  private readonly taken: ReadonlySet<string>;

  constructor({ items = [], reserved = new Set(), references, announcing }: SupportOptions = {}) {
    this.reserved = reserved;
    this.items = items;
    this.taken = new Set(items.flatMap(declaredNames));
    const text = announcing ? HELPERS.replace("Debug, Clone,", "Debug,") + ANNOUNCING : HELPERS;
    const parsed = parseFile(text.replace(HELPER_NAMES, (name) => this.nameFor(name)));
    // Only a law's own text has spans, which is how its panics and errors are told from others.
    this.helpers = respanning(() => span).items(parsed.items);
    this.table = new TypeTable([...this.helpers, ...items], references);
    this.noisy = this.helper("Noisy");
    this.noisyConstructor = this.noisy.name + (announcing ? "::new" : "");
    this.guard = this.helper("Guard");
    this.ownTypes = items.flatMap((item) => this.ownType(item) ?? []);
  }

  pair(args: GenType[]): GenType {
    return this.helper("Pair", args);
  }

  either(args: GenType[]): GenType {
    return this.helper("Either", args);
  }

  /** The whole program. `derives` are the traits that the helper types need. */
  file(functions: readonly ast.FnItem[], derives: readonly string[]): GeneratedFile {
    const names = new Set<string>();
    const collector = collectingNames(names);
    for (const item of functions) collector.item(item);
    const items: ast.Item[] = [];
    for (const [name, { module }] of STD_TYPES) {
      // A law's items may name a library type without importing it, as its holes may.
      const used = names.has(name) || (this.items.length > 0 && this.reserved.has(name));
      if (module && used && !this.taken.has(name)) items.push(make.use(`std::${module}::${name}`));
    }
    const helpers = this.helpersDeriving(derives);
    for (const item of helpers.items) if (names.has(subjectOf(item))) items.push(item);
    items.push(...this.items, ...functions);
    const isApart = !ENTANGLING.some((word) => this.reserved.has(word));
    return { span, attrs: [], items, helpers: isApart ? helpers : undefined };
  }

  private helpersDeriving(derives: readonly string[]): ast.SourceFile {
    const key = derives.toSorted().join();
    let file = this.helperFiles.get(key);
    if (!file) {
      file = { span, attrs: [], items: this.helpers.map((item) => deriving(item, derives)) };
      this.helperFiles.set(key, file);
    }
    return file;
  }

  private nameFor(helper: string): string {
    return this.reserved.has(helper) ? this.nameFor(`My${helper}`) : helper;
  }

  private helper(name: string, args?: GenType[]): GenType {
    return this.table.named(this.nameFor(name), args)!;
  }

  private ownType(item: ast.Item): GenType | undefined {
    if (item.kind !== "struct" && item.kind !== "enum") return undefined;
    try {
      return this.table.named(item.ident.name);
    } catch (error) {
      if (error instanceof UnknownType) return undefined;
      throw error;
    }
  }
}

function declaredNames(item: ast.Item): string[] {
  const imported = (tree: ast.UseTree): string[] => {
    if (tree.kind === "nested") return tree.trees.flatMap(imported);
    return tree.kind === "simple" ? [(tree.rename ?? tree.prefix.at(-1))?.name ?? ""] : [];
  };
  return item.kind === "use" ? imported(item.tree) : "ident" in item ? [item.ident.name] : [];
}

/** The type that a helper item declares or implements something for. */
function subjectOf(item: ast.Item): string {
  if (item.kind !== "impl") return declaredNames(item)[0] ?? "";
  return item.selfType.kind === "path" ? item.selfType.path.segments[0]!.ident.name : "";
}

function deriving(item: ast.Item, derives: readonly string[]): ast.Item {
  const [derive] = item.attrs;
  if (!derive) return item;
  const args = derive.args?.filter(({ name }) => derives.includes(name)) ?? [];
  return { ...item, attrs: args.length > 0 ? [{ ...derive, args }] : [] };
}
