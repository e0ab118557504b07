/** How a closure's body reaches the variables around it. */
import { bug } from "../../diagnostics.ts";
import type { Binding } from "../../names/def.ts";
import { variantsOf } from "../../items/queries.ts";
import type { Capture, Closure, Expr, Variable } from "../../thir/thir.ts";
import { ERASED, refTy } from "../../types/make.ts";
import { referenceKeyword } from "../../types/added-references.ts";
import type { Ty } from "../../types/ty.ts";
import type { ClosureInfo, Local, Place, Projection, Upvar } from "../mir.ts";
import { localPlace, project, sameProjection } from "../places.ts";

export const ENVIRONMENT: Local = 1;

interface CapturedPath {
  readonly variable: Variable;
  readonly steps: Projection[];
  name: string;
  mutable: boolean;
  /** It passes through a shared reference, after which nothing is mutable. */
  frozen: boolean;
}

function fieldName(base: Ty, index: number): string {
  return base.kind === "adt" ? variantsOf(base.def)[0]!.fields[index]!.name : String(index);
}

function capturedPath(expr: Expr): CapturedPath {
  if (expr.kind === "variable") {
    const { variable } = expr;
    const { name } = variable.binding;
    return { variable, steps: [], name, mutable: variable.mutable, frozen: false };
  }
  if (expr.kind === "field") {
    const path = capturedPath(expr.base);
    path.steps.push({ kind: "field", index: expr.index, ty: expr.ty });
    if (referenceKeyword(expr.base.ty)) return path;
    // A field access dereferences by itself, so the user wrote no `*`.
    path.name = `${path.name.replace(/^\*+/, "")}.${fieldName(expr.base.ty, expr.index)}`;
    return path;
  }
  if (expr.kind !== "deref") return bug(`a closure captures a ${expr.kind}`);
  const path = capturedPath(expr.operand);
  const pointer = expr.operand.ty;
  path.steps.push({ kind: "deref", ty: expr.ty });
  path.name = `*${path.name}`;
  if (pointer.kind === "ref") {
    path.frozen ||= !pointer.mutable;
    path.mutable = !path.frozen;
  }
  return path;
}

export function captureTy({ mode, place }: Capture): Ty {
  return mode === "value" ? place.ty : refTy(ERASED, place.ty, mode !== "shared");
}

export function environmentTy(closure: Closure, ty: Ty): Ty {
  return closure.kind === "FnOnce" ? ty : refTy(ERASED, ty, closure.kind === "FnMut");
}

interface CapturedPlace {
  readonly path: CapturedPath;
  /** Where the body finds it. */
  readonly place: Place;
}

/**
 * A closure may capture `x.0` and not `x`, so a place is first built on a stand-in for `x`,
 * a negative local, and is resolved once all its projections are known.
 */
export class Upvars {
  private readonly captured: CapturedPlace[] = [];
  private readonly standIns: Binding[] = [];

  declare(closure: Closure, ty: Ty): ClosureInfo {
    let environment = localPlace(ENVIRONMENT);
    if (closure.kind !== "FnOnce") environment = project(environment, { kind: "deref", ty });
    const upvars = closure.captures.map((capture, index): Upvar => {
      const path = capturedPath(capture.place);
      let place = project(environment, { kind: "field", index, ty: captureTy(capture) });
      if (capture.mode !== "value") place = project(place, { kind: "deref", ty: capture.place.ty });
      this.captured.push({ path, place });
      const { name, mutable, variable } = path;
      const { mode, span, pathSpan } = capture;
      return { name, mode, mutable, span, pathSpan, declared: variable.binding.span };
    });
    const { kind, move, head, kindSpan } = closure;
    return { kind, ty, move, head, kindSpan, upvars };
  }

  standIn({ binding }: Variable): Place {
    if (!this.standIns.includes(binding)) this.standIns.push(binding);
    return localPlace(~this.standIns.indexOf(binding));
  }

  /** Undefined for a place that is only named, as in `let _ = x`, and so not captured. */
  resolve(place: Place): Place | undefined {
    if (place.local >= 0) return place;
    const found = this.find(place);
    if (!found) return undefined;
    const { local, projection } = found.capture.place;
    return { local, projection: [...projection, ...place.projection.slice(found.length)] };
  }

  /** Whether the captured place that contains this one may be written. */
  isMutable(place: Place): boolean {
    return this.find(place)?.capture.path.mutable ?? false;
  }

  private find(place: Place): { capture: CapturedPlace; length: number } | undefined {
    const binding = this.standIns[~place.local];
    for (const capture of this.captured) {
      if (capture.path.variable.binding !== binding) continue;
      const length = matchingLength(capture.path.steps, place.projection);
      if (length !== undefined) return { capture, length };
    }
    return undefined;
  }
}

/** How many of `projection` the captured steps cover. They name no variant of a one-variant enum. */
function matchingLength(
  steps: readonly Projection[],
  projection: readonly Projection[],
): number | undefined {
  let length = 0;
  for (const step of steps) {
    if (projection[length]?.kind === "downcast") length++;
    const next = projection[length++];
    if (!next || !sameProjection(step, next)) return undefined;
  }
  return length;
}
