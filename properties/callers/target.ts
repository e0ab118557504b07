/** What callers are generated for: the user's items, checked once together with the adversaries. */
import { functionsOf } from "../../machine/driver/coverage.ts";
import type { RunOptions } from "../../machine/result.ts";
import { checkAst, type Checked } from "../../machine/run.ts";
import type { Crate, Def } from "../../semantics/names/def.ts";
import { NO_SPAN } from "../../semantics/span.ts";
import { finish, type Staged } from "../../semantics/staged.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import { collectingNames } from "../../semantics/syntax/names-in.ts";
import { parseFile } from "../../semantics/syntax/parse.ts";
import { respanning, rewriting, seeing } from "../../semantics/syntax/walk.ts";
import { elaborate } from "../../semantics/traits/elaborate.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import { checkOn } from "../evaluate.ts";
import { type ApiFunction, apiOf } from "../generate/api/functions.ts";
import type { Sketch } from "../generate/sketch.ts";
import { Support } from "../generate/support.ts";
import { isApiType } from "./api-types.ts";
import { ADVERSARIES, type Adversary, CALLS_BACK } from "./adversaries.ts";
import { liarsFor } from "./liars.ts";
import { Meter, type Site } from "./sites.ts";

/** The constants in the user's text: its behaviour may change at each. */
export interface Landmarks {
  readonly numbers: readonly number[];
  readonly texts: readonly string[];
}

const MOST_LANDMARK = 300;
const LONGEST_LANDMARK = 12;

function landmarksIn(items: readonly ast.Item[]): Landmarks {
  const [numbers, texts] = [new Set<number>(), new Set<string>()];
  const look = (expr: ast.Expr): void => {
    if (expr.kind !== "literal") return;
    const { literal } = expr;
    if (literal.kind === "int") numbers.add(Number(literal.digits));
    if (literal.kind === "byte") numbers.add(literal.value);
    if (literal.kind === "str") texts.add(literal.value);
    if (literal.kind === "char" || literal.kind === "byte") {
      texts.add(String.fromCodePoint(literal.value));
    }
  };
  rewriting({ expr: seeing(look) }).items([...items]);
  return {
    numbers: [...numbers].filter((number) => number > 1 && number <= MOST_LANDMARK),
    texts: [...texts].filter(
      (text) => text.length <= LONGEST_LANDMARK && !/unsafe|\{.*\}/.test(text),
    ),
  };
}

/** The items as a program that does nothing. */
export function withEmptyMain(items: readonly ast.Item[]): ast.SourceFile {
  return make.file([...items, make.fn("main", [], undefined, make.block([]))]);
}

function traitsAskedBy(crate: Crate, words: ReadonlySet<string>): Set<string> {
  const bounds = apiOf(crate).flatMap(({ predicates }) => elaborate(predicates));
  const named = bounds.flatMap((bound) => (bound.kind === "trait" ? [bound.trait.name] : []));
  // A `dyn Trait` is no bound, but has the trait's name in the text.
  return new Set([...named, ...["Read", "Write", "Iterator"].filter((name) => words.has(name))]);
}

/** Only through a shared reference can an API be entered while it runs. */
function takesSharedValue({ inputs: [first] }: ApiFunction): boolean {
  return first?.kind === "ref" && !first.mutable && isApiType(first.target);
}

export interface TargetOptions {
  readonly text: string;
  readonly items: readonly ast.Item[];
  /** The items alone, checked. */
  readonly crate: Crate;
  readonly options: RunOptions;
  readonly sitesOf: (crate: Crate) => Site[];
  /** Any UB is the sites' doing, even where a run is not seen to reach one. */
  readonly isUnsafeAlone?: boolean;
}

export class Target {
  readonly text: string;
  readonly isUnsafeAlone: boolean;
  readonly support: Support;
  readonly functions: readonly ApiFunction[];
  readonly sites: readonly Site[];
  readonly meter: Meter;
  readonly landmarks: Landmarks;
  /** The words of the user's text. */
  readonly words: ReadonlySet<string>;
  /** The traits in the API's bounds. */
  readonly traits: ReadonlySet<string>;
  readonly options: RunOptions;
  readonly adversaries: readonly Adversary[];
  private readonly declarations = new Map<Adversary, ast.Item[]>();
  private readonly items: readonly ast.Item[];
  /** The words in each of the user's functions. */
  private readonly mentions: ReadonlyMap<Def, ReadonlySet<string>>;

