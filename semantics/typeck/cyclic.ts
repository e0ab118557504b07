/** Mismatches that come from a type having to contain itself. */
import type { Span } from "../span.ts";
import { walk } from "../types/fold.ts";
import type { Ty } from "../types/ty.ts";
import { Has } from "../types/ty.ts";
import { isTyVar } from "./classify.ts";
import type { Checker } from "./context.ts";

/** Tells whether it reported the mismatch, as that of a closure or an `impl Trait`. */
export function reportCyclicType(cx: Checker, expected: Ty, found: Ty, span: Span): boolean {
  const variable = cx.infer.shallow(expected);
  const whole = cx.infer.resolve(found);
  if (variable.kind === "ref" && whole.kind === "ref") {
    return reportCyclicType(cx, variable.target, whole.target, span);
  }
  let occurs = false;
  walk(whole, Has.Infer, (part) => (occurs ||= part === variable));
  if (!occurs || !isTyVar(variable)) return false;
  const [opaque] = [...cx.hiddenTypes].find(([, ty]) => cx.infer.shallow(ty) === variable) ?? [];
  if (opaque) cx.error("E0720", "cannot resolve opaque type: it is recursive", opaque.span);
  else if (whole.kind === "closure") cx.error("E0644", "closure type that references itself", span);
  return opaque !== undefined || whole.kind === "closure";
}
