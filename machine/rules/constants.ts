/** Constants and statics. Each is evaluated when it is first needed, unseen by the program. */
import { Unsupported } from "../../semantics/diagnostics.ts";
import type { Def } from "../../semantics/names/def.ts";
import type { Instance } from "../instances/instance.ts";
import { itemInstance } from "../instances/resolve.ts";
import { layoutOf } from "../layout/layout-of.ts";
import { codecOf } from "../memory/codec.ts";
import type { Pointer, Value } from "../memory/value.ts";
import type { Engine } from "../state/code.ts";
import { ConstantFailure } from "../state/ends.ts";
import { Machine } from "../state/machine.ts";

/**
 * A constant without pointers is the same in every run. It is evaluated in a machine of its own,
 * so that a run does not depend on whether an earlier one needed it (INV-replay).
 */
export function plainConstant(engine: Engine, instance: Instance): Value {
  return (engine.codeOf(instance).value ??= evaluateApart(new Machine({ engine }), instance));
}

/** No run sees this machine's notes, so a size that is not std's would pass for std's. */
function evaluateApart(machine: Machine, instance: Instance): Value {
  const value = evaluateBody(machine, instance);
  const layout = [...machine.unspecified].find((what) => what.startsWith("the layout of"));
  if (layout) throw new Unsupported(`${layout} in a constant`);
  return value;
}

/** A constant with pointers belongs to one machine, where all its uses share its memory. */
export function constantIn(machine: Machine, instance: Instance): Value {
  let value = machine.globals.get(instance);
  if (value === undefined) machine.globals.set(instance, (value = evaluateBody(machine, instance)));
  return value;
}

function evaluateBody(machine: Machine, instance: Instance): Value {
  const code = machine.engine.codeOf(instance);
  if (code.evaluating) throw new ConstantFailure("its value depends on itself", undefined, true);
  code.evaluating = true;
  try {
    return machine.evaluate(instance);
  } finally {
    code.evaluating = false;
  }
}

/** A static is read-only unless it is `mut` or has a cell. Reference: [items.static.read-only]. */
export function staticAddress(machine: Machine, def: Def): Pointer {
  const { memory, globals } = machine;
  const known = globals.get(def);
  if (known) return known as Pointer;
  const instance = itemInstance(def, []);
  const layout = layoutOf(instance.output);
  // It has its address before it has a value, which may refer to it.
  const { observer } = memory;
  memory.observer = undefined;
  const pointer = memory.allocate("global", layout.size, layout.align, def, layout);
  memory.observer = observer;
  const allocation = pointer.allocation!;
  allocation.isStatic = true;
  globals.set(def, pointer);
  codecOf(layout).encode(allocation.block, 0, machine.evaluate(instance), memory);
  allocation.readOnly = instance.kind === "constant" && layout.freeze;
  return pointer;
}
