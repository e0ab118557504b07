/**
 * What stands beside the generated functions: the user's items, the helper types and the imports.
 * Together they are the crate from which the generator learns every type.
 */
import { constEvaluator } from "../../machine/driver/const-eval.ts";
import { engineFor } from "../../machine/driver/start.ts";
import type { RunOptions } from "../../machine/result.ts";
import { checkAst, DEFAULT_EDITION } from "../../machine/run.ts";
import { required } from "../../semantics/diagnostics.ts";
import { buildCrate } from "../../semantics/names/crate.ts";
import type { Crate, Def, Namespace } from "../../semantics/names/def.ts";
import { lookupIn } from "../../semantics/names/lookup.ts";
import { NO_SPAN } from "../../semantics/span.ts";
import { finish } from "../../semantics/staged.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import { expandFile } from "../../semantics/syntax/expand/expand.ts";
import { collectingNames } from "../../semantics/syntax/names-in.ts";
import { parseFile } from "../../semantics/syntax/parse.ts";
import { respanning, rewriting, seeing } from "../../semantics/syntax/walk.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import { variantsFor } from "../../semantics/proposals/language.ts";
import type { GeneratedFile } from "../helper-crate.ts";
import { asApiFunction } from "./api/functions.ts";
import { instancesOf } from "./api/instantiate.ts";
import { canMake, isBuildable } from "./api/makers.ts";
import { ownTypesOf } from "./api/stock.ts";
import { COMMON_TYPES } from "./types/recipes.ts";
import { applied, innerOf } from "./types/shapes.ts";
import { Spelling } from "./types/spelling.ts";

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

/** A program's helper types derive these only where it needs them. */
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

/** With one of these words, a law could tell helpers in a crate of their own from those beside it. */
const ENTANGLING = ["impl", "trait", "mod", "type_name", "type_name_of_val", "TypeId"];

const MOST_TERMS = 20_000;

export interface SupportOptions {
  /** The user's items, such as a law's. */
  readonly items?: readonly ast.Item[];
  /** The user's words, which no generated name may clash with. */
  readonly reserved?: ReadonlySet<string>;
  /** Types that the user wrote outside the items, for `writtenType`. */
  readonly types?: readonly ast.Type[];
  /** The edition and variants of all these. */
  readonly options?: RunOptions;
  /** More helper types, with their impls, as text. */
  readonly helpers?: string;
  readonly announcing?: boolean;
}

export class Support {
  /** The user's items and the helper types. Without the items, if there is a `problem`. */
  readonly crate: Crate;
  /** Why the user's items or types could not be checked, in the checker's words. */
  readonly problem?: string;
  readonly spell: Spelling;
  readonly reserved: ReadonlySet<string>;
  /** Prints when it is dropped. */
  readonly noisy: Ty;
  readonly noisyConstructor: string;
  /** Writes through a borrow when it is dropped. */
  readonly guard: Ty;
  /** The user's own structs and enums, as far as they have values. */
  readonly ownTypes: readonly Ty[];
  private readonly helpers: readonly ast.Item[];
  private readonly items: readonly ast.Item[];
  private readonly helperFiles = new Map<string, ast.SourceFile>();
  /** The names that the user's items declare, and those that they use. */
  private readonly taken: ReadonlySet<string>;
  private readonly used = new Set<string>();

  constructor(given: SupportOptions = {}) {
    const { items = [], reserved = new Set(), types = [], options = {}, announcing } = given;
    this.reserved = reserved;
    this.items = items;
    this.taken = new Set(items.flatMap((item) => namesDeclaredBy(item, items)));
    collectingNames(this.used).items([...items]);
    const standard = announcing ? HELPERS.replace("Debug, Clone,", "Debug,") + ANNOUNCING : HELPERS;
    this.helpers = this.parseHelpers(standard + (given.helpers ?? ""));

    const own = [...items, ...types.map(holderOf)];
    this.problem = own.length > 0 ? this.problemWith(own, options) : undefined;
    this.crate = this.load(this.problem === undefined ? own : [], options);
    this.spell = new Spelling(this.crate);
    this.noisy = this.helper("Noisy");
    this.noisyConstructor = this.nameFor("Noisy") + (announcing ? "::new" : "");
    this.guard = this.helper("Guard");
    this.ownTypes = ownTypesOf(this.crate).filter(isBuildable);
  }

  /** The crate keeps each type that was ever made of its own, so it is replaced now and then. */
  isWorn(): boolean {
    return this.crate.types.count > MOST_TERMS;
  }

  /** A helper type, by its name in the text. */
  helper(name: string, args?: readonly Ty[]): Ty {
    return applied(this.defNamed(this.nameFor(name), "type"), args);
  }

  /** What one of `types` means. For an `impl Trait`, a type that meets the bounds, if one is known. */
  writtenType(index: number): Ty | undefined {
    const [fn] = asApiFunction(this.defNamed(holderName(index), "value"));
    let first: Ty | undefined;
    for (const { inputs } of instancesOf(this.crate, fn!)) {
      first ??= innerOf(inputs[0]!);
      if (canMake(innerOf(inputs[0]!))) return innerOf(inputs[0]!);
    }
    return first;
  }

  /** The whole program, with the helpers that it names. They derive the traits in `derives`. */
  file(functions: readonly ast.FnItem[], derives: readonly string[]): GeneratedFile {
    const names = new Set(this.used);
    const collector = collectingNames(names);
    for (const item of functions) collector.item(item);
    const helpers = this.helpersDeriving(derives);
    const named = helpers.items.filter((item) => names.has(subjectOf(item)));
    const items = [...this.imports(names), ...named, ...this.items, ...functions];
    const isApart = !ENTANGLING.some((word) => this.reserved.has(word));
    return { ...make.file(items), helpers: isApart ? helpers : undefined };
  }

