/**
 * The rules for operands: places that are read, literals, constants and statics. Miri:
 * `eval_operand`.
 */
import { bug } from "../../semantics/diagnostics.ts";
import type { Constant, Operand } from "../../semantics/mir/mir.ts";
import type { Instance } from "../instances/instance.ts";
import { constantInstance } from "../instances/resolve.ts";
import { layoutOf } from "../layout/layout-of.ts";
import type { Layout } from "../layout/layout.ts";
import { monoArgs } from "../layout/mono.ts";
import { encodeString, staticBytes } from "../memory/text.ts";
import { ZERO_SIZED } from "../memory/value.ts";
import { toInt } from "../numbers/integers.ts";
import type { Code } from "../state/code.ts";
import { computed, constant, type Source } from "../state/source.ts";
import { constantIn, plainConstant, staticAddress } from "./constants.ts";

/** A move is a copy: as in Miri, the bytes stay where they were. */
export function operand(code: Code, from: Operand): Source {
  if (from.kind !== "constant") return code.load(from.place);
  return constantOperand(code, from.value, layoutOf(code.mono(from.ty)));
}

function constantOperand(code: Code, value: Constant, layout: Layout): Source {
  const { args } = code.instance;
  switch (value.kind) {
    case "int":
      return constant(
        layout,
        layout.int ? layout.int.wrap(toInt(value.value)) : toInt(value.value),
      );
    case "float":
      return constant(layout, layout.size === 4 ? Math.fround(value.value) : value.value);
    case "zeroSized":
      return constant(layout, ZERO_SIZED);
    case "str":
      return literal(layout, value, encodeString(value.value));
    case "bytes":
      return literal(layout, value, value.value);
    case "param": {
      const argument = code.mono(value.param);
      if (argument.kind !== "const") return bug("a const parameter without a value");
      return constant(layout, toInt(argument.value));
    }
    case "static":
      return computed(layout, (frame) => staticAddress(frame.machine, value.def));
    case "item":
      return evaluated(code, layout, constantInstance(value.def, monoArgs(value.args, args)));
    case "promoted":
      return evaluated(code, layout, code.instance.promoted(value.index));
  }
}

function evaluated({ engine }: Code, layout: Layout, instance: Instance): Source {
  if (!layout.hasPointers) return constant(layout, plainConstant(engine, instance));
  return computed(layout, ({ machine }) => constantIn(machine, instance));
}

function literal(layout: Layout, key: object, bytes: ArrayLike<number>): Source {
  const length = layout.metadata === "length" ? bytes.length : undefined;
  return computed(layout, ({ machine, memory }) => {
    let pointer = machine.globals.get(key);
    if (!pointer)
      machine.globals.set(key, (pointer = staticBytes(memory, bytes).withMetadata(length)));
    return pointer;
  });
}
