/**
 * Calls of intrinsics. They have no frame, so their arguments are neither retagged nor protected.
 */
import { lang } from "../../semantics/library/lang.ts";
import type { TyOf } from "../../semantics/types/ty.ts";
import { reified } from "../instances/resolve.ts";
import { itemOf } from "../instances/shims.ts";
import { applyIntrinsic } from "../intrinsics/table.ts";
import { pointeeOf } from "../layout/layout-of.ts";
import type { Layout } from "../layout/layout.ts";
import { functionAt } from "../memory/memory.ts";
import type { Pointer } from "../memory/value.ts";
import type { Instruction, Run } from "../state/code.ts";
import { PAUSE } from "../state/intrinsic.ts";
import { get, type Source } from "../state/source.ts";
import { invoke } from "./calls.ts";
import { dropInPlace } from "./drops.ts";

export function intrinsicCall(
  item: TyOf<"fnDef">,
  args: readonly Source[],
  output: Layout,
  at: Instruction,
): Run {
  const [first, second] = args as [Source, Source];
  switch (item.def.name) {
    case "drop_in_place":
      return dropInPlace(first, pointeeOf(first.layout));
    case "call_once_in_place":
      return callOnceInPlace(first, second);
    case "catch_unwind":
      return catchUnwind(first, second, at);
  }
  const perform = applyIntrinsic(item, args, output);
  return (frame) => {
    const value = perform(frame);
    return value === PAUSE ? undefined : at.finish(frame, value);
  };
}

/** Moves a closure out of its `Box` and calls it. */
function callOnceInPlace(place: Source, tuple: Source): Run {
  const pointee = pointeeOf(place.layout);
  const callOnce = lang("ops::FnOnce::call_once");
  return (caller) => {
    const pointer = get(place, caller) as Pointer;
    const layout = pointee.sized ? pointee : (pointer.metadata as Layout);
    const method = reified(itemOf(callOnce, [layout.ty, tuple.layout.ty]));
    return invoke(caller, method, [caller.memory.load(pointer, 0, layout), get(tuple, caller)]);
  };
}

/** Calls `body(data)`. Unwinding finishes the call with `true`, and a return with `false`. */
function catchUnwind(body: Source, data: Source, at: Instruction): Run {
  const { finish } = at;
  at.catches = true;
  at.finish = (caller, result) => finish(caller, result === 1 ? 1 : 0);
  return (caller) =>
    invoke(caller, functionAt(caller.memory, get(body, caller) as Pointer), [get(data, caller)]);
}
