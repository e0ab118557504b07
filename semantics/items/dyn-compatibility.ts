/** Whether a trait can be made into an object, and if not, why. */
import { isLang } from "../library/lang.ts";
import type { Def } from "../names/def.ts";
import { membersOf, writtenGenerics } from "../names/definition.ts";
import { cyclicQuery, defQuery } from "../names/query.ts";
import { elaborate } from "../traits/elaborate.ts";
import { childrenOf } from "../types/fold.ts";
import type { Arg, Predicate, Ty } from "../types/ty.ts";
import { Has, isRegion } from "../types/ty.ts";
import { writtenSupertraits } from "./assoc-path.ts";
import { ownParams, SELF } from "./generics.ts";
import { hasSelf, isAutoTrait } from "./members.ts";
import { boundClauses, ownClauses, superPredicatesOf } from "./predicates.ts";
import { opaquesOf } from "./trait-opaque.ts";
import { signatureOf } from "./type-of.ts";

function saysSized(predicates: readonly Predicate[]): boolean {
  return elaborate(predicates).some(
    (one) => one.kind === "trait" && one.args[0] === SELF && isLang(one.trait, "marker::Sized"),
  );
}

/** An item with `where Self: Sized` is left out of objects. */
export const requiresSizedSelf = defQuery((item): boolean => {
  if (writtenGenerics(item).where.length === 0) return false;
  return saysSized(ownClauses(item).map((clause) => clause.predicate));
});

function extendsTrait(trait: Def, other: Def | undefined): boolean {
  return trait === other || writtenSupertraits(trait).some((one) => extendsTrait(one.trait, other));
}

/** `Self::Item` is fine, as the object type gives it. */
function leaksSelf(trait: Def | undefined, term: Arg): boolean {
  if (isRegion(term) || !(term.flags & Has.Param)) return false;
  if (term === SELF) return true;
  const given =
    term.kind === "projection" &&
    term.args[0] === SELF &&
    !!trait &&
    extendsTrait(trait, term.def.parent);
  return !given && childrenOf(term).some((child) => leaksSelf(trait, child));
}

/** Without `trait`, not even `Self::Item` is excused. */
function argumentsLeakSelf(trait: Def | undefined, predicate: Predicate): boolean {
  return (
    predicate.kind !== "outlives" && predicate.args.slice(1).some((arg) => leaksSelf(trait, arg))
  );
}

function clauseLeaksSelf(trait: Def, predicate: Predicate): boolean {
  if (predicate.kind === "outlives") return false;
  if (predicate.kind === "trait" && predicate.args[0] === SELF && isAutoTrait(predicate.trait)) {
    return false;
  }
  const terms = predicate.kind === "trait" ? predicate.args : [...predicate.args, predicate.ty];
  return terms.some((term) => leaksSelf(trait, term));
}

/** `self`, or one pointer to it, perhaps pinned. */
function isDispatchable(receiver: Ty): boolean {
  if (receiver === SELF) return true;
  if (receiver.kind === "ref") return receiver.target === SELF;
  if (receiver.kind !== "adt" || !receiver.def.crate.isLibrary) return false;
  const [inner] = receiver.args;
  if (receiver.def.name === "Pin") return inner !== SELF && isDispatchable(inner as Ty);
  return inner === SELF;
}

function methodViolation(trait: Def, method: Def): string | undefined {
  if (!hasSelf(method)) return "has no `self` parameter";
  if (ownParams(method).some(({ kind }) => kind !== "lifetime")) return "has generic parameters";
  if (opaquesOf(method).length > 0) return "returns an `impl Trait`";
  const { inputs, output } = signatureOf(method);
  if ([...inputs.slice(1), output].some((ty) => leaksSelf(trait, ty))) return "references `Self`";
  if (!isDispatchable(inputs[0]!)) return "has a receiver that cannot be dispatched on";
  const leaks = ownClauses(method).some(({ predicate }) => clauseLeaksSelf(trait, predicate));
  return leaks ? "references `Self` in its `where` clause" : undefined;
}

function memberViolation(trait: Def, member: Def): string | undefined {
  if (member.kind === "const") return "is an associated constant";
  if (requiresSizedSelf(member)) return undefined;
  if (member.kind === "fn") return methodViolation(trait, member);
  if (ownParams(member).length > 0) return "is a generic associated type";
  const leaks = boundClauses(member).some(({ predicate }) => argumentsLeakSelf(trait, predicate));
  return leaks ? "has a bound that uses `Self` as a type parameter" : undefined;
}

/** The library's traits that objects are made of most, whose many methods need not be read. */
const KNOWN_COMPATIBLE = /^(Iterator|DoubleEndedIterator|ExactSizeIterator)$/;

export const dynViolation: (trait: Def) => string | undefined = cyclicQuery(
  (trait) => {
    if (trait.crate.isLibrary && KNOWN_COMPATIBLE.test(trait.name)) return undefined;
    if (isLang(trait, "marker::Sized") || saysSized(superPredicatesOf(trait))) {
      return "it requires `Self: Sized`";
    }
    if (ownClauses(trait).some(({ predicate }) => argumentsLeakSelf(undefined, predicate))) {
      return "it uses `Self` as a type parameter";
    }
    for (const member of membersOf(trait)) {
      const violation = memberViolation(trait, member);
      if (violation) return `\`${member.name}\` ${violation}`;
    }
    return writtenSupertraits(trait)
      .map((written) => dynViolation(written.trait))
      .find((violation) => violation);
  },
  () => undefined,
);

export function isDynCompatible(trait: Def): boolean {
  return dynViolation(trait) === undefined;
}
