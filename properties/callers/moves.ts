/** What a caller does between its calls: all that safe code may do with what it holds. */
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import { UNIT } from "../../semantics/types/make.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import { isBuildable } from "../generate/api/makers.ts";
import type { Builder } from "../generate/builder.ts";
import { closureExpr } from "../generate/closures.ts";
import { grow, swap } from "../generate/library-calls.ts";
import { isBehindRef, overlap, type Place, type Variable } from "../generate/ownership.ts";
import { faultOf, pickPlace } from "../generate/pick.ts";
import { debugPrint } from "../generate/printing.ts";
import { assignment, bind, type StatementForm } from "../generate/statements.ts";
import { holdsLoans, isCopy, isSized, needsDrop } from "../generate/types/facts.ts";
import { refTo } from "../generate/types/reference-kinds.ts";
import { isStd, stdType, typesIn } from "../generate/types/shapes.ts";
import { FRESH, value } from "../generate/values.ts";
import { holdsApiType } from "./api-types.ts";
import { callSomething } from "./calls.ts";
import { plotOf, showingOnly } from "./plot.ts";
import { race } from "./threads.ts";
import { touch } from "./touch.ts";

const MAX_NESTING = 2;

const isUsable = (g: Builder, variable: Variable): boolean =>
  faultOf(g, g.whole(variable), "read") === undefined;

const isMovable = (g: Builder, variable: Variable): boolean =>
  !isCopy(variable.type) && faultOf(g, g.whole(variable), "take") === undefined;

/** Nothing that is still of use borrows from it. */
function isFree(g: Builder, variable: Variable): boolean {
  return !g.variables.some(
    (other) => other.loans.some(({ root }) => root === variable) && isUsable(g, other),
  );
}

function pickMovable(g: Builder, weightOf: (variable: Variable) => number): Variable | undefined {
  const movable = g.variables.filter((one) => isMovable(g, one) && one.type.kind !== "ref");
  return g.choices.weighted(movable, weightOf);
}

function take(g: Builder, variable: Variable): ast.Expr {
  return g.access(g.whole(variable), "take");
}

/** `let _ = catch_unwind(AssertUnwindSafe(|| { … }));` */
function catching(g: Builder, action: () => unknown): boolean {
  const body = (): undefined => void action();
  const style = { move: false, body };
  const [closure] = closureExpr(g, { inputs: [], output: UNIT }, "FnOnce", style);
  const asserted = make.call("std::panic::AssertUnwindSafe", [closure]);
  g.frame.stmts.push(make.let(make.wild(), make.call("std::panic::catch_unwind", [asserted])));
  return true;
}

/** The first call makes something to work on, which a closure would keep to itself. */
function cautiously(g: Builder, action: () => boolean): boolean {
  const catches = g.variables.length > 0 && g.choices.percent(plotOf(g).caution);
  return catches ? catching(g, action) : action();
}

export function call(g: Builder): boolean {
  return cautiously(g, () => callSomething(g));
}

/** Fills a container, or goes round a ring. */
function repeat(g: Builder): boolean {
  const { numbers } = plotOf(g).target.landmarks;
  const near = numbers.length > 0 && g.choices.percent(30) && g.choices.pick(numbers);
  const rounds = near ? near + g.choices.below(2) : g.choices.pick([2, 2, 3, 3, 4, 5, 9, 17]);
  const body = g.block("loop", () => {
    for (let calls = g.choices.pick([1, 1, 1, 2]); calls > 0; calls--) {
      callSomething(g, { isReentrant: true, isBrief: true });
    }
    return undefined;
  });
  const range = make.range(make.int(0), make.int(rounds));
  return body.stmts.length > 0 && g.emit(make.for(make.wild(), range, body));
}

function use(g: Builder): boolean {
  const usable = g.variables.filter((variable) => isUsable(g, variable));
  if (usable.length > 0) touch(g, g.choices.pick(usable));
  return usable.length > 0;
}

function dropOne(g: Builder): boolean {
  const variable = pickMovable(g, (one) => (isFree(g, one) ? 3 : 1));
  return !!variable && cautiously(g, () => g.emit(make.call("drop", [take(g, variable)])));
}

/** A guard is left half way: its destructor never runs, and its borrow ends all the same. */
function forget(g: Builder, ownerWeight = 1): boolean {
  const variable = pickMovable(g, ({ type, loans }) =>
    holdsApiType(type) && needsDrop(type) ? (loans.length > 0 ? 8 : ownerWeight) : 0,
  );
  if (!variable) return false;
  if (g.choices.percent(60)) touch(g, variable);
  return isMovable(g, variable) && g.emit(make.call("std::mem::forget", [take(g, variable)]));
}

/** The value gets another address. */
function relocate(g: Builder): boolean {
  const variable = pickMovable(g, (one) => Number(holdsApiType(one.type) && isFree(g, one)));
  if (!variable) return false;
  const [moved, loans] = g.collect(() => take(g, variable));
  bind(g, stdType("boxed::Box", variable.type), [make.call("Box::new", [moved]), loans]);
  return true;
}

