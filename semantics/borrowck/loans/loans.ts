/** The loans of a body, and the points at which each is in scope. */
import type { Cfg, Point } from "../../mir/dataflow.ts";
import type { BlockId, Body, BorrowKind, Place } from "../../mir/mir.ts";
import { placeTy } from "../../mir/places.ts";
import type { Analysis } from "../analysis.ts";
import { conflicts } from "../places.ts";
import type { Points } from "../points.ts";
import { contains, countUpTo, firstGap, fromRanges } from "../points.ts";
import type { RegionId } from "../regions/constraints.ts";
import { type Held, LoanFlow } from "./flow.ts";

export interface Loan {
  readonly point: Point;
  readonly place: Place;
  readonly kind: BorrowKind;
  readonly region: RegionId;
  /** Where the reference is stored. */
  readonly holder: Place;
  /** For a two-phase borrow: where the reference is first used, or Infinity. */
  readonly activation: Point | undefined;
}

export function isMutable(kind: BorrowKind): boolean {
  return kind !== "shared" && kind !== "fake";
}

/** Nothing done to a shared reference or a raw pointer disturbs what it points to. */
function isUntracked(body: Body, place: Place): boolean {
  return place.projection.some((step, index) => {
    const base = placeTy(body, place, index);
    return step.kind === "deref" && (base.kind === "ptr" || (base.kind === "ref" && !base.mutable));
  });
}

/** In rustc's order, depth first, which decides the loan that an error names. */
function gatherLoans(analysis: Analysis): Loan[] {
  const { body, cfg, borrowRegions } = analysis;
  const loans: Loan[] = [];
  const seen = cfg.rank.map(() => false);
  const pending: BlockId[] = [0];
  for (let block = pending.pop(); block !== undefined; block = pending.pop()) {
    if (seen[block]) continue;
    seen[block] = true;
    for (const successor of cfg.successors[block]!) pending.push(successor);
    let point = cfg.starts[block]! - 1;
    for (const statement of body.blocks[block]!.statements) {
      point++;
      if (statement.kind !== "assign" || statement.value.kind !== "ref") continue;
      const { place, borrow: kind } = statement.value;
      if (isUntracked(body, place)) continue;
      const holder = statement.place;
      const twoPhase = kind === "twoPhase" && body.locals[holder.local]!.name === undefined;
      const activation = twoPhase
        ? (analysis.uses.of(holder.local).uses[0] ?? Infinity)
        : undefined;
      loans.push({ point, place, kind, region: borrowRegions.get(point)!, holder, activation });
    }
  }
  return loans;
}

function add<T>(table: (T[] | undefined)[], point: Point, item: T): void {
  const list = table[point];
  if (!list) table[point] = [item];
  else if (list[list.length - 1] !== item) list.push(item);
}

export class Loans {
  readonly all: readonly Loan[];
  /** By point: the loans in scope for NLL that what happens there might violate. */
  readonly inScope: (Loan[] | undefined)[];
  /** By point: the two-phase borrows that become exclusive there. */
  readonly activations: (Loan[] | undefined)[];
  private readonly cfg: Cfg;
  private readonly visited: number[];
  private walks = 0;
  private flow: LoanFlow | undefined;
  private flowExtents: Map<Loan, Points> | undefined;

  constructor(private readonly analysis: Analysis) {
    const cfg = (this.cfg = analysis.cfg);
    this.all = analysis.borrowRegions.size > 0 ? gatherLoans(analysis) : [];
    this.inScope = new Array<Loan[] | undefined>(cfg.pointCount);
    this.activations = new Array<Loan[] | undefined>(cfg.pointCount);
    this.visited = cfg.rank.map(() => 0);
    for (const loan of this.all) {
      if (Number.isFinite(loan.activation)) add(this.activations, loan.activation!, loan);
      if (this.isThreatened(loan)) this.record(loan);
    }
  }

  /** The points at which the loan is in scope, as ranges in any order. */
  extent(loan: Loan): Points {
    const { analysis } = this;
    if (!analysis.followsFlow) return this.nllScope(loan);
    let extent = (this.flowExtents ??= new Map<Loan, Points>()).get(loan);
    if (!extent) {
      const held = (this.flow ??= new LoanFlow(analysis)).follow(loan.region, loan.point);
      this.flowExtents.set(loan, (extent = fromRanges(this.scope(loan, held))));
    }
    return extent;
  }

  /** Of a loan in `inScope`. Polonius only ever shortens a scope, so it is asked last. */
  lastsUntil(loan: Loan, point: Point): boolean {
    return !this.analysis.followsFlow || contains(this.extent(loan), point);
  }

  private nllScope(loan: Loan): Points {
    return this.scope(loan, { points: this.analysis.liveness.valueOf(loan.region) });
  }

