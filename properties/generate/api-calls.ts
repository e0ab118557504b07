/** Calls of the user's API: those that make a value, and those that use one and keep the result. */
import { hasSelf } from "../../semantics/items/queries.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import { elaborate } from "../../semantics/traits/elaborate.ts";
import { allMayMatch } from "../../semantics/traits/match.ts";
import { tyAt, walk } from "../../semantics/types/fold.ts";
import { STATIC, UNIT } from "../../semantics/types/make.ts";
import { type Arg, Has, type Ty } from "../../semantics/types/ty.ts";
import { type ApiFunction, apiOf } from "./api/functions.ts";
import { type Call, instancesOf, type OpenParam, type Wish } from "./api/instantiate.ts";
import { canMake, isOpaque, type Maker } from "./api/makers.ts";
import { spellCall } from "./api/spell-call.ts";
import type { Builder } from "./builder.ts";
import type { Access, Loan, Place, Variable } from "./ownership.ts";
import { faultOf, lifeOf, pickPlace } from "./pick.ts";
import { randomType } from "./random-type.ts";
import { lending } from "./references.ts";
import { bind } from "./statements.ts";
import { DERIVABLE } from "./support.ts";
import { holdsLoans, isCustom } from "./types/facts.ts";
import { MUTABLE, refKindOf } from "./types/reference-kinds.ts";
import { value } from "./values.ts";

/** An argument that is a place which is there already, or a borrow of it. */
export interface Given {
  readonly at: number;
  readonly place: Place;
}

/** The lifetimes and type parameters of a declared type. */
function paramsIn(declared: Ty): Set<Arg> {
  const params = new Set<Arg>();
  walk(declared, Has.Param, (part) => {
    if (part.kind === "param" || part.kind === "regionParam") params.add(part);
  });
  return params;
}

/** Whether the signature lets a loan pass between values of these two declared types. */
function areTied({ args }: Call, first: Ty, second: Ty): boolean {
  const others = paramsIn(second);
  return [...paramsIn(first)].some(
    (param) => others.has(param) && (param.kind !== "param" || holdsLoans(tyAt(args, param.index))),
  );
}

function mustBeStatic({ predicates }: ApiFunction, declared: Ty): boolean {
  let found = false;
  walk(declared, Has.FreeRegion, (part) => (found ||= part.kind === "static"));
  const params = paramsIn(declared);
  return (
    found ||
    predicates.some(
      (bound) => bound.kind === "outlives" && bound.shorter === STATIC && params.has(bound.longer),
    )
  );
}

function accessFor(input: Ty, { type }: Place): Access {
  return input === type ? "take" : lending(refKindOf(input)!);
}

function generatedArgument(g: Builder, call: Call, at: number, fuel: number): ast.Expr {
  const input = call.inputs[at]!;
  // Only a borrow may need a variable that is there; the fuel of the crate's own types runs down.
  const own = isCustom(input) && input.kind !== "ref" ? fuel - 1 : fuel;
  if (!mustBeStatic(call.fn, call.fn.inputs[at]!)) return value(g, input, own);
  return g.within({ outlives: -1 }, () => value(g, input, own));
}

/** The loans that the signature ties to the result become pending. */
export function callExpr(g: Builder, call: Call, fuel: number, given?: Given): ast.Expr {
  const declared = call.fn.inputs;
  const holder = given && declared[given.at]!;
  const mark = g.pending.length;
  const kept: Loan[] = [];
  const args = declared.map((input, at) => {
    const start = g.pending.length;
    const isStored =
      at !== given?.at && holder?.kind === "ref" && areTied(call, input, holder.target);
    const isKept = areTied(call, input, call.fn.output);
    let arg: ast.Expr;
    if (at === given?.at) {
      const access = accessFor(call.inputs[at]!, given.place);
      arg = g.access(given.place, access);
      if (access !== "take") arg = make.borrow(arg, access === "lendMut");
    } else {
      const needed = Math.min(
        isKept ? g.outlives : Infinity,
        isStored ? lifeOf(g, given!.place) : Infinity,
      );
      arg = g.within({ outlives: needed }, () => generatedArgument(g, call, at, fuel));
    }
    const loans = g.pending.slice(start);
    if (isStored) g.store({ ...given!.place, path: `${given!.place.path}[]` }, loans);
    // A borrow's own loan comes first. The result may keep only what lies behind it.
    const isBrief = input.kind === "ref" && !paramsIn(call.fn.output).has(input.region);
    if (isKept) kept.push(...loans.slice(isBrief && arg.kind === "borrow" ? 1 : 0));
    return arg;
  });
  g.pending.splice(mark, Infinity, ...kept);
  for (const bound of elaborate(call.fn.predicates)) {
    if (bound.kind === "trait" && DERIVABLE.includes(bound.trait.name)) {
      g.draft.derives.add(bound.trait.name);
    }
  }
  g.draft.calls.push(call);
  return spellCall(g.spell, call, args);
}

