/** The closures that a caller passes. They panic, call back into the API, or keep what they are lent. */
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import { fnTraitKind } from "../../semantics/traits/builtin.ts";
import { BOOL, UNIT } from "../../semantics/types/make.ts";
import { Has, type Ty, type TyOf } from "../../semantics/types/ty.ts";
import type { Builder } from "../generate/builder.ts";
import { closureExpr, type ClosureStyle } from "../generate/closures.ts";
import type { Variable } from "../generate/ownership.ts";
import { faultOf } from "../generate/pick.ts";
import { hoist } from "../generate/references.ts";
import { holdsLoans } from "../generate/types/facts.ts";
import { type Callable, callableOf, I32, stdType } from "../generate/types/shapes.ts";
import { FRESH, fromPlace, value } from "../generate/values.ts";
import { holdsApiType } from "./api-types.ts";
import { callSomething } from "./calls.ts";
import { move } from "./moves.ts";
import { plotOf, showingOnly } from "./plot.ts";
import type { Target } from "./target.ts";
import { touch } from "./touch.ts";

const MAX_NESTING = 2;

/** Declares a variable before the statement that is being generated. */
function declared(g: Builder, type: Ty, init: ast.Expr): Variable {
  const variable = g.declare(type);
  g.frame.stmts.push(make.let(variable.binding, init));
  return variable;
}

/** Whether some closure is given a borrow that lasts longer than its call. */
function lendsForLong({ functions }: Target): boolean {
  return functions.some(({ predicates }) =>
    predicates.some(
      (bound) =>
        bound.kind === "trait" && fnTraitKind(bound.trait) && bound.args[1]!.flags & Has.FreeRegion,
    ),
  );
}

/** What the closure captures, declared before it. */
interface Props {
  /** A `Cell` that counts its calls. */
  readonly counter?: Variable;
  /** Something on the heap, to read. */
  readonly token?: Variable;
}

function propsFor(g: Builder, { kind, output }: Callable): Props {
  if (kind === "fn") return {};
  const { choices } = g;
  const { usesThreads } = plotOf(g);
  const cell = stdType("cell::Cell", I32) as TyOf<"adt">;
  const counts = kind !== "FnOnce" && !usesThreads && choices.percent(output === BOOL ? 55 : 25);
  const zero = make.call(make.pathExpr(g.spell.member(cell.def, "new")), [make.int(0)]);
  const token = usesThreads ? stdType("rc::Rc", I32) : stdType("boxed::Box", I32);
  return {
    counter: counts ? declared(g, cell, zero) : undefined,
    token: choices.percent(30) ? hoist(g, token, FRESH) : undefined,
  };
}

/** Keeps a borrow from inside the closure in a variable outside it, if its loans allow that. */
function smuggle(g: Builder): void {
  const { depth } = g.frame;
  const canLeave = (variable: Variable): boolean =>
    holdsLoans(variable.type) &&
    !faultOf(g, g.whole(variable), "take") &&
    (variable.loans.length > 0 || lendsForLong(plotOf(g).target)) &&
    variable.loans.every(({ root }) => root && root.frame.depth < depth);
  const kept = g.choices.weighted(g.frame.variables, (one) => Number(canLeave(one)));
  if (!kept) return;
  const outside = g.frames[depth - 1]!;
  const stash = g.declare(stdType("option::Option", kept.type), kept.loans, outside);
  stash.binding.mutable = true;
  outside.stmts.push(make.let(stash.binding, make.pathExpr("None")));
  const some = make.call("Some", [g.access(g.whole(kept), "take")]);
  g.emit(make.assign(g.whole(stash).expr, some));
}

