/** Whether a failed look-up is the user's mistake or a gap in the library model. */
import { implsForAdt, inherentImpls, traitImpls, traitsWithItem } from "../items/impls.ts";
import { assocItem, hasAttr, implTraitRef, isAutoTrait, variantsOf } from "../items/queries.ts";
import type { Def } from "../names/def.ts";
import { stdPath } from "../names/describe.ts";
import { isRegion, type Args, type Ty } from "../types/ty.ts";
import {
  generalize,
  headOf,
  headsMatch,
  headsOf,
  keyOf,
  parseHeads,
  showHead,
  type Head,
} from "./impl-heads.ts";
import { lang } from "./lang.ts";
import { library } from "./library.ts";
import { HOMES, IMPLS, ITEMS, MEMBERS, TRAIT_MEMBERS } from "./std-facts.ts";

function occurrences(list: string | undefined, word: string): number {
  return list?.includes(word) ? list.split(" ").filter((entry) => entry === word).length : 0;
}

/** Real std has this item in the module, enum or crate root at `modulePath` (`""`, `"a::b"`). */
export function stdHasItem(modulePath: string, name: string): boolean {
  // The preludes' pages also list macros, which no type or value path can name.
  if (modulePath === "prelude::rust_2024" && name.endsWith("Future")) return true;
  if (modulePath.startsWith("prelude::")) return /^AsyncFn(Mut|Once)?$/.test(name);
  const items = ITEMS[modulePath];
  return items === undefined || occurrences(items, name) > 0;
}

/** Real std's `trait` declares a member `name`, so a user's impl may define it. */
export function stdTraitHasMember(trait: Def, name: string): boolean {
  const members = TRAIT_MEMBERS[keyOf(trait)];
  return members === undefined || occurrences(members, name) > 0;
}

/** The module of real std that defines a type or trait, such as `core::slice::iter`. */
export function stdHomeOf(def: Def): string | undefined {
  return def.kind === "fn" || def.kind === "closure" || def.visibleIn
    ? undefined
    : HOMES[keyOf(def)];
}

function modelledCount(selfTy: Ty, name: string): number {
  return inherentImpls(library(), selfTy).filter((impl) => assocItem(impl, name, "value")).length;
}

/** Real std gives `selfTy` a stable method `name` that the model lacks, and that a call would pick. */
export function stdHasStableMethod(selfTy: Ty, name: string): boolean {
  const real = occurrences(MEMBERS[headOf(selfTy).name], name);
  return real > 0 && real > modelledCount(selfTy, name);
}

/** Real std may give `selfTy` a method or associated item `name` that the model lacks. */
export function stdMayHaveMember(selfTy: Ty, name: string): boolean {
  const members = MEMBERS[headOf(selfTy).name];
  const real = occurrences(members, name) + occurrences(members, `${name}!`);
  if (real > 0 && real > modelledCount(selfTy, name)) return true;
  if (selfTy.kind === "adt" && lacksVariant(selfTy.def, name)) return true;
  const viaBlanket = BLANKET_METHODS.get(name);
  if (viaBlanket) return lacksImpl(lang(viaBlanket), [selfTy]);
  return traitsLacking(name).some((trait) => mayHaveImpl(trait, selfTy));
}

function lacksVariant(adt: Def, name: string): boolean {
  if (adt.kind !== "enum" || !adt.crate.isLibrary) return false;
  const isReal = occurrences(ITEMS[stdPath(adt)], name) > 0;
  return isReal && !variantsOf(adt).some((variant) => variant.name === name);
}

/** Methods that a blanket impl gives to every type with this trait. */
const BLANKET_METHODS = new Map([
  ["to_string", "fmt::Display"],
  ["to_owned", "clone::Clone"],
]);

const lackingTraits = new Map<string, readonly string[]>();

function traitsLacking(name: string): readonly string[] {
  const known = lackingTraits.get(name);
  if (known) return known;
  const real = Object.keys(TRAIT_MEMBERS).filter((key) => occurrences(TRAIT_MEMBERS[key], name));
  if (real.length === 0) return real;
  const modelled = traitsWithItem(library(), name).map(keyOf);
  const lacking = real.filter((key) => !modelled.includes(key) && !UNSTABLE_TRAITS.test(key));
  lackingTraits.set(name, lacking);
  return lacking;
}

/** No stable program can have these in scope. The model has traits of its own in their place. */
const UNSTABLE_TRAITS = /::(Pattern|Step|Concat|Join|SliceIndex|Try|FromResidual|FnPtr)$/;

function mayHaveImpl(trait: string, selfTy: Ty): boolean {
  const self = headOf(selfTy);
  if (self.name === "own" && selfTy.kind === "adt") return isImplementedBy(trait, selfTy.def);
  if (/^(param|projection|opaque|dyn)/.test(self.name)) return true;
  return realImpls(trait).some(([pattern]) => pattern && headsMatch([pattern], [self]));
}

function isImplementedBy(trait: string, adt: Def): boolean {
  return implsForAdt(lang(trait), adt).length > 0;
}

const decodedImpls = new Map<string, readonly (readonly Head[])[]>();

function realImpls(trait: string): readonly (readonly Head[])[] {
  let impls = decodedImpls.get(trait);
  if (!impls) {
    impls = (IMPLS[trait]?.match(/\S+/g) ?? []).map(parseHeads);
    decodedImpls.set(trait, impls);
  }
  return impls;
}

/** An impl's identity. std documents its impls for tuples of every length as one. */
function signature(heads: readonly Head[]): string {
  return heads
    .map(showHead)
    .join(",")
    .replace(/tuple[1-9]\d*/g, "tuple")
    .replace(/(,_)+$/, "");
}

function lacksImpl(trait: Def, args: Args): boolean {
  const wanted = headsOf(args);
  const real = realImpls(keyOf(trait)).filter((heads) => headsMatch(heads, wanted));
  if (real.length === 0) return false;
  const self = args.find((arg): arg is Ty => !isRegion(arg));
  const modelled = traitImpls(library(), trait, self)
    .map((impl) => headsOf(implTraitRef(impl)?.args ?? []).map(generalize))
    .filter((heads) => headsMatch(heads, wanted))
    .map(signature);
  return real.some((heads) => !modelled.includes(signature(heads)) && !isBuiltIn(trait, heads));
}

/** The solver itself clones and copies these. */
function isBuiltIn(trait: Def, [self]: readonly Head[]): boolean {
  return /^(Clone|Copy)$/.test(trait.name) && /^(array|tuple|!|fn)/.test(self?.name ?? "");
}

/** Real std may have an impl of `trait` for `args` that the model lacks. */
export function stdMayImplement(trait: Def, args: Args): boolean {
  if (!trait.crate.isLibrary || isAutoTrait(trait)) return false;
  if (hasAttr(trait, "internal") || UNSTABLE_TRAITS.test(keyOf(trait))) return false;
  return IMPLS[keyOf(trait)] === undefined || lacksImpl(trait, args);
}
