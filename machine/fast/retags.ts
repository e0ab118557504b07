/**
 * Retags that no program can observe, and that the machine leaves out.
 *
 * The library is only a model of std, and its borrows are sound. So it retags only where its user
 * could tell: on entry from the user's code, and from or to a raw pointer or a `Box`.
 *
 * In the user's code, a reference that is made for a temporary and at once
 * reborrowed whole, with no access in between, needs only the second tag: the first would make the
 * same access, and no pointer would carry it afterwards.
 */
import type {
  BlockId,
  Local,
  Operand,
  Place,
  Statement,
  Terminator,
} from "../../semantics/mir/mir.ts";

import { RETURN_PLACE } from "../../semantics/mir/mir.ts";
import { layoutOf } from "../layout/layout-of.ts";
import type { Code, Instruction } from "../state/code.ts";
import { calleeOf } from "../instances/resolve.ts";

type Call = Extract<Terminator, { kind: "call" }>;

function isLibraryCall(code: Code, { callee }: Call): boolean {
  if (callee.kind !== "constant") return false;
  const ty = code.mono(callee.ty);
  const resolved = ty.kind === "fnDef" && calleeOf(ty);
  return typeof resolved === "object" && resolved.kind === "function" && !resolved.isUser;
}

/**
 * The `next` of a `for` loop over one of the library's iterators. The loop's variable has no name,
 * so only the library can reach it, and the items are retagged as the pattern binds them.
 */
export function isLibraryLoop(code: Code, call: Call): boolean {
  if (call.origin !== "for" || call.callee.kind !== "constant") return false;
  const ty = code.mono(call.callee.ty);
  return ty.kind === "fnDef" && ty.def.name === "next" && !ty.owner;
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

/** Whether what is put in `place` just before this point is retagged again before it can matter. */
export function isRetaggedNext(code: Code, place: Place, block: BlockId, index: number): boolean {
  const { local } = place;
  if (place.projection.length > 0 || code.inMemory(local) || local === RETURN_PLACE) return false;
  if (code.body.locals[local]!.name !== undefined) return false;
  const { pointer } = code.layoutOfLocal(local);
  if (pointer !== "shared" && pointer !== "mut") return false;

  let next = code.instructionAt(block, index);
  while (next.node?.kind === "assign" && isInertStatement(code, next.node)) {
    const after = code.instructionAt(next.block, next.index + 1);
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

/** As `isRetaggedNext`, for an assignment. It also holds for the borrow of a loop's iterator. */
export function needsNoTag(code: Code, place: Place, at: Instruction): boolean {
  const { node } = code.instructionAt(at.block, at.index + 1);
  if (node?.kind === "call" && isLibraryLoop(code, node)) return moves(node.args[0]!, place.local);
  return isRetaggedNext(code, place, at.block, at.index + 1);
}
