/** Calls a pure function of the host, converting its arguments and result by their Rust types. */
import { bug } from "../../semantics/diagnostics.ts";
import { lang } from "../../semantics/library/lang.ts";
import { showTy } from "../../semantics/types/print.ts";
import { itemInstance } from "../instances/resolve.ts";
import { isLibraryType } from "../layout/layout-of.ts";
import type { Layout } from "../layout/layout.ts";
import { partsOf, structValue } from "../memory/aggregates.ts";
import { numberOf } from "../memory/floats.ts";
import { pointerAt } from "../memory/pointers.ts";
import { encodeString, readBytes, readString, staticString } from "../memory/text.ts";
import type { Pointer, Value } from "../memory/value.ts";
import { type Int, toInt } from "../numbers/integers.ts";
import type { Intrinsic } from "../state/intrinsic.ts";
import type { Machine } from "../state/machine.ts";
import { allocateHeap } from "./memory.ts";

export function marshal(hosted: (...args: never[]) => unknown): Intrinsic {
  return ({ inputs, output }) =>
    (machine, ...values: Value[]) => {
      const args = values.map((value, index) => toHost(machine, inputs[index]!, value));
      return fromHost(machine, output, hosted(...(args as never[])));
    };
}

function toHost(machine: Machine, layout: Layout, value: Value): unknown {
  const { ty } = layout;
  switch (ty.kind) {
    case "int":
      return BigInt(value as Int);
    case "bool":
      return value === 1;
    case "char":
      return value;
    case "float":
      return numberOf(value);
    case "tuple":
      return partsOf(layout, value).map((part) => toHost(machine, part.layout, part.value));
    case "ref": {
      const pointer = value as Pointer;
      if (ty.target.kind === "str") return readString(machine.memory, pointer);
      return readBytes(machine.memory, pointer, Number(pointer.metadata));
    }
    default:
      return bug(`the host takes no \`${showTy(ty)}\``);
  }
}

function fromHost(machine: Machine, layout: Layout, result: unknown): Value {
  const { ty } = layout;
  switch (ty.kind) {
    case "int":
      return layout.int!.wrap(typeof result === "bigint" ? toInt(result) : Number(result));
    case "bool":
    case "char":
      return Number(result);
    case "float":
      return layout.size === 4 ? Math.fround(Number(result)) : Number(result);
    case "tuple": {
      const results = result as readonly unknown[];
      const fields = layout.fields.map((field, index) =>
        fromHost(machine, field.layout, results[index]),
      );
      return structValue(layout, fields);
    }
    case "ref":
      return staticString(machine.memory, String(result));
    default:
      if (isLibraryType(ty, "String")) return heapString(machine, String(result));
      return bug(`the host returns no \`${showTy(ty)}\``);
  }
}

function heapString(machine: Machine, text: string): Value {
  const bytes = encodeString(text);
  const pointer = bytes.length === 0 ? pointerAt(1) : allocateHeap(machine, bytes.length, 1);
  pointer.allocation?.block.setData(0, bytes);
  return machine.evaluate(itemInstance(lang("string::from_host"), []), [pointer, bytes.length]);
}
