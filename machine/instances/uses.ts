/** How a statement or a terminator uses places. */
import type * as mir from "../../semantics/mir/mir.ts";
import {
  isIndirect,
  localPlace,
  operandsOf,
  terminatorOperands,
} from "../../semantics/mir/places.ts";

export type Node = mir.Statement | mir.Terminator;

/** `inspect` looks at a place's value or shape without an operand, as `drop` and `length` do. */
export type PlaceUse = "read" | "inspect" | "borrow" | "write" | "drop" | "storage";

type Visit = (place: mir.Place, use: PlaceUse) => void;

function visitPlace(place: mir.Place, use: PlaceUse, visit: Visit): void {
  visit(place, use);
  for (const step of place.projection) {
    if (step.kind === "index") visit(localPlace(step.local), "read");
  }
}

function visitOperands(operands: readonly mir.Operand[], visit: Visit): void {
  for (const operand of operands) {
    if (operand.kind !== "constant") visitPlace(operand.place, "read", visit);
  }
}

/** An index's local counts as a place that is read. The start or end of storage is no use. */
export function forEachPlace(node: Node, visit: Visit): void {
  switch (node.kind) {
    case "assign": {
      const { value } = node;
      const isBorrow = value.kind === "ref" || value.kind === "rawPtr";
      if ("place" in value) visitPlace(value.place, isBorrow ? "borrow" : "inspect", visit);
      else visitOperands(operandsOf(value), visit);
      return visitPlace(node.place, "write", visit);
    }
    case "mention":
      return visitPlace(node.place, "borrow", visit);
    case "drop":
      return visitPlace(node.place, "drop", visit);
    case "call":
      visitOperands(terminatorOperands(node), visit);
      return visitPlace(node.destination, "write", visit);
    case "switch":
    case "boundsCheck":
      return visitOperands(terminatorOperands(node), visit);
  }
}

/** Values are immutable, so a part is written in memory. */
export function takesAddress(place: mir.Place, use: PlaceUse): boolean {
  return (
    (use === "borrow" || (use === "write" && place.projection.length > 0)) && !isIndirect(place)
  );
}
