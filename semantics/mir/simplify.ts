/** Removes unreachable and empty blocks, and joins straight-line ones. */
import type { BasicBlock, BlockId, Terminator } from "./mir.ts";
import { successors } from "./places.ts";

type Retarget = (block: BlockId) => BlockId;

function retargetTerminator(terminator: Terminator, retarget: Retarget): void {
  switch (terminator.kind) {
    case "goto":
      terminator.target = retarget(terminator.target);
      break;
    case "switch":
      terminator.targets = terminator.targets.map(retarget);
      terminator.otherwise = retarget(terminator.otherwise);
      break;
    case "falseEdge":
      terminator.target = retarget(terminator.target);
      terminator.imaginary = retarget(terminator.imaginary);
      break;
    case "call":
    case "drop":
    case "boundsCheck":
      if (terminator.target !== undefined) terminator.target = retarget(terminator.target);
      if (terminator.unwind !== undefined) terminator.unwind = retarget(terminator.unwind);
      break;
  }
}

function retargetBlock(block: BasicBlock, retarget: Retarget): void {
  for (const statement of block.statements) {
    if (statement.kind === "assign" && statement.unwind !== undefined) {
      statement.unwind = retarget(statement.unwind);
    }
  }
  retargetTerminator(block.terminator, retarget);
}

/** The terminator's successors, and the cleanup blocks of arithmetic that may panic. */
function blockSuccessors(block: BasicBlock): BlockId[] {
  const targets = successors(block.terminator);
  for (const statement of block.statements) {
    if (statement.kind === "assign" && statement.unwind !== undefined) {
      targets.push(statement.unwind);
    }
  }
  return targets;
}

function skipEmpty(blocks: readonly BasicBlock[], start: BlockId): BlockId {
  let current = start;
  // The bound stops at an empty endless loop.
  for (let hops = 0; hops < blocks.length; hops++) {
    const { statements, terminator } = blocks[current]!;
    if (statements.length > 0 || terminator.kind !== "goto") break;
    current = terminator.target;
  }
  return current;
}

/**
 * The block after a call or a drop. The checker needs it even if it is empty: it is the point at
 * which what was consumed is dead, before this path joins another on which it is live.
 */
function landingOf({ terminator, cleanup }: BasicBlock): BlockId | undefined {
  const consumes = terminator.kind === "call" || (terminator.kind === "drop" && !cleanup);
  return consumes ? terminator.target : undefined;
}

/** Reverse postorder, in which a forward analysis meets a block after its predecessors. */
function orderBlocks(
  blocks: readonly BasicBlock[],
  predecessors: number[],
  forChecker: boolean,
): BlockId[] {
  const postorder: BlockId[] = [];
  const path: BlockId[] = [];
  const pending: BlockId[][] = [];
  const enter = (block: BlockId): void => {
    if (predecessors[block]!++ > 0) return;
    const landing = forChecker ? landingOf(blocks[block]!) : undefined;
    retargetBlock(blocks[block]!, (target) =>
      target === landing ? target : skipEmpty(blocks, target),
    );
    path.push(block);
    pending.push(blockSuccessors(blocks[block]!));
  };
  enter(0);
  while (path.length > 0) {
    const next = pending[pending.length - 1]!.pop();
    if (next !== undefined) {
      enter(next);
    } else {
      pending.pop();
      postorder.push(path.pop()!);
    }
  }
  return postorder.reverse();
}

/** Changes the blocks in place, and returns those that remain in reverse postorder. */
export function simplifyCfg(
  blocks: readonly BasicBlock[],
  { forChecker = false } = {},
): BasicBlock[] {
  if (blocks.length === 1) return [blocks[0]!];
  const predecessors = new Array<number>(blocks.length).fill(0);
  const renumbered = new Array<BlockId>(blocks.length).fill(0);
  const kept: BasicBlock[] = [];
  for (const id of orderBlocks(blocks, predecessors, forChecker)) {
    if (predecessors[id] === 0) continue;
    const block = blocks[id]!;
    while (block.terminator.kind === "goto" && predecessors[block.terminator.target] === 1) {
      const next = blocks[block.terminator.target]!;
      predecessors[block.terminator.target] = 0;
      for (const statement of next.statements) block.statements.push(statement);
      block.terminator = next.terminator;
    }
    renumbered[id] = kept.push(block) - 1;
  }
  const renumber: Retarget = (block) => renumbered[block]!;
  for (const block of kept) retargetBlock(block, renumber);
  return kept;
}
