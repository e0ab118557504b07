/** The points at which each region is live. Only what some loan depends on is ever computed. */
import { appended, NONE } from "../../lists.ts";
import type { BitSet } from "../../mir/bit-set.ts";
import type { Cfg, ForwardAnalysis, Point } from "../../mir/dataflow.ts";
import { solveForward } from "../../mir/dataflow.ts";
import type { BlockId, Local } from "../../mir/mir.ts";
import type { MoveData } from "../../mir/move-paths.ts";
import { maybe } from "../../mir/move-paths.ts";
import { Has } from "../../types/ty.ts";
import type { Points } from "../points.ts";
import { countUpTo, fromRanges, NO_POINTS, union, unionAll } from "../points.ts";
import type { Uses } from "../uses.ts";
import type { RegionId } from "./constraints.ts";
import { droppedRegions, usedRegions } from "./drop-check.ts";
import type { Solution } from "./solution.ts";
import type { TypedBody } from "./typed-body.ts";
import { regionsIn } from "./universal.ts";

interface LocalLiveness {
  /** Undefined for all those in its type. */
  readonly usedRegions: readonly RegionId[] | undefined;
  readonly used: Points;
  readonly droppedRegions: readonly RegionId[];
  /** Where it may yet be used or dropped. */
  readonly dropped: Points;
}

/** What may be initialised just before, and just after, each terminator. */
class Initialized {
  private readonly analysis: ForwardAnalysis;
  private readonly entries: (BitSet | undefined)[];
  private readonly ends = new Map<BlockId, readonly [BitSet, BitSet]>();

  constructor(private readonly moves: MoveData) {
    const byMoves = maybe("initialized", moves);
    // As in rustc, a mutable borrow or a raw pointer may have put a value there.
    const apply = (bits: BitSet, point: Point): void => {
      byMoves.apply(bits, point);
      const node = moves.cfg.at(point);
      if (node.kind !== "assign") return;
      const { value } = node;
      const exposes =
        value.kind === "rawPtr" ||
        (value.kind === "ref" && value.borrow !== "shared" && value.borrow !== "fake");
      const path = exposes ? moves.exact(value.place) : undefined;
      if (path) bits.addRange(path.index, path.end);
    };
    this.analysis = { ...byMoves, apply };
    this.entries = solveForward(moves.cfg, this.analysis);
  }

  holds(local: Local, block: BlockId, afterTerminator: boolean): boolean {
    const { cfg, roots } = this.moves;
    let states = this.ends.get(block);
    if (!states) {
      const before = this.entries[block]!.clone();
      const end = cfg.terminatorPoint(block);
      for (let point = cfg.starts[block]!; point < end; point++) this.analysis.apply(before, point);
      const after = before.clone();
      this.analysis.apply(after, end);
      this.ends.set(block, (states = [before, after]));
    }
    const { index, end } = roots[local]!;
    return states[afterTerminator ? 1 : 0].firstInRange(index, end) >= 0;
  }
}

export class Liveness {
  private readonly locals: (LocalLiveness | undefined)[];
  private readonly values: (Points | undefined)[];
  private readonly everywhere: Points;
  /** By block: the search that last entered it from its end. */
  private readonly visited: number[];
  private searches = 0;
  /** Of the current search. */
  private readonly ranges: Point[] = [];
  private readonly blocks: BlockId[] = [];
  private initialized: Initialized | undefined;

  constructor(
    private readonly typed: TypedBody,
    private readonly solution: Solution,
    private readonly cfg: Cfg,
    private readonly moves: MoveData,
    private readonly uses: () => Uses,
  ) {
    this.locals = new Array<LocalLiveness | undefined>(cfg.body.locals.length);
    this.values = new Array<Points | undefined>(solution.starts.length);
    this.everywhere = [0, cfg.pointCount];
    this.visited = cfg.rank.map(() => 0);
  }

