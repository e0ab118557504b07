/**
 * Where an instruction gets a value and where it puts one. Most are a frame's slots, and these
 * two small functions let the engine inline that case into every instruction.
 */
import type { Frame } from "./frame.ts";
import type { Layout } from "../layout/layout.ts";
import type { Value } from "../memory/value.ts";

export type Compute = (frame: Frame) => Value;

export class Source {
  constructor(
    readonly layout: Layout,
    /** The slot that has the value, or -1. If it is empty, `compute` decides. */
    readonly slot: number,
    readonly constant: Value | undefined,
    readonly compute: Compute,
  ) {}
}

export function computed(layout: Layout, compute: Compute): Source {
  return new Source(layout, -1, undefined, compute);
}

export function constant(layout: Layout, value: Value): Source {
  return new Source(layout, -1, value, () => value);
}

/** The same value, at a type that represents it in the same way. */
export function retyped(source: Source, layout: Layout): Source {
  return new Source(layout, source.slot, source.constant, source.compute);
}

export function get(source: Source, frame: Frame): Value {
  return (source.slot >= 0 ? frame.slots[source.slot] : source.constant) ?? source.compute(frame);
}

export class Target {
  constructor(
    readonly layout: Layout,
    /** The slot that takes the value, or -1 for `store`. */
    readonly slot: number,
    readonly store: ((frame: Frame, value: Value) => void) | undefined,
  ) {}
}

export function put(target: Target, frame: Frame, value: Value): void {
  if (target.slot >= 0) frame.slots[target.slot] = value;
  else target.store!(frame, value);
}