function bodyOf(
  g: Builder,
  { output }: Callable,
  props: Props,
  mayKeep: boolean,
): ast.Expr | undefined {
  const { choices } = g;
  const { counter, token } = props;
  const params = [...g.frame.variables];
  const count = counter && make.methodCall(g.access(g.whole(counter), "read"), "get", []);
  if (count) {
    const next = make.binary("+", count, make.int(1));
    g.emit(make.methodCall(g.whole(counter).expr, "set", [next]));
  }
  if (token) touch(g, token);
  if (params.some(({ type }) => holdsApiType(type))) {
    // What an API lends only to a closure is used there as a whole caller would use it.
    for (let moves = choices.between(1, g.closures.length > 1 ? 3 : 5); moves > 0; moves--) move(g);
  } else {
    const calls = choices.pick(g.closures.length > 1 ? [0, 0, 0, 1] : [0, 0, 1, 1, 1, 2, 4]);
    for (let made = 0; made < calls; made++) callSomething(g, { isReentrant: true });
  }
  for (const variable of g.frame.variables.toReversed()) {
    if (choices.percent(70)) touch(g, variable);
  }
  if (mayKeep && choices.percent(50)) smuggle(g);
  if (count && choices.percent(60)) {
    g.emit(make.macro("assert", [make.binary("<", count, make.int(choices.between(2, 4)))]));
  } else if (choices.percent(15)) {
    // The condition keeps the closure's type what the rest of its body makes it.
    g.emit(make.if(make.bool(true), make.block([], make.macro("panic", []))));
  }
  if (output === UNIT) return undefined;
  if (count && output === BOOL) {
    return make.binary(choices.pick(["==", "!=", ">"]), count, make.int(choices.between(1, 2)));
  }
  const isOwned = !holdsLoans(output);
  const passed = showingOnly(
    g,
    (one) => isOwned || params.includes(one),
    () => (choices.percent(50) ? fromPlace(g, output) : undefined),
  );
  return passed ?? freshResult(g, output, FRESH);
}

/** It borrows from nothing that could end. */
function freshResult(g: Builder, output: Ty, fuel: number): ast.Expr | undefined {
  return output === UNIT ? undefined : g.within({ outlives: -1 }, () => value(g, output, fuel));
}

function closureOf(g: Builder, type: Ty, style: ClosureStyle): ast.Expr {
  const called = callableOf(type)!;
  const [expr] = closureExpr(g, called, called.kind, style);
  return called.kind === "fn" ? make.cast(expr, g.spell.type(type)) : expr;
}

export function callback(g: Builder, type: Ty, fuel: number): ast.Expr {
  const called = callableOf(type)!;
  const isPlain = fuel < FRESH - 2 || g.closures.length > MAX_NESTING;
  if (isPlain) {
    const body = (): ast.Expr | undefined =>
      freshResult(g, called.output, Math.min(fuel, FRESH) - 1);
    return closureOf(g, type, { move: false, body });
  }
  const moves = called.kind !== "fn" && g.outlives < 0;
  const props = propsFor(g, called);
  const mayKeep = !moves && (called.kind === "FnMut" || called.kind === "FnOnce");
  // A written type would make each lifetime in it one that cannot leave the closure.
  const bare = mayKeep && lendsForLong(plotOf(g).target);
  return closureOf(g, type, { move: moves, bare, body: () => bodyOf(g, called, props, mayKeep) });
}

/** An element whose impls run a closure, which calls the API on what was leaked. */
export function hook(g: Builder, type: TyOf<"adt">): ast.Expr {
  const { leaked } = plotOf(g);
  const body = (): undefined => {
    const isIdle = leaked.size === 0 || g.closures.length > 1 || g.choices.percent(25);
    for (let calls = isIdle ? 0 : g.choices.pick([1, 1, 2, 3]); calls > 0; calls--) {
      callSomething(g, { isReentrant: true });
    }
  };
  const [[closure]] = g.collect(() =>
    showingOnly(
      g,
      (one) => leaked.has(one),
      () => closureExpr(g, { inputs: [], output: UNIT }, "Fn", { move: true, body }),
    ),
  );
  return make.call(make.pathExpr(g.spell.member(type.def, "new")), [closure]);
}
