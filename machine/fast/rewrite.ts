/** Copies of MIR with their places, constants and jumps replaced. */
import type * as mir from "../../semantics/mir/mir.ts";
import type { Node, PlaceUse } from "../instances/uses.ts";

export interface Rewriter {
  place(place: mir.Place, use: PlaceUse): mir.Place;
  /** Tried first. */
  operand?(operand: mir.Operand): mir.Operand | undefined;
}

function rewriteOperand(operand: mir.Operand, rewriter: Rewriter): mir.Operand {
  const replaced = rewriter.operand?.(operand);
  if (replaced || operand.kind === "constant") return replaced ?? operand;
  return { kind: operand.kind, place: rewriter.place(operand.place, "read") };
}

function rewriteRvalue(value: mir.Rvalue, rewriter: Rewriter): mir.Rvalue {
  const operand = (each: mir.Operand): mir.Operand => rewriteOperand(each, rewriter);
  switch (value.kind) {
    case "ref":
    case "rawPtr":
      return { ...value, place: rewriter.place(value.place, "borrow") };
    case "variantIndex":
    case "length":
      return { ...value, place: rewriter.place(value.place, "inspect") };
    case "binary":
      return { ...value, left: operand(value.left), right: operand(value.right) };
    case "aggregate":
      return { ...value, operands: value.operands.map(operand) };
    default:
      return { ...value, operand: operand(value.operand) };
  }
}

export function rewriteNode<N extends Node>(original: N, rewriter: Rewriter): N {
  const node: Node = original;
  const operand = (each: mir.Operand): mir.Operand => rewriteOperand(each, rewriter);
  switch (node.kind) {
    case "assign":
      return {
        ...original,
        value: rewriteRvalue(node.value, rewriter),
        place: rewriter.place(node.place, "write"),
      };
    case "storageLive":
    case "storageDead":
      return {
        ...original,
        local: rewriter.place({ local: node.local, projection: [] }, "storage").local,
      };
    case "mention":
      return { ...original, place: rewriter.place(node.place, "borrow") };
    case "switch":
      return { ...original, operand: operand(node.operand) };
    case "call": {
      const destination = rewriter.place(node.destination, "write");
      return {
        ...original,
        callee: operand(node.callee),
        args: node.args.map(operand),
        destination,
      };
    }
    case "drop":
      return { ...original, place: rewriter.place(node.place, "drop") };
    case "boundsCheck":
      return { ...original, index: operand(node.index), length: operand(node.length) };
    default:
      return { ...original };
  }
}

/** The copy's jumps go `shift` blocks further. */
export function rewriteBlock(block: mir.BasicBlock, rewriter: Rewriter, shift = 0): mir.BasicBlock {
  const rewrite = <N extends Node>(node: N): N => shiftJumps(rewriteNode(node, rewriter), shift);
  const { statements, terminator, cleanup } = block;
  return { statements: statements.map(rewrite), terminator: rewrite(terminator), cleanup };
}

function shiftJumps<N extends Node>(copy: N, shift: number): N {
  const node: Node = copy;
  if ("target" in node && node.target !== undefined) node.target += shift;
  if ("unwind" in node && node.unwind !== undefined) node.unwind += shift;
  if (node.kind === "switch") {
    node.targets = node.targets.map((target) => target + shift);
    node.otherwise += shift;
  }
  return copy;
}

export function unwindOf(node: Node): mir.BlockId | undefined {
  return "unwind" in node ? node.unwind : undefined;
}
