/** Where in std a name that is not in scope may be from. */
import { genericsOf } from "../../semantics/items/queries.ts";
import { library } from "../../semantics/library/library.ts";
import { ITEMS, MEMBERS, TRAIT_MEMBERS } from "../../semantics/library/std-facts.ts";
import type { Def } from "../../semantics/names/def.ts";
import { lookupIn } from "../../semantics/names/lookup.ts";

export const lists = (list: string | undefined, word: string): boolean =>
  ` ${list ?? ""} `.includes(` ${word} `);

function defAt(path: string): Def | undefined {
  let def: Def | undefined = library().root;
  for (const name of path.split("::")) {
    const found: ReturnType<typeof lookupIn> =
      def && (lookupIn(def, name, "type") ?? lookupIn(def, name, "value"));
    def = found?.resolved.kind === "def" ? found.resolved.def : undefined;
  }
  return def;
}

export interface StdName {
  readonly path: string;
  /** How many type arguments it must be given. */
  readonly arity: number;
  readonly kind: Def["kind"];
}

/** The likeliest first: from a module whose other names `text` has, then by the path's length. */
export function stdNames(name: string, text: string): StdName[] {
  const words = new Set(text.match(/\b[A-Z]\w+/g));
  const rank = (module: string): number => {
    const isKin = ITEMS[module]!.split(" ").some((item) => item !== name && words.has(item));
    return module.split("::").length - (isKin ? 1.5 : 0) - (module.endsWith("hash_map") ? 0.1 : 0);
  };
  const seen = new Set<Def>();
  return Object.keys(ITEMS)
    .filter((module) => !/^(prelude|os|arch|primitive)\b|::prelude|[A-Z]/.test(module))
    .filter((module) => lists(ITEMS[module], name))
    .sort((a, b) => a.split("::").length - b.split("::").length)
    .flatMap((module) => {
      const path = module ? `${module}::${name}` : name;
      const def = defAt(path);
      if (!def || seen.has(def)) return [];
      seen.add(def);
      const params = ["struct", "enum"].includes(def.kind) ? genericsOf(def).params : [];
      const arity = params.filter((param) => param.kind !== "lifetime" && !param.default).length;
      return { path: `std::${path}`, arity, kind: def.kind, rank: rank(module) };
    })
    .sort((a, b) => a.rank - b.rank);
}

/** std has these, but a program is as likely to have its own. */
const EVERYDAY_NAMES =
  "Args Builder Bytes Chain Child Command Component Context Cursor Drain Empty Entry Error Filter " +
  "Id IntoIter Iter IterMut Keys Layout Lines Location Map Metadata Output Prefix Repeat Scope " +
  "Sink Split System Take Thread Values Windows";

/** The functions of std that people call without their module. */
const BARE_FUNCTIONS =
  "mem::swap mem::replace mem::take mem::forget mem::transmute cmp::min cmp::max thread::spawn " +
  "thread::sleep sync::mpsc::channel sync::mpsc::sync_channel ptr::null ptr::null_mut " +
  "ptr::drop_in_place io::stdin io::stdout slice::from_raw_parts slice::from_raw_parts_mut " +
  "hint::black_box";

/** `members` are those that the code names after it. */
export function isLikelyStd({ path, kind }: StdName, members: readonly string[]): boolean {
  if (kind === "fn")
    return members.length === 0 && lists(BARE_FUNCTIONS, path.slice("std::".length));
  if (members.length > 0) return true;
  return kind !== "mod" && kind !== "const" && !lists(EVERYDAY_NAMES, path.split("::").at(-1)!);
}

/** Whether `Name::member` can mean something, as a variant, a method or a trait's member. */
export function hasMember({ path, kind }: StdName, member: string): boolean {
  const key = path.slice("std::".length);
  if (kind === "mod" || /^[A-Z][a-z]/.test(member)) return lists(ITEMS[key], member);
  const ofTrait = Object.values(TRAIT_MEMBERS).some((members) => lists(members, member));
  const short = key.replace("::atomic", "");
  const members = MEMBERS[key] ?? MEMBERS[short];
  return ofTrait || members === undefined || lists(members, member) || lists(members, `${member}!`);
}

/** The traits that would give a value this method, once imported. */
export function stdTraitsWith(method: string): string[] {
  return Object.keys(TRAIT_MEMBERS)
    .filter((key) => lists(TRAIT_MEMBERS[key], method) && defAt(key))
    .map((key) => `std::${key}`);
}
