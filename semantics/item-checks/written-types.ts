/** Checking that the types and bounds written in an item's declaration are well formed. */
import type { Def } from "../names/def.ts";
import { isContainer, writtenGenerics } from "../names/definition.ts";
import { report } from "../names/report.ts";
import { signatureResolutions } from "../names/resolve.ts";
import type { Span } from "../span.ts";
import type * as ast from "../syntax/ast.ts";
import { emptyEnv } from "../traits/env.ts";
import { boundAliases } from "../traits/higher-ranked.ts";
import { traitRefOf } from "../traits/project.ts";
import { eraseEscaping, isClosed, isHigherRanked, predicateFlags } from "../types/binder.ts";
import { childrenOf, subst, substPredicate } from "../types/fold.ts";
import { showTy } from "../types/print.ts";
import type { Arg, Args, Predicate, Ty, TyOf } from "../types/ty.ts";
import { Has, isRegion } from "../types/ty.ts";
import { isDynCompatible } from "../items/dyn-compatibility.ts";
import { identityArgs, ownParams, paramOf } from "../items/generics.ts";
import type { Clause } from "../items/lower-bounds.ts";
import { Lowering, lowerTy } from "../items/lowering.ts";
import { ownClauses, predicatesOf } from "../items/predicates.ts";
import type { Cause } from "./prover.ts";
import { at, Prover } from "./prover.ts";
import { asksNothing, checkObjectType, wellFormed } from "../traits/well-formed.ts";

function contains(whole: Arg, part: Arg): boolean {
  return whole === part || (!isRegion(whole) && childrenOf(whole).some((c) => contains(c, part)));
}

/** The innermost written type that has `part` in it. */
function locate(owner: Def, type: ast.Type, part: Ty): Span {
  let found: Span | undefined;
  const written = (ty: Ty, span: Span): void => {
    if (contains(ty, part)) found ??= span;
  };
  lowerTy(new Lowering({ owner, written }, signatureResolutions(owner)), type);
  return found ?? type.span;
}

/** `where` is the syntax that the term was lowered from, or just its place. */
export function checkType(prover: Prover, written: Arg, where: ast.Type | Span): void {
  if (isRegion(written) || written.flags & Has.Error || asksNothing(written)) return;
  // What a function's parameters and result need of regions, its callers show.
  const inSignature = prover.def.kind === "fn" && "span" in where;
  const regionSpan = "span" in where ? where.span : where;
  const visit = (ty: Arg): void => {
    if (isRegion(ty) || asksNothing(ty) || ty.kind === "opaque") return;
    const span = (): Span => ("span" in where ? locate(prover.def, where, ty) : where);
    if (ty.kind === "dyn" && ty.principal && !isDynCompatible(ty.principal)) {
      checkObjectType(prover.def.crate, ty, span());
    } else if (!(inSignature && ty.kind === "ref" && impliesItself(ty))) {
      const cause: Cause = { span, regionSpan, reference: ty.kind === "ref" };
      for (const predicate of wellFormed(ty)) prover.prove(predicate, cause);
    }
    for (const child of childrenOf(ty)) visit(child);
  };
  // As in rustc, what normalises away is not looked at, except in a bound.
  if (!("span" in where) || !(written.flags & Has.Projection)) return visit(written);
  visit(prover.normalize(written, at(where.span)));
}

/** A reference implies what it needs, except of a projection under a binder. */
function impliesItself({ flags }: Ty): boolean {
  return !(flags & Has.Projection && flags & Has.BoundRegion);
}

/** Proves what `def` asks of its arguments, other than the trait itself if it is one. */
export function checkArguments(
  prover: Prover,
  def: Def,
  args: Args,
  cause: (required: Predicate) => Cause,
): void {
  const required = def.kind === "trait" ? predicatesOf(def).slice(1) : predicatesOf(def);
  for (const predicate of required) {
    const instance = substPredicate(predicate, args);
    if (isClosed(instance)) prover.prove(instance, cause(predicate));
  }
}

export function checkClauses(prover: Prover, clauses: readonly Clause[]): void {
  for (const { predicate, span } of clauses) {
    const terms = predicate.kind === "outlives" ? [predicate.longer] : predicate.args;
    for (const term of terms) checkType(prover, term, span);
    for (const alias of boundAliases(predicate)) {
      const { trait, args } = traitRefOf(eraseEscaping(alias) as TyOf<"projection">);
      prover.prove({ kind: "trait", trait, args }, at(prover.def.span));
    }
    if (predicate.kind === "projection") {
      checkType(prover, predicate.ty, span);
      if (ownClauses(predicate.def).length + ownParams(predicate.def).length > 0) {
        checkArguments(prover, predicate.def, predicate.args, () => at(span));
      }
    }
    if (predicate.kind === "trait") {
      checkArguments(prover, predicate.trait, predicate.args, () => at(span));
    }
  }
}

/** Each clause is proved from all of them, which fails if two differ only in their lifetimes. */
function checkUnambiguous(prover: Prover): void {
  const { def } = prover;
  const owners = def.parent && isContainer(def.parent) ? [def.parent, def] : [def];
  const clauses = owners.flatMap((owner): Clause[] => {
    if (owner.kind !== "trait") return ownClauses(owner);
    return [{ predicate: predicatesOf(owner)[0]!, span: owner.span }, ...ownClauses(owner)];
  });
  for (const { predicate, span } of clauses) {
    if (predicate.kind !== "trait" || isHigherRanked(predicate)) continue;
    if (predicateFlags(predicate) & Has.FreeRegion) prover.prove(predicate, at(span));
  }
}

/** A bound that mentions no parameter must simply be true, unless it starts with `for<…>`. */
function checkGlobalBounds(def: Def): void {
  for (const { predicate, span, quantified } of ownClauses(def)) {
    if (quantified || predicateFlags(predicate) & (Has.Param | Has.BoundRegion)) continue;
    const prover = new Prover(def, emptyEnv(def.crate));
    prover.prove(predicate, at(span));
    prover.finish();
  }
}

function checkParam(prover: Prover, param: Exclude<ast.GenericParam, { kind: "lifetime" }>): void {
  const { def } = prover;
  const {
    index,
    constType,
    default: fallback,
  } = paramOf({ kind: "param", owner: def, name: param.ident.name });
  const type = constType?.();
  if (type && param.kind === "const" && !["int", "bool", "char", "error"].includes(type.kind)) {
    const message = `\`${showTy(type)}\` is forbidden as the type of a const generic parameter`;
    report(def.crate, null, param.type.span, message);
  }
  if (!fallback) return;
  if (def.kind === "fn" || def.kind === "impl" || def.kind === "assocType") {
    const code =
      param.kind === "type" && def.kind !== "assocType" ? "invalid_type_param_default" : null;
    report(def.crate, code, param.span, "defaults for generic parameters are not allowed here");
  }
  if (fallback().flags & Has.Param) return;
  checkType(prover, fallback(), param.span);
  const args = identityArgs(def).with(index, subst(fallback(), identityArgs(def)));
  for (const { predicate, span } of ownClauses(def)) {
    const instance = substPredicate(predicate, args);
    if (!(predicateFlags(instance) & Has.Param)) prover.prove(instance, at(span));
  }
}

export function checkGenerics(prover: Prover): void {
  const { def } = prover;
  const { params, where } = writtenGenerics(def);
  if (def.kind !== "trait" && where.length === 0 && ownParams(def).length === 0) return;
  for (const param of params) if (param.kind !== "lifetime") checkParam(prover, param);
  checkClauses(prover, ownClauses(def));
  checkUnambiguous(prover);
  checkGlobalBounds(def);
}
