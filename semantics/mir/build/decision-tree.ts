/** Orders the tests of a match's candidates into a backtracking automaton, as rustc does. */
import type { BlockId } from "../mir.ts";
import { samePlace, successors } from "../places.ts";
import type { Builder } from "./builder.ts";
import type { OrPair, TestPair } from "./candidates.ts";
import { Candidate, orPatternsLast } from "./candidates.ts";
import type { MatchSpans, Outcome } from "./pattern-tests.ts";
import { emitTest, outcomeFor } from "./pattern-tests.ts";

/** How many candidates a step dealt with, and where control is if none of them matched. */
type Progress = [count: number, otherwise: BlockId];

function startsWithOr(candidate: Candidate): boolean {
  return candidate.pairs[0]?.kind === "or";
}

class DecisionTree {
  constructor(
    private readonly b: Builder,
    private readonly spans: MatchSpans,
  ) {}

  /** Returns the block reached when no candidate matches. */
  match(start: BlockId, candidates: readonly Candidate[]): BlockId {
    let block = start;
    for (let rest = candidates; rest.length > 0;) {
      const first = rest[0]!;
      first.start ??= block;
      let count: number;
      if (first.pairs.length === 0) [count, block] = this.select(block, first);
      else if (rest.some(startsWithOr)) [count, block] = this.expand(block, rest);
      else [count, block] = this.test(block, rest);
      rest = rest.slice(count);
    }
    return block;
  }

  private goto(from: BlockId, target: BlockId): void {
    this.b.cfg.current = from;
    this.b.cfg.goto(target, this.spans.head);
  }

  private select(block: BlockId, candidate: Candidate): Progress {
    candidate.matched = block;
    candidate.otherwise = this.b.cfg.newBlock();
    return [1, candidate.otherwise];
  }

  /** Makes the first candidate's first test, for as many candidates as its outcome decides. */
  private test(block: BlockId, candidates: readonly Candidate[]): Progress {
    const { cfg } = this.b;
    const pair = candidates[0]!.pairs[0] as TestPair;
    const sorted = new Map<Outcome, Candidate[]>();
    let count = 0;
    for (const candidate of candidates) {
      const outcome = applyTest(pair, candidate);
      if (outcome === undefined) break;
      if (!sorted.get(outcome)?.push(candidate)) sorted.set(outcome, [candidate]);
      count++;
    }
    const otherwise = cfg.newBlock();
    const branches = new Map<Outcome, BlockId>();
    for (const [outcome, group] of sorted) {
      const branch = cfg.newBlock();
      branches.set(outcome, branch);
      this.goto(this.match(branch, group), otherwise);
    }
    cfg.current = block;
    emitTest(this.b, pair, branches, otherwise, this.spans);
    return [count, otherwise];
  }

  private expand(block: BlockId, candidates: readonly Candidate[]): Progress {
    // A candidate with more or-patterns to come must finish them before a later one is tried.
    const last = candidates.findIndex((each) => startsWithOr(each) && each.pairs.length > 1);
    const group = last < 0 ? candidates : candidates.slice(0, last + 1);
    const parents = group.filter(startsWithOr);
    const expanded = group.flatMap((each) => (startsWithOr(each) ? split(each) : each));
    const otherwise = this.match(block, expanded);
    for (const parent of parents) this.mergeChildren(parent);
    if (last >= 0) this.finishOrPatterns(candidates[last]!);
    return [group.length, otherwise];
  }

  /** Alternatives that bind nothing share what follows, which keeps `(1 | 2, 3 | 4, …)` linear. */
  private mergeChildren(parent: Candidate): void {
    const { children } = parent;
    const trivial = children.every(
      (child) => child.children.length === 0 && child.flat.bindings.length === 0,
    );
    if (parent.hasGuard || !trivial) return;
    parent.matched = this.b.cfg.newBlock();
    for (const child of children) this.goto(child.matched!, parent.matched);
    parent.start ??= children[0]!.start;
    parent.otherwise = children.at(-1)!.otherwise;
    parent.children = [];
  }

  private finishOrPatterns(candidate: Candidate): void {
    const remaining = candidate.pairs;
    const leaves = candidate.leaves();
    const afterAll = leaves.at(-1)!.otherwise!;
    candidate.pairs = [];
    for (const leaf of leaves) {
      // Without a guard, the remaining tests would fail for the other alternatives too.
      const next = leaf.hasGuard ? leaf.otherwise! : afterAll;
      leaf.pairs = [...remaining];
      this.goto(this.match(leaf.matched!, [leaf]), next);
    }
  }
}

function split(parent: Candidate): Candidate[] {
  const or = parent.pairs.shift() as OrPair;
  parent.children = or.alternatives.map(
    (alternative) => new Candidate(alternative, parent.hasGuard, { parent, or }),
  );
  parent.children[0]!.start = parent.start;
  return parent.children;
}

/** The outcome that the candidate needs. A test of its own that this settles is removed. */
function applyTest({ place, test }: TestPair, candidate: Candidate): Outcome | undefined {
  const { pairs } = candidate;
  const index = pairs.findIndex((pair) => pair.kind === "test" && samePlace(pair.place, place));
  if (index < 0) return undefined;
  const own = pairs[index] as TestPair;
  const outcome = outcomeFor(test, own.test);
  if (outcome !== undefined && outcome !== false) {
    candidate.pairs = orPatternsLast([...pairs.toSpliced(index, 1), ...own.inner]);
  }
  return outcome;
}

function reachableFrom(b: Builder, start: BlockId): Set<BlockId> {
  const reached = new Set([start]);
  for (const id of reached) {
    const block = b.cfg.blocks[id]!;
    if (block.cleanup) continue;
    for (const next of successors(block.terminator)) reached.add(next);
  }
  return reached;
}

/**
 * The checker must not depend on the order of the tests: it assumes that each candidate may fall
 * through to the next. Without guards, that only matters for an arm that nothing else reaches.
 */
function addFalseEdges(
  b: Builder,
  start: BlockId,
  leaves: readonly Candidate[],
  fallback: BlockId | undefined,
): void {
  const { cfg } = b;
  const reached = leaves.some((leaf) => leaf.hasGuard) ? undefined : reachableFrom(b, start);
  leaves.forEach((leaf, index) => {
    const imaginary = leaves[index + 1]?.start ?? fallback;
    if (imaginary === undefined || reached?.has(imaginary)) return;
    const { span } = leaf.flat;
    cfg.current = leaf.matched!;
    leaf.matched = cfg.newBlock();
    cfg.terminate({ kind: "falseEdge", target: leaf.matched, imaginary, span });
    if (!leaf.hasGuard) return;
    const target = leaf.otherwise!;
    cfg.current = leaf.otherwise = cfg.newBlock();
    cfg.terminate({ kind: "falseEdge", target, imaginary, span });
  });
}

/**
 * Tests the candidates from the current block and sets `matched` on each of their leaves.
 * Leaves the cursor where none matched.
 */
export function lowerDecisionTree(
  b: Builder,
  candidates: readonly Candidate[],
  spans: MatchSpans,
  refutable: boolean,
): void {
  const start = b.cfg.current;
  const otherwise = new DecisionTree(b, spans).match(start, candidates);
  const leaves = candidates.flatMap((candidate) => candidate.leaves());
  addFalseEdges(b, start, leaves, refutable ? otherwise : undefined);
  b.cfg.current = otherwise;
}
