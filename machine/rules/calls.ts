/** The rules for calls and returns. Miri: `init_fn_call`, `return_from_current_stack_frame`. */
import { RETURN_PLACE, type Terminator } from "../../semantics/mir/mir.ts";
import { localPlace } from "../../semantics/mir/places.ts";
import type { TyOf } from "../../semantics/types/ty.ts";
import type { Instance } from "../instances/instance.ts";
import { calleeOf, methodFor } from "../instances/resolve.ts";
import type { Layout } from "../layout/layout.ts";
import { undefinedBehavior } from "../memory/faults.ts";
import { functionAt } from "../memory/memory.ts";
import { retaggerOf } from "../memory/retag.ts";
import type { Pointer, Value } from "../memory/value.ts";
import { type Code, Instruction, type Run } from "../state/code.ts";
import type { Frame } from "../state/frame.ts";
import { get, put, type Source } from "../state/source.ts";
import { checkSignature, mayDisagree, passAs } from "./abi.ts";
import { intrinsicCall } from "./intrinsic-calls.ts";
import { operand } from "./operands.ts";

export type Call = Extract<Terminator, { kind: "call" }>;

/**
 * `destination = callee(args)`: evaluate the arguments, push a frame for the callee, and enter it.
 * When it returns, its result is copied to the destination as by an assignment (INV-retag).
 */
export function call(code: Code, terminator: Call, at: Instruction): Run {
  const destination = code.store(terminator.destination);
  const retag = retaggerOf(destination.layout);
  const next = returnAddress(code, terminator);
  at.finish = (caller, result) => {
    put(destination, caller, retag ? retag(result, caller.memory) : result);
    return next;
  };
  return dispatch(code, terminator, destination.layout, at);
}

export function returnAddress(code: Code, { target, span }: Call): Instruction {
  if (target !== undefined) return code.instructionAt(target);
  const nowhere = new Instruction(span);
  nowhere.run = () => undefinedBehavior("other", "returning from a function that must not return");
  return nowhere;
}

/** Finds what to call: by the callee's type, its value, or the receiver's vtable. */
export function dispatch(code: Code, terminator: Call, output: Layout, at: Instruction): Run {
  const callee = operand(code, terminator.callee);
  const args = terminator.args.map((arg) => operand(code, arg));
  const { ty } = callee.layout;
  if (ty.kind !== "fnDef") {
    const target = (caller: Frame): Instance =>
      functionAt(caller.memory, get(callee, caller) as Pointer);
    return checkedCall(target, args, output, at);
  }
  const resolved = calleeOf(ty);
  if (resolved === "virtual") return virtualCall(ty, args);
  if (resolved === "intrinsic") return intrinsicCall(ty, args, output, at);
  if (mayDisagree(ty)) return checkedCall(() => resolved, args, output, at);
  return (caller) => invoke(caller, resolved, valuesOf(args, caller));
}

export function valuesOf(sources: readonly Source[], frame: Frame): Value[] {
  return sources.map((source) => get(source, frame));
}

/** Pushes a frame with the arguments in it. `entry` receives them. */
export function invoke(caller: Frame, callee: Instance, args: readonly Value[]): Instruction {
  const { machine } = caller;
  const frame = machine.frameFor(callee, args, caller);
  machine.push(frame);
  return frame.code.enter(frame);
}

/**
 * `return` reads the result, pops the frame and finishes the call. A thread ends with its last
 * frame.
 */
export function returnToCaller(code: Code): Run {
  const result = code.load(localPlace(RETURN_PLACE));
  return (frame) => {
    const { machine } = frame;
    const value = get(result, frame);
    const caller = machine.pop(frame);
    if (caller) return caller.at.finish(caller, value, result.layout);
    machine.current.result = value;
    return undefined;
  };
}

/**
 * For a callee that may have another signature, as a transmuted pointer's may. Reference:
 * [undefined.call].
 */
function checkedCall(
  target: (caller: Frame) => Instance,
  args: readonly Source[],
  output: Layout,
  at: Instruction,
): Run {
  const { finish } = at;
  at.finish = (caller, result, type) =>
    finish(caller, passAs(caller.memory, result, type!, output));
  return (caller) => {
    const { memory, machine } = caller;
    const instance = target(caller);
    const code = machine.engine.codeOf(instance);
    checkSignature(code, args, output);
    const values = args.map((arg, index) =>
      passAs(memory, get(arg, caller), arg.layout, code.layoutOfLocal(index + 1)),
    );
    return invoke(caller, instance, values);
  };
}

/** The vtable names the type, and so the method. Reference: [type.trait-object.unsized]. */
function virtualCall(method: TyOf<"fnDef">, args: readonly Source[]): Run {
  const byValue = !args[0]!.layout.sized;
  return (caller) => {
    const values = valuesOf(args, caller);
    const receiver = values[0] as Pointer;
    const vtable = receiver.metadata as Layout;
    const thin = receiver.withMetadata(undefined);
    values[0] = byValue ? caller.memory.load(thin, 0, vtable) : thin;
    return invoke(caller, methodFor(method, vtable.ty), values);
  };
}
