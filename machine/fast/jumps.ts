/** Jumps, and statements without an effect, get no instruction and take no step. */
import type { BlockId, Statement } from "../../semantics/mir/mir.ts";
import type { Code } from "../state/code.ts";

/** The bound lets `loop {}` keep one jump, and so take steps. */
const MOST_JUMPS_SKIPPED = 8;

export function firstWithEffect(
  code: Code,
  firstBlock: BlockId,
  firstIndex: number,
): { block: BlockId; index: number } {
  let block = firstBlock;
  let index = firstIndex;
  for (let jumps = 0; ; jumps++) {
    const { statements, terminator } = code.body.blocks[block]!;
    while (index < statements.length && !hasEffect(code, statements[index]!)) index++;
    if (index < statements.length || terminator.kind !== "goto" || jumps === MOST_JUMPS_SKIPPED)
      return { block, index };
    block = terminator.target;
    index = 0;
  }
}

function hasEffect(code: Code, statement: Statement): boolean {
  switch (statement.kind) {
    case "assign": {
      const { place, value } = statement;
      if (place.projection.length > 0) return true;
      if (value.kind === "aggregate") return value.ty.kind !== "tuple" || value.operands.length > 0;
      const operand = value.kind === "use" ? value.operand : undefined;
      return operand?.kind !== "constant" || operand.value.kind !== "zeroSized";
    }
    case "storageDead": {
      // A temporary's slot is always written before it is read, so it may keep a stale value.
      const { local } = statement;
      return code.inMemory(local) || (code.isUser && code.body.locals[local]!.name !== undefined);
    }
    default:
      return statement.kind !== "storageLive";
  }
}
