/** Questions about the shape of places. */
import { dropImplOf } from "../items/queries.ts";
import type { Body, Place, Projection } from "../mir/mir.ts";
import { placeTy, sameProjection } from "../mir/places.ts";
import { isUnion } from "../mir/shapes.ts";
import type { Ty } from "../types/ty.ts";

export function isPrefix(prefix: Place, place: Place): boolean {
  if (prefix.local !== place.local || prefix.projection.length > place.projection.length) {
    return false;
  }
  return prefix.projection.every((step, index) => sameProjection(step, place.projection[index]!));
}

export function hasDestructor(ty: Ty): boolean {
  return ty.kind === "adt" && dropImplOf(ty.def) !== undefined;
}

/** The capture that the place's first `length` projections name, in a closure's body. */
export function upvarAt(
  body: Body,
  place: Place,
  length = place.projection.length,
): number | undefined {
  if (!body.closure || place.local !== 1) return undefined;
  const start = body.closure.kind === "FnOnce" ? 0 : 1;
  const field = place.projection[start];
  if (field?.kind !== "field" || length <= start) return undefined;
  if (length === start + 1) return field.index;
  const byReference = body.closure.upvars[field.index]!.mode !== "value";
  return byReference && length === start + 2 ? field.index : undefined;
}

/**
 * How much of a place an access touches: the place itself (`shallow`), only its length or variant
 * (`header`), all that it owns (`drop`), or all that can be reached from it (`deep`).
 */
export type Depth = "shallow" | "header" | "drop" | "deep";

/** `certain` asks whether the two must overlap, where indices leave it open. */
export function conflicts(
  body: Body,
  borrowed: Place,
  shallowLoan: boolean,
  accessed: Place,
  depth: Depth,
  certain = false,
): boolean {
  const common = Math.min(borrowed.projection.length, accessed.projection.length);
  for (let index = 0; index < common; index++) {
    const a = borrowed.projection[index]!;
    const b = accessed.projection[index]!;
    if (mayOverlap(a, b, certain)) continue;
    return a.kind === "field" && isUnion(placeTy(body, borrowed, index));
  }
  for (let index = common; index < borrowed.projection.length; index++) {
    if (depth === "header") return false;
    const { kind } = borrowed.projection[index]!;
    const base = placeTy(body, borrowed, index);
    if (kind === "deref" && (depth === "shallow" || (depth === "drop" && base.kind === "ref"))) {
      return false;
    }
    if (kind === "field" && depth === "drop" && hasDestructor(base)) return true;
  }
  return !(shallowLoan && borrowed.projection.length < accessed.projection.length);
}

function mayOverlap(a: Projection, b: Projection, certain: boolean): boolean {
  if (a.kind === "index" || b.kind === "index") return !certain;
  if (a.kind === "subslice" && b.kind === "constantIndex") return mayOverlap(b, a, certain);
  if (a.kind === "constantIndex" && b.kind === "constantIndex" && a.fromEnd !== b.fromEnd) {
    const [front, back] = a.fromEnd ? [b, a] : [a, b];
    return front.offset >= Math.max(a.minLength, b.minLength) - back.offset;
  }
  if (a.kind === "constantIndex" && b.kind === "subslice") {
    if (!b.fromEnd) return b.from <= a.offset && a.offset < b.to;
    return a.fromEnd ? a.offset > b.to : a.offset >= b.from;
  }
  if (a.kind === "subslice" && b.kind === "subslice") {
    return a.fromEnd || b.fromEnd || (a.from < b.to && b.from < a.to);
  }
  return sameProjection(a, b);
}
