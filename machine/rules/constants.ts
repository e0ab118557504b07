/** Constants and statics. Each is evaluated when it is first needed. */
import { bug } from "../../semantics/diagnostics.ts";
import type { Def } from "../../semantics/names/def.ts";
import { resolveInstance } from "../../semantics/traits/instance.ts";
import { fnDefTy } from "../../semantics/types/make.ts";
import type { Args } from "../../semantics/types/ty.ts";
import { ConstantFailure } from "../memory/faults.ts";
import { Machine } from "../state/machine.ts";
import { codecOf } from "../memory/codec.ts";
import { crateOf } from "../layout/mono.ts";
import type { Pointer, Value } from "../memory/value.ts";
import type { Code } from "../state/code.ts";
import { itemCode } from "../instances/resolve.ts";

export function constantCode(def: Def, args: Args): Code {
  const instance = resolveInstance(crateOf(fnDefTy(def, args)), def, args);
  return instance.kind === "item"
    ? itemCode(instance.def, instance.args)
    : bug("a built-in constant");
}

/**
 * A value with pointers belongs to one machine. One without is computed apart and kept, so that
 * a run is the same whether or not an earlier one needed it.
 */
export function valueOfConstant(machine: Machine | undefined, code: Code): Value {
  if (!machine) return (code.value ??= evaluate(new Machine(), code));
  let value = machine.globals.get(code);
  if (value === undefined) machine.globals.set(code, (value = evaluate(machine, code)));
  return value;
}

function evaluate(machine: Machine, code: Code): Value {
  if (code.evaluating) throw new ConstantFailure("its value depends on itself", undefined, true);
  code.evaluating = true;
  try {
    return machine.evaluate(code);
  } finally {
    code.evaluating = false;
  }
}

export function staticAddress(machine: Machine, def: Def): Pointer {
  const { memory, globals } = machine;
  const known = globals.get(def);
  if (known) return known as Pointer;
  const code = itemCode(def, []);
  const layout = code.layoutOfLocal(0);
  // It has its address before it has a value, which may refer to it.
  const { observer } = memory;
  memory.observer = undefined;
  const pointer = memory.allocate("global", layout.size, layout.align, def, layout);
  memory.observer = observer;
  pointer.allocation!.isStatic = true;
  globals.set(def, pointer);
  const allocation = pointer.allocation!;
  codecOf(layout).encode(allocation.block, 0, machine.evaluate(code), memory);
  allocation.readOnly = code.kind === "constant" && layout.freeze;
  return pointer;
}
