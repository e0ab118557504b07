/** Evaluates constants for the checker: array lengths, discriminants, patterns and E0080. */
import { Unsupported } from "../../semantics/diagnostics.ts";
import type { ConstEvaluator, ConstValue } from "../../semantics/types/const-value.ts";
import { constantInstance, itemInstance } from "../instances/resolve.ts";
import { ErroneousProgram } from "../layout/erroneous.ts";
import { layoutOf, pointeeOf } from "../layout/layout-of.ts";
import type { Layout } from "../layout/layout.ts";
import { monoArgs } from "../layout/mono.ts";
import { partsOf, variantOf } from "../memory/aggregates.ts";
import { UndefinedBehavior } from "../memory/faults.ts";
import { numberOf } from "../memory/floats.ts";
import type { Memory } from "../memory/memory.ts";
import { readString } from "../memory/text.ts";
import { forEachPointer, type Pointer, type Value } from "../memory/value.ts";
import type { Int } from "../numbers/integers.ts";
import { constantIn, plainConstant, staticAddress } from "../rules/constants.ts";
import type { Engine } from "../state/code.ts";
import { ConstantFailure } from "../state/ends.ts";
import { Machine } from "../state/machine.ts";

const OPAQUE: ConstValue = { kind: "opaque" };
/** Larger constants, and those that lead back to themselves, are of no use as patterns. */
const DEEPEST = 32;
const LARGEST = 1 << 16;

export const constEvaluator =
  (engine: Engine): ConstEvaluator =>
  (def, args, promoted) => {
    const machine = new Machine({ engine });
    try {
      if (def.kind === "static" && promoted === undefined) {
        staticAddress(machine, def);
        return { value: OPAQUE };
      }
      const erased = monoArgs(args, []);
      const instance =
        promoted === undefined
          ? constantInstance(def, erased)
          : itemInstance(def, erased).promoted(promoted);
      const layout = layoutOf(instance.output);
      const value = layout.hasPointers
        ? constantIn(machine, instance)
        : plainConstant(engine, instance);
      forEachPointer(value, ({ allocation }) => {
        if (allocation?.live === false)
          throw new Unsupported("a dangling pointer in a constant", def.span);
      });
      return { value: describe(machine.memory, layout, value, 0) };
    } catch (thrown) {
      if (thrown instanceof ErroneousProgram) return { error: "it depends on code with errors" };
      if (thrown instanceof UndefinedBehavior) return { error: thrown.message };
      if (thrown instanceof ConstantFailure)
        return { error: thrown.message, span: thrown.span, cycle: thrown.cycle };
      throw thrown;
    }
  };

function describe(memory: Memory, layout: Layout, value: Value, depth: number): ConstValue {
  if (depth > DEEPEST || Math.max(layout.size, layout.length) > LARGEST) return OPAQUE;
  switch (layout.shape) {
    case "int":
      return { kind: "int", value: BigInt(value as Int) };
    case "float":
      return { kind: "float", value: numberOf(value) };
    case "pointer":
      if (layout.pointer !== "shared") return OPAQUE;
      return describeTarget(memory, pointeeOf(layout), value as Pointer, depth + 1);
    case "struct":
    case "enum":
    case "array":
      return {
        kind: "aggregate",
        variant: layout.shape === "enum" ? variantOf(layout, value) : 0,
        fields: partsOf(layout, value).map((part) =>
          describe(memory, part.layout, part.value, depth + 1),
        ),
      };
    default:
      return OPAQUE;
  }
}

function describeTarget(
  memory: Memory,
  layout: Layout,
  pointer: Pointer,
  depth: number,
): ConstValue {
  if (layout.ty.kind === "str") return { kind: "str", value: readString(memory, pointer) };
  if (layout.sized) {
    return {
      kind: "ref",
      target: describe(memory, layout, memory.load(pointer, 0, layout), depth),
    };
  }
  const { item } = layout;
  const length = Number(pointer.metadata);
  if (!item || length > LARGEST) return OPAQUE;
  const fields = Array.from({ length }, (_, index) =>
    describe(memory, item, memory.load(pointer, index * item.size, item), depth),
  );
  return { kind: "ref", target: { kind: "aggregate", variant: 0, fields } };
}
