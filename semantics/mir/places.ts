/** Small questions about places, operands and control flow. */
import type { Ty } from "../types/ty.ts";
import type { BlockId, Body, Local, Operand, Place, Projection } from "./mir.ts";
import type { Rvalue, Terminator } from "./mir.ts";

type HasLocals = Pick<Body, "locals">;

const NO_PROJECTION: readonly Projection[] = [];

export function localPlace(local: Local): Place {
  return { local, projection: NO_PROJECTION };
}

export function project(place: Place, step: Projection): Place {
  return { local: place.local, projection: [...place.projection, step] };
}

/** The place made of the first `length` projections. */
export function prefixOf(place: Place, length: number): Place {
  return { local: place.local, projection: place.projection.slice(0, length) };
}

/** The type of the place, or of its first `length` projections. */
export function placeTy(body: HasLocals, place: Place, length = place.projection.length): Ty {
  return length === 0 ? body.locals[place.local]!.ty : place.projection[length - 1]!.ty;
}

export function operandTy(body: HasLocals, operand: Operand): Ty {
  return operand.kind === "constant" ? operand.ty : placeTy(body, operand.place);
}

export function isIndirect(place: Place): boolean {
  return place.projection.some((step) => step.kind === "deref");
}

export function sameProjection(left: Projection, right: Projection): boolean {
  switch (left.kind) {
    case "deref":
      return right.kind === "deref";
    case "field":
      return right.kind === "field" && left.index === right.index;
    case "downcast":
      return right.kind === "downcast" && left.variant === right.variant;
    case "index":
      return right.kind === "index" && left.local === right.local;
    case "constantIndex":
      return (
        right.kind === "constantIndex" &&
        left.offset === right.offset &&
        left.fromEnd === right.fromEnd
      );
    case "subslice":
      return right.kind === "subslice" && left.from === right.from && left.to === right.to;
  }
}

export function samePlace(left: Place, right: Place): boolean {
  return (
    left.local === right.local &&
    left.projection.length === right.projection.length &&
    left.projection.every((step, index) => sameProjection(step, right.projection[index]!))
  );
}

/** The operands of an rvalue, in evaluation order. */
export function operandsOf(value: Rvalue): readonly Operand[] {
  switch (value.kind) {
    case "use":
    case "unary":
    case "cast":
    case "repeat":
      return [value.operand];
    case "binary":
      return [value.left, value.right];
    case "aggregate":
      return value.operands;
    default:
      return [];
  }
}

export function terminatorOperands(terminator: Terminator): readonly Operand[] {
  switch (terminator.kind) {
    case "switch":
      return [terminator.operand];
    case "call":
      return [terminator.callee, ...terminator.args];
    case "boundsCheck":
      return [terminator.index, terminator.length];
    default:
      return [];
  }
}

/** Every block that the terminator may go to, imaginary and unwinding edges last. */
export function successors(terminator: Terminator): BlockId[] {
  switch (terminator.kind) {
    case "goto":
      return [terminator.target];
    case "switch":
      return [...terminator.targets, terminator.otherwise];
    case "falseEdge":
      return [terminator.target, terminator.imaginary];
    case "call":
    case "drop":
    case "boundsCheck": {
      const { target, unwind } = terminator;
      if (target === undefined) return unwind === undefined ? [] : [unwind];
      return unwind === undefined ? [target] : [target, unwind];
    }
    default:
      return [];
  }
}
