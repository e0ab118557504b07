/** Chooses the generic arguments of a function so that the trait solver accepts its bounds. */
import { FatalError, LimitExceeded, Unsupported } from "../../../semantics/diagnostics.ts";
import { isLang } from "../../../semantics/library/lang.ts";
import { library } from "../../../semantics/library/library.ts";
import type { Crate } from "../../../semantics/names/def.ts";
import { NO_SPAN } from "../../../semantics/span.ts";
import { fnTraitKind, sizedPredicate } from "../../../semantics/traits/builtin.ts";
import { elaborate, objectPredicates } from "../../../semantics/traits/elaborate.ts";
import { emptyEnv, type Env } from "../../../semantics/traits/env.ts";
import { Fulfillment } from "../../../semantics/traits/fulfill.ts";
import { Inference } from "../../../semantics/traits/infer.ts";
import { normalizeErased } from "../../../semantics/traits/properties.ts";
import { eraseEscaping } from "../../../semantics/types/binder.ts";
import { erase, subst, substPredicate, tyAt } from "../../../semantics/types/fold.ts";
import { constTy, ERASED, paramTy } from "../../../semantics/types/make.ts";
import {
  type Arg,
  type Args,
  type GenericParam,
  Has,
  isRegion,
  type Predicate,
  type Ty,
  type TyOf,
} from "../../../semantics/types/ty.ts";
import { concrete } from "../types/facts.ts";
import { type Callable, callableType, stdType, typesIn } from "../types/shapes.ts";
import type { ApiFunction } from "./functions.ts";
import { stockTypes } from "./stock.ts";

/** One instance of a function. Its types have no parameter, projection or lifetime left. */
export interface Call {
  readonly fn: ApiFunction;
  /** One for each of `fn.params`. */
  readonly args: Args;
  readonly inputs: readonly Ty[];
  readonly output: Ty;
}

export interface Wish {
  /** A part of the function's signature, and the type that it is to be. */
  readonly match?: readonly [declared: Ty, actual: Ty];
  /** Tried for each open parameter, before the stock of common types. */
  readonly preferred?: (param: OpenParam) => Iterable<Ty>;
}

/** A type or const parameter whose argument is being chosen. */
export interface OpenParam {
  readonly fn: ApiFunction;
  readonly param: GenericParam;
  readonly bounds: readonly Predicate[];
  /** The types that its bounds promise, such as an iterator's item, then the other arguments. */
  readonly known: readonly Ty[];
}

/** The solver is asked at most this often for one function. */
const MAX_QUESTIONS = 300;
const LENGTHS = [2n, 1n, 0n, 3n];

/** What the solver makes of the choices so far. Undefined if they break a bound. */
function solve(
  env: Env,
  { params, predicates }: ApiFunction,
  { match }: Wish,
  chosen: readonly (Arg | undefined)[],
): { args: Args; proved: boolean } | undefined {
  const inference = new Inference(env);
  const fulfillment = new Fulfillment(inference);
  const args = params.map(
    ({ kind }, at) => chosen[at] ?? (kind === "lifetime" ? ERASED : inference.fresh()),
  );
  try {
    const declared = match && fulfillment.normalize(erase(subst(match[0], args)), NO_SPAN);
    if (match && !inference.unify(declared!, match[1])) return undefined;
    for (const predicate of predicates) {
      fulfillment.register({ predicate: substPredicate(predicate, args), span: NO_SPAN });
    }
    if (fulfillment.solvePending().length > 0) return undefined;
  } catch (error) {
    if ([FatalError, Unsupported, LimitExceeded].some((kind) => error instanceof kind)) return;
    throw error;
  }
  return { args: inference.resolveArgs(args), proved: fulfillment.pending.length === 0 };
}

function boundsOn({ predicates }: ApiFunction, index: number): Predicate[] {
  return elaborate(predicates).filter(
    (bound) =>
      bound.kind !== "outlives" && bound.args[0]?.kind === "param" && bound.args[0].index === index,
  );
}

