/** Shortcuts for calls: fewer retags, no array of arguments, and the switch to a tightened body. */
import { calleeOf } from "../instances/resolve.ts";
import { retaggerOf } from "../memory/retag.ts";
import { type Call, dispatch, mayDisagree, returnAddress } from "../rules/calls.ts";
import { entering, parametersOf, receive } from "../rules/entry.ts";
import { operand } from "../rules/operands.ts";
import type { Code, Enter, Instruction, Run } from "../state/code.ts";
import { Frame } from "../state/frame.ts";
import { get, put, type Source } from "../state/source.ts";
import { briefBorrow } from "./brief-borrows.ts";
import type { FastCode } from "./fast-code.ts";
import { isLibraryLoop } from "./library-retags.ts";
import { isResultRetaggedNext } from "./retags.ts";

export function quickCall(code: FastCode, terminator: Call, at: Instruction): Run {
  const destination = code.store(terminator.destination);
  const tagged = !code.untagged && !isLibraryLoop(code, terminator);
  const retag =
    tagged && !isResultRetaggedNext(code, terminator) ? retaggerOf(destination.layout) : undefined;
  const next = returnAddress(code, terminator);
  at.finish = (caller, result) => {
    put(destination, caller, retag ? retag(result, caller.memory) : result);
    return next;
  };
  const callee = staticCallee(code, terminator);
  const args = (): Source[] => terminator.args.map((arg) => operand(code, arg));
  if (callee) return directCall(callee, args(), tagged || !callee.untagged);
  const brief = code.untagged ? briefBorrow(code, terminator, at) : undefined;
  return brief ?? dispatch(code, terminator, destination.layout, at);
}

/** The code that the callee's type alone decides on, unless it is an intrinsic. */
export function staticCallee(code: Code, { callee }: Call): FastCode | undefined {
  const ty = callee.kind === "constant" ? code.mono(callee.ty) : undefined;
  const resolved = ty?.kind === "fnDef" && !mayDisagree(ty) ? calleeOf(ty) : undefined;
  return typeof resolved === "object" ? (code.engine.codeOf(resolved) as FastCode) : undefined;
}

function directCall(callee: FastCode, args: readonly Source[], retags: boolean): Run {
  return (caller) => {
    const { machine } = caller;
    const code = callee.untagged ? callee.heat.count(callee, machine) : callee;
    const frame = new Frame(machine, code, caller);
    for (let index = 0; index < args.length; index++)
      frame.slots[index + 1] = get(args[index]!, caller);
    machine.push(frame);
    return retags ? code.enter(frame) : (code.enterUntagged ??= quickEntry(code, false))(frame);
  };
}

/** An argument that stays in its slot, and needs no retag, is there already. */
export function quickEntry(code: Code, retags: boolean): Enter {
  const steps = parametersOf(code).flatMap((local) => {
    const retag = retags ? retaggerOf(code.layoutOfLocal(local)) : undefined;
    return retag || code.inMemory(local) ? receive(code, local, retag) : [];
  });
  if (steps.length > 0 || code.body.closure) return entering(code, steps);
  const first = code.instructionAt(0);
  return () => first;
}