  /** From the borrow on, until it is no longer held, or is killed. */
  private scope(loan: Loan, { points: region, isHeldAlong }: Held): Points {
    const { cfg, visited } = this;
    const ranges: Point[] = [];
    if (this.kills(loan, loan.point)) return ranges;
    const accesses = this.analysis.uses.of(loan.place.local).writes;
    const walk = ++this.walks;
    const pending = [loan.point + 1];
    for (let start = pending.pop(); start !== undefined; start = pending.pop()) {
      const block = cfg.blockOf[start]!;
      const blockEnd = cfg.starts[block + 1]!;
      let end = Math.min(blockEnd, firstGap(region, start));
      let flowsOn = end === blockEnd;
      for (let index = countUpTo(accesses, start - 1); index < accesses.length; index++) {
        if (accesses[index]! >= end) break;
        if (!this.kills(loan, accesses[index]!)) continue;
        end = accesses[index]! + 1;
        flowsOn = false;
      }
      if (start < end) ranges.push(start, end);
      if (!flowsOn) continue;
      for (const successor of cfg.successors[block]!) {
        if (isHeldAlong?.(block, successor) === false) continue;
        if (visited[successor] !== walk) pending.push(cfg.starts[successor]!);
        visited[successor] = walk;
      }
    }
    return ranges;
  }

  /** Whether a two-phase borrow is still only reserved at a point where it is in scope. */
  isReserved(loan: Loan, point: Point): boolean {
    const { cfg } = this;
    if (loan.activation === undefined) return false;
    const seen = new Set<BlockId>();
    const pending = [loan.point + 1];
    for (let start = pending.pop(); start !== undefined; start = pending.pop()) {
      const block = cfg.blockOf[start]!;
      const blockEnd = cfg.starts[block + 1]!;
      let end = blockEnd;
      if (start <= loan.activation && loan.activation < end) end = loan.activation;
      if (start <= loan.point && loan.point < end) end = loan.point;
      if (start <= point && point < end) return true;
      if (end < blockEnd) continue;
      for (const successor of cfg.successors[block]!) {
        if (!seen.has(successor)) pending.push(cfg.starts[successor]!);
        seen.add(successor);
      }
    }
    return false;
  }

  private threats(loan: Loan): readonly Point[] {
    const { accesses, writes } = this.analysis.uses.of(loan.place.local);
    return isMutable(loan.kind) ? accesses : writes;
  }

  /** False for most loans, whose scope then need not be traced. */
  private isThreatened(loan: Loan): boolean {
    const { analysis, cfg } = this;
    const { uses, drops } = analysis.uses.of(loan.place.local);
    const earliest = cfg.earliestAfter(loan.point);
    // A reborrow, outside any loop, through a reference that nothing else uses.
    const { ty } = cfg.body.locals[loan.place.local]!;
    const isReborrow = ty.kind === "ref" && loan.place.projection.length > 0;
    const once = earliest > loan.point;
    if (isReborrow && once && uses.length + drops.length === 1) return false;
    if (analysis.solution.isFree(loan.region)) return true;

    const region = analysis.liveness.valueOf(loan.region);
    const threats = this.threats(loan);
    let index = countUpTo(threats, earliest - 1);
    while (index < threats.length) {
      const point = threats[index]!;
      const next = countUpTo(region, point);
      if (next === region.length) return false;
      if (next % 2 === 0) index = countUpTo(threats, region[next]! - 1);
      else if (point !== loan.activation || threats[++index] === point) return true;
    }
    return false;
  }

  private record(loan: Loan): void {
    const { cfg, inScope } = this;
    const accesses = this.threats(loan);
    const ranges = this.nllScope(loan);
    for (let range = 0; range < ranges.length; range += 2) {
      const end = ranges[range + 1]!;
      for (let index = countUpTo(accesses, ranges[range]! - 1); index < accesses.length; index++) {
        if (accesses[index]! >= end) break;
        add(inScope, accesses[index]!, loan);
      }
      const { kind } = cfg.at(end - 1);
      if (kind === "return" || kind === "resume") add(inScope, end - 1, loan);
    }
  }

  /** After an assignment to a prefix of the borrowed place, the place names something else. */
  private kills(loan: Loan, point: Point): boolean {
    const node = this.cfg.at(point);
    if (node.kind === "storageDead") return node.local === loan.place.local;
    if (node.kind === "call") {
      return (
        node.destination.local === loan.place.local && node.destination.projection.length === 0
      );
    }
    if (node.kind !== "assign" || node.place.local !== loan.place.local) return false;
    return conflicts(this.cfg.body, loan.place, false, node.place, "deep", true);
  }
}
