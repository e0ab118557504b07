/** Where in the source a borrow or a move is shown. */
import type { Point } from "../../mir/dataflow.ts";
import type { Place } from "../../mir/mir.ts";
import { samePlace } from "../../mir/places.ts";
import type { Span } from "../../span.ts";
import type { Analysis } from "../analysis.ts";

export interface Site {
  /** The expression, or the head of the closure that captures the place. */
  readonly span: Span;
  /** For a capture: the use inside the closure. */
  readonly captured?: Span;
  /** For a capture: the use that decided how much is captured. */
  readonly path?: Span;
}

/** Generated programs have only empty spans, and those tell nothing apart. */
export function sameSpan(a: Span, b: Span): boolean {
  return a.hi > a.lo && a.lo === b.lo && a.hi === b.hi && a.expansion === b.expansion;
}

/** The site of the access to `place` at `point`. */
export function siteOf(analysis: Analysis, point: Point, place: Place, span?: Span): Site {
  const { cfg } = analysis;
  const node = cfg.at(point);
  const plain = { span: span ?? node.span };
  if (node.kind !== "assign") return plain;
  const direct = captureAt(analysis, point, place);
  if (direct) return direct;
  const holder = node.place;
  if (holder.projection.length > 0 || cfg.body.locals[holder.local]!.name !== undefined)
    return plain;
  const use = analysis.uses.of(holder.local).uses[0];
  return (use !== undefined && captureAt(analysis, use, holder)) || plain;
}

function captureAt(analysis: Analysis, point: Point, place: Place): Site | undefined {
  const node = analysis.cfg.at(point);
  if (node.kind !== "assign" || node.value.kind !== "aggregate") return undefined;
  const { ty, operands } = node.value;
  const closure = ty.kind === "closure" ? analysis.summaryOf(ty.def)?.body.closure : undefined;
  const index = operands.findIndex(
    (operand) => operand.kind !== "constant" && samePlace(operand.place, place),
  );
  const upvar = closure?.upvars[index];
  return closure && upvar && { span: closure.head, captured: upvar.span, path: upvar.pathSpan };
}
