/** Calls: of known functions, through vtables and function pointers, of intrinsics and drop glue. */
import { Unsupported } from "../../semantics/diagnostics.ts";
import { reprOf } from "../../semantics/items/queries.ts";
import { lang } from "../../semantics/library/lang.ts";
import type { Terminator } from "../../semantics/mir/mir.ts";
import { fnDefTy } from "../../semantics/types/make.ts";
import { showTy } from "../../semantics/types/print.ts";
import type { TyOf } from "../../semantics/types/ty.ts";
import { undefinedBehavior } from "../memory/faults.ts";
import { Frame } from "../state/frame.ts";
import { countCall } from "../fast/hot.ts";
import { PAUSE } from "../state/intrinsic.ts";
import { compileIntrinsic } from "../intrinsics/table.ts";
import { pointeeOf } from "../layout/layout-of.ts";
import type { Layout } from "../layout/layout.ts";
import { freeBox } from "../memory/heap.ts";
import type { Memory } from "../memory/memory.ts";
import { refreshOf } from "../memory/references.ts";
import { hasDropGlue } from "../layout/mono.ts";
import type { Pointer, Value } from "../memory/value.ts";
import type { Code, Instruction, Run } from "../state/code.ts";
import { dropGlue } from "../instances/drop-glue.ts";
import { calleeOf, reifiedCode } from "../instances/resolve.ts";
import { compileOperand } from "./operands.ts";
import { addressAt, locate, targetOf, valueAt } from "./places.ts";
import { isLibraryLoop, isRetaggedNext } from "../fast/retags.ts";
import { itemOf } from "../instances/shims.ts";
import type { Source } from "../state/source.ts";
import { get, put } from "../state/source.ts";

type Call = Extract<Terminator, { kind: "call" }>;

export function compileCall(code: Code, call: Call, at: Instruction): Run {
  const callee = compileOperand(code, call.callee);
  const args = call.args.map((arg) => compileOperand(code, arg));
  const result = targetOf(code, call.destination);
  const retags = code.isUser && !isLibraryLoop(code, call);
  const retagsResult =
    retags &&
    result.layout.hasReferences &&
    call.target !== undefined &&
    !isRetaggedNext(code, call.destination, call.target, 0);
  const refresh = retagsResult ? refreshOf(result.layout) : undefined;
  at.retagsArguments = retags;
  const next = call.target === undefined ? undefined : code.instructionAt(call.target, 0);
  at.finish = (frame, value) => {
    if (!next) undefinedBehavior("other", "returning from a function that must not return");
    put(result, frame, refresh ? refresh(value, frame.memory) : value);
    return next;
  };
  const { ty } = callee.layout;
  if (ty.kind !== "fnDef") return pointerCall(callee, args, result.layout);
  const resolved = calleeOf(ty);
  if (resolved === "virtual") return virtualCall(ty, args);
  if (resolved === "intrinsic") return intrinsicCall(ty, args, result.layout, at);
  if (resolved.isUser) return (frame) => frame.machine.enter(withArguments(frame, resolved, args));
  return (frame) => {
    const { machine } = frame;
    const hot = resolved.hotIn === machine.id && !frame.memory.observer;
    return machine.enter(
      withArguments(frame, hot ? resolved.tightened! : countCall(machine, resolved), args),
    );
  };
}

function withArguments(caller: Frame, code: Code, args: readonly Source[]): Frame {
  const frame = new Frame(caller.machine, code, caller);
  for (let index = 0; index < args.length; index++)
    frame.slots[index + 1] = get(args[index]!, caller);
  return frame;
}

function callWith(caller: Frame, code: Code, argument: Value): Instruction {
  const frame = new Frame(caller.machine, code, caller);
  frame.slots[1] = argument;
  return caller.machine.enter(frame);
}

/** A valid function pointer always has a target. */
export function functionAt(memory: Memory, pointer: Pointer): Code {
  return memory.resolve(pointer).allocation!.target as Code;
}

function pointerCall(callee: Source, args: readonly Source[], output: Layout): Run {
  return (frame) => {
    const code = functionAt(frame.memory, get(callee, frame) as Pointer);
    if (code.body.argCount !== args.length) {
      undefinedBehavior("other", "calling a function with the wrong number of arguments");
    }
    for (let index = 0; index < args.length; index++) {
      checkAbi(args[index]!.layout, code.layoutOfLocal(index + 1));
    }
    checkAbi(output, code.layoutOfLocal(0));
    return frame.machine.enter(withArguments(frame, code, args));
  };
}

/** The model does not mark all of std's transparent types. */
function unwrapped(layout: Layout): Layout {
  const { ty, carrier } = layout;
  const isTransparent = ty.kind === "adt" && (ty.def.crate.isLibrary || reprOf(ty.def).transparent);
  return carrier >= 0 && isTransparent ? unwrapped(layout.fields[carrier]!.layout) : layout;
}

/** Passed as nothing on every target, which an empty array or `repr(C)` type need not be. */
function isEmpty({ ty, size, align, shape, fields, uninhabited }: Layout): boolean {
  if (size > 0 || align > 1 || uninhabited || shape === "array") return false;
  return !(ty.kind === "adt" && reprOf(ty.def).c) && fields.every(({ layout }) => isEmpty(layout));
}

