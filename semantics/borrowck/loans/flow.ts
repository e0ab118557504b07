/**
 * Polonius: follows a loan from region to region and from point to point. A constraint passes it on
 * only at the point where it arose, and a region keeps it only while the region is live.
 *
 *     if let Some(found) = map.get(&1) { return found; }   // only this branch reaches the result,
 *     map.insert(1, 0);                                    // so here the loan is dead
 */
import { forEachVariance } from "../../items/variance.ts";
import type { Cfg, Point } from "../../mir/dataflow.ts";
import type { BlockId, Local } from "../../mir/mir.ts";
import type { Variance } from "../../types/ty.ts";
import { Has } from "../../types/ty.ts";
import { spendWork } from "../../work.ts";
import type { Analysis } from "../analysis.ts";
import type { Points } from "../points.ts";
import { contains, fromRanges } from "../points.ts";
import type { RegionId } from "../regions/constraints.ts";
import { EVERYWHERE, regionId } from "../regions/constraints.ts";

function pointsAfter(cfg: Cfg, point: Point): Point[] {
  const block = cfg.blockOf[point]!;
  if (point < cfg.terminatorPoint(block)) return [point + 1];
  return cfg.successors[block]!.map((next) => cfg.starts[next]!);
}

function pointsBefore(cfg: Cfg, point: Point): Point[] {
  const block = cfg.blockOf[point]!;
  if (point > cfg.starts[block]!) return [point - 1];
  return cfg.predecessors[block]!.map((previous) => cfg.terminatorPoint(previous));
}

/** Where some live region holds a loan. */
export interface Held {
  readonly points: Points;
  readonly isHeldAlong?: (from: BlockId, to: BlockId) => boolean;
}

export class LoanFlow {
  private readonly variances = new Map<RegionId, Variance>();

  constructor(private readonly analysis: Analysis) {}

  /** Of the loan that `start` is given at `issued`. */
  follow(start: RegionId, issued: Point): Held {
    const { cfg, liveness, typed } = this.analysis;
    const reached = new Set([start * cfg.pointCount + issued]);
    const reach = (region: RegionId, point: Point): void => {
      reached.add(region * cfg.pointCount + point);
    };
    const steps = new Set<number>();
    const carry = (region: RegionId, from: Point, to: Point, arrival: Point): void => {
      if (cfg.blockOf[from] !== cfg.blockOf[from + 1]) steps.add(from * cfg.pointCount + to);
      reach(region, arrival);
    };
    const ranges: Point[] = [];
    for (const node of reached) {
      spendWork();
      const point = node % cfg.pointCount;
      const region = (node - point) / cfg.pointCount;
      for (const constraint of typed.constraints.from(region)) {
        if (constraint.point === point || constraint.point === EVERYWHERE) {
          reach(constraint.shorter, point);
        }
      }
      const live = liveness.livePoints(region);
      if (live.length === 0) continue;
      const variance = this.varianceOf(region);
      if (variance !== "contravariant") {
        for (const next of pointsAfter(cfg, point)) {
          if (contains(live, next)) carry(region, point, next, next);
        }
      }
      if (!contains(live, point)) continue;
      ranges.push(point, point + 1);
      // What is written through a `&mut` now ends up in the place that was borrowed earlier.
      if (variance !== "covariant") {
        for (const previous of pointsBefore(cfg, point)) carry(region, previous, point, previous);
      }
    }
    // rustc has a statement even on an empty branch, and a loan that is dead there is out of scope
    // where the branches join. So each edge counts as a point, but for those that start to unwind.
    const { blocks } = cfg.body;
    const isHeldAlong = (from: BlockId, to: BlockId): boolean =>
      blocks[from]!.cleanup !== blocks[to]!.cleanup ||
      steps.has(cfg.terminatorPoint(from) * cfg.pointCount + cfg.starts[to]!);
    return { points: fromRanges(ranges), isHeldAlong };
  }

  /** In the type of its local. A universal region only ever takes loans forwards. */
  private varianceOf(region: RegionId): Variance {
    const owner = this.analysis.typed.constraints.owner[region]!;
    if (owner < 0) return "covariant";
    if (!this.variances.has(region)) this.learnVariances(owner);
    return this.variances.get(region) ?? "invariant";
  }

  private learnVariances(local: Local): void {
    const { typed, liveness } = this.analysis;
    forEachVariance(typed.localTys[local]!, Has.FreeRegion, (leaf, variance) => {
      if (leaf.kind !== "regionVar") return;
      const region = regionId(leaf);
      // A destructor counts as a covariant use.
      const isMixed = variance === "contravariant" && liveness.isSeenByDrop(region);
      this.variances.set(region, isMixed ? "invariant" : variance);
    });
  }
}
