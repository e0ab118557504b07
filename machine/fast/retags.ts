/**
 * A reference that is made for a temporary and at once reborrowed whole, with no access in between,
 * needs only the second tag: the first would make the same access, and no pointer would keep it.
 */
import {
  type Local,
  type Operand,
  type Place,
  RETURN_PLACE,
  type Statement,
} from "../../semantics/mir/mir.ts";
import { layoutOf } from "../layout/layout-of.ts";
import type { Call } from "../rules/calls.ts";
import type { Assign } from "../rules/statements.ts";
import type { Code, Instruction } from "../state/code.ts";
import { staticCallee } from "./calls.ts";
import type { FastCode } from "./fast-code.ts";
import { isLibraryLoop } from "./library-retags.ts";

function isLibraryCall(code: Code, call: Call): boolean {
  const callee = staticCallee(code, call);
  return callee?.instance.kind === "function" && !callee.isUser;
}

const isWhole = (place: Place, local: Local): boolean =>
  place.local === local && place.projection.length === 0;

const moves = (operand: Operand, local: Local): boolean =>
  operand.kind === "move" && isWhole(operand.place, local);

/** It has no references, and getting it is no access to memory. */
function isInert(code: Code, operand: Operand): boolean {
  if (operand.kind === "constant") return !layoutOf(code.mono(operand.ty)).hasReferences;
  const { local, projection } = operand.place;
  return (
    projection.length === 0 && !code.inMemory(local) && !code.layoutOfLocal(local).hasReferences
  );
}

function isInertStatement(code: Code, statement: Statement): boolean {
  if (statement.kind !== "assign" || statement.value.kind !== "use") return false;
  return (
    isInert(code, statement.value.operand) &&
    isInert(code, { kind: "copy", place: statement.place })
  );
}

/** Whether what is put in `place` just before `first` is retagged again before it can matter. */
function isRetaggedNext(code: Code, place: Place, first: Instruction): boolean {
  const { local } = place;
  if (!code.isUser) return false;
  if (place.projection.length > 0 || code.inMemory(local) || local === RETURN_PLACE) return false;
  if (code.body.locals[local]!.name !== undefined) return false;
  const { pointer } = code.layoutOfLocal(local);
  if (pointer !== "shared" && pointer !== "mut") return false;

  let next = first;
  while (next.node?.kind === "assign" && isInertStatement(code, next.node)) {
    const after = code.after(next);
    if (after.block !== next.block || after.index <= next.index) return false;
    next = after;
  }
  const node = next.node!;
  if (node.kind === "call") {
    // The user's own function would report a failure at its parameter, not here.
    const others = node.args.filter((arg) => !moves(arg, local));
    return (
      others.length < node.args.length &&
      others.every((arg) => isInert(code, arg)) &&
      isLibraryCall(code, node)
    );
  }
  if (node.kind !== "assign") return false;
  const { value } = node;
  if (value.kind === "use") return moves(value.operand, local);
  if (value.kind === "cast") {
    return (
      value.ty.kind === "ref" && value.ty.target.kind === "slice" && moves(value.operand, local)
    );
  }
  if (value.kind !== "ref" || value.borrow !== pointer) return false;
  return value.place.local === local && value.place.projection.length === 1;
}

export function isResultRetaggedNext(code: Code, { destination, target }: Call): boolean {
  return target !== undefined && isRetaggedNext(code, destination, code.instructionAt(target));
}

export function skipsRetag(code: FastCode, { place, value }: Assign, at: Instruction): boolean {
  if (code.untagged) return true;
  if (value.kind === "ref" && value.borrow === "twoPhase") return false;
  const next = code.after(at);
  const { node } = next;
  if (node?.kind === "call" && isLibraryLoop(code, node)) return moves(node.args[0]!, place.local);
  return isRetaggedNext(code, place, next);
}
