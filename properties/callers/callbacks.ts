/** The closures that a caller passes. They panic, call back into the API, or keep what they are lent. */
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import { fnTraitKind } from "../../semantics/traits/builtin.ts";
import { BOOL, UNIT } from "../../semantics/types/make.ts";
import { Has, type Ty, type TyOf } from "../../semantics/types/ty.ts";
import type { Builder } from "../generate/builder.ts";
import { closureExpr } from "../generate/closures.ts";
import type { Variable } from "../generate/ownership.ts";
import { faultOf } from "../generate/pick.ts";
import { hoist } from "../generate/references.ts";
import { holdsLoans } from "../generate/types/facts.ts";
import { type Callable, callableOf, I32, stdType } from "../generate/types/shapes.ts";
import { FRESH, fromPlace, tailValue } from "../generate/values.ts";
import { callSomething } from "./calls.ts";
import { plotOf } from "./plot.ts";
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
  /** A list, to keep an argument in. */
  readonly stash?: Variable;
}

function propsFor(g: Builder, { kind, inputs, output }: Callable, move: boolean): Props {
  if (kind === "fn") return {};
  const { choices } = g;
  const { target, usesThreads } = plotOf(g);
  const cell = stdType("cell::Cell", I32) as TyOf<"adt">;
  const counts = kind !== "FnOnce" && !usesThreads && choices.percent(output === BOOL ? 55 : 25);
  const zero = make.call(make.pathExpr(g.spell.member(cell.def, "new")), [make.int(0)]);
  const [first] = inputs;
  const canKeep = first && kind !== "Fn" && !move && holdsLoans(first) && lendsForLong(target);
  const token = usesThreads ? stdType("rc::Rc", I32) : stdType("boxed::Box", I32);
  return {
    counter: counts ? declared(g, cell, zero) : undefined,
    token: choices.percent(30) ? hoist(g, token, FRESH) : undefined,
    stash:
      canKeep && choices.percent(50)
        ? declared(g, stdType("vec::Vec", first), make.call("Vec::new", []))
        : undefined,
  };
}

function bodyOf(g: Builder, { output }: Callable, props: Props): ast.Expr | undefined {
  const { choices } = g;
  const { counter, token, stash } = props;
  const params = [...g.frame.variables];
  const count = counter && make.methodCall(g.access(g.whole(counter), "read"), "get", []);
  if (count) {
    const next = make.binary("+", count, make.int(1));
    g.emit(make.methodCall(g.whole(counter).expr, "set", [next]));
  }
  if (token) touch(g, token);
  for (let calls = choices.pick([0, 0, 0, 1, 1, 2, 4]); calls > 0; calls--) {
    if (g.closures.length <= MAX_NESTING) callSomething(g, { isReentrant: true });
  }
  for (const param of params) if (choices.percent(70)) touch(g, param);
  if (stash && !faultOf(g, g.whole(params[0]!), "take")) {
    const kept = g.access(g.whole(params[0]!), "take");
    g.emit(make.methodCall(g.access(g.whole(stash), "write"), "push", [kept]));
  }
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
  return (choices.percent(40) && fromPlace(g, output)) || tailValue(g, output, 0);
}

export function callback(g: Builder, type: Ty, fuel: number): ast.Expr | undefined {
  if (fuel < FRESH - 2 || g.closures.length > MAX_NESTING) return undefined;
  const called = callableOf(type)!;
  const move = called.kind !== "fn" && (g.outlives < 0 || g.choices.percent(10));
  const props = propsFor(g, called, move);
  const style = { move, bare: props.stash !== undefined, body: () => bodyOf(g, called, props) };
  const [expr] = closureExpr(g, called, called.kind, style);
  return called.kind === "fn" ? make.cast(expr, g.spell.type(type)) : expr;
}
