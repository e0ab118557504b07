/** A caller's calls: which function, on what, and what becomes of the result. */
import { hasSelf } from "../../semantics/items/queries.ts";
import { lang } from "../../semantics/library/lang.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import { fnTraitKind } from "../../semantics/traits/builtin.ts";
import { tyAt } from "../../semantics/types/fold.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import { callOn, chooseInstance, emitCall, usesOf } from "../generate/api-calls.ts";
import { type ApiFunction, asApiFunction } from "../generate/api/functions.ts";
import type { Builder } from "../generate/builder.ts";
import type { Place, Variable } from "../generate/ownership.ts";
import { faultOf } from "../generate/pick.ts";
import { bind } from "../generate/statements.ts";
import { holdsLoans, implementsStd, isCopy } from "../generate/types/facts.ts";
import { perType } from "../generate/types/per-type.ts";
import { refTo } from "../generate/types/reference-kinds.ts";
import { innerOf, isStd, typesIn } from "../generate/types/shapes.ts";
import { holdsApiType, isApiType } from "./api-types.ts";
import { plotOf } from "./plot.ts";
import { touch } from "./touch.ts";

const isSubject = (declared: Ty): boolean =>
  isApiType(declared.kind === "ref" ? declared.target : declared);

/** It works on a value of the API's, which some other call has to make first. */
function needsSubject(fn: ApiFunction): boolean {
  return fn.inputs.some(isSubject);
}

/** It passes a value of the API's to a closure. */
function lendsApiType({ predicates }: ApiFunction): boolean {
  return predicates.some(
    (bound) =>
      bound.kind === "trait" && fnTraitKind(bound.trait) && holdsApiType(tyAt(bound.args, 1)),
  );
}

export const isIterator = perType(
  (type) => type.kind !== "ref" && implementsStd(type, "iter::Iterator"),
);

/** std's own ways to advance an iterator that an API hands out. */
export function advancing(): ApiFunction[] {
  const paths = ["iter::Iterator::next", "iter::DoubleEndedIterator::next_back"];
  return paths.flatMap((path) => asApiFunction(lang(path)));
}

interface Option {
  readonly fn: ApiFunction;
  readonly place?: Place;
  readonly weight: number;
}

function placesIn(g: Builder): Place[] {
  return g.variables
    .flatMap((variable) => g.placesOf(variable))
    .filter((place) => place.type.kind !== "ref" && faultOf(g, place, "read") === undefined);
}

function optionsIn(g: Builder, { isReentrant }: CallOptions): Option[] {
  const plot = plotOf(g);
  const { functions } = plot.target;
  const options: Option[] = [];
  for (const place of placesIn(g)) {
    const isOwn = isApiType(place.type);
    const usable = isOwn ? functions : functions.filter((fn) => hasSelf(fn.def));
    const uses = usesOf(usable, place.type, true);
    for (const { fn, at, declared } of uses) {
      const input = fn.inputs[at]!;
      const consumes = declared === input && !isCopy(place.type);
      const isMutable = input.kind === "ref" && input.mutable;
      if (isMutable && faultOf(g, place, "lendMut")) continue;
      // Using a variable goes through its `Deref` anyway.
      const isMinor = consumes || fn.def.name === "deref";
      const kind = isMinor ? 1 : isMutable ? 4 : fn.inputs.length > 1 ? 4 : 2;
      options.push({ fn, place, weight: plot.favourOf(fn) * kind * 2 });
    }
    if (isIterator(place.type) && !uses.some(({ fn }) => fn.def.name === "next")) {
      options.push(...advancing().map((fn, at) => ({ fn, place, weight: at === 0 ? 40 : 10 })));
    }
  }
  const hasSubjects = options.length > 0;
  if (isReentrant && hasSubjects) return options;
  for (const fn of functions) {
    const isServed = options.some((option) => option.fn === fn);
    const makes = holdsApiType(fn.output) || lendsApiType(fn);
    const kind = isServed ? 0 : needsSubject(fn) ? 1 : !makes ? 6 : hasSubjects ? 2 : 12;
    options.push({ fn, weight: plot.favourOf(fn) * kind });
  }
  return options;
}