  /** All the points that the region must include. */
  valueOf(region: RegionId): Points {
    const { solution, values } = this;
    if (solution.isFree(region)) return this.everywhere;
    const { component, members, starts, constraints } = solution;
    const pending = [component[region]!];
    while (pending.length > 0) {
      const id = pending[pending.length - 1]!;
      if (values[id]) {
        pending.pop();
        continue;
      }
      const waiting = pending.length;
      let parts: readonly Points[] = NONE;
      for (let index = starts[id]!; index < starts[id + 1]!; index++) {
        const own = this.livePoints(members[index]!);
        if (own.length > 0) parts = appended(parts, own);
        for (const { shorter } of constraints.from(members[index]!)) {
          const next = component[shorter]!;
          if (next === id) continue;
          if (values[next]) parts = appended(parts, values[next]);
          else pending.push(next);
        }
      }
      if (pending.length === waiting) values[id] = unionAll(parts);
    }
    return values[component[region]!]!;
  }

  /** Where the region itself is needed, whatever it outlives. */
  livePoints(region: RegionId): Points {
    const { constraints, universals } = this.typed;
    if (universals.includes(region)) return this.everywhere;
    const owner = constraints.owner[region]!;
    if (owner < 0) return NO_POINTS;
    const local = (this.locals[owner] ??= this.compute(owner));
    if (local.droppedRegions.includes(region)) return local.dropped;
    return !local.usedRegions || local.usedRegions.includes(region) ? local.used : NO_POINTS;
  }

  isEverLive(region: RegionId): boolean {
    return this.typed.constraints.written[region]! || this.livePoints(region).length > 0;
  }

  /** Of a region in the type of a local. */
  isSeenByDrop(region: RegionId): boolean {
    const owner = this.typed.constraints.owner[region]!;
    return (this.locals[owner] ??= this.compute(owner)).droppedRegions.includes(region);
  }

  /** Whether it is of a variable all of whose regions are free: rustc explains nothing by those. */
  isBoring(region: RegionId): boolean {
    const owner = this.typed.constraints.owner[region]!;
    if (owner < 0) return false;
    return regionsIn(this.typed.localTys[owner]!).every((id) => this.solution.isFree(id));
  }

  private compute(local: Local): LocalLiveness {
    const ty = this.typed.localTys[local]!;
    const { definitions, uses, drops } = this.uses().of(local);
    const used = this.searchBack(uses, definitions);
    const regions = drops.length > 0 ? droppedRegions(this.typed.prover.env, ty) : NONE;
    let dropped = used;
    if (regions.length > 0) {
      const initialized = (this.initialized ??= new Initialized(this.moves));
      const real = drops.filter((point) =>
        initialized.holds(local, this.cfg.blockOf[point]!, false),
      );
      const mayHold = (block: BlockId): boolean => initialized.holds(local, block, true);
      dropped = union(used, this.searchBack(real, definitions, mayHold));
    }
    const inUse =
      ty.flags & (Has.Opaque | Has.Projection) ? usedRegions(this.typed.prover.env, ty) : undefined;
    return { usedRegions: inUse, used, droppedRegions: regions, dropped };
  }

  /** The points from which one of `needs` can be reached without passing a definition. */
  private searchBack(
    needs: readonly Point[],
    definitions: readonly Point[],
    mayLeave?: (block: BlockId) => boolean,
  ): Points {
    const { cfg, ranges, blocks } = this;
    this.searches++;
    for (const point of needs) this.extend(point, point - 1, definitions);
    while (blocks.length > 0) {
      const block = blocks.pop()!;
      const end = cfg.terminatorPoint(block);
      if (!mayLeave || mayLeave(block)) this.extend(end, end, definitions);
    }
    return fromRanges(ranges.splice(0));
  }

  /** Goes back from `last` to a definition, or to the start of its block and on from there. */
  private extend(last: Point, definedUpTo: Point, definitions: readonly Point[]): void {
    const { cfg, visited, ranges } = this;
    const block = cfg.blockOf[last]!;
    const start = cfg.starts[block]!;
    const index = countUpTo(definitions, definedUpTo);
    const definition = index > 0 ? definitions[index - 1]! : -1;
    const first = definition >= start ? definition + 1 : start;
    if (first > last) return;
    const previous = ranges.length - 2;
    if (previous >= 0 && ranges[previous] === last + 1) ranges[previous] = first;
    else ranges.push(first, last + 1);
    if (definition >= start) return;
    for (const predecessor of cfg.predecessors[block]!) {
      if (visited[predecessor] !== this.searches) this.blocks.push(predecessor);
      visited[predecessor] = this.searches;
    }
  }
}
