/** Which variables have been moved out of. Their bytes stay, but a picture should not show them. */
import type { Local, Operand, Statement, Terminator } from "../../semantics/mir/mir.ts";
import type { Frame } from "../state/frame.ts";

function operandsOf(node: Statement | Terminator): readonly Operand[] {
  if (node.kind === "call") return node.args;
  if (node.kind !== "assign") return [];
  const { value } = node;
  if (value.kind === "aggregate") return value.operands;
  return "operand" in value ? [value.operand] : [];
}

function resetBy(node: Statement | Terminator): Local | undefined {
  if (node.kind === "storageDead") return node.local;
  if (node.kind === "assign") return node.place.local;
  return node.kind === "call" ? node.destination.local : undefined;
}

export class Moves {
  private readonly moved = new WeakMap<Frame, Set<Local>>();

  /** `frame.at` has just run. */
  note(frame: Frame): void {
    const { node } = frame.at;
    if (!node) return;
    for (const operand of operandsOf(node)) {
      if (operand.kind !== "move" || operand.place.projection.length > 0) continue;
      const { local } = operand.place;
      if (frame.code.body.locals[local]!.name === undefined) continue;
      this.moved.set(frame, (this.moved.get(frame) ?? new Set<Local>()).add(local));
    }
    const reset = resetBy(node);
    if (reset !== undefined) this.moved.get(frame)?.delete(reset);
  }

  has(frame: Frame, local: Local): boolean {
    return this.moved.get(frame)?.has(local) ?? false;
  }
}
