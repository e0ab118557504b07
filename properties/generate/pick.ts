/** Chooses a place for an access: one that looks legal, or one with the fault that is being dared. */
import type { Ty } from "../../semantics/types/ty.ts";
import type { Builder } from "./builder.ts";
import {
  type Access,
  anyConflicts,
  type Fault,
  isBehindRef,
  isExclusive,
  isMutating,
  type Loan,
  overlap,
  type Place,
  type Variable,
} from "./ownership.ts";
import { holdsLoans, isCopy, isPinned } from "./types/facts.ts";
import { isFunction } from "./types/shapes.ts";

/** Whether the loan ends before the frame that the value being built must outlive. */
function escapes(g: Builder, { root, path }: Loan): boolean {
  return (root?.frame.depth ?? Infinity) > g.outlives && !isBehindRef(path);
}

function emptiness(place: Place, access: Access, captured: boolean): Fault | undefined {
  const { root, path } = place;
  if (root.moved.length === 0) return undefined;
  const refills = access === "assign" && !captured && !place.overloaded;
  const empty = root.moved.some(
    (moved) => overlap(moved, path) && !(refills && moved.startsWith(path)),
  );
  return !empty ? undefined : root.uninitialized ? "uninitialized" : "moved";
}

/** What the estimate says is wrong with the access. `barred` ones are never generated. */
export function faultOf(g: Builder, place: Place, access: Access): Fault | "barred" | undefined {
  const { root, path, type } = place;
  const closure = g.closures.at(-1);
  const captured = closure !== undefined && root.frame.depth < closure.depth;
  const moves = access === "take" && !isCopy(type);
  const lends = access.startsWith("lend");
  if (root.hidden || (moves && root.unmovable)) return "barred";
  if (root.unborrowable && (lends || captured || (access === "take" && holdsLoans(type)))) {
    return "barred";
  }
  if (captured) {
    const { limit } = closure;
    if (limit === "fn" || (moves && limit !== "FnOnce")) return "barred";
    if (limit === "Fn" && isExclusive(access, type)) return "barred";
  }
  const empty = emptiness(place, access, captured);
  if (empty) return empty;
  if (root.stale && !(access === "assign" && place.steps === 0)) return "stale";
  if (place.writeOnly && access !== "assign") return "readOnly";
  if (isMutating(access)) {
    const foreign = captured || root.parameter;
    if (foreign && holdsLoans(type) && !lends && !isFunction(type)) return "escape";
    if (place.writable === "no") return "readOnly";
    const immutable = root.mutability === "fixed" && !root.binding.mutable;
    if (immutable && place.writable === "binding" && !root.uninitialized) return "immutable";
  }
  if (access === "lendUnique" && place.shared) return "readOnly";
  if (moves && !place.movable) return "moveOut";
  if (moves && root.frame.loops < g.frame.loops) return "moved";
  if (anyConflicts(g.pending, place, access)) return "conflict";
  for (const other of g.variables) {
    if (keepsLoans(other) && anyConflicts(other.loans, place, access)) return "conflict";
  }
  if (g.outlives === Infinity) return undefined;
  if (lends && escapes(g, { root, path, exclusive: false })) return "escape";
  const carries = lends || (access === "take" && holdsLoans(type));
  return carries && root.loans.some((loan) => escapes(g, loan)) ? "escape" : undefined;
}

/** Its destructor, or a law's template, is still to use its loans. */
function keepsLoans({ type, moved, unmovable }: Variable): boolean {
  return (isPinned(type) || unmovable) && !moved.includes("");
}

export type Wanted = (type: Ty, place: Place) => boolean;

export function sameType(wanted: Ty): Wanted {
  return (type) => type === wanted;
}

/** An access that ends a live loan is what brings a program near the line. */
function isContested(g: Builder, place: Place, access: Access): boolean {
  return g.variables.some((holder) => !holder.stale && anyConflicts(holder.loans, place, access));
}

function weightOf({ root, steps }: Place): number {
  return root.weight * (steps < 2 ? 2 : 1);
}

/** Chooses the place, without recording the access. */
export function pickPlace(g: Builder, access: Access, wanted: Wanted): Place | undefined {
  const legal: Place[] = [];
  const daring: Place[] = [];
  for (const variable of g.variables) {
    for (const place of g.placesOf(variable)) {
      if (!wanted(place.type, place)) continue;
      const fault = faultOf(g, place, access);
      if (fault === undefined) legal.push(place);
      else if (fault === g.draft.dare) daring.push(place);
    }
  }
  if (g.insistence) {
    const faulty = g.insistence === "faulty";
    const places = faulty ? daring : legal.filter((place) => isContested(g, place, access));
    if (places.length > 0) g.insistence = undefined;
    if (places.length > 0 && faulty) g.draft.dares(g.draft.dare, 100);
    return g.choices.weighted(places, weightOf);
  }
  return g.choices.weighted(
    daring.length > 0 && g.draft.dares(g.draft.dare) ? daring : legal,
    weightOf,
  );
}

/** Chooses a place and records the access. */
export function usePlace(g: Builder, access: Access, wanted: Wanted): Place | undefined {
  const place = pickPlace(g, access, wanted);
  if (place) g.access(place, access);
  return place;
}

/** Generates operands while the place is reserved, as a two-phase borrow reserves it. */
export function reserving<T>(g: Builder, place: Place, operands: () => T): [T, Loan[]] {
  const { root, path } = place;
  const mark = g.pending.length;
  g.pending.push({ root, path, exclusive: holdsLoans(place.type) }, ...root.loans);
  const result = g.collect(operands);
  g.pending.length = mark;
  return result;
}

/** The depth that a value stored in the place should outlive. */
export function lifeOf(g: Builder, { root, path }: Place): number {
  if (root.parameter) return g.draft.dare === "escape" ? Infinity : -1;
  if (isBehindRef(path)) return 0;
  return isPinned(root.type) || g.draft.dare !== "stale" ? root.frame.depth : Infinity;
}
