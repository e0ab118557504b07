/** An impl's item against the trait's declaration of it. */
import type { Outlives } from "../borrowck/regions/outlives.ts";
import { wellFormedBounds } from "../borrowck/regions/outlives.ts";
import type { Def } from "../names/def.ts";
import { writtenGenerics } from "../names/definition.ts";
import { describeKind } from "../names/describe.ts";
import { isVisible } from "../names/privacy.ts";
import { report } from "../names/report.ts";
import type { Span } from "../span.ts";
import type * as ast from "../syntax/ast.ts";
import { envAssuming, envOf } from "../traits/env.ts";
import type { Env } from "../traits/env.ts";
import { normalizeKeepingRegions } from "../traits/properties.ts";
import { childrenOf, foldTy, subst, substPredicate } from "../types/fold.ts";
import type { Folder } from "../types/fold.ts";
import { projectionTy, regionParam, STATIC, UNIT } from "../types/make.ts";
import { showPredicate, showTy } from "../types/print.ts";
import type { Arg, Args, GenericParam, TraitRef } from "../types/ty.ts";
import { Has, isRegion } from "../types/ty.ts";
import { genericsOf, identityArgs, ownParams, paramArg } from "../items/generics.ts";
import { mentions } from "../items/lower-dyn.ts";
import { hasSelf } from "../items/members.ts";
import { opaqueIdentity } from "../items/opaque.ts";
import { boundsOf, ownClauses, predicatesOf } from "../items/predicates.ts";
import { opaquesOf, returnedOpaque, returnedTypeInTrait } from "../items/trait-opaque.ts";
import { signatureOf, typeOf } from "../items/type-of.ts";
import { assumedTypes, at, Prover } from "./prover.ts";
import { checkType } from "./written-types.ts";

function early(def: Def, kind?: GenericParam["kind"]): GenericParam[] {
  return ownParams(def).filter((param) => !param.late && (!kind || param.kind === kind));
}

function fail(item: Def, code: string, span: Span, problem: string): false {
  report(item.crate, code, span, `${describeKind(item)} \`${item.name}\` ${problem}`);
  return false;
}

function sameGenerics(item: Def, declared: Def): boolean {
  const span = writtenGenerics(item).params[0]?.span ?? (item.node as ast.FnItem).ident.span;
  for (const kind of ["type", "const"] as const) {
    const [own, wanted] = [early(item, kind).length, early(declared, kind).length];
    if (own === wanted) continue;
    return fail(item, "E0049", span, `has ${own} ${kind} parameters but the trait's has ${wanted}`);
  }
  if (early(item, "lifetime").length !== early(declared, "lifetime").length) {
    return fail(
      item,
      "E0195",
      span,
      "has lifetime parameters or bounds that do not match the trait's",
    );
  }
  return early(item).every((param, index) => {
    const other = early(declared)[index]!;
    if (param.kind !== other.kind || param.constType?.() !== other.constType?.()) {
      return fail(item, "E0053", span, "has an incompatible generic parameter for the trait");
    }
    return (
      param.synthetic === other.synthetic ||
      fail(item, "E0643", span, "differs from the trait in `impl Trait`")
    );
  });
}

function sameShape(method: Def, declared: Def): boolean {
  if (hasSelf(method) !== hasSelf(declared)) {
    const place = hasSelf(method)
      ? "the impl, but not in the trait"
      : "the trait, but not in the impl";
    return fail(
      method,
      hasSelf(method) ? "E0185" : "E0186",
      method.span,
      `has \`self\` in ${place}`,
    );
  }
  const { params } = method.node as ast.FnItem;
  const wanted = signatureOf(declared).inputs.length;
  if (params.length === wanted) return true;
  const span = params[0]?.type?.span ?? method.span;
  return fail(
    method,
    "E0050",
    span,
    `has ${params.length} parameters but the trait's has ${wanted}`,
  );
}

