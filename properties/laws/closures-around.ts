/** Puts the template into a closure, and calls that. */
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import { UNIT } from "../../semantics/types/make.ts";
import type { ClosureKind } from "../../semantics/types/ty.ts";
import { closureExpr } from "../generate/closures.ts";
import { construct } from "../generate/construct.ts";
import { debugPrint } from "../generate/printing.ts";
import { bind } from "../generate/statements.ts";
import { isCustom, isPrintable } from "../generate/types/facts.ts";
import { FRESH } from "../generate/values.ts";
import { type Case, emitStatements } from "./context.ts";
import { panicNow, touch } from "./fillings.ts";

/**
 * `escaping`: it outlives the block of the holes' variables. `caught`: a panic in it is caught.
 * `unwinding`: a destructor calls it while a panic unwinds.
 */
export type ClosureUse = "called" | "escaping" | "caught" | "unwinding";

/** `prepare` emits what comes before the closure, and `fill` its body. */
export function closureAround(state: Case, prepare: () => void, fill: () => void): void {
  const { g, closure: use, returns: output } = state;
  const { choices } = g;
  let kind: ClosureKind = "FnOnce";
  const closure = (): ast.Expr => {
    const body = (): ast.Expr | undefined => {
      fill();
      return output === UNIT ? undefined : construct(g, output, FRESH);
    };
    const move = choices.percent(use === "escaping" ? 60 : 35);
    const [expr, found] = closureExpr(g, { inputs: [], output }, "FnOnce", { move, body });
    kind = found;
    const isTyped = expr.kind === "closure" && output !== UNIT;
    return isTyped ? { ...expr, output: g.spell.type(output) } : expr;
  };
  if (use !== "escaping") prepare();
  const escaping = (): ast.Expr => make.braced(g.block("plain", () => (prepare(), closure())));
  const [expr, loans] = g.collect(use === "escaping" ? escaping : closure);
  if (use === "unwinding") {
    const guard = g.draft.profile.support.nameFor("Finally");
    const guarded = make.call(guard, [make.call("Some", [expr])]);
    g.frame.stmts.push(make.let(make.binding(g.draft.freshName()), guarded));
    g.emit(panicNow());
    return;
  }
  const variable = bind(g, g.draft.freshClosure({ inputs: [], output, kind }), [expr, loans]);
  // With `mut` it can be called whichever trait a side gives it.
  variable.binding.mutable = true;
  variable.unmovable = variable.hidden = true;
  if (choices.percent(25)) emitStatements(g, 1);
  variable.unmovable = false;
  const held = [...state.variables.values()].filter((one) => g.variables.includes(one));
  if (held.length > 0 && choices.percent(20)) touch(g, choices.pick(held));
  g.variables = g.variables.filter((other) => other !== variable);

  const callee = make.pathExpr(variable.name);
  if (use === "caught") {
    const safe = make.call("std::panic::AssertUnwindSafe", [callee]);
    g.frame.stmts.push(make.let(make.wild(), make.call("std::panic::catch_unwind", [safe])));
    return;
  }
  const shows = output !== UNIT && isPrintable(output) && !isCustom(output);
  for (let calls = kind !== "FnOnce" && choices.percent(20) ? 2 : 1; calls > 0; calls--) {
    g.emit(shows ? debugPrint([make.call(callee, [])]) : make.call(callee, []));
  }
}
