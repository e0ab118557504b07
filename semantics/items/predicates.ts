/** What must hold for an item to be used, and what its associated and opaque types promise. */
import type { Def } from "../names/def.ts";
import { isAdt, isContainer, writtenGenerics } from "../names/definition.ts";
import { cyclicQuery, defQuery } from "../names/query.ts";
import { report } from "../names/report.ts";
import type * as ast from "../syntax/ast.ts";
import { openPredicate, termsOf } from "../types/binder.ts";
import { opening } from "../types/fold.ts";
import { boundRegion, paramTy, projectionTy } from "../types/make.ts";
import type { Predicate, Region, Ty } from "../types/ty.ts";
import { isAbout, writtenSupertraits } from "./assoc-path.ts";
import { genericsOwner, identityArgs, lifetimeParam, paramOf } from "./generics.ts";
import { SELF, syntheticParam } from "./generics.ts";
import { inferredOutlives } from "./inferred-outlives.ts";
import type { Clause } from "./lower-bounds.ts";
import { addImplicitSized, lowerBounds, refuseRelaxed } from "./lower-bounds.ts";
import type { Lowering } from "./lowering.ts";
import { lowerTy, signatureLowering } from "./lowering.ts";
import { opaqueIdentity } from "./opaque.ts";
import { returnedOpaque, returnedTypePredicates } from "./trait-opaque.ts";

function cycle(def: Def): Clause[] {
  report(def.crate, "E0391", def.span, `cycle detected in the bounds of \`${def.name}\``);
  return [];
}

function addOutlives(cx: Lowering, longer: Region, bounds: ast.Bound[], into: Clause[]): void {
  for (const bound of bounds) {
    if (bound.kind !== "lifetime") continue;
    const shorter = cx.lifetime(bound.lifetime);
    into.push({ predicate: { kind: "outlives", longer, shorter }, span: bound.span });
  }
}

function addWhereClause(cx: Lowering, clause: ast.WherePredicate, into: Clause[]): void {
  if (clause.kind === "lifetime")
    addOutlives(cx, cx.lifetime(clause.lifetime), clause.bounds, into);
  else lowerBounds(cx, () => lowerTy(cx, clause.type), clause.bounds, into, clause);
}

function lowerSupertraits(cx: Lowering, trait: Def): Clause[] {
  const { supertraits, generics } = trait.node as ast.TraitItem;
  const acyclic = (bound: ast.Bound): boolean =>
    bound.kind !== "trait" || writtenSupertraits(trait).some((one) => one.bound === bound);
  const clauses: Clause[] = [];

  lowerBounds(cx, () => SELF, supertraits.filter(acyclic), clauses);
  for (const clause of generics.where) {
    if (!isAbout(clause, "Self")) continue;
    lowerBounds(cx, () => SELF, clause.bounds.filter(acyclic), clauses, clause);
  }
  return clauses;
}

const superClauses = cyclicQuery(
  (trait) => lowerSupertraits(signatureLowering(trait), trait),
  cycle,
);

export const superPredicatesOf = defQuery((trait): Predicate[] =>
  superClauses(trait).map((clause) => clause.predicate),
);

/** The bounds written in the item's own generics, apart from a trait's supertraits. */
function lowerGenericBounds(cx: Lowering, def: Def): Clause[] {
  const { params, where } = writtenGenerics(def);
  const clauses: Clause[] = [];
  let lifetimes = 0;
  for (const param of params) {
    const { name } = param.ident;
    if (param.kind === "lifetime") {
      addOutlives(cx, lifetimeParam(def, lifetimes++), param.bounds, clauses);
    } else if (param.kind === "type") {
      const self = paramTy(paramOf({ kind: "param", owner: def, name }).index, name);
      const later = where.flatMap((clause) => (isAbout(clause, name) ? clause.bounds : []));
      addImplicitSized(cx, self, [...param.bounds, ...later], param.span, clauses);
      lowerBounds(cx, () => self, param.bounds, clauses);
    }
  }
  for (const type of cx.names.syntheticParams) {
    const self = syntheticParam(def, type)!;
    addImplicitSized(cx, self, type.bounds, type.span, clauses);
    lowerBounds(cx, () => self, type.bounds, clauses);
  }
  for (const clause of where) {
    if (!params.some(({ ident }) => isAbout(clause, ident.name))) refuseRelaxed(cx, clause.bounds);
    if (def.kind !== "trait" || !isAbout(clause, "Self")) addWhereClause(cx, clause, clauses);
  }
  return clauses;
}

/** The item's own written and implicit bounds, with where each is written. */
export const ownClauses: (def: Def) => Clause[] = cyclicQuery((def): Clause[] => {
  const method = def.kind === "assocType" ? returnedOpaque(def)?.parent : undefined;
  if (method) return def.parent?.kind === "trait" ? ownClauses(method) : [];
  const clauses = lowerGenericBounds(signatureLowering(def), def);
  return def.kind === "trait" ? [...superClauses(def), ...clauses] : clauses;
}, cycle);

export const predicatesOf: (def: Def) => Predicate[] = defQuery((def) => {
  const owner = genericsOwner(def);
  if (owner !== def) return predicatesOf(owner);
  if (def.kind === "anonConst" || def.kind === "mod") return [];
  const synthetic = def.kind === "assocType" && returnedTypePredicates(def);
  if (synthetic) return synthetic;
  const predicates = def.parent && isContainer(def.parent) ? [...predicatesOf(def.parent)] : [];
  if (def.kind === "trait") predicates.push({ kind: "trait", trait: def, args: identityArgs(def) });
  for (const { predicate } of ownClauses(def)) predicates.push(predicate);
  if (isAdt(def)) predicates.push(...inferredOutlives(def));
  return predicates;
});

function lowerAliasBounds(cx: Lowering, def: Def): Clause[] {
  const { bounds } = def.node as ast.TypeItem | Extract<ast.Type, { kind: "impl" }>;
  const self: Ty =
    def.kind === "opaque" ? opaqueIdentity(def) : projectionTy(def, identityArgs(def));
  const clauses: Clause[] = [];
  addImplicitSized(cx, self, bounds, def.span, clauses);
  lowerBounds(cx, () => self, bounds, clauses);
  return clauses;
}

export const boundClauses = cyclicQuery(
  (def) => lowerAliasBounds(signatureLowering(returnedOpaque(def) ?? def), def),
  cycle,
);

/** A trait's `where Self::Assoc: Bound` is as good as a bound on the type's declaration. */
function boundsFromTrait(def: Def): Predicate[] {
  if (def.kind !== "assocType" || def.parent?.kind !== "trait") return [];
  if (writtenGenerics(def.parent).where.length === 0) return [];
  const identity = identityArgs(def);
  const self = projectionTy(def, identity);
  return ownClauses(def.parent).flatMap(({ predicate }) => {
    const subject = termsOf(predicate)[0]!;
    if (subject.kind !== "projection" || subject.def !== def) return [];
    // In `for<'a> Self::Item<'a>: Bound`, the lifetime stands for the type's own parameter.
    const asParams = opening((index) => {
      const position = subject.args.indexOf(boundRegion(0, index));
      return position < 0 ? boundRegion(0, index) : (identity[position] as Region);
    });
    const bound = openPredicate(predicate, asParams);
    return termsOf(bound)[0] === self ? [bound] : [];
  });
}

export const boundsOf = defQuery((def): Predicate[] => [
  ...boundClauses(def).map((clause) => clause.predicate),
  ...boundsFromTrait(def),
]);
