/** A crate's API as safe code outside its modules sees it: functions, methods and constants. */
import { paramArg } from "../../../semantics/items/generics.ts";
import {
  genericsOf,
  hasSelf,
  identityArgs,
  implTraitRef,
  isNegativeImpl,
  ownClauses,
  ownParams,
  predicatesOf,
  signatureOf,
  typeOf,
} from "../../../semantics/items/queries.ts";
import { isLang } from "../../../semantics/library/lang.ts";
import { allDefs } from "../../../semantics/names/crate.ts";
import type { Crate, Def } from "../../../semantics/names/def.ts";
import { membersOf } from "../../../semantics/names/definition.ts";
import { moduleOf } from "../../../semantics/names/module.ts";
import { defQuery } from "../../../semantics/names/query.ts";
import { hasText } from "../../../semantics/span.ts";
import { envAssuming } from "../../../semantics/traits/env.ts";
import { normalizeKeepingRegions } from "../../../semantics/traits/properties.ts";
import { subst, substPredicate } from "../../../semantics/types/fold.ts";
import {
  type Args,
  type GenericParam,
  Has,
  type Predicate,
  type TraitRef,
  type Ty,
} from "../../../semantics/types/ty.ts";
import { canBeNamed, isAccessible } from "./visibility.ts";

/** Its types are in terms of `params`, and have their declared lifetimes. */
export interface ApiFunction {
  /** A function or a constant. For an impl of a trait, the trait's own member. */
  readonly def: Def;
  readonly params: readonly GenericParam[];
  /** What `def`'s own parameters are: for a trait's member, first the impl's `Self`. */
  readonly args: Args;
  readonly predicates: readonly Predicate[];
  readonly inputs: readonly Ty[];
  readonly output: Ty;
}

function described(
  def: Def,
  crate: Crate,
  generic: Pick<ApiFunction, "params" | "args" | "predicates">,
): ApiFunction[] {
  if (def.kind !== "fn" && def.kind !== "const") return [];
  const declared = def.kind === "fn" ? signatureOf(def) : { inputs: [], output: typeOf(def) };
  if (("unsafe" in declared && declared.unsafe) || declared.output.kind === "never") return [];
  const normal = (type: Ty): Ty => {
    const own = subst(type, generic.args);
    if (!(own.flags & Has.Projection)) return own;
    return normalizeKeepingRegions(envAssuming(crate, generic.predicates), own);
  };
  return [
    { def, ...generic, inputs: declared.inputs.map(normal), output: normal(declared.output) },
  ];
}

/** Any function, such as the library's `Iterator::next`, as one of an API. None if it is unsafe. */
export function asApiFunction(def: Def): ApiFunction[] {
  if (def.kind !== "fn" && def.kind !== "const") return [];
  const { params } = genericsOf(def);
  return described(def, def.crate, {
    params,
    args: identityArgs(def),
    predicates: predicatesOf(def),
  });
}

/** A trait's member, with the impl's parameters in the place of the trait's. */
function inImpl(member: Def, impl: Def, header: TraitRef): ApiFunction[] {
  const outer = genericsOf(impl).params;
  const own = ownParams(member).map((param, at) => ({ ...param, index: outer.length + at }));
  const args = [...header.args, ...own.map(paramArg)];
  const bounds = ownClauses(member).map(({ predicate }) => substPredicate(predicate, args));
  const predicates = [...predicatesOf(impl), ...bounds];
  return described(member, impl.crate, { params: [...outer, ...own], args, predicates });
}

function functionsOfImpl(impl: Def): ApiFunction[] {
  const self = typeOf(impl);
  const header = implTraitRef(impl);
  if (!header) {
    const isNamed = self.kind !== "adt" || canBeNamed(self.def);
    const members = membersOf(impl).filter(({ visibleIn }) => isAccessible(visibleIn));
    return members.filter((def) => isNamed || hasSelf(def)).flatMap(asApiFunction);
  }
  const { trait } = header;
  if (!canBeNamed(trait) || isNegativeImpl(impl) || isLang(trait, "ops::Drop")) return [];
  // What std's traits provide is std's code; only what the impl writes is the crate's.
  const written = new Set(membersOf(impl).map(({ name }) => name));
  return membersOf(trait)
    .filter(({ kind }) => kind === "fn" || kind === "const")
    .filter(({ name }) => !trait.crate.isLibrary || written.has(name))
    .flatMap((member) => inImpl(member, impl, header));
}

function functionsOf(def: Def): ApiFunction[] {
  if (def.kind === "impl") return functionsOfImpl(def);
  return def.parent?.kind === "mod" && canBeNamed(def) ? asApiFunction(def) : [];
}

const apiOfRoot = defQuery((root) =>
  allDefs(root.crate)
    .filter(({ span }) => hasText(span))
    .flatMap(functionsOf),
);

/** In the order of the text. The generator's own helpers are no part of it. */
export function apiOf(crate: Crate): readonly ApiFunction[] {
  return apiOfRoot(crate.root);
}

/** What the library's public module around a type offers, its private modules included. */
export function libraryApiAround(adt: Def): readonly ApiFunction[] {
  let home = adt.parent!;
  while (home.visibleIn) home = home.parent!;
  return apiOfModule(home);
}

const apiOfModule: (mod: Def) => ApiFunction[] = defQuery((mod) =>
  moduleOf(mod)
    .defs()
    .flatMap((def) => (def.kind === "mod" && def.visibleIn ? apiOfModule(def) : functionsOf(def))),
);
