/** `&frozen` is a shared reference to a place from which no `UnsafeCell` can be reached. */
import type { Diagnostic } from "../diagnostics.ts";
import { genericsOf } from "../items/queries.ts";
import { LIMITS } from "../limits.ts";
import type * as thir from "../thir/thir.ts";
import { fieldTypes } from "../traits/builtin.ts";
import { type Env, envOf } from "../traits/env.ts";
import { normalizeErased } from "../traits/properties.ts";
import { childrenOf } from "../types/fold.ts";
import { showTy } from "../types/print.ts";
import { type Arg, isRegion, type Ty, type TyOf } from "../types/ty.ts";
import {
  asStandardReference,
  borrowedBy,
  isOfKind,
  pointerOf,
  type ReferenceKind,
  referenceSyntax,
} from "./reference-kind.ts";
import { forEachPart } from "./support.ts";
import type { Variant } from "./variant.ts";

export const FROZEN: ReferenceKind = {
  form: "frozen-ref",
  keyword: "frozen",
  struct: "Frozen",
  mutable: false,
};

/** Beside the cell itself, std's handles on shared state, which the model may leave to the machine. */
const CELLS = new Set(
  `UnsafeCell Arc Weak Barrier Sender SyncSender Receiver Thread JoinHandle ScopedJoinHandle Scope
   LocalKey Stdin Stdout Stderr StdinLock StdoutLock StderrLock Waker`.split(/\s+/),
);

export interface Obstacle {
  /** The outermost library type that leads to a cell, or a type whose content is not known. */
  readonly ty: Ty;
  readonly isCertain: boolean;
}

/** What keeps a place of this type from being frozen. */
export function obstacleIn(env: Env, root: Ty): Obstacle | undefined {
  const seen = new Set<Ty>();
  const firstIn = (parts: readonly Arg[], depth: number): Obstacle | undefined => {
    for (const part of parts) {
      const found = isRegion(part) ? undefined : search(normalizeErased(env, part), depth + 1);
      if (found) return found;
    }
    return undefined;
  };
  const search = (ty: Ty, depth: number): Obstacle | undefined => {
    if (seen.has(ty) || isOfKind(ty, FROZEN)) return undefined;
    seen.add(ty);
    if (depth > LIMITS.traitDepth) return { ty: root, isCertain: false };
    switch (ty.kind) {
      case "param":
      case "dyn":
      case "opaque":
      case "projection":
        return { ty, isCertain: false };
      case "fnDef":
      case "fnPtr":
        return undefined;
      case "array":
        return firstIn([ty.item], depth);
      case "closure":
        return firstIn([ty.upvars], depth);
      case "adt": {
        if (!ty.def.crate.isLibrary) return firstIn(fieldTypes(ty), depth);
        if (CELLS.has(ty.def.name)) return { ty, isCertain: true };
        // A collection may hide its items behind an untyped pointer.
        const held = firstIn(typeArguments(ty), depth);
        if (held) return held;
        const inside = firstIn(fieldTypes(ty), depth);
        return inside && { ...inside, ty };
      }
      default:
        return firstIn(childrenOf(ty), depth);
    }
  };
  return search(root, 0);
}

function typeArguments({ def, args }: TyOf<"adt">): Arg[] {
  return args.filter((_, index) => genericsOf(def).params[index]!.kind === "type");
}

function isBehindFrozen(place: thir.Expr): boolean {
  if (place.kind === "field" || place.kind === "index") return isBehindFrozen(place.base);
  if (place.kind !== "deref") return false;
  return pointerOf(place, FROZEN) !== undefined || isBehindFrozen(place.operand);
}

function refusal({ span }: thir.Expr, target: Ty, { ty, isCertain }: Obstacle): Diagnostic {
  const message = `cannot borrow a value of type \`${showTy(target)}\` as \`&frozen\``;
  const note = `an \`UnsafeCell\` ${isCertain ? "can" : "might"} be reached from \`${showTy(ty)}\``;
  return { level: "error", code: null, rule: FROZEN.form, message, span, notes: [note] };
}

function forbiddenBorrows(body: thir.Body): Diagnostic[] {
  const found: Diagnostic[] = [];
  const visit = (expr: thir.Expr): void => {
    const place = borrowedBy(expr, FROZEN);
    const obstacle = place && !isBehindFrozen(place) && obstacleIn(envOf(body.def), place.ty);
    if (obstacle) found.push(refusal(expr, place.ty, obstacle));
    forEachPart(expr, visit);
  };
  visit(body.value);
  return found;
}

export const frozenRef: Variant = {
  name: FROZEN.form,
  summary: "`&frozen` is a shared reference from which no `UnsafeCell` can be reached",
  ...referenceSyntax(FROZEN),
  checkTyped: forbiddenBorrows,
  toStandard: (file) => [asStandardReference(file, FROZEN)],
};
