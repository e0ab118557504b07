/** The types of variables that nothing in the body decides. */
import type { Span } from "../span.ts";
import { evaluate } from "../traits/solve.ts";
import { walk } from "../types/fold.ts";
import { ERROR, FLOATS, INTS, NEVER, UNIT } from "../types/make.ts";
import type { Ty } from "../types/ty.ts";
import { Has } from "../types/ty.ts";
import { isTyVar } from "./classify.ts";
import type { Checker } from "./context.ts";

/** Numbers are `i32` and `f64`. A coerced `!` is `()`, and since 2024 stays `!`. */
export function applyFallback(cx: Checker): void {
  const { infer } = cx;
  for (const variable of cx.numericVars) {
    const ty = infer.shallow(variable);
    if (ty.kind !== "infer") continue;
    infer.unify(ty, cx.tainted ? ERROR : ty.sort === "int" ? INTS.i32 : FLOATS.f64);
  }
  for (const diverging of cx.divergingVars) {
    const variable = infer.shallow(diverging);
    if (!isTyVar(variable)) continue;
    if (!cx.tainted) lintFallback(cx, variable);
    infer.unify(variable, cx.tainted ? ERROR : cx.crate.edition >= 2024 ? NEVER : UNIT);
  }
}

/** rustc denies by default what would behave differently with the other edition's fallback. */
function lintFallback(cx: Checker, variable: Ty): void {
  const report = (code: string, message: string, span: Span): void => {
    cx.crate.diagnostics.push({ level: "error", code, message, span });
  };
  if (cx.crate.edition >= 2024) {
    for (const { ty, span } of cx.unsafeFunctions) {
      let mentions = false;
      walk(cx.infer.resolve(ty), Has.Infer, (part) => (mentions ||= part === variable));
      const message = "never type fallback affects this call to an `unsafe` function";
      if (mentions) report("never_type_fallback_flowing_into_unsafe", message, span);
    }
  } else if (!holdsWith(cx, variable, NEVER) && holdsWith(cx, variable, UNIT)) {
    const message = "this function depends on never type fallback being `()`";
    report("dependency_on_unit_never_type_fallback", message, cx.def.span);
  }
}

function holdsWith(cx: Checker, variable: Ty, ty: Ty): boolean {
  const bounds = cx.fulfillment.pendingOn(variable);
  return cx.infer.probe(() => {
    cx.infer.unify(variable, ty);
    return bounds.every(({ predicate }) => evaluate(cx.infer, predicate) !== "no");
  });
}
