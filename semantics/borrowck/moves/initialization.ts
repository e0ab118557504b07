/** A place may be used only while it certainly holds a value. */
import type { Point } from "../../mir/dataflow.ts";
import type { Place } from "../../mir/mir.ts";
import type { MovePath } from "../../mir/move-paths.ts";
import { placeTy, prefixOf } from "../../mir/places.ts";
import { isUnion } from "../../mir/shapes.ts";
import type { Span } from "../../span.ts";
import type { Analysis } from "../analysis.ts";
import { hasDestructor } from "../places.ts";
import type { Action, MoveReporter } from "../report/moves.ts";
import type { InitState } from "./state.ts";

export class InitializationRules {
  constructor(
    private readonly analysis: Analysis,
    private readonly state: InitState,
    private readonly reporter: MoveReporter,
  ) {}

  /** The place itself has a value, though some part of it may have been moved out. */
  requirePresent(place: Place, action: Action, point: Point, span: Span): void {
    const path = this.analysis.moves.closest(place);
    if (this.state.isMaybeUninitialized(path)) {
      this.reporter.missingValue({ action, used: place, named: path.place, path, point, span });
    }
  }

  /** The place and all its parts have a value. */
  requireWhole(place: Place, action: Action, point: Point, span: Span): void {
    const closest = this.analysis.moves.closest(place);
    if (!this.state.uninitializedPart(closest)) return;
    this.requirePresent(place, action, point, span);
    const path = this.missingPart(place, closest);
    if (path) this.reporter.missingValue({ action, used: place, named: place, path, point, span });
  }

  /** An assignment needs the pointers that it goes through, and cannot start a value by parts. */
  requireAssignable(place: Place, point: Point, span: Span): void {
    for (let length = place.projection.length - 1; length >= 0; length--) {
      const { kind } = place.projection[length]!;
      if (kind !== "deref" && kind !== "field") continue;
      const base = prefixOf(place, length);
      if (kind === "deref") return this.requirePresent(base, "assign", point, span);
      const ty = placeTy(this.analysis.body, base);
      if (hasDestructor(ty)) return this.requireWhole(base, "assign", point, span);
      if (ty.kind === "adt" || ty.kind === "tuple") this.requireParent(base, point, span);
    }
  }

  private missingPart(place: Place, closest: MovePath): MovePath | undefined {
    const beyond = place.projection.length - closest.place.projection.length;
    if (beyond === 0) return this.state.uninitializedPart(closest);
    const last = place.projection.at(-1);
    if (beyond > 1 || last?.kind !== "subslice") return undefined;
    for (const element of closest.children) {
      const step = element.place.projection.at(-1);
      if (step?.kind !== "constantIndex" || step.offset < last.from || step.offset >= last.to) {
        continue;
      }
      const part = this.state.uninitializedPart(element);
      if (part) return part;
    }
    return undefined;
  }

  private requireParent(base: Place, point: Point, span: Span): void {
    const { moves, body } = this.analysis;
    const lastDeref = base.projection.findLastIndex(({ kind }) => kind === "deref");
    let shortest: MovePath | undefined;
    for (let path: MovePath | undefined = moves.closest(base); path; path = path.parent) {
      if (path.place.projection.length <= lastDeref) break;
      if (this.state.isMaybeUninitialized(path)) shortest = path;
    }
    if (!shortest) return;
    // Writing any field gives a moved union a whole value again.
    if (isUnion(placeTy(body, base)) && this.reporter.movesReaching(shortest, point).length > 0) {
      return;
    }
    const named = shortest.place;
    this.reporter.missingValue({
      action: "assignPart",
      used: base,
      named,
      path: shortest,
      point,
      span,
    });
  }
}