const holdsMutable: (type: Ty) => boolean = perType(
  (type) => (type.kind === "ref" && type.mutable) || typesIn(type).some(holdsMutable),
);

/** Takes back the `let` of the latest variable, and gives its value. */
function retracted(g: Builder, latest: Variable): ast.Expr {
  latest.hidden = true;
  g.variables = g.variables.filter((variable) => variable !== latest);
  return (g.frame.stmts.pop() as ast.Stmt & { kind: "let" }).init!;
}

/** `let a = call();` becomes `let a = call().unwrap();`, so that what is inside can be used. */
function unwrapped(g: Builder, result: Variable): Variable {
  const { type, loans } = result;
  const isResult = isStd(type, "result::Result");
  if (!isResult && !isStd(type, "option::Option")) return result;
  const inner = innerOf(type);
  const isPrinted = implementsStd(inner, "fmt::Debug");
  const isWanted = holdsApiType(inner) || holdsMutable(inner) || !isPrinted;
  if (!g.choices.percent(isWanted ? 70 : holdsLoans(inner) ? 20 : 10)) return result;
  const made = retracted(g, result);
  const needsOk = isResult && !implementsStd(typesIn(type)[1]!, "fmt::Debug");
  const option = needsOk ? make.methodCall(made, "ok", []) : made;
  return unwrapped(g, bind(g, inner, [make.methodCall(option, "unwrap", []), loans]));
}

/** `let a = call();` becomes `let a = &*Box::leak(Box::new(call()));` */
function leaked(g: Builder, result: Variable): Variable {
  const made = retracted(g, result);
  const owned = make.call("Box::leak", [make.call("Box::new", [made])]);
  const reference = bind(g, refTo(result.type), [make.borrow(make.deref(owned)), []]);
  plotOf(g).leaked.add(reference);
  return reference;
}

/** What is left of a result once it is ready for use. */
function readied(g: Builder, made: Variable): Variable {
  const result = unwrapped(g, made);
  const isShared = plotOf(g).cast.hook && isApiType(result.type) && result.loans.length === 0;
  return isShared && g.frame.depth === 0 ? leaked(g, result) : result;
}

export interface CallOptions {
  /** It is made from a closure that the API runs, on what the API is working on. */
  readonly isReentrant?: boolean;
  /** It is made in a loop, or its result is lost for another reason. */
  readonly isBrief?: boolean;
}

/** Emits one call. Undefined if it cannot be made, and null if it has no result. */
export function callFunction(
  g: Builder,
  fn: ApiFunction,
  place: Place | undefined,
): Variable | null | undefined {
  const [isMade] = g.within({ outlives: Infinity }, () =>
    g.collect(() => {
      if (place) return callOn(g, place, { functions: [fn], consuming: true });
      const call = chooseInstance(g, fn);
      return call !== undefined && emitCall(g, call);
    }),
  );
  if (!isMade) return undefined;
  const last = g.frame.stmts.at(-1)!;
  const result = g.variables.at(-1);
  return last.kind === "let" && last.pattern === result?.binding ? result : null;
}

const ATTEMPTS = 3;
const MOST_CALLS = 24;

export function callSomething(g: Builder, given: CallOptions = {}): boolean {
  // Closures inside closures would otherwise multiply the calls.
  if (g.closures.length > 0 && g.draft.calls.length > MOST_CALLS) return false;
  const options = optionsIn(g, given);
  for (let tries = 0; tries < ATTEMPTS; tries++) {
    const option = g.choices.weighted(options, ({ weight }) => weight);
    const made = option && callFunction(g, option.fn, option.place);
    if (made === undefined) continue;
    const result = made && !given.isBrief ? readied(g, made) : made;
    // A result that holds a loan may never again be as usable as it is now.
    const chance = !result || isApiType(result.type) ? 0 : result.loans.length > 0 ? 60 : 25;
    if (result && g.choices.percent(chance)) touch(g, result);
    return true;
  }
  return false;
}
