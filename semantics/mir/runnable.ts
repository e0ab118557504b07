/** From MIR as built to MIR as the machine runs it. */
import { elaborateDrops } from "./elaborate/elaborate.ts";
import type { BasicBlock, BlockId, Body, Place, Statement, Terminator } from "./mir.ts";
import { placeTy } from "./places.ts";
import { simplifyCfg } from "./simplify.ts";

/**
 * The checker lets `let _ = *r` name a place whatever has become of `r`. So it checks `r` only in a
 * program whose unsafe code could have overwritten it.
 */
function isEvaluated(body: Body, place: Place): boolean {
  const { usesUnsafe } = body.def.crate;
  return place.projection.some(
    (step, length) =>
      step.kind === "deref" && (usesUnsafe || placeTy(body, place, length).kind === "ptr"),
  );
}

function matters(body: Body, statement: Statement): boolean {
  switch (statement.kind) {
    case "fakeRead":
    case "ascribe":
      return false;
    case "mention":
      return isEvaluated(body, statement.place);
    case "assign":
      return statement.value.kind !== "ref" || statement.value.borrow !== "fake";
    default:
      return true;
  }
}

/** Whatever names a block is copied, since later passes renumber in place. */
function copyBlock(body: Body, { statements, terminator, cleanup }: BasicBlock): BasicBlock {
  const real: Terminator =
    terminator.kind === "falseEdge"
      ? { kind: "goto", target: terminator.target, span: terminator.span }
      : { ...terminator };
  const kept: Statement[] = [];
  for (const statement of statements) {
    if (!matters(body, statement)) continue;
    const unwinds = statement.kind === "assign" && statement.unwind !== undefined;
    kept.push(unwinds ? { ...statement } : statement);
  }
  return { statements: kept, terminator: real, cleanup };
}

/** A panic with nothing to drop leaves the function directly. */
function removeIdleCleanup(blocks: readonly BasicBlock[]): void {
  const isIdle = (id: BlockId): boolean => {
    const { statements, terminator } = blocks[id]!;
    if (statements.length > 0) return false;
    return terminator.kind === "goto" ? isIdle(terminator.target) : terminator.kind === "resume";
  };
  const visit = (node: Statement | Terminator): void => {
    if ("unwind" in node && node.unwind !== undefined && isIdle(node.unwind)) {
      node.unwind = undefined;
    }
  };
  for (const block of blocks) {
    block.statements.forEach(visit);
    visit(block.terminator);
  }
}

export function makeRunnable(built: Body): Body {
  const body: Body = {
    ...built,
    locals: [...built.locals],
    blocks: built.blocks.map((block) => copyBlock(built, block)),
    promoteds: built.promoteds.map(makeRunnable),
  };
  if (body.blocks.some((block) => block.terminator.kind === "drop")) elaborateDrops(body);
  removeIdleCleanup(body.blocks);
  return { ...body, blocks: simplifyCfg(body.blocks) };
}
