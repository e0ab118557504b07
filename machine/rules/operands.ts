/** Operands: places that are read, literals, constants and the addresses of statics. */
import { bug } from "../../semantics/diagnostics.ts";
import type { Constant, Operand } from "../../semantics/mir/mir.ts";
import { layoutOf } from "../layout/layout-of.ts";
import type { Layout } from "../layout/layout.ts";
import { encodeString, staticBytes } from "../memory/text.ts";
import { monoArgs } from "../layout/mono.ts";
import { toInt } from "../numbers/integers.ts";
import { ZERO_SIZED } from "../memory/value.ts";
import type { Code } from "../state/code.ts";
import { constantCode, staticAddress, valueOfConstant } from "./constants.ts";
import { locate, valueAt } from "./places.ts";
import type { Source } from "../state/source.ts";
import { computed, constant } from "../state/source.ts";

/** A move is a copy: as in Miri, the bytes stay where they were. */
export function compileOperand(code: Code, operand: Operand): Source {
  if (operand.kind !== "constant") return valueAt(locate(code, operand.place));
  return compileConstant(code, operand.value, layoutOf(code.mono(operand.ty)));
}

function compileConstant(code: Code, value: Constant, layout: Layout): Source {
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
      return evaluated(layout, constantCode(value.def, monoArgs(value.args, code.args)));
    case "promoted":
      return evaluated(layout, code.promoted(value.index));
  }
}

function evaluated(layout: Layout, code: Code): Source {
  if (!layout.hasPointers) return constant(layout, valueOfConstant(undefined, code));
  return computed(layout, ({ machine }) => valueOfConstant(machine, code));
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