/** How the parameter's bounds say that it is called, if they do. */
function callBound(bounds: readonly Predicate[], args: Args): Callable | undefined {
  const kinds = bounds.map((bound) => bound.kind === "trait" && fnTraitKind(bound.trait));
  const kind = (["Fn", "FnMut", "FnOnce"] as const).find((known) => kinds.includes(known));
  const result = bounds.find(
    (bound) => bound.kind === "projection" && fnTraitKind(bound.def.parent!),
  );
  if (!kind || result?.kind !== "projection") return undefined;
  const inputs = subst(tyAt(result.args, 1), args);
  if (inputs.kind !== "tuple") return undefined;
  return { kind, inputs: inputs.items, output: subst(result.ty, args) };
}

function* optionsFor(env: Env, fn: ApiFunction, at: number, args: Args, wish: Wish): Iterable<Ty> {
  const param = fn.params[at]!;
  const bounds = boundsOn(fn, at);
  const called = callBound(bounds, args);
  if (called) {
    if ([...called.inputs, called.output].some(({ flags }) => flags & Has.Infer)) return;
    const inputs = called.inputs.map((input) => normalizeErased(env, input));
    const output = normalizeErased(env, called.output);
    // A closure may hold a `&mut`, so a function pointer stands in where a copy is needed.
    const isCopied = bounds.some(
      (one) => one.kind === "trait" && isLang(one.trait, "clone::Clone"),
    );
    return yield callableType({ kind: isCopied ? "fn" : called.kind, inputs, output });
  }
  const promised = bounds.flatMap((bound) => (bound.kind === "projection" ? [bound.ty] : []));
  const known = [...promised.map((type) => eraseEscaping(subst(type, args))), ...args].filter(
    (arg): arg is Ty => !isRegion(arg) && arg.kind !== "const" && !(arg.flags & Has.Infer),
  );
  yield* wish.preferred?.({ fn, param, bounds, known }) ?? [];
  yield* param.kind === "const" ? LENGTHS.map(constTy) : stockTypes(env.crate, bounds, known);
}

/** Every instance that can be found, the most preferred first. `crate` has the impls. */
export function* instancesOf(crate: Crate, fn: ApiFunction, wish: Wish = {}): Generator<Call> {
  const env = emptyEnv(crate);
  let questions = 0;
  function* search(chosen: readonly (Arg | undefined)[]): Generator<Call> {
    const state = questions++ < MAX_QUESTIONS && solve(env, fn, wish, chosen);
    if (!state) return;
    const { args, proved } = state;
    const open = [...args.keys()].filter((at) => args[at]!.flags & Has.Infer);
    if (open.length === 0) {
      const [output, ...inputs] = [fn.output, ...fn.inputs].map((ty) => concrete(ty, args, env));
      const isWhole = [output!, ...inputs].every(({ flags }) => !(flags & Has.Error));
      if (proved && isWhole) yield { fn, args, inputs, output: output! };
      return;
    }
    // A closure comes last, since its signature is made of the other parameters.
    const free = open.filter((at) => args[at]!.kind === "infer");
    const next = free.find((at) => !callBound(boundsOn(fn, at), args)) ?? free[0];
    if (next === undefined) return;
    const settled = args.map((arg) => (arg.flags & Has.Infer ? undefined : arg));
    for (const option of new Set(optionsFor(env, fn, next, args, wish))) {
      yield* search(settled.with(next, option));
    }
  }
  yield* search([]);
}

/** The types that can stand behind a `dyn Trait`. */
export function* implementorsOf(object: TyOf<"dyn">): Generator<Ty> {
  const self = paramTy(0, "T");
  const fn: ApiFunction = {
    def: object.principal ?? object.autoTraits[0]!,
    params: [{ kind: "type", index: 0, name: "T" }],
    args: [self],
    predicates: [sizedPredicate(self), ...objectPredicates(object, self)],
    inputs: [],
    output: self,
  };
  const preferred = (): Ty[] => typesIn(object).map((item) => stdType("vec::IntoIter", item));
  for (const { output } of instancesOf(object.owner ?? library(), fn, { preferred })) yield output;
}
