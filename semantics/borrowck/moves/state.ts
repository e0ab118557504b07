/** At each point: the paths that may lack a value, and the variables that may ever have had one. */
import { BitSet } from "../../mir/bit-set.ts";
import type { ForwardAnalysis, Point } from "../../mir/dataflow.ts";
import type { BlockId, Local } from "../../mir/mir.ts";
import type { MoveData, MovePath } from "../../mir/move-paths.ts";

/** Both facts share one set: first a bit for each path, then one for each local. */
export class InitState implements ForwardAnalysis {
  /** The state before the statement that is being checked. */
  current: BitSet;
  private readonly offset: number;

  constructor(private readonly moves: MoveData) {
    this.offset = moves.paths.length;
    this.current = BitSet.empty(0);
  }

  isMaybeUninitialized(path: MovePath): boolean {
    return this.current.has(path.index);
  }

  /** The path itself or a part of it that may lack a value. */
  uninitializedPart(path: MovePath): MovePath | undefined {
    if (this.current.firstInRange(path.index, path.end) < 0) return undefined;
    // rustc's order, which decides the move that is blamed: the newest sibling first.
    const pending: (readonly MovePath[])[] = [[path]];
    for (let siblings = pending.pop(); siblings; siblings = pending.pop()) {
      for (const part of siblings.toReversed()) {
        if (this.isMaybeUninitialized(part)) return part;
        pending.push(part.children);
      }
    }
    return undefined;
  }

  wasEverInitialized(local: Local): boolean {
    return this.current.has(this.offset + local);
  }

  initial(): BitSet {
    const { roots, cfg } = this.moves;
    const state = BitSet.empty(this.offset + roots.length);
    state.addRange(0, this.offset);
    for (let local = 1; local <= cfg.body.argCount; local++) this.initialize(state, roots[local]!);
    return state;
  }

  apply(state: BitSet, point: Point): void {
    const events = this.moves.events[point];
    if (!events) return;
    for (const { kind, path } of events) {
      if (kind === "init") this.initialize(state, path);
      else if (kind !== "return") state.addRange(path.index, path.end);
      if (kind === "storageDead") state.delete(this.offset + path.place.local);
    }
  }

  edge(state: BitSet, from: BlockId, to: BlockId): void {
    const { cfg, events } = this.moves;
    const { terminator } = cfg.body.blocks[from]!;
    if (terminator.kind !== "call" || terminator.target !== to) return;
    const last = events[cfg.terminatorPoint(from)]?.at(-1);
    if (last?.kind === "return") this.initialize(state, last.path);
  }

  private initialize(state: BitSet, path: MovePath): void {
    state.deleteRange(path.index, path.end);
    if (!path.parent) state.add(this.offset + path.place.local);
  }
}
