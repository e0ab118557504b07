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
import { holesInType } from "../../semantics/syntax/tree/law.ts";
import { respanning, rewriting, seeing } from "../../semantics/syntax/walk.ts";
import { paramTy, tupleTy } from "../../semantics/types/make.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import { variantsFor } from "../../semantics/proposals/language.ts";
import type { GeneratedFile } from "../helper-crate.ts";
import { asApiFunction } from "./api/functions.ts";
import { instancesOf, type Wish } from "./api/instantiate.ts";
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
const MOST_INSTANCES = 4;

export interface SupportOptions {
  /** The user's items, such as a law's. */
  readonly items?: readonly ast.Item[];
  /** The user's words, which no generated name may clash with. */
  readonly reserved?: ReadonlySet<string>;
  /** Types that the user wrote outside the items, for `writtenTypes`. */
  readonly types?: readonly ast.Type[];
  /** The edition and variants of all these. */
  readonly options?: RunOptions;
  /** More helper types, with their impls, as text. */
  readonly helpers?: string;
  /** A program has the helper types' impls of these traits only if its `derives` names them. */
  readonly optional?: readonly string[];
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
  private readonly optional: readonly string[];
  private readonly items: readonly ast.Item[];
  private readonly helperFiles = new Map<string, ast.SourceFile>();
  /** The names that the user's items declare, and those that they use. */
  private readonly taken: ReadonlySet<string>;
  private readonly used = new Set<string>();

  constructor(given: SupportOptions = {}) {
    const { items = [], reserved = new Set(), types = [], options = {}, announcing } = given;
    this.reserved = reserved;
    this.items = items;
    this.optional = given.optional ?? [];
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

  /**
   * What one of `types` means, given the types that the holes in it stand for. For an `impl Trait`,
   * a few types that meet the bounds. Only those of which a value can be made.
   */
  writtenTypes(index: number, holes: ReadonlyMap<string, Ty>, preferred: Wish["preferred"]): Ty[] {
    const [fn] = asApiFunction(this.defNamed(holderName(index), "value"));
    const given = fn!.params.filter(({ name }) => holes.has(name));
    const declared = tupleTy(given.map(({ index: at, name }) => paramTy(at, name)));
    const match = [declared, tupleTy(given.map(({ name }) => holes.get(name)!))] as const;
    const types: Ty[] = [];
    for (const { inputs } of instancesOf(this.crate, fn!, { match, preferred })) {
      if (canMake(innerOf(inputs[0]!))) types.push(innerOf(inputs[0]!));
      if (types.length === MOST_INSTANCES) break;
    }
    return types;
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
    const checking = checkAst(this.withMain(own), {
      edition: options.edition,
      with: options.with,
      proposals: options.proposals,
    });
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
      const unwanted = this.optional.filter((trait) => !derives.includes(trait));
      const kept = this.helpers.filter((item) => !unwanted.includes(traitOf(item)));
      file = make.file(kept.map((item) => deriving(item, derives)));
      this.helperFiles.set(key, file);
    }
    return file;
  }

  /** What a helper type is called in the programs. */
  nameFor(helper: string): string {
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
  for (const hole of holesInType(type)) {
    params.push({ kind: "type", ident: make.ident(hole), bounds: [], span: NO_SPAN });
  }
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

function traitOf(item: ast.Item): string {
  return (item.kind === "impl" && item.trait?.segments.at(-1)!.ident.name) || "";
}

function deriving(item: ast.Item, derives: readonly string[]): ast.Item {
  const attrs = item.attrs.flatMap((attr) => {
    if (attr.name !== "derive") return [attr];
    const isCopy = attr.args!.some(({ name }) => name === "Copy");
    const args = attr.args!.filter(
      ({ name }) =>
        derives.includes(name) || !DERIVABLE.includes(name) || (isCopy && name === "Clone"),
    );
    return args.length > 0 ? [{ ...attr, args }] : [];
  });
  return { ...item, attrs };
}
