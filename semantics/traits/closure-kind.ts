/** The kinds of closures, which type checking learns only after it has seen their bodies. */
import type { Def } from "../names/def.ts";
import { defQuery } from "../names/query.ts";
import type { ClosureKind } from "../types/ty.ts";

const slot = defQuery((): { kind?: ClosureKind } => ({}));

export function closureKindOf(closure: Def): ClosureKind | undefined {
  return slot(closure).kind;
}

export function setClosureKind(closure: Def, kind: ClosureKind): void {
  slot(closure).kind = kind;
}

/** Whether a closure of kind `actual` implements the trait `wanted`. */
export function kindAllows(actual: ClosureKind, wanted: ClosureKind): boolean {
  return actual === wanted || actual === "Fn" || wanted === "FnOnce";
}