export function madeBy(g: Builder, { call, steps }: Maker, fuel: number): ast.Expr {
  return steps.reduce(
    (base, step) => {
      if (step === "deref") return make.deref(base);
      return typeof step === "string"
        ? make.methodCall(base, step, [])
        : make.field(base, step.field);
    },
    callExpr(g, call, fuel),
  );
}

/** Emits the call. A result becomes a variable, so that later statements can use it. */
export function emitCall(g: Builder, call: Call, given?: Given, fuel = 0): true {
  const [expr, loans] = g.collect(() => callExpr(g, call, fuel, given));
  if (call.output === UNIT) return g.emit(expr);
  bind(g, call.output, [expr, loans], undefined);
  return true;
}

function* randomArguments(g: Builder, { param }: OpenParam): Generator<Ty> {
  for (let count = param.kind === "type" ? 3 : 0; count > 0; count--) yield randomType(g, 1);
}

/** A random instance, all of whose arguments can be made, but for the one at `except`. */
export function chooseInstance(
  g: Builder,
  fn: ApiFunction,
  match?: Wish["match"],
  except?: number,
): Call | undefined {
  const { support, isAtHand, genericArguments = randomArguments } = g.draft.profile;
  const preferred = (open: OpenParam): Iterable<Ty> => genericArguments(g, open);
  for (const call of instancesOf(support.crate, fn, { match, preferred })) {
    const isSupplied = (input: Ty, at: number): boolean =>
      at === except || canMake(input) || isAtHand?.(g, input) === true;
    if (call.inputs.every(isSupplied)) return call;
  }
  return undefined;
}

interface Use {
  readonly fn: ApiFunction;
  readonly at: number;
  /** What the place's type must match. */
  readonly declared: Ty;
}

/** The parameters, among these functions, that may take the type or a reference to it. */
export function usesOf(functions: readonly ApiFunction[], type: Ty, consuming: boolean): Use[] {
  return functions.flatMap((fn) =>
    fn.inputs.flatMap((input, at) => {
      const options = [
        ...(consuming ? [input] : []),
        ...(input.kind === "ref" ? [input.target] : []),
      ];
      const isSubject = (declared: Ty): boolean =>
        declared.kind !== "param" || (at === 0 && hasSelf(fn.def));
      const fitting = options.filter(
        (option) => isSubject(option) && allMayMatch([option], [type]),
      );
      return fitting.map((declared) => ({ fn, at, declared }));
    }),
  );
}

export interface CallOptions {
  /** By default, the whole API. */
  readonly functions?: readonly ApiFunction[];
  /** The call may take the place by value. */
  readonly consuming?: boolean;
  /** For the other arguments, as for `value`. */
  readonly fuel?: number;
}

const ATTEMPTS = 4;

/** Emits a call that takes the place, or a borrow of it, if the estimate allows one. */
export function callOn(g: Builder, place: Place, options: CallOptions = {}): boolean {
  const { functions = apiOf(g.draft.profile.support.crate), consuming = false } = options;
  const uses = usesOf(functions, place.type, consuming);
  for (let tries = 0; tries < ATTEMPTS && uses.length > 0; tries++) {
    // A call that may change the value reaches more of its states.
    const { fn, at, declared } = g.choices.weighted(uses, (use) =>
      refKindOf(use.fn.inputs[use.at]!) === MUTABLE ? 3 : 1,
    )!;
    const call = chooseInstance(g, fn, [declared, place.type], at);
    if (!call) continue;
    const fault = faultOf(g, place, accessFor(call.inputs[at]!, place));
    if (fault === "barred" || (fault && !g.draft.dares(fault))) continue;
    return emitCall(g, call, { at, place }, options.fuel);
  }
  return false;
}

/** A value of the user's own that only its functions can change. */
export function hasHiddenState(type: Ty): boolean {
  return type.kind === "adt" && !type.def.crate.isLibrary && isOpaque(type);
}

/** A statement form: calls a function of the API on something in scope that has hidden state. */
export function useApi(g: Builder): boolean {
  const place = pickPlace(g, "read", hasHiddenState);
  return place !== undefined && callOn(g, place, { consuming: g.choices.percent(20) });
}

/** Takes the hidden state inside a variable some steps away from where its constructor left it. */
export function exercise(g: Builder, variable: Variable, fuel = 0): void {
  const places = g.placesOf(variable).filter(({ type }) => hasHiddenState(type));
  if (places.length === 0) return;
  for (let count = g.choices.pick([0, 1, 1, 2, 3, 5]); count > 0; count--) {
    g.collect(() => callOn(g, g.choices.pick(places), { fuel }));
  }
}
