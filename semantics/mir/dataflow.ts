/** A body's control-flow graph, its points, and forward "may" analyses over them. */
import { appended, NONE } from "../lists.ts";
import type { BitSet } from "./bit-set.ts";
import type { BlockId, Body, Statement, Terminator } from "./mir.ts";
import { successors } from "./places.ts";

/** A statement or terminator, numbered through the whole body. */
export type Point = number;

/**
 * The checker follows imaginary edges, which also stand for the panics of arithmetic. At run time
 * those panics leave from their statements.
 */
export type Edges = "checker" | "runtime";

/** A snapshot: it does not follow later changes to the body. */
export class Cfg {
  /** The first point of each block, then the number of points. */
  readonly starts: Point[] = [];
  readonly blockOf: BlockId[] = [];
  /** By terminator. */
  readonly successors: BlockId[][] = [];
  /** The reachable blocks in reverse postorder. */
  readonly order: BlockId[];
  /** Each block's index in `order`, or -1 if it is unreachable. */
  readonly rank: number[] = [];
  /** The disjoint ranges of blocks that backward edges span. */
  private readonly loops: { first: BlockId; last: BlockId }[] = [];
  private incoming: (readonly BlockId[])[] | undefined;

  constructor(
    readonly body: Body,
    readonly edges: Edges,
  ) {
    for (let id = 0; id < body.blocks.length; id++) {
      const { statements, terminator } = body.blocks[id]!;
      this.starts.push(this.blockOf.length);
      for (let index = 0; index <= statements.length; index++) this.blockOf.push(id);
      const real = edges === "runtime" && terminator.kind === "falseEdge";
      this.successors.push(real ? [terminator.target] : successors(terminator));
      for (const next of this.successors[id]!) if (next <= id) this.addBackEdge(id, next);
      this.rank.push(-1);
    }
    this.starts.push(this.blockOf.length);
    this.order = reversePostorder(body.blocks.length, (block) => this.allSuccessors(block));
    this.order.forEach((block, index) => (this.rank[block] = index));
  }

  get pointCount(): number {
    return this.blockOf.length;
  }

  /** By terminator, from reachable blocks only. */
  get predecessors(): readonly (readonly BlockId[])[] {
    if (this.incoming) return this.incoming;
    const incoming = this.successors.map((): readonly BlockId[] => NONE);
    for (const block of this.order) {
      for (const successor of this.successors[block]!)
        incoming[successor] = appended(incoming[successor]!, block);
    }
    return (this.incoming = incoming);
  }

  terminatorPoint(block: BlockId): Point {
    return this.starts[block + 1]! - 1;
  }

  /** Whether every edge leads to a block with a higher number. */
  get isAcyclic(): boolean {
    return this.loops.length === 0;
  }

  /** No point before this one can be reached after `point`. */
  earliestAfter(point: Point): Point {
    const block = this.blockOf[point]!;
    const loop = this.loops.find(({ first, last }) => first <= block && block <= last);
    return loop ? this.starts[loop.first]! : point + 1;
  }

  private addBackEdge(from: BlockId, to: BlockId): void {
    let first = to;
    while (this.loops.length > 0 && this.loops.at(-1)!.last >= first) {
      first = Math.min(first, this.loops.pop()!.first);
    }
    this.loops.push({ first, last: from });
  }

  at(point: Point): Statement | Terminator {
    const id = this.blockOf[point]!;
    const block = this.body.blocks[id]!;
    return block.statements[point - this.starts[id]!] ?? block.terminator;
  }

  /** With the panics of arithmetic, where those count. */
  private allSuccessors(block: BlockId): BlockId[] {
    const next = this.successors[block]!.slice();
    if (this.edges === "checker") return next;
    for (const statement of this.body.blocks[block]!.statements) {
      if (statement.kind === "assign" && statement.unwind !== undefined)
        next.push(statement.unwind);
    }
    return next;
  }
}

/** Of two branches, the one listed first comes first. `successorsOf` returns a fresh array. */
export function reversePostorder(
  count: number,
  successorsOf: (block: BlockId) => BlockId[],
): BlockId[] {
  const order: BlockId[] = [];
  const seen = new Array<boolean>(count).fill(false);
  const path = [0];
  const waiting = [successorsOf(0)];
  seen[0] = true;
  while (path.length > 0) {
    const next = waiting[waiting.length - 1]!.pop();
    if (next === undefined) {
      order.push(path.pop()!);
      waiting.pop();
    } else if (!seen[next]) {
      seen[next] = true;
      path.push(next);
      waiting.push(successorsOf(next));
    }
  }
  return order.reverse();
}

export interface ForwardAnalysis {
  /** The state on entry to the body. */
  initial(): BitSet;
  /** The effect of a statement, or of a terminator on all its edges. */
  apply(state: BitSet, point: Point): void;
  /** The further effect of one edge, such as a call's return. */
  edge?(state: BitSet, from: BlockId, to: BlockId): void;
}

/** The union over all paths of the state on entry to each block; undefined where unreachable. */
export function solveForward(cfg: Cfg, analysis: ForwardAnalysis): (BitSet | undefined)[] {
  const entries = cfg.rank.map((): BitSet | undefined => undefined);
  const dirty = cfg.order.map(() => false);
  let restart = 0;
  let current = -1;
  const flow = (state: BitSet, to: BlockId, owned: boolean): void => {
    const known = entries[to];
    if (known && !known.union(state)) return;
    if (!known) entries[to] = owned ? state : state.clone();
    const rank = cfg.rank[to]!;
    dirty[rank] = true;
    if (rank <= current) restart = Math.min(restart, rank);
  };
  flow(analysis.initial(), 0, true);
  while (restart < dirty.length) {
    current = restart;
    restart = dirty.length;
    for (; current < dirty.length; current++) {
      if (!dirty[current]) continue;
      dirty[current] = false;
      const block = cfg.order[current]!;
      const state = entries[block]!.clone();
      const end = cfg.terminatorPoint(block);
      for (let point = cfg.starts[block]!; point <= end; point++) {
        analysis.apply(state, point);
        if (cfg.edges === "checker") continue;
        const node = cfg.at(point);
        if (node.kind === "assign" && node.unwind !== undefined) flow(state, node.unwind, false);
      }
      const successors = cfg.successors[block]!;
      for (let index = 0; index < successors.length; index++) {
        const along = index === successors.length - 1 ? state : state.clone();
        analysis.edge?.(along, block, successors[index]!);
        flow(along, successors[index]!, true);
      }
    }
  }
  return entries;
}