/** Some moves in a block, whose variables then die. One that does not borrow from them may leave. */
function scope(g: Builder): boolean {
  if (g.frame.depth >= MAX_NESTING) return false;
  let kept: Variable | undefined;
  const [block, loans] = g.collect(() =>
    g.block("plain", () => {
      for (let count = g.choices.between(1, 4); count > 0; count--) move(g);
      const canLeave = (one: Variable): boolean =>
        isSized(one.type) &&
        g.within({ outlives: g.frame.depth - 1 }, () => !faultOf(g, g.whole(one), "take"));
      kept = g.choices.weighted(g.frame.variables.filter(canLeave), ({ type }) =>
        holdsLoans(type) ? 4 : holdsApiType(type) ? 2 : 0,
      );
      return kept && take(g, kept);
    }),
  );
  if (!kept) return g.emit(make.braced(block));
  bind(g, kept.type, [make.braced(block), loans], undefined);
  return true;
}

/**
 * Drops what a value was last given a borrow of, and goes on using the value. The checker refuses
 * that, unless the value's type is covariant or its destructor is not known to use the borrow.
 */
function shorten(g: Builder): boolean {
  const holders = g.variables.filter(
    (one) =>
      holdsApiType(one.type) &&
      typesIn(one.type).some(holdsLoans) &&
      one.loans.length > 0 &&
      isUsable(g, one),
  );
  if (holders.length === 0) return false;
  const holder = g.choices.pick(holders);
  const { root, path } = holder.loans.at(-1)!;
  if (!root || isBehindRef(path) || isCopy(root.type) || holdsApiType(root.type)) return false;
  holder.loans = holder.loans.filter((loan) => loan.root !== root);
  if (!isMovable(g, root)) return false;
  g.emit(make.call("drop", [take(g, root)]));
  touch(g, holder);
  return true;
}

const ownsHeap = (type: Ty): boolean =>
  ["boxed::Box", "vec::Vec", "string::String"].some((path) => isStd(type, path)) &&
  isBuildable(type);

/** Frees through one reference what is borrowed through another, in case the two are the same. */
function clash(g: Builder): boolean {
  const isLent = (type: Ty, { path, expr }: Place): boolean =>
    ownsHeap(type) && isBehindRef(path) && expr.kind !== "index";
  const written = pickPlace(g, "assign", isLent);
  const isOther = (type: Ty, place: Place): boolean =>
    type === written?.type && (place.root !== written.root || !overlap(place.path, written.path));
  const read = written && pickPlace(g, "lend", isOther);
  if (!read) return false;
  const [, loans] = g.collect(() => g.access(read, "lend"));
  const contents = make.borrow(make.deref(read.expr));
  const view = bind(g, refTo(UNIT), [contents, loans]);
  const fresh = value(g, written.type, FRESH);
  g.emit(make.assign(g.access(written, "assign"), fresh));
  view.hidden = true;
  g.variables = g.variables.filter((variable) => variable !== view);
  return view.stale || g.emit(debugPrint([make.pathExpr(view.name)]));
}

/** Changes what the API was lent, or a public field. */
function overwrite(g: Builder): boolean {
  return assignment(g, (type, { expr, steps }) => {
    const isIdle = steps === 0 && isCopy(type);
    return isBuildable(type) && expr.kind !== "index" && !isIdle;
  });
}

const MOVES: readonly StatementForm[] = [
  [8, repeat],
  [8, use],
  [6, dropOne],
  [6, forget],
  [3, relocate],
  [5, scope],
  [4, shorten],
  [5, overwrite],
  [4, clash],
  [2, grow],
  [
    1,
    (g) =>
      showingOnly(
        g,
        ({ type }) => holdsApiType(type),
        () => swap(g),
      ),
  ],
];

export function move(g: Builder): void {
  const { choices, draft } = g;
  g.within({ outlives: Infinity }, () =>
    g.collect(() => {
      if (g.variables.length === 0) return call(g);
      // Each further thread makes a run much slower.
      const { usesThreads, crossed } = plotOf(g);
      if (usesThreads && choices.percent(crossed.length === 0 ? 20 : 3) && race(g)) return true;
      return (choices.percent(40) && draft.attempt(MOVES, g)) || call(g);
    }),
  );
}

/** Uses what is left. Owners that nothing borrows from go early, to see what needed them anyway. */
export function finale(g: Builder): void {
  const { choices } = g;
  const plot = plotOf(g);
  if (plot.usesThreads && plot.crossed.length === 0) race(g);
  if (choices.percent(40)) g.collect(() => forget(g, 0));
  if (choices.percent(40)) g.collect(() => shorten(g));
  if (choices.percent(40)) g.collect(() => clash(g));
  const eagerness = choices.pick([0, 50, 90]);
  for (const variable of [...g.variables]) {
    const canGo = variable.type.kind !== "ref" && isMovable(g, variable) && isFree(g, variable);
    const isEarlier = variable !== g.variables.at(-1);
    if (canGo && isEarlier && choices.percent(eagerness / (holdsApiType(variable.type) ? 2 : 1))) {
      g.collect(() => g.emit(make.call("drop", [take(g, variable)])));
    }
  }
  for (const variable of g.variables.toReversed()) {
    const isPlain = isCopy(variable.type) && !holdsLoans(variable.type);
    if (choices.percent(isPlain ? 50 : 90)) touch(g, variable);
  }
}
