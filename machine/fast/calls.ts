/** Shortcuts for calls: fewer retags, no array of arguments, and the switch to a tightened body. */
import { type Local, type Place, RETURN_PLACE } from "../../semantics/mir/mir.ts";
import { isIndirect } from "../../semantics/mir/places.ts";
import type { TyOf } from "../../semantics/types/ty.ts";
import { dropGlue } from "../instances/drop-glue.ts";
import { calleeOf, methodFor } from "../instances/resolve.ts";
import type { Layout } from "../layout/layout.ts";
import { hasDropGlue } from "../layout/mono.ts";
import { retaggerOf } from "../memory/retag.ts";
import type { Pointer } from "../memory/value.ts";
import { mayDisagree } from "../rules/abi.ts";
import { type Call, dispatch, returnAddress, valuesOf } from "../rules/calls.ts";
import { type Drop, finishDrop, spilled } from "../rules/drops.ts";
import { entering, parametersOf, receive } from "../rules/entry.ts";
import { intrinsicCall } from "../rules/intrinsic-calls.ts";
import { operand } from "../rules/operands.ts";
import { address } from "../rules/places.ts";
import type { Code, Enter, Instruction, Run } from "../state/code.ts";
import { Frame } from "../state/frame.ts";
import { get, put, type Source } from "../state/source.ts";
import { briefBorrow } from "./brief-borrows.ts";
import { calledItem } from "./draft.ts";
import { isPureCall } from "./expressions.ts";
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
  const intrinsic = callee && wrappedIntrinsic(callee);
  if (intrinsic) return intrinsicCall(intrinsic, args(), destination.layout, at);
  if (callee) return directCall(callee, args(), tagged || !callee.untagged);
  const brief = code.untagged ? briefBorrow(code, terminator, at) : undefined;
  return (
    brief ?? cachedVirtual(code, terminator) ?? dispatch(code, terminator, destination.layout, at)
  );
}

/** A value in a slot is moved to memory to be dropped. No other pointer has a permission there. */
export function quickDrop(
  code: FastCode,
  { place, target }: Drop,
  at: Instruction,
): Run | undefined {
  const { ty, sized, align } = code.layoutOfPlace(place);
  const inSlot = !code.inMemory(place.local) && !isIndirect(place);
  if (!sized || !(inSlot || code.untagged) || !hasDropGlue(ty)) return undefined;
  const location = inSlot ? undefined : code.locate(place, "dropping");
  if (location && location.align < align) return undefined;
  const pointer = location ? address(location, "dropping") : spilled(code, place);
  const glue = code.engine.codeOf(dropGlue(ty)) as FastCode;
  at.finish = finishDrop(code.instructionAt(target));
  // Behind a raw pointer or `Box`, the glue's argument is the borrow that makes a tag.
  const keepsTag = glue.untagged && location?.behind !== "raw" && location?.behind !== "box";
  return directCall(glue, [pointer], !keepsTag);
}

/** The code that the callee's type alone decides on, unless it is an intrinsic. */
export function staticCallee(code: Code, { callee }: Call): FastCode | undefined {
  const ty = callee.kind === "constant" ? code.mono(callee.ty) : undefined;
  const resolved = ty?.kind === "fnDef" && !mayDisagree(ty) ? calleeOf(ty) : undefined;
  return typeof resolved === "object" ? (code.engine.codeOf(resolved) as FastCode) : undefined;
}

/** The pure intrinsic to which a function without references only hands its arguments. */
function wrappedIntrinsic(code: FastCode): TyOf<"fnDef"> | undefined {
  const { blocks, argCount } = code.body;
  const { statements, terminator: call } = blocks[0]!;
  if (code.isUser || statements.length > 0 || !isPureCall(call)) return undefined;
  const is = ({ local, projection }: Place, wanted: Local): boolean =>
    local === wanted && projection.length === 0 && !code.layoutOfLocal(local).hasReferences;
  const last = blocks[call.target]!;
  const onlyForwards =
    call.args.length === argCount &&
    call.args.every((arg, index) => arg.kind !== "constant" && is(arg.place, index + 1)) &&
    is(call.destination, RETURN_PLACE) &&
    last.statements.length === 0 &&
    last.terminator.kind === "return";
  return onlyForwards ? (code.mono(calledItem(call)!) as TyOf<"fnDef">) : undefined;
}

function directCall(callee: FastCode, args: readonly Source[], retags: boolean): Run {
  return (caller) => {
    const code = callee.untagged ? callee.heat.count(callee, caller.machine) : callee;
    return enter(frameWith(caller, code, args), code, retags);
  };
}

function frameWith(caller: Frame, code: Code, args: readonly Source[]): Frame {
  const frame = new Frame(caller.machine, code, caller);
  for (let index = 0; index < args.length; index++)
    frame.slots[index + 1] = get(args[index]!, caller);
  return frame;
}

function enter(frame: Frame, code: FastCode, retags: boolean): Instruction {
  frame.machine.push(frame);
  return retags ? code.enter(frame) : (code.enterUntagged ??= quickEntry(code, false))(frame);
}

/**
 * A call through a vtable in the library, as formatting makes them. It remembers its last callee.
 */
function cachedVirtual(code: FastCode, call: Call): Run | undefined {
  const method = code.untagged && call.callee.kind === "constant" && code.mono(call.callee.ty);
  if (!method || method.kind !== "fnDef" || calleeOf(method) !== "virtual") return undefined;
  const args = call.args.map((arg) => operand(code, arg));
  if (!args[0]!.layout.sized) return undefined;
  let last: { vtable: Layout; target: FastCode } | undefined;
  return (caller) => {
    const values = valuesOf(args, caller);
    const receiver = values[0] as Pointer;
    const vtable = receiver.metadata as Layout;
    const target =
      last?.vtable === vtable
        ? last.target
        : (code.engine.codeOf(methodFor(method, vtable.ty)) as FastCode);
    // The library's code must not keep a user's type alive.
    if (!vtable.ty.owner && last?.vtable !== vtable) last = { vtable, target };
    values[0] = receiver.withMetadata(undefined);
    return enter(
      caller.machine.frameFor(target.instance, values, caller),
      target,
      !target.untagged,
    );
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
