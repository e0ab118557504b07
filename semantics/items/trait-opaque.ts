/**
 * `impl Trait` returned by a trait's method. As in rustc it is a nameless generic associated type,
 * which each impl defines by what its own method returns in that place.
 */
import { Unsupported } from "../diagnostics.ts";
import type { Def } from "../names/def.ts";
import { Definition, memberNamed } from "../names/definition.ts";
import { cyclicQuery, defQuery } from "../names/query.ts";
import { report } from "../names/report.ts";
import { enclosingItem, signatureResolutions } from "../names/resolve.ts";
import type * as ast from "../syntax/ast.ts";
import { envOf } from "../traits/env.ts";
import { normalizeKeepingRegions } from "../traits/properties.ts";
import { childrenOf, subst, substPredicate } from "../types/fold.ts";
import { ERROR, projectionTy, STATIC } from "../types/make.ts";
import type { Arg, Args, Generics, Predicate, Ty } from "../types/ty.ts";
import { Has, isRegion } from "../types/ty.ts";
import { genericsOf, identityArgs, ownParams } from "./generics.ts";
import { opaqueIdentity, returnedTy } from "./opaque.ts";
import { boundsOf, ownClauses, predicatesOf } from "./predicates.ts";
import { implTraitRef, signatureOf } from "./type-of.ts";

const FIRST_POSITION = 1 << 15;

/** For such an associated type, the `impl Trait` in the trait that it comes from. */
const origins = new WeakMap<Def, Def>();

export function returnedOpaque(def: Def): Def | undefined {
  return origins.get(def);
}

export function opaquesOf(fn: Def): Def[] {
  return signatureResolutions(fn).mentions.map(({ opaque }) => opaque);
}

function define(opaque: Def, container: Def): Def {
  const method = opaque.parent!;
  const name = `${method.name}::{opaque#${opaquesOf(method).indexOf(opaque)}}`;
  const position = FIRST_POSITION + (opaque.id % FIRST_POSITION);
  const { crate } = container;
  const def = new Definition("assocType", name, crate, container, opaque.node, position, undefined);
  origins.set(def, opaque);
  return def;
}

export const returnedTypeInTrait = defQuery((opaque) => define(opaque, opaque.parent!.parent!));

const returnedTypes = defQuery(() => new Map<string, Def>());

