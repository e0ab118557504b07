/** Finding impls by trait and by the head of the self type. No impl is lowered to be indexed. */
import { required } from "../diagnostics.ts";
import { libraryIndex } from "../library/image.ts";
import type { Locations } from "../library/index-library.ts";
import { ANY_HEAD, INHERENT, structuralHead } from "../library/index-library.ts";
import { library } from "../library/library.ts";
import { allDefs } from "../names/crate.ts";
import type { Crate, Def } from "../names/def.ts";
import { isAdt, membersOf } from "../names/definition.ts";
import { moduleOf } from "../names/module.ts";
import { cyclicQuery, defQuery } from "../names/query.ts";
import { signatureResolutions } from "../names/resolve.ts";
import type * as ast from "../syntax/ast.ts";
import { FLOATS, INTS } from "../types/make.ts";
import type { Ty } from "../types/ty.ts";
import { Has } from "../types/ty.ts";

/** The outermost constructor of a type: an ADT, or the name of a builtin. */
type Head = Def | string;

const NONE: readonly Def[] = [];
const NUMERIC_HEADS = { int: Object.keys(INTS), float: Object.keys(FLOATS) };

/** `ANY_HEAD` for a type that only blanket impls can match. */
function headOf(ty: Ty): Head {
  switch (ty.kind) {
    case "adt":
      return ty.def;
    case "int":
    case "float":
      return ty.name;
    case "bool":
    case "char":
    case "str":
      return ty.kind;
    case "ref":
      return ty.mutable ? "&mut" : "&";
    case "ptr":
      return ty.mutable ? "*mut" : "*const";
    case "tuple":
      return `(${ty.items.length})`;
    case "array":
      return "{array}";
    case "slice":
      return "{slice}";
    case "never":
      return "{never}";
    case "dyn":
      return "{dyn}";
    case "fnPtr":
      return "{fnPtr}";
    default:
      return ANY_HEAD;
  }
}

/** The head of an impl's self type or of an alias, from names alone. */
const writtenHead: (def: Def) => Head = cyclicQuery(
  (def) => {
    const node = def.node as ast.ImplItem | ast.TypeItem;
    const type = node.kind === "impl" ? node.selfType : node.type;
    if (type?.kind !== "path") return type ? structuralHead(type) : ANY_HEAD;
    const { base, unresolved } = signatureResolutions(def).path(type.path);
    if (unresolved > 0) return ANY_HEAD;
    if (base.kind === "primitive") return base.name;
    if (base.kind !== "def") return ANY_HEAD;
    if (base.def.kind === "typeAlias") return writtenHead(base.def);
    return isAdt(base.def) ? base.def : base.def.kind === "trait" ? "{dyn}" : ANY_HEAD;
  },
  () => ANY_HEAD,
);

/** The trait that an impl names; null if that name is in error. */
export const implementedTrait = defQuery((impl): Def | null | undefined => {
  const path = (impl.node as ast.ImplItem).trait;
  if (!path) return undefined;
  const { base } = signatureResolutions(impl).path(path);
  return base.kind === "def" ? base.def : null;
});

function matches(impl: Def, trait: Def | undefined, head: Head | undefined): boolean {
  if (implementedTrait(impl) !== trait) return false;
  return head === undefined || writtenHead(impl) === head || writtenHead(impl) === ANY_HEAD;
}

function located(table: Record<string, Locations> | undefined, key: string): Def[] {
  if (!table || !Object.hasOwn(table, key)) return [];
  return table[key]!.split(" ").map((location) => {
    let def = library().root;
    for (const position of location.split(".")) {
      def = required(moduleOf(def).childAt(Number(position)), "an indexed library item");
    }
    return def;
  });
}

/** Impls inside the library's bodies. Their types cannot be named before the body is resolved. */
const localLibraryImpls: Def[] = [];

export function registerLocalImpls(defs: readonly Def[]): void {
  localLibraryImpls.push(...defs.filter((def) => def.kind === "impl"));
}

function isLocal(head: Head | undefined): boolean {
  return typeof head === "object" && head.parent?.kind !== "mod";
}

const libraryCache = defQuery(() => new Map<Head | undefined, readonly Def[]>());

