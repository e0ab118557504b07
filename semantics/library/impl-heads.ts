/** Types reduced to their constructors, in which real std's impls are compared with the model's. */
import type { Def } from "../names/def.ts";
import { isRegion, type Args, type Ty } from "../types/ty.ts";

export interface Head {
  readonly name: string;
  readonly args: readonly Head[];
}

export function head(name: string, ...args: Head[]): Head {
  return { name, args };
}

export const ANY = head("_");

export function dynHead(traits: readonly string[]): Head {
  return head(["dyn", ...[...traits].sort()].join("+"));
}

/** Names a type or trait alike under each of its paths: `vec::Vec`, `collections::hash_map::Iter`. */
export function factKey(modules: readonly string[], name: string): string {
  if (name === "DefaultHasher" || name === "RandomState") return `hash::${name}`;
  const [top = "", second] = modules;
  const nested =
    top === "collections" ? !/(Map|Set|Deque|List|Heap)$/.test(name) : second === "mpsc";
  return nested && second ? `${top}::${second}::${name}` : `${top}::${name}`;
}

export function keyOf(def: Def): string {
  const modules: string[] = [];
  for (let module = def.parent; module?.parent; module = module.parent)
    modules.unshift(module.name);
  return factKey(modules, def.name);
}

export function headsOf(args: Args): Head[] {
  return args.flatMap((arg) => (isRegion(arg) ? [] : [headOf(arg)]));
}

/** A parameter of the library stands for any type; the program's own types match only `_`. */
export function headOf(ty: Ty): Head {
  switch (ty.kind) {
    case "int":
    case "float":
      return head(ty.name);
    case "never":
      return head("!");
    case "adt":
      return ty.def.crate.isLibrary ? head(keyOf(ty.def), ...headsOf(ty.args)) : head("own");
    case "ref":
      return head(ty.mutable ? "&mut" : "&", headOf(ty.target));
    case "ptr":
      return head(ty.mutable ? "*mut" : "*const", headOf(ty.target));
    case "array":
    case "slice":
      return head(ty.kind, headOf(ty.item));
    case "tuple":
      return head(`tuple${ty.items.length}`, ...ty.items.map(headOf));
    case "fnPtr":
      return head("fn");
    case "dyn":
      return dynHead([...(ty.principal ? [ty.principal] : []), ...ty.autoTraits].map(keyOf));
    case "infer":
      return ty.sort === "any" ? ANY : head(`{${ty.sort}}`);
    default:
      return head(ty.kind);
  }
}

/** Makes the type parameters of an impl's head stand for anything. */
export function generalize({ name, args }: Head): Head {
  const open = name === "param" || name === "projection" || name === "const";
  return open ? ANY : head(name, ...args.map(generalize));
}

/** Without spaces or trailing wildcards, so that an allocator parameter makes no difference. */
export function showHead({ name, args }: Head): string {
  const shown = args.map(showHead);
  while (shown.at(-1) === "_") shown.pop();
  return shown.length > 0 ? `${name}<${shown.join(",")}>` : name;
}

export function parseHeads(text: string): Head[] {
  const tokens = text.match(/[<>]|[^<>,]+/g) ?? [];
  const list = (): Head[] => {
    const heads: Head[] = [];
    for (let name = tokens.shift(); name !== undefined && name !== ">"; name = tokens.shift()) {
      const hasArgs = tokens[0] === "<" && tokens.shift() !== undefined;
      heads.push(head(name, ...(hasArgs ? list() : [])));
    }
    return heads;
  };
  return list();
}

function namesMatch(pattern: string, name: string): boolean {
  if (name === "{int}") return /^[iu](\d+|size)$/.test(pattern);
  if (name === "{float}") return pattern === "f32" || pattern === "f64";
  // std implements its traits for tuples of one to twelve items.
  if (pattern === "tuple") return /^tuple([1-9]|1[0-2])$/.test(name);
  return pattern === name;
}

export function headsMatch(patterns: readonly Head[], heads: readonly Head[]): boolean {
  return patterns.every((pattern, index) => {
    const { name, args } = heads[index] ?? ANY;
    if (pattern.name === "_" || name === "_") return true;
    return namesMatch(pattern.name, name) && headsMatch(pattern.args, args);
  });
}
