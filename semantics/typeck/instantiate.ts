/** An item's signature and bounds at one use of it. */
import { Unsupported } from "../diagnostics.ts";
import { genericsOf, predicatesOf, signatureOf, variantOf } from "../items/queries.ts";
import type { Def } from "../names/def.ts";
import { defQuery } from "../names/query.ts";
import type { Span } from "../span.ts";
import type * as ast from "../syntax/ast.ts";
import { builtinTrait, callSignature } from "../traits/builtin.ts";
import { boundAliases } from "../traits/higher-ranked.ts";
import { argsFlags, termsOf } from "../types/binder.ts";
import {
  erase,
  ERASURE,
  foldArgs,
  foldPredicate,
  foldTy,
  subst,
  substitution,
  substPredicate,
  tyAt,
  walk,
} from "../types/fold.ts";
import type { AdtField, Arg, Args, Predicate, Signature, Ty, TyOf } from "../types/ty.ts";
import { Has, isRegion } from "../types/ty.ts";
import { isTriviallySized } from "./classify.ts";
import type { Checker } from "./context.ts";

export const erasedSignature = defQuery((def): Signature => {
  const { inputs, output, unsafe } = signatureOf(def);
  return { inputs: inputs.map(erase), output: erase(output), unsafe };
});

export function eraseArgs(args: Args): Args {
  return argsFlags(args) & Has.FreeRegion ? foldArgs(args, ERASURE) : args;
}

function substitutedSignature(ty: TyOf<"fnDef">): Signature {
  const declared = erasedSignature(ty.def);
  if (ty.args.every(isRegion)) return declared;
  const folder = substitution(ty.args);
  const inputs = declared.inputs.map((input) => foldTy(input, folder));
  return { inputs, output: foldTy(declared.output, folder), unsafe: declared.unsafe };
}

export function instantiateSignature(cx: Checker, ty: TyOf<"fnDef">, span: Span): Signature {
  const signature = substitutedSignature(ty);
  if (!((argsFlags(signature.inputs) | signature.output.flags) & Has.Projection)) return signature;
  const inputs = signature.inputs.map((input) => cx.normalize(input, span));
  return { inputs, output: cx.normalize(signature.output, span), unsafe: signature.unsafe };
}

/** The function pointer type of a function, with its late lifetimes bound. */
export function pointerSignature(cx: Checker, ty: TyOf<"fnDef">, span: Span): TyOf<"fnPtr"> {
  const { node } = ty.def;
  if ("abi" in node && node.abi && node.abi !== "Rust") {
    throw new Unsupported("a pointer to an `extern` function", span);
  }
  return cx.normalize(erase(callSignature(ty)!), span) as TyOf<"fnPtr">;
}

export function fieldType(cx: Checker, field: AdtField, args: Args, span: Span): Ty {
  return cx.normalize(subst(erase(field.ty), args), span);
}

/** Where an item is used, for pointing at the part that an unmet bound is about. */
export interface UseSite {
  /** The expressions given for a function's inputs or a struct's fields. */
  readonly inputs?: readonly (ast.Node | undefined)[];
  readonly segment?: ast.PathSegment;
}

interface Bound {
  readonly predicate: Predicate & { kind: "trait" | "projection" };
  /** The type that must be sized, if that is all it says. */
  readonly sized: Ty | undefined;
  /** The one input whose type the bound is about. */
  readonly input: number | undefined;
  /** The position, among the item's own type parameters, of the one that is bounded. */
  readonly turbofish: number | undefined;
}

function paramsIn(terms: readonly Arg[]): number[] {
  const indices: number[] = [];
  for (const term of terms) {
    walk(term, Has.Param, (inner) => inner.kind === "param" && indices.push(inner.index));
  }
  return indices;
}

function inputTypes(def: Def): readonly Ty[] {
  if (def.kind === "fn") return signatureOf(def).inputs;
  return "shape" in def.node ? variantOf(def).fields.map((field) => field.ty) : [];
}

const boundsToProve = defQuery((def): Bound[] => {
  const { params, parentCount } = genericsOf(def);
  const ownTypes = params.slice(parentCount).filter((param) => param.kind !== "lifetime");
  const inputs = inputTypes(def).map((input) => paramsIn([input]));
  const blamedInput = (mentioned: number[]): number | undefined => {
    const own = mentioned.find((index) => index >= parentCount);
    for (const param of [own, mentioned.find((index) => index > 0), mentioned[0]]) {
      const users = inputs.flatMap((used, index) => (used.includes(param ?? -1) ? [index] : []));
      if (users.length > 0) return users.length === 1 ? users[0] : undefined;
    }
    return undefined;
  };
  return predicatesOf(def).flatMap((declared): Bound[] => {
    const predicate = foldPredicate(declared, ERASURE);
    if (predicate.kind === "outlives") return [];
    const self = tyAt(predicate.args, 0);
    const isSized = predicate.kind === "trait" && builtinTrait(predicate.trait) === "Sized";
    const position = ownTypes.findIndex(
      ({ index }) => self.kind === "param" && self.index === index,
    );
    const input = blamedInput(paramsIn(predicate.args));
    const turbofish = position < 0 ? undefined : position;
    return [{ predicate, sized: isSized ? self : undefined, input, turbofish }];
  });
});

function blame(bound: Bound, site: UseSite): Span | undefined {
  const written = site.segment?.args?.args.filter((arg) => arg.kind !== "lifetime");
  const arg = bound.turbofish === undefined ? undefined : written?.[bound.turbofish];
  if (arg?.kind === "type" && arg.type.kind !== "infer") return arg.type.span;
  return bound.input === undefined ? undefined : site.inputs?.[bound.input]?.span;
}

function instantiateBound({ predicate }: Bound, args: Args): Predicate {
  const [self] = predicate.args;
  const isPlain =
    predicate.kind === "trait" && predicate.args.length === 1 && self?.kind === "param";
  if (!isPlain) return substPredicate(predicate, args);
  return { kind: "trait", trait: predicate.trait, args: [args[self.index]!] };
}

export function requireBounds(cx: Checker, def: Def, args: Args, span: Span, site?: UseSite): void {
  if (def.crate.isLibrary && args.every(isRegion)) return;
  const cause = { item: def, span };
  for (const bound of boundsToProve(def)) {
    if (bound.sized && isTriviallySized(cx.infer.shallow(subst(bound.sized, args)))) continue;
    const predicate = instantiateBound(bound, args);

    cx.register(predicate, (site && blame(bound, site)) ?? span, cause);
    // Whether this holds depends on when it is tried, and rustc tries it before any argument.
    if (boundAliases(predicate).some((alias) => alias === termsOf(predicate)[0])) cx.solve();
  }
}