/** The library's impls of a trait, or its inherent ones, that may apply to a head. */
function libraryImpls(trait: Def | undefined, wanted: Head | undefined): readonly Def[] {
  if (trait && !trait.crate.isLibrary) return NONE;
  const head = typeof wanted === "object" && !wanted.crate.isLibrary ? ANY_HEAD : wanted;
  const cache = libraryCache(trait ?? library().root);
  let impls = cache.get(head);
  if (impls) return impls;
  const table = libraryIndex().impls[trait?.name ?? INHERENT];
  const name = typeof head === "object" ? head.name : head;
  const keys = name === undefined ? Object.keys(table ?? {}) : [...new Set([name, ANY_HEAD])];
  const candidates = keys.flatMap((key) => located(table, key));
  if (isLocal(head) || isLocal(trait)) candidates.push(...localLibraryImpls);
  impls = candidates.filter((impl) => matches(impl, trait, head));
  cache.set(head, impls);
  return impls;
}

interface UserIndex {
  /** By trait, then by head. The inherent ones are under undefined. */
  readonly impls: Map<Def | undefined, Map<Head, Def[]>>;
  readonly traits: Map<string, Def[]>;
}

function append<K>(table: Map<K, Def[]>, key: K, def: Def): void {
  const defs = table.get(key);
  if (defs) defs.push(def);
  else table.set(key, [def]);
}

const userIndex = defQuery((root): UserIndex => {
  const index: UserIndex = { impls: new Map(), traits: new Map() };
  for (const def of root.crate.isLibrary ? NONE : allDefs(root.crate)) {
    if (def.kind === "trait") {
      for (const name of new Set(membersOf(def).map((member) => member.name))) {
        append(index.traits, name, def);
      }
    }
    const trait = def.kind === "impl" ? implementedTrait(def) : null;
    if (trait === null) continue;
    if (!index.impls.has(trait)) index.impls.set(trait, new Map());
    append(index.impls.get(trait)!, writtenHead(def), def);
  }
  return index;
});

function implsFor(crate: Crate, trait: Def | undefined, head: Head | undefined): readonly Def[] {
  const inherited = crate.base ? implsFor(crate.base, trait, head) : libraryImpls(trait, head);
  const own = userIndex(crate.root).impls.get(trait);
  if (!own) return inherited;
  if (head === undefined) return [...[...own.values()].flat(), ...inherited];
  const blanket = trait && head !== ANY_HEAD ? own.get(ANY_HEAD) : undefined;
  return [...(own.get(head) ?? NONE), ...(blanket ?? NONE), ...inherited];
}

function numericImpls(crate: Crate, trait: Def, sort: "int" | "float"): readonly Def[] {
  return [...new Set(NUMERIC_HEADS[sort].flatMap((head) => implsFor(crate, trait, head)))];
}

const libraryNumericImpls = defQuery((): { int?: readonly Def[]; float?: readonly Def[] } => ({}));

/** The impls of `trait` that may apply to `selfTy`, blanket ones included. */
export function traitImpls(crate: Crate, trait: Def, selfTy?: Ty): readonly Def[] {
  if (selfTy?.kind === "infer" && selfTy.sort !== "any") {
    const { sort } = selfTy;
    const hasOwn = ({ root }: Crate): boolean => userIndex(root).impls.has(trait);
    if (hasOwn(crate) || (crate.base && hasOwn(crate.base)))
      return numericImpls(crate, trait, sort);
    return (libraryNumericImpls(trait)[sort] ??= numericImpls(crate, trait, sort));
  }
  const open =
    selfTy?.kind === "infer" || (selfTy?.kind === "projection" && selfTy.flags & Has.Infer);
  return implsFor(crate, trait, !selfTy || open ? undefined : headOf(selfTy));
}

export function inherentImpls(crate: Crate, selfTy: Ty): readonly Def[] {
  const head = headOf(selfTy);
  return head === ANY_HEAD ? NONE : implsFor(crate, undefined, head);
}

export function inherentImplsOfAdt(adt: Def): readonly Def[] {
  return implsFor(adt.crate, undefined, adt);
}

/** The impls of `trait` that are written for this very ADT. */
export function implsForAdt(trait: Def, adt: Def): readonly Def[] {
  return implsFor(adt.crate, trait, adt).filter((impl) => writtenHead(impl) === adt);
}

const libraryTraits = new Map<string, readonly Def[]>();

export function traitsWithItem(crate: Crate, name: string): readonly Def[] {
  let traits = crate.base ? traitsWithItem(crate.base, name) : libraryTraits.get(name);
  if (!traits) {
    traits = located(libraryIndex().traits, name);
    if (traits.length > 0) libraryTraits.set(name, traits);
  }
  const own = userIndex(crate.root).traits.get(name);
  return own ? [...own, ...traits] : traits;
}
