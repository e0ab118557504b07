/** Mismatches that come from a type having to contain itself. */
import type { Span } from "../span.ts";
import { childrenOf, walk } from "../types/fold.ts";
import type { Ty } from "../types/ty.ts";
import { Has, isRegion } from "../types/ty.ts";
import { isTyVar } from "./classify.ts";
import type { Checker } from "./context.ts";
import { revealOwnOpaques } from "./opaques.ts";

interface Cycle {
  readonly variable: Ty;
  readonly whole: Ty;
}

function findCycle(expected: Ty, found: Ty): Cycle | undefined {
  if (expected === found) return undefined;
  if (isTyVar(expected)) {
    let occurs = false;
    walk(found, Has.Infer, (part) => (occurs ||= part === expected));
    return occurs ? { variable: expected, whole: found } : undefined;
  }
  if (expected.kind !== found.kind) return undefined;
  if (expected.kind === "adt" && found.kind === "adt" && expected.def !== found.def)
    return undefined;
  const parts = childrenOf(found);
  for (const [index, part] of childrenOf(expected).entries()) {
    const other = parts[index];
    const cycle = other && !isRegion(part) && !isRegion(other) && findCycle(part, other);
    if (cycle) return cycle;
  }
  return undefined;
}

/** Tells whether the mismatch is of that kind, and was reported. */
export function reportCyclicType(cx: Checker, expected: Ty, found: Ty, span: Span): boolean {
  const revealed = revealOwnOpaques(cx, cx.infer.resolve(found));
  const cycle = findCycle(cx.infer.resolve(expected), cx.infer.resolve(revealed));
  if (!cycle) return false;
  const { variable, whole } = cycle;
  const [opaque] = [...cx.hiddenTypes].find(([, ty]) => cx.infer.shallow(ty) === variable) ?? [];
  if (opaque) cx.error("E0720", "cannot resolve opaque type: it is recursive", opaque.span);
  else if (whole.kind === "closure") cx.error("E0644", "closure type that references itself", span);
  else cx.error("E0275", `overflow assigning \`${cx.show(whole)}\` to a part of itself`, span);
  return true;
}
