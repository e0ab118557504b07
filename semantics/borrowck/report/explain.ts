/** Why a loan is still live at the point of a conflict. */
import type { Label } from "../../diagnostics.ts";
import type { Point } from "../../mir/dataflow.ts";
import type { Local } from "../../mir/mir.ts";
import type { Analysis } from "../analysis.ts";
import type { Loan } from "../loans/loans.ts";
import { contains } from "../points.ts";
import type { Category, Cause, RegionId } from "../regions/constraints.ts";

export type Explanation =
  | { kind: "used" | "dropped"; local: Local; point: Point }
  /** The loan has to outlive a universal region. */
  | { kind: "outlives"; region: RegionId; cause: Cause }
  | { kind: "unknown" };

export function explain(analysis: Analysis, loan: Loan, point: Point): Explanation {
  const { solution, liveness } = analysis;
  // For rustc's NLL a boring variable is dead. Polonius finds it, and then looks no further.
  const isLive = (id: RegionId): boolean =>
    (analysis.followsFlow || !liveness.isBoring(id)) && contains(liveness.livePoints(id), point);
  const live = solution.constraints.pathTo(loan.region, isLive);
  const use = live && !liveness.isBoring(live.end) && nextUse(analysis, live.end, point);
  if (use) return use;
  const region = solution.representative(loan.region);
  if (region === undefined) return { kind: "unknown" };
  return { kind: "outlives", region, cause: analysis.blame(loan.region, region) };
}

/** The nearest use of the variable whose type has the region. */
function nextUse(analysis: Analysis, region: RegionId, from: Point): Explanation | undefined {
  const { cfg, solution } = analysis;
  const local = solution.constraints.owner[region]!;
  if (local < 0) return undefined;
  const { definitions, uses, drops } = analysis.uses.of(local);
  const value = analysis.liveness.valueOf(region);
  const reached = new Set([from]);
  for (const point of reached) {
    if (!contains(value, point)) continue;
    if (uses.includes(point)) return { kind: "used", local, point };
    if (drops.includes(point)) return { kind: "dropped", local, point };
    if (definitions.includes(point)) continue;
    const block = cfg.blockOf[point]!;
    const { cleanup } = cfg.body.blocks[block]!;
    if (point < cfg.terminatorPoint(block)) reached.add(point + 1);
    else {
      for (const next of cfg.successors[block]!) {
        if (cfg.body.blocks[next]!.cleanup === cleanup) reached.add(cfg.starts[next]!);
      }
    }
  }
  return undefined;
}

const SUBJECTS: Partial<Record<Category, string>> = {
  return: "returning this value",
  constant: "using this value as a constant",
  annotation: "type annotation",
  genericArgument: "generic argument",
  cast: "coercion",
  boxedObject: "coercion",
  argument: "argument",
  copy: "copying this value",
  assignment: "assignment",
  upvar: "closure capture",
  opaque: "opaque type",
};

export function subjectOf(cause: Cause): string {
  return SUBJECTS[cause.category] ?? "this usage";
}

export function regionName(analysis: Analysis, region: RegionId): string {
  const name = analysis.typed.universals.nameOf(region);
  return name ? `\`${name}\`` : "a lifetime that the caller chooses";
}

/** `borrow` says which borrow is meant, as in "first borrow". */
export function laterUseLabels(
  analysis: Analysis,
  explanation: Explanation,
  borrow = "borrow",
): Label[] {
  const role = "later-use";
  if (explanation.kind === "unknown") return [];
  if (explanation.kind === "outlives") {
    const { cause, region } = explanation;
    const text = `${subjectOf(cause)} requires that the ${borrow} lasts for ${regionName(analysis, region)}`;
    return [{ span: cause.span, text, role }];
  }
  const node = analysis.cfg.at(explanation.point);
  if (explanation.kind === "dropped") {
    const { name } = analysis.body.locals[explanation.local]!;
    const holder = name === undefined ? "a temporary" : `\`${name}\``;
    return [
      { span: node.span, text: `${borrow} might be used here, when ${holder} is dropped`, role },
    ];
  }
  if (node.kind === "call") {
    return [{ span: node.nameSpan ?? node.span, text: `${borrow} later used by call`, role }];
  }
  const verb = node.kind === "fakeRead" && node.cause === "let" ? "stored" : "used";
  return [{ span: node.span, text: `${borrow} later ${verb} here`, role }];
}
