/** Where the library's impls and traits are, by name, so that finding one opens no other module. */
import type * as ast from "../syntax/ast.ts";

/** Items by their positions from the root down, as in `"3.14 3.15"`. */
export type Locations = string;

export interface LibraryIndex {
  /** By the trait's name (`INHERENT` for none), then by the head of the self type. */
  readonly impls: Record<string, Record<string, Locations>>;
  /** The traits that declare an item, by the item's name. */
  readonly traits: Record<string, Locations>;
}

export const INHERENT = "-";
/** The head of a type that syntax alone does not tell, such as a parameter or an alias. */
export const ANY_HEAD = "_";

/** The head of a type that is not a path. */
export function structuralHead(type: ast.Type): string {
  switch (type.kind) {
    case "ref":
      return type.mutable ? "&mut" : "&";
    case "ptr":
      return type.mutable ? "*mut" : "*const";
    case "tuple":
      return `(${type.items.length})`;
    case "array":
    case "slice":
    case "never":
    case "dyn":
      return `{${type.kind}}`;
    case "fn":
      return "{fnPtr}";
    default:
      return ANY_HEAD;
  }
}

function* itemsOf(items: readonly ast.Item[], prefix = ""): Generator<[ast.Item, string]> {
  for (const [index, item] of items.entries()) {
    yield [item, `${prefix}${index}`];
    if (item.kind === "mod") yield* itemsOf(item.items ?? [], `${prefix}${index}.`);
  }
}

const PRIMITIVE = /^([iu](8|16|32|64|128|size)|f32|f64|bool|char|str)$/;

function headName(impl: ast.ImplItem, adts: ReadonlySet<string>): string {
  const type = impl.selfType;
  if (type.kind !== "path") return structuralHead(type);
  const name = type.path.segments.at(-1)?.ident.name ?? ANY_HEAD;
  const isParam = impl.generics.params.some((param) => param.ident.name === name);
  return !isParam && (adts.has(name) || PRIMITIVE.test(name)) ? name : ANY_HEAD;
}

function add(table: Record<string, Locations>, key: string, location: string): void {
  table[key] = Object.hasOwn(table, key) ? `${table[key]} ${location}` : location;
}

export function indexLibrary(file: ast.SourceFile): LibraryIndex {
  const items = [...itemsOf(file.items)];
  const adts = new Set<string>();
  for (const [item] of items) {
    if (item.kind === "struct" || item.kind === "enum" || item.kind === "union") {
      adts.add(item.ident.name);
    }
  }
  const index: LibraryIndex = { impls: {}, traits: {} };
  for (const [item, location] of items) {
    if (item.kind === "impl") {
      const trait = item.trait?.segments.at(-1)?.ident.name ?? INHERENT;
      add((index.impls[trait] ??= {}), headName(item, adts), location);
    } else if (item.kind === "trait") {
      for (const member of item.items) {
        if ("ident" in member) add(index.traits, member.ident.name, location);
      }
    }
  }
  return index;
}