export function returnedTypeInImpl(impl: Def, name: string): Def | undefined {
  const [, methodName, index] = /^(.*)::\{opaque#(\d+)\}$/.exec(name) ?? [];
  const trait = methodName && implTraitRef(impl)?.trait;
  const method = trait && memberNamed(trait, methodName, "value");
  const opaque = method && opaquesOf(method)[Number(index)];
  if (!opaque) return undefined;
  const known = returnedTypes(impl);
  if (!known.has(name)) known.set(name, define(opaque, impl));
  return known.get(name);
}

export function returnedTypeGenerics(def: Def): Generics | undefined {
  const opaque = origins.get(def);
  if (!opaque) return undefined;
  const inherited = genericsOf(def.parent!).params;
  const own = ownParams(enclosingItem(opaque)).map((param, position) => ({
    ...param,
    late: false,
    index: inherited.length + position,
  }));
  return { params: [...inherited, ...own], parentCount: inherited.length };
}

/** The trait method's arguments, in terms of an impl's associated type. */
function traitArgsFor(def: Def): Args {
  const own = identityArgs(def).slice(genericsOf(def).parentCount);
  return [...(implTraitRef(def.parent!)?.args ?? []), ...own];
}

export function returnedTypePredicates(def: Def): Predicate[] | undefined {
  const method = origins.get(def)?.parent;
  if (!method) return undefined;
  if (def.parent?.kind === "trait") return predicatesOf(method);
  const args = traitArgsFor(def);
  const own = ownClauses(method).map(({ predicate }) => substPredicate(predicate, args));
  return [...predicatesOf(def.parent!), ...own];
}

/** Calls `pair` on the subterms that stand at the same place in two types of the same shape. */
function zip(left: Arg, right: Arg, pair: (left: Arg, right: Arg) => void): void {
  pair(left, right);
  if (isRegion(left) || isRegion(right) || left.kind !== right.kind) return;
  const others = childrenOf(right);
  for (const [index, child] of childrenOf(left).entries()) {
    if (others[index]) zip(child, others[index], pair);
  }
}

/** The impl method's arguments, in terms of `def`. Late lifetimes pair up by where they stand. */
function implArgsFor(def: Def, traitMethod: Def, implMethod: Def): Args {
  const traitArgs = traitArgsFor(def);
  const fixed = ownParams(traitMethod).filter((param) => !param.late);
  const args = genericsOf(implMethod).params.map((param): Arg => {
    if (param.index < genericsOf(implMethod).parentCount) return identityArgs(def)[param.index]!;
    const counterpart = param.late ? undefined : fixed.shift();
    const arg = counterpart?.kind === param.kind ? traitArgs[counterpart.index] : undefined;
    return arg ?? (param.kind === "lifetime" ? STATIC : ERROR);
  });
  const wanted = signatureOf(traitMethod).inputs;
  for (const [index, input] of signatureOf(implMethod).inputs.entries()) {
    zip(input, subst(wanted[index] ?? ERROR, traitArgs), (own, other) => {
      const late = own.kind === "regionParam" && genericsOf(implMethod).params[own.index]?.late;
      if (late && isRegion(other)) args[own.index] = other;
    });
  }
  return args;
}

/** What `written`, the impl's return type, has where `declared` has the `impl Trait`. */
function counterpart(opaque: Def, declared: Ty, written: Ty): Ty | undefined {
  let found: Ty | undefined;
  zip(declared, written, (left, right) => {
    if (left === returnedTy(opaque)) found = right as Ty;
    else if (left.kind === "projection" && origins.has(left.def)) {
      found ??= nestedCounterpart(opaque, left.def, right as Ty);
    }
  });
  return found;
}

/** For `impl Iterator<Item = impl Display>`: the `Item` of what the impl returns. */
function nestedCounterpart(opaque: Def, outer: Def, written: Ty): Ty | undefined {
  const own = written.kind === "opaque" ? boundsOf(written.def) : [];
  for (const declared of boundsOf(outer)) {
    if (declared.kind !== "projection" || declared.args.length > 1) continue;
    const given = own.find((bound) => bound.kind === "projection" && bound.def === declared.def);
    const ty = given?.kind === "projection" ? given.ty : projectionTy(declared.def, [written]);
    const found = counterpart(opaque, declared.ty, ty);
    if (found) return found;
  }
  return undefined;
}

const definedType = cyclicQuery(
  (def): Ty => {
    const opaque = origins.get(def)!;
    const traitMethod = opaque.parent!;
    const implMethod = memberNamed(def.parent!, traitMethod.name, "value");
    if (implMethod?.kind !== "fn") {
      const provided = (traitMethod.node as ast.FnItem).body;
      return provided ? subst(opaqueIdentity(opaque), traitArgsFor(def)) : ERROR;
    }
    const declared = signatureOf(traitMethod).output;
    const { output } = signatureOf(implMethod);
    const written =
      counterpart(opaque, declared, output) ??
      counterpart(opaque, declared, normalizeKeepingRegions(envOf(implMethod), output));
    if (!written) {
      const { span } = (implMethod.node as ast.FnItem).output ?? implMethod;
      const message = `method \`${implMethod.name}\` has an incompatible return type for trait`;
      if (!(output.flags & Has.Error)) report(def.crate, "E0053", span, message);
      return ERROR;
    }
    return subst(written, implArgsFor(def, traitMethod, implMethod));
  },
  (def) => {
    throw new Unsupported("a result that refines a trait's `impl Trait` by itself", def.span);
  },
);

export function returnedTypeOf(def: Def): Ty | undefined {
  return origins.has(def) ? definedType(def) : undefined;
}

/** What the default body of a trait's method may assume: that it defines the types it returns. */
export function defaultBodyAssumptions(def: Def): Predicate[] {
  const fn = enclosingItem(def);
  if (fn.kind !== "fn" || fn.parent?.kind !== "trait" || def.kind === "anonConst") return [];
  const opaques = opaquesOf(fn);
  if (opaques.length === 0 || !(fn.node as ast.FnItem).body) return [];
  return opaques.map((opaque) => ({
    kind: "projection",
    def: returnedTypeInTrait(opaque),
    args: opaqueIdentity(opaque).args,
    ty: opaqueIdentity(opaque),
  }));
}