  constructor({ text, items, crate, options, sitesOf, isUnsafeAlone = false }: TargetOptions) {
    this.text = text;
    this.isUnsafeAlone = isUnsafeAlone;
    this.items = items;
    this.options = options;
    this.words = new Set(text.match(/\w+/g));
    this.traits = traitsAskedBy(crate, this.words);
    this.landmarks = landmarksIn(items);
    const isWanted = ({ name, traits }: Adversary): boolean => {
      if (name === CALLS_BACK && !apiOf(crate).some(takesSharedValue)) return false;
      return traits.length === 0
        ? this.traits.size > 0
        : traits.some((one) => this.traits.has(one));
    };
    const compiles = (liar: Adversary): boolean =>
      finish(checkAst(withEmptyMain([...items, ...this.declarationOf(liar)]), options)).program
        ?.runnable === true;
    this.adversaries = [...ADVERSARIES.filter(isWanted), ...liarsFor(crate).filter(compiles)];
    const declared = this.adversaries.flatMap((adversary) => this.declarationOf(adversary));
    this.support = new Support({ items: [...items, ...declared], reserved: this.words, options });
    // Callers of rejected code must not be run with the shortcuts for safe programs either.
    this.support.crate.usesUnsafe = true;
    this.functions = apiOf(this.support.crate);
    const wordsOf = ({ node: { span } }: Def): Set<string> =>
      new Set(text.slice(span.lo, span.hi).match(/\w+/g));
    this.mentions = new Map(functionsOf(this.support.crate).map((def) => [def, wordsOf(def)]));
    this.sites = sitesOf(this.support.crate);
    this.meter = new Meter(this.support.crate, this.sites);
  }

  /** The name of a function, and those of the functions that name it, at any remove. */
  callersOf(owner: Def): ReadonlySet<string> {
    const names = new Set([owner.name]);
    for (const name of names) {
      for (const [def, used] of this.mentions) if (used.has(name)) names.add(def.name);
    }
    return names;
  }

  /** A name that the user's text does not have. */
  unused(name: string): string {
    return this.words.has(name) ? this.unused(`My${name}`) : name;
  }

  typeOf(adversary: Adversary, item: Ty): Ty {
    return this.support.helper(adversary.name, adversary.argumentsFor?.(item));
  }

  private declarationOf(adversary: Adversary): ast.Item[] {
    let items = this.declarations.get(adversary);
    if (items) return items;
    const { name, text, derives } = adversary;
    const isAsked = (trait: string): boolean => this.traits.has(trait);
    const derive = `#[derive(${["Debug", ...derives.filter(isAsked)].join(", ")})]`;
    const derived = text.includes("Debug for") ? text : `${derive} ${text}`;
    const renamed = derived.replace(/\w+/g, (word) => (word === name ? this.unused(name) : word));
    const parsed = parseFile(renamed);
    items = respanning(() => NO_SPAN).items(parsed.items);
    this.declarations.set(adversary, items);
    return items;
  }

  /** The caller's functions with the imports that they need, and the adversaries that they name. */
  partsOf({ functions }: Sketch): { imports: ast.Item[]; adversaries: ast.Item[] } {
    const names = new Set<string>();
    collectingNames(names).items([...functions]);
    const isNeeded = (item: ast.Item): boolean =>
      item.kind === "use" && !this.items.includes(item) && names.has(item.tree.prefix.at(-1)!.name);
    const named = this.adversaries.filter(({ name }) => names.has(this.unused(name)));
    return {
      imports: this.support.file(functions, []).items.filter(isNeeded),
      adversaries: named.flatMap((adversary) => this.declarationOf(adversary)),
    };
  }

  /** Checks only the caller, which takes the rest from the crate that was checked once. */
  check(sketch: Sketch): Staged<Checked> {
    const file = make.file([...this.partsOf(sketch).imports, ...sketch.functions]);
    return checkOn(this.support.crate, file, this.options);
  }
}
