/** Uses a variable as fully as safe code can, since a broken value is UB only once it is used. */
import { NO_SPAN as span } from "../../semantics/span.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import { UNIT } from "../../semantics/types/make.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import { usesOf } from "../generate/api-calls.ts";
import { isBuildable } from "../generate/api/makers.ts";
import type { Builder } from "../generate/builder.ts";
import { callPlace, isCallable } from "../generate/closures.ts";
import type { Access, Place, Variable } from "../generate/ownership.ts";
import { faultOf } from "../generate/pick.ts";
import { debugPrint } from "../generate/printing.ts";
import { holdsLoans, implementsStd, isSized } from "../generate/types/facts.ts";
import { perType } from "../generate/types/per-type.ts";
import { MUTABLE, refTo, SHARED } from "../generate/types/reference-kinds.ts";
import { I32, innerOf, isStd, typesIn } from "../generate/types/shapes.ts";
import { FRESH, value } from "../generate/values.ts";
import { holdsApiType, isApiType } from "./api-types.ts";
import { advancing, callFunction, isIterator } from "./calls.ts";
import { plotOf } from "./plot.ts";

/** How many results of results are looked at. */
const MAX_DEPTH = 3;

const isDebug = perType((type) => implementsStd(type, "fmt::Debug"));

/** Printing it would not show a race on it. */
const isShared = (type: Ty): boolean =>
  (isStd(type, "cell::Cell") || isStd(type, "rc::Rc")) && innerOf(type) === I32;

const isText = (type: Ty): boolean => type.kind === "str" || isStd(type, "string::String");

const needsUnpacking: (type: Ty) => boolean = perType(
  (type) =>
    isShared(type) ||
    isText(type) ||
    isApiType(type) ||
    (type.kind === "ref" && type.mutable) ||
    !isDebug(type) ||
    typesIn(type).some(needsUnpacking),
);

const may = (g: Builder, place: Place, access: Access): boolean =>
  faultOf(g, place, access) === undefined;

function print(g: Builder, place: Place): void {
  g.access(place, "read");
  g.emit(debugPrint([isSized(place.type) ? place.expr : make.borrow(place.expr)]));
}

/** Bytes that are no UTF-8 can be printed, but not decoded. */
function decode(g: Builder, place: Place): void {
  g.access(place, "read");
  const chars = make.methodCall(place.receiver, "chars", []);
  g.emit(make.for(make.wild(), chars, make.block([])));
}

function changeShared(g: Builder, place: Place): void {
  g.access(place, "read");
  const call = (name: string, ...args: ast.Expr[]): ast.Expr =>
    make.methodCall(place.receiver, name, args);
  if (isStd(place.type, "cell::Cell")) g.emit(call("set", make.int(1)));
  else g.emit(make.call("drop", [make.call("std::rc::Rc::clone", [make.borrow(place.expr)])]));
}

/** `if let Some(a) = &mut place { … }`, `for a in &mut place { … }` and the like. */
function eachInside(g: Builder, place: Place, depth: number): void {
  const kind = may(g, place, "lendMut") && g.choices.percent(75) ? MUTABLE : SHARED;
  const access = kind === MUTABLE ? "lendMut" : "lend";
  const [, loans] = g.collect(() => g.access(place, access));
  const isResult = isStd(place.type, "result::Result");
  const isOne = isResult || isStd(place.type, "option::Option");
  let pattern: ast.Pattern = make.wild();
  const body = g.block(isOne ? "branch" : "loop", () => {
    const inner = g.declare(refTo(innerOf(place.type), kind), loans);
    pattern = inner.binding;
    touch(g, inner, depth + 1);
    return undefined;
  });
  const lent = make.borrow(place.expr, kind === MUTABLE);
  if (!isOne) return void g.emit(make.for(pattern, lent, body));
  pattern = make.variantPattern(isResult ? "Ok" : "Some", [pattern]);
  g.emit(make.if({ kind: "let", pattern, value: lent, span }, body));
}

function canBeOpened(type: Ty): boolean {
  const isContainer = ["option::Option", "result::Result", "vec::Vec"].some((path) =>
    isStd(type, path),
  );
  return isContainer || type.kind === "slice" || type.kind === "array";
}

/** Calls functions that only look at the value. */
function inspect(g: Builder, place: Place, depth: number): void {
  const { functions } = plotOf(g).target;
  const lookers = usesOf(functions, place.type, false).filter(({ fn, at }) => {
    const input = fn.inputs[at]!;
    const looks = input.kind === "ref" && (!input.mutable || fn.inputs.length === 1);
    return looks && fn.output !== UNIT;
  });
  for (let count = g.choices.pick([1, 1, 2]); count > 0; count--) {
    const use = g.choices.weighted(lookers, ({ fn }) => {
      const isPlain = fn.output.kind === "int" || fn.output.kind === "bool";
      return (isPlain ? 1 : 4) * (fn.inputs.length === 1 ? 2 : 1);
    });
    const result = use && callFunction(g, use.fn, place);
    if (result) touch(g, result, depth + 1);
  }
  if (implementsStd(place.type, "fmt::Display") && may(g, place, "read")) {
    g.emit(make.macro("println", [make.str("{}"), make.borrow(g.access(place, "read"))]));
  }
}

function advance(g: Builder, place: Place, depth: number): void {
  const [next] = advancing();
  const items = Array.from({ length: g.choices.between(1, 3) }, () =>
    callFunction(g, next!, place),
  );
  for (const item of items) if (item) touch(g, item, depth + 1);
}

/** Whether the parts of the place are left to be used. */
function usePlace(g: Builder, place: Place, depth: number): boolean {
  const { type } = place;
  if (isShared(type)) return (changeShared(g, place), false);
  const isWritten = place.writable === "yes" && isBuildable(type) && !holdsLoans(type);
  if (isWritten && !holdsApiType(type) && may(g, place, "assign") && g.choices.percent(55)) {
    const [fresh] = g.collect(() => value(g, type, FRESH));
    return !g.emit(make.assign(g.access(place, "assign"), fresh));
  }
  if (isText(type) && g.choices.percent(70)) return (decode(g, place), false);
  if (isCallable(type)) return (callPlace(g, place), false);
  if (isIterator(type) && depth < MAX_DEPTH) return (advance(g, place, depth), false);
  const isOpen = place.writable === "yes" && canBeOpened(type);
  const goesOn = (isOpen || needsUnpacking(type)) && depth < MAX_DEPTH;
  const isWrapper = type.kind === "ref" || type.kind === "tuple";
  if (isDebug(type) && !(goesOn && isWrapper)) print(g, place);
  if (!goesOn) return false;
  if (canBeOpened(type)) return (eachInside(g, place, depth), false);
  if (isApiType(type)) inspect(g, place, depth);
  return true;
}

export function touch(g: Builder, variable: Variable, depth = 0): void {
  if (variable.type === UNIT) return;
  // The list has each place before its parts.
  let done: Place[] = [];
  for (const place of g.placesOf(variable)) {
    const isInside = ({ path, steps }: Place): boolean =>
      place.steps > steps && place.path.startsWith(path);
    if (done.some(isInside) || place.expr.kind === "index" || !may(g, place, "read")) continue;
    const [goesOn] = g.collect(() => usePlace(g, place, depth));
    if (!goesOn) done = [...done, place];
  }
}