  /** A law may name a common type without importing it. */
  private imports(names: ReadonlySet<string>): ast.Item[] {
    const missing = [...names].filter(
      (name) => COMMON_TYPES.has(name) && !this.taken.has(name) && !IN_PRELUDE.includes(name),
    );
    const paths = missing.map((name) => `std::${COMMON_TYPES.get(name)}`);
    return paths.sort().map((path) => make.use(path));
  }

  private withMain(items: readonly ast.Item[]): ast.SourceFile {
    const names = new Set<string>();
    collectingNames(names).items([...items]);
    const main = make.fn("main", [], undefined, make.block([]));
    return make.file([...this.imports(names), ...items, main]);
  }

  private problemWith(own: readonly ast.Item[], options: RunOptions): string | undefined {
    const checking = checkAst(this.withMain(own), { edition: options.edition, with: options.with });
    const { program, result } = finish(checking);
    if (program?.runnable) return undefined;
    return result.diagnostics.find(({ level }) => level === "error")?.message ?? result.reason;
  }

  /** The crate is only asked about types, so none of its bodies is checked. */
  private load(own: readonly ast.Item[], options: RunOptions): Crate {
    const edition = options.edition ?? DEFAULT_EDITION;
    const variants = variantsFor(options);
    const evaluate = constEvaluator(engineFor(options));
    const whole = this.withMain([...this.helpers, ...own]);
    const { file, diagnostics } = expandFile(whole, { edition, variants });
    return buildCrate(file, { edition, variants, diagnostics, evaluate });
  }

  /** They get no spans, since only the user's own text has those. */
  private parseHelpers(text: string): ast.Item[] {
    const declared = [...text.matchAll(/^(?:struct|enum) (\w+)/gm)].map(([, name]) => name);
    const renamed = text.replace(/\w+/g, (word) =>
      declared.includes(word) ? this.nameFor(word) : word,
    );
    return respanning(() => NO_SPAN).items(parseFile(renamed).items);
  }

  private helpersDeriving(derives: readonly string[]): ast.SourceFile {
    const key = derives.toSorted().join();
    let file = this.helperFiles.get(key);
    if (!file) {
      file = make.file(this.helpers.map((item) => deriving(item, derives)));
      this.helperFiles.set(key, file);
    }
    return file;
  }

  private nameFor(helper: string): string {
    return this.reserved.has(helper) ? this.nameFor(`My${helper}`) : helper;
  }

  private defNamed(name: string, namespace: Namespace): Def {
    const resolved = lookupIn(this.crate.root, name, namespace)?.resolved;
    return required(resolved?.kind === "def" ? resolved.def : undefined, `the item \`${name}\``);
  }
}

const IN_PRELUDE = ["String", "Box", "Vec"];

const holderName = (index: number): string => `__written${index}`;

/** A function that takes a reference to the type: there it may be unsized, and elide lifetimes. */
function holderOf(type: ast.Type, index: number): ast.Item {
  const lifetimes = new Set<string>();
  const bound = new Set(["'static", "'_"]);
  const binders = (part: ast.Type): ast.GenericParam[] => {
    if (part.kind === "fn") return part.binder;
    const bounds = "bounds" in part ? part.bounds : [];
    return bounds.flatMap((one) => (one.kind === "trait" ? one.binder : []));
  };
  rewriting({
    ident: seeing(({ name }) => name.startsWith("'") && lifetimes.add(name)),
    type: seeing((part) => binders(part).forEach(({ ident }) => bound.add(ident.name))),
  }).type(type);
  const params = [...lifetimes]
    .filter((name) => !bound.has(name))
    .map((name) => make.lifetimeParam(name));
  const input = make.param("_written", make.refType(type));
  const item = make.fn(holderName(index), [input], undefined, make.block([]));
  return { ...item, generics: { params, where: [] } };
}

/** A glob may bring in any name that a module among `all` declares. */
function namesDeclaredBy(item: ast.Item, all: readonly ast.Item[] = []): string[] {
  const inModules = (found: ast.Item): string[] =>
    (found.kind === "mod" ? (found.items ?? []) : []).flatMap((inner) => [
      ...("ident" in inner ? [inner.ident.name] : []),
      ...inModules(inner),
    ]);
  const imported = (tree: ast.UseTree): string[] => {
    if (tree.kind === "nested") return tree.trees.flatMap(imported);
    if (tree.kind === "glob") return all.flatMap(inModules);
    return [(tree.rename ?? tree.prefix.at(-1))?.name ?? ""];
  };
  return item.kind === "use" ? imported(item.tree) : "ident" in item ? [item.ident.name] : [];
}

/** The type that a helper item declares or implements something for. */
function subjectOf(item: ast.Item): string {
  if (item.kind !== "impl") return namesDeclaredBy(item)[0] ?? "";
  return item.selfType.kind === "path" ? item.selfType.path.segments[0]!.ident.name : "";
}

function deriving(item: ast.Item, derives: readonly string[]): ast.Item {
  const attrs = item.attrs.flatMap((attr) => {
    if (attr.name !== "derive") return [attr];
    const args = attr.args!.filter(
      ({ name }) => derives.includes(name) || !DERIVABLE.includes(name),
    );
    return args.length > 0 ? [{ ...attr, args }] : [];
  });
  return { ...item, attrs };
}