/** The declaration's arguments in the impl item's terms. Its late lifetimes become new names. */
function declaredArgs(item: Def, declared: Def, ref: TraitRef): Args {
  const fixed = early(item);
  const next = genericsOf(item).params.length;
  const own = ownParams(declared).map((param, index) =>
    param.late ? regionParam(next + index, param.name) : paramArg(fixed.shift()!),
  );
  return [...ref.args, ...own];
}

/** A prover that assumes what the trait's declaration does, and has proved the item's bounds. */
function proveEntailment(item: Def, declared: Def, args: Args, assumed: Arg[]): Prover {
  const impl = item.parent!;
  const given = ownClauses(declared).map(({ predicate }) => substPredicate(predicate, args));
  const env =
    given.length === 0 ? envOf(impl) : envAssuming(item.crate, [...predicatesOf(impl), ...given]);
  const prover = new Prover(item, env, () => [...assumedTypes(impl), ...assumed]);
  for (const { predicate, span } of ownClauses(item)) {
    const message = `impl has stricter requirements than trait: \`${showPredicate(predicate)}\``;
    prover.prove(predicate, at(span, { code: "E0276", message }));
  }
  return prover;
}

/** Whether the impl's result names a lifetime that the trait's `use<…>` leaves out. */
function capturesMore(method: Def, declared: Def, args: Args): boolean {
  return opaquesOf(declared).some((opaque) => {
    const omitted = args.filter((_, index) => opaqueIdentity(opaque).args[index] === STATIC);
    if (omitted.length === 0) return false;
    const hidden = normalizeKeepingRegions(
      envOf(method),
      projectionTy(returnedTypeInTrait(opaque), args),
    );
    return omitted.some((region) => region !== STATIC && mentions(hidden, region));
  });
}

function compareMethod(method: Def, declared: Def, args: Args): void {
  if (capturesMore(method, declared, args)) {
    const { span } = (method.node as ast.FnItem).output ?? method;
    return report(
      method.crate,
      null,
      span,
      "return type captures more lifetimes than trait definition",
    );
  }
  const node = method.node as ast.FnItem;
  const signature = signatureOf(declared);
  const wanted = [...signature.inputs, signature.output].map((ty) => subst(ty, args));
  const prover = proveEntailment(method, declared, args, wanted);
  const { params } = genericsOf(method);
  const ownArgs = identityArgs(method).map((arg, index) =>
    params[index]!.late ? prover.inference.freshRegion() : arg,
  );
  const own = signatureOf(method);
  const types = [...own.inputs, own.output].map((ty) => subst(ty, ownArgs));
  const error = {
    code: "E0308",
    message: "method not compatible with trait: its lifetimes differ",
  };
  const cause = { ...at(method.span, error), signature: true };
  const fits = types.every((ty, index) => {
    const isOutput = index === own.inputs.length;
    const span = (isOutput ? node.output : node.params[index]?.type)?.span ?? method.span;
    const actual = prover.normalize(ty, at(span));
    const expected = prover.normalize(wanted[index]!, at(span));
    if (prover.relate(actual, expected, isOutput ? "covariant" : "contravariant", cause))
      return true;
    const mismatch = `expected \`${showTy(expected)}\`, found \`${showTy(actual)}\``;
    return fail(method, "E0053", span, `has an incompatible type for trait: ${mismatch}`);
  });
  if (!fits) return;
  if (own.unsafe && !signature.unsafe) fail(method, "E0053", method.span, "is safe in the trait");
  const implied: Outlives[] = [];
  for (const ty of types) wellFormedBounds(ty, implied);
  for (const bound of implied) prover.prove({ kind: "outlives", ...bound }, cause);
  prover.finish();
  if (opaquesOf(declared).length > 0) checkReturnedTypes(method, declared, args, prover.env);
}

function definitionsIn(term: Arg): Def[] {
  if (isRegion(term)) return [];
  const own = term.kind === "adt" ? term.def : term.kind === "dyn" ? term.principal : undefined;
  return [...(own ? [own] : []), ...childrenOf(term).flatMap(definitionsIn)];
}