/** A function pointer may have been transmuted. */
function checkAbi(passed: Layout, expected: Layout): void {
  if (passed === expected || (isEmpty(passed) && isEmpty(expected))) return;
  const from = unwrapped(passed);
  const to = unwrapped(expected);
  if (from === to || (from.int && from.int === to.int)) return;
  if (from.shape === "pointer" && to.shape === "pointer" && from.metadata === to.metadata) return;
  const types = `\`${showTy(passed.ty)}\` where it has \`${showTy(expected.ty)}\``;
  const scalars = [from, to].every(({ shape }) => ["int", "float", "pointer"].includes(shape));
  if (from.size === to.size && !scalars) throw new Unsupported(`calling a function with ${types}`);
  undefinedBehavior("other", `calling a function through a pointer with ${types}`);
}

function virtualCall(method: TyOf<"fnDef">, args: readonly Source[]): Run {
  const receiver = args[0]!;
  const rest = method.args.slice(1);
  let lastVtable: Layout | undefined;
  let lastCode: Code | undefined;
  return (caller) => {
    const self = get(receiver, caller) as Pointer;
    const vtable = self.metadata as Layout;
    let code = vtable === lastVtable ? lastCode : undefined;
    if (!code) {
      code = reifiedCode(fnDefTy(method.def, [vtable.ty, ...rest]));
      // The library's code must not keep a user's type alive.
      if (!vtable.ty.owner || caller.code.isUser) [lastVtable, lastCode] = [vtable, code];
    }
    const frame = new Frame(caller.machine, code, caller);
    const thin = self.withMetadata(undefined);
    frame.slots[1] = receiver.layout.sized ? thin : caller.memory.load(thin, 0, vtable);
    for (let index = 1; index < args.length; index++)
      frame.slots[index + 1] = get(args[index]!, caller);
    return caller.machine.enter(frame);
  };
}

function intrinsicCall(
  ty: TyOf<"fnDef">,
  args: readonly Source[],
  output: Layout,
  at: Instruction,
): Run {
  const [first, second] = args as [Source, Source];
  if (ty.def.name === "drop_in_place") {
    const pointee = pointeeOf(first.layout);
    return (frame) => dropInPlace(frame, pointee, get(first, frame) as Pointer);
  }
  if (ty.def.name === "call_once_in_place") return callOnceInPlace(first, second);
  const { finish } = at;
  if (ty.def.name === "catch_unwind") {
    at.catches = true;
    // Unwinding finishes the call with `true`, and a return with `()`.
    at.finish = (frame, value) => finish(frame, value === 1 ? 1 : 0);
    return (frame) =>
      callWith(frame, functionAt(frame.memory, get(first, frame) as Pointer), get(second, frame));
  }
  const perform = compileIntrinsic(ty, args, output);
  return (frame) => {
    const value = perform(frame);
    return value === PAUSE ? undefined : finish(frame, value);
  };
}

/** Moves a closure out of its `Box` and calls it. */
function callOnceInPlace(place: Source, tuple: Source): Run {
  const pointee = pointeeOf(place.layout);
  const callOnce = lang("ops::FnOnce::call_once");
  return (caller) => {
    const pointer = get(place, caller) as Pointer;
    const layout = pointee.sized ? pointee : (pointer.metadata as Layout);
    const code = reifiedCode(itemOf(callOnce, [layout.ty, tuple.layout.ty]));
    const frame = new Frame(caller.machine, code, caller);
    frame.slots[1] = caller.memory.load(pointer, 0, layout);
    frame.slots[2] = get(tuple, caller);
    return caller.machine.enter(frame);
  };
}

function dropInPlace(frame: Frame, layout: Layout, place: Pointer): Instruction {
  if (layout.shape !== "dyn") return callWith(frame, dropGlue(layout.ty), place);
  return callWith(frame, dropGlue((place.metadata as Layout).ty), place.withMetadata(undefined));
}

export function compileDrop(
  code: Code,
  drop: Extract<Terminator, { kind: "drop" }>,
  at: Instruction,
): Run {
  const location = locate(code, drop.place);
  const { layout } = location;
  const next = code.instructionAt(drop.target, 0);
  if (drop.boxShell) {
    const box = valueAt(location);
    const content = pointeeOf(layout);
    return (frame) => {
      freeBox(frame.memory, get(box, frame) as Pointer, content);
      return next;
    };
  }
  if (!hasDropGlue(layout.ty)) return () => next;
  at.finish = (frame) => {
    frame.releaseSpill();
    return next;
  };
  if (location.kind === "stored" && (!layout.sized || location.align >= layout.align)) {
    const address = addressAt(location);
    return (frame) => dropInPlace(frame, layout, get(address, frame) as Pointer);
  }
  // A value in a slot, or in a packed struct, is moved to memory of its own to be dropped.
  const source = valueAt(location);
  const origin = code.body.locals[drop.place.local];
  const glue = dropGlue(layout.ty);
  return (frame) => {
    const { memory } = frame;
    const value = get(source, frame);
    frame.spill = memory.allocate("stack", layout.size, layout.align, origin, layout);
    memory.store(frame.spill, 0, layout, value);
    return callWith(frame, glue, frame.spill);
  };
}
