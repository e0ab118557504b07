/**
 * A local whose address is never taken stays in its frame's slot, as a value. No pointer can reach
 * it, so it needs no allocation and no permissions.
 */
import type { Local, Place, Projection } from "../../semantics/mir/mir.ts";
import { localPlace } from "../../semantics/mir/places.ts";
import { applyIntrinsic } from "../intrinsics/table.ts";
import { layoutOf } from "../layout/layout-of.ts";
import { fieldsOf, type Layout } from "../layout/layout.ts";
import { EMPTY_BLOCK } from "../memory/block-pool.ts";
import { decodeVariant, reinterpret } from "../memory/codec.ts";
import { undefinedBehavior } from "../memory/faults.ts";
import { type Value, ZERO_SIZED } from "../memory/value.ts";
import type { Call } from "../rules/calls.ts";
import { operand } from "../rules/operands.ts";
import { deref, load, pointee, project, storageOf } from "../rules/places.ts";
import { transmuted } from "../rules/rvalues.ts";
import type { Assign } from "../rules/statements.ts";
import type { Code } from "../state/code.ts";
import type { Frame } from "../state/frame.ts";
import type { Location, Use } from "../state/location.ts";
import { type Compute, computed, constant, get, retyped, Source } from "../state/source.ts";
import { calledItem } from "./draft.ts";
import type { FastCode } from "./fast-code.ts";
import { evaluateUntagged } from "./shortcuts.ts";

/** As `locate`. A place that is in a slot, or is part of the value in one, is its value. */
export function findPlace(code: FastCode, place: Place, use: Use): Location | Source {
  let found = findLocal(code, place.local);
  let variant = 0;
  for (const step of place.projection) {
    if (step.kind === "deref") {
      const pointer = found instanceof Source ? found : load(found);
      const checked = !isKnownValid(code, found, place, use);
      found = checked ? deref(pointer, use) : pointee(pointer);
    } else if (!(found instanceof Source)) {
      found = project(code, found, step, use);
    } else if (step.kind === "field") {
      found = fieldInSlot(found, variant, step.index);
    } else if (step.kind !== "downcast") {
      found = elementInSlot(code, found, step);
    }
    variant = step.kind === "downcast" ? step.variant : 0;
  }
  return found;
}

/**
 * Safe code has no invalid references. Elsewhere one in a slot was valid when it was put there, and
 * if its target has been freed since, a use of at least one byte finds that.
 */
function isKnownValid(code: FastCode, pointer: Location | Source, place: Place, use: Use): boolean {
  if (code.untagged || code.tuning.safe) return true;
  return pointer instanceof Source && use !== "naming" && code.layoutOfPlace(place).size > 0;
}

function findLocal(code: FastCode, local: Local): Location | Source {
  const layout = code.layoutOfLocal(local);
  const definition = code.expressions?.get(local);
  if (definition) return expression(code, definition, layout);
  if (!layout.sized || code.inMemory(local)) return storageOf(code, local);
  if (layout.size === 0) return constant(layout, ZERO_SIZED);
  return new Source(layout, local, undefined, () => uninitialized(code, local));
}

function expression(code: Code, definition: Assign | Call, layout: Layout): Source {
  if (definition.kind === "assign") {
    return retyped(evaluateUntagged(code, definition.value, layout), layout);
  }
  const args = definition.args.map((arg) => operand(code, arg));
  return computed(layout, applyIntrinsic(calledItem(definition)!, args, layout) as Compute);
}

function uninitialized(code: Code, local: Local): never {
  const name = code.body.locals[local]!.name;
  const what = name === undefined ? "a temporary" : `\`${name}\``;
  return undefinedBehavior("uninitialized", `reading ${what}, which is uninitialized`);
}

function fieldInSlot(source: Source, variant: number, index: number): Source {
  const whole = source.layout;
  const { layout, offset } = fieldsOf(whole, variant)[index]!;
  if (whole.shape === "union") return transmuted(source, layout);
  if (layout.size === 0) return constant(layout, ZERO_SIZED);
  if (whole.carrier >= 0) return retyped(source, layout);
  if (whole.shape !== "enum") {
    return computed(layout, (frame) => (get(source, frame) as readonly Value[])[index]!);
  }
  return computed(layout, (frame) => {
    const value = get(source, frame) as readonly Value[];
    if (value[0] === variant) return value[index + 1]!;
    // A match guard has changed the variant.
    return reinterpret(frame.memory, value, whole, layout, offset);
  });
}

type ElementProjection = Extract<Projection, { kind: "index" | "constantIndex" | "subslice" }>;

function elementInSlot(code: Code, array: Source, step: ElementProjection): Source {
  const layout = layoutOf(code.mono(step.ty));
  if (layout.size === 0) return constant(layout, ZERO_SIZED);
  const items = (frame: Frame): readonly Value[] => get(array, frame) as readonly Value[];
  if (step.kind === "subslice") {
    return computed(layout, (frame) => items(frame).slice(step.from, step.to));
  }
  const index =
    step.kind === "index" ? code.load(localPlace(step.local)) : constant(layout, step.offset);
  return computed(
    layout,
    (frame) =>
      items(frame)[get(index, frame) as number] ??
      undefinedBehavior("dangling", "reading past the end of an array"),
  );
}

export function variantInSlot(value: Source): Compute {
  const { layout } = value;
  if (!layout.tag) return () => decodeVariant(layout, EMPTY_BLOCK, 0);
  return (frame) => (get(value, frame) as readonly Value[])[0]!;
}