/** An associated type must be nameable wherever the impl's header is. */
function checkNotLeaked(item: Def, ref: TraitRef): void {
  const header = [ref.trait, ...ref.args.flatMap(definitionsIn)];
  for (const { visibleIn, name } of definitionsIn(typeOf(item))) {
    if (!visibleIn || header.some((def) => def.visibleIn && isVisible(visibleIn, def.visibleIn)))
      continue;
    report(item.crate, "E0446", item.span, `private type \`${name}\` in public interface`);
  }
}

function compareType(item: Def, declared: Def, args: Args): void {
  proveEntailment(item, declared, args, []).finish();
  // The bounds must follow from the where-clauses that the impl itself repeats.
  const prover = new Prover(item);
  const { span } = (item.node as ast.TypeItem).type ?? item;
  for (const bound of boundsOf(declared)) prover.prove(substPredicate(bound, args), at(span));
  prover.finish();
}

/** What stands for a trait's `impl Trait` must be well formed by what the trait's signature implies. */
function checkReturnedTypes(method: Def, declared: Def, args: Args, env: Env): void {
  const { inputs, output } = signatureOf(declared);
  const hiding: Folder = {
    mask: Has.Projection,
    ty: (ty) => (ty.kind === "projection" && returnedOpaque(ty.def) ? UNIT : undefined),
  };
  const assumed = [...inputs, foldTy(output, hiding)].map((ty) => subst(ty, args));
  const prover = new Prover(method, env, () => [...assumedTypes(method.parent!), ...assumed]);
  const { span } = (method.node as ast.FnItem).output ?? method;
  for (const opaque of opaquesOf(declared)) {
    const returned = returnedTypeInTrait(opaque);
    checkType(prover, prover.normalize(projectionTy(returned, args), at(span)), span);
    for (const bound of boundsOf(returned)) prover.prove(substPredicate(bound, args), at(span));
  }
  prover.finish();
}

function compareConst(item: Def, declared: Def, args: Args): void {
  const prover = new Prover(item);
  const { span } = (item.node as ast.ConstItem).type;
  const cause = at(item.span, { code: "E0308", message: "const not compatible with trait" });
  const actual = prover.normalize(typeOf(item), at(span));
  const expected = prover.normalize(subst(typeOf(declared), args), at(span));
  if (!prover.relate(actual, expected, "covariant", cause)) {
    fail(
      item,
      "E0326",
      span,
      `has an incompatible type for trait: expected \`${showTy(expected)}\``,
    );
  }
  prover.finish();
}

/** The usual case, which needs no proof: no bounds, and the trait's signature word for word. */
function repeatsDeclaration(method: Def, declared: Def, ref: TraitRef): boolean {
  const params = ownParams(method);
  const wanted = ownParams(declared);
  const late = (param: GenericParam): boolean => param.late === true;
  if (params.length !== wanted.length || !params.every(late) || !wanted.every(late)) return false;
  if (hasSelf(method) !== hasSelf(declared) || ownClauses(method).length > 0) return false;
  const args = [...ref.args, ...params.map(paramArg)];
  const own = signatureOf(method);
  const { inputs, output, unsafe } = signatureOf(declared);
  return (
    own.unsafe === unsafe &&
    own.output === subst(output, args) &&
    own.inputs.length === inputs.length &&
    own.inputs.every((input, index) => input === subst(inputs[index]!, args))
  );
}

export function compareItem(item: Def, declared: Def, ref: TraitRef): void {
  if (item.kind === "fn" && repeatsDeclaration(item, declared, ref)) return;
  if (item.kind === "fn" && !sameShape(item, declared)) return;
  if (!sameGenerics(item, declared)) return;
  const args = declaredArgs(item, declared, ref);
  if (item.kind === "fn") compareMethod(item, declared, args);
  else if (item.kind === "const") compareConst(item, declared, args);
  else {
    compareType(item, declared, args);
    if (!item.crate.isLibrary) checkNotLeaked(item, ref);
  }
}
