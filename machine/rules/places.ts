/** Places, resolved as far as their types allow: to a part of a slot, or to a pointer and offset. */
import { bug } from "../../semantics/diagnostics.ts";
import type { Local, Place, Projection } from "../../semantics/mir/mir.ts";
import { undefinedBehavior } from "../memory/faults.ts";
import type { Frame } from "../state/frame.ts";
import { layoutOf, pointeeOf } from "../layout/layout-of.ts";
import type { Layout, PointerKind } from "../layout/layout.ts";
import { tailOffset } from "../layout/unsized.ts";
import { checkInBounds } from "../memory/checks.ts";
import { reinterpret } from "../memory/codec.ts";
import { multiply, subtract } from "../numbers/integers.ts";
import { advance } from "../memory/pointers.ts";
import type { Int, Metadata, Pointer, Value } from "../memory/value.ts";
import { ZERO_SIZED } from "../memory/value.ts";
import type { Code } from "../state/code.ts";
import { compileExpression } from "./rvalues.ts";
import { computed, constant, get, retyped, Source, Target } from "../state/source.ts";

/** In a slot, or part of the value in one. */
export interface Held {
  readonly kind: "held";
  readonly layout: Layout;
  readonly value: Source;
}

export interface Stored {
  readonly kind: "stored";
  readonly layout: Layout;
  /** A pointer, which has the place's metadata if it needs any. */
  readonly base: Source;
  readonly offset: number;
  /** What `base` must be aligned to: that of the type it was dereferenced at, as in Miri. */
  readonly align: number;
  /** The last pointer that was dereferenced on the way. */
  readonly through: { readonly kind: PointerKind; readonly pointer: Source } | undefined;
}

export type Location = Held | Stored;

/** A local in memory gets its storage when it is first used. */
export function allocateLocal(frame: Frame, local: Local): Pointer {
  const { code, memory } = frame;
  const layout = code.layoutOfLocal(local);
  const kind = code.isConstant ? "global" : "stack";
  const storage = memory.allocate(kind, layout.size, layout.align, code.body.locals[local], layout);
  return (frame.slots[local] = storage);
}

function locateLocal(code: Code, local: Local): Location {
  const layout = code.layoutOfLocal(local);
  const definition = code.expressions?.get(local);
  if (definition) return held(compileExpression(code, definition, layout));
  // The slot of an unsized local points to the place that it was moved from.
  if (!layout.sized || code.inMemory(local)) {
    const base = new Source(layout, local, undefined, (frame) => allocateLocal(frame, local));
    return { kind: "stored", layout, base, offset: 0, align: layout.align, through: undefined };
  }
  if (layout.size === 0) return held(constant(layout, ZERO_SIZED));
  return held(new Source(layout, local, undefined, (frame) => uninitialized(frame, local)));
}

function uninitialized(frame: Frame, local: Local): never {
  const name = frame.code.body.locals[local]!.name;
  const what = name === undefined ? "a temporary" : `\`${name}\``;
  return undefinedBehavior("uninitialized", `reading ${what}, which is uninitialized`);
}

function held(value: Source): Held {
  return { kind: "held", layout: value.layout, value };
}

export function locate(code: Code, place: Place): Location {
  let location = locateLocal(code, place.local);
  let variant: number | undefined;
  for (const step of place.projection) {
    if (step.kind === "deref") location = dereference(location);
    else if (step.kind === "field") location = field(location, variant, step.index);
    else if (step.kind !== "downcast") location = element(code, location, step);
    variant = step.kind === "downcast" ? step.variant : undefined;
  }
  return location;
}

function dereference(location: Location): Stored {
  const pointer = valueAt(location);
  const layout = pointeeOf(location.layout);
  const through = { kind: location.layout.pointer!, pointer };
  return { kind: "stored", layout, base: pointer, offset: 0, align: layout.align, through };
}

function field(location: Location, variant: number | undefined, index: number): Location {
  const whole = location.layout;
  const { fields } = whole.shape === "enum" ? whole.variants[variant ?? 0]! : whole;
  const { layout, offset } = fields[index]!;
  if (location.kind === "held") return heldField(location.value, variant ?? 0, index, layout);
  if (layout.sized) return { ...location, layout, offset: location.offset + offset };
  return displaced(location, layout, 1, (_, metadata) => tailOffset(whole, metadata));
}

function heldField(source: Source, variant: number, index: number, layout: Layout): Held {
  const whole = source.layout;
  if (whole.shape === "union") {
    return held(
      computed(layout, (frame) => reinterpret(frame.memory, get(source, frame), whole, layout)),
    );
  }
  if (layout.size === 0) return held(constant(layout, ZERO_SIZED));
  if (whole.carrier >= 0) return held(retyped(source, layout));
  if (whole.shape !== "enum") {
    return held(computed(layout, (frame) => (get(source, frame) as readonly Value[])[index]!));
  }
  return held(
    computed(layout, (frame) => {
      const value = get(source, frame) as readonly Value[];
      if (value[0] === variant) return value[index + 1]!;
      return undefinedBehavior(
        "invalid-value",
        "reading a field of a variant that the enum no longer has",
      );
    }),
  );
}

type ElementProjection = Extract<Projection, { kind: "index" | "constantIndex" | "subslice" }>;

function element(code: Code, location: Location, step: ElementProjection): Location {
  const item = location.layout.item!;
  const index = step.kind === "index" ? valueAt(locateLocal(code, step.local)) : undefined;
  const layout = step.kind === "subslice" ? layoutOf(code.mono(step.ty)) : item;
  if (location.kind === "held") return heldElement(location.value, step, index, layout);
  const stride = item.size;
  if (index) {
    return displaced(location, item, stride, (frame) => multiply(get(index, frame) as Int, stride));
  }
  if (step.kind === "constantIndex") {
    if (!step.fromEnd)
      return { ...location, layout, offset: location.offset + step.offset * stride };
    return displaced(
      location,
      item,
      stride,
      (_, length) => (Number(length) - step.offset) * stride,
    );
  }
  if (step.kind !== "subslice") return bug("an index without a local");
  const offset = location.offset + step.from * stride;
  if (layout.sized) return { ...location, layout, offset };
  const base = computed(layout, (frame) => {
    const slice = get(location.base, frame) as Pointer;
    const end = step.fromEnd ? subtract(slice.metadata as Int, step.to) : step.to;
    return slice.withMetadata(subtract(end, step.from));
  });
  return { ...location, layout, base, offset };
}

function heldElement(
  array: Source,
  step: ElementProjection,
  index: Source | undefined,
  layout: Layout,
): Held {
  if (layout.size === 0) return held(constant(layout, ZERO_SIZED));
  const items = (frame: Frame): readonly Value[] => get(array, frame) as readonly Value[];
  if (step.kind === "subslice") {
    return held(computed(layout, (frame) => items(frame).slice(step.from, step.to)));
  }
  const fixed = step.kind === "constantIndex" ? step.offset : 0;
  return held(
    computed(
      layout,
      (frame) =>
        items(frame)[index ? (get(index, frame) as number) : fixed] ??
        undefinedBehavior("dangling", "reading past the end of an array"),
    ),
  );
}

/** A place at a distance that only the run knows, and that is a multiple of `stride`. */
function displaced(
  from: Stored,
  layout: Layout,
  stride: number,
  distance: (frame: Frame, metadata: Metadata) => Int,
): Stored {
  const raw = from.through?.kind === "raw";
  const base = computed(layout, (frame) => {
    const pointer = get(from.base, frame) as Pointer;
    const bytes = distance(frame, pointer.metadata);
    if (raw) checkInBounds(frame.memory, pointer, bytes);
    return advance(pointer, bytes, layout.sized ? undefined : pointer.metadata);
  });
  const align = Math.min(from.align, layout.sized ? stride & -stride || from.align : layout.align);
  return { ...from, layout, base, align };
}

/** Reads the place. The references in the value keep their tags. */
export function valueAt(location: Location): Source {
  if (location.kind === "held") return location.value;
  const { layout, base, offset, align } = location;
  // Only `Box<dyn FnOnce>` moves an unsized value, which is then passed by its address.
  if (!layout.sized) return addressAt(location);
  return computed(layout, (frame) =>
    frame.memory.load(get(base, frame) as Pointer, offset, layout, align),
  );
}

export function addressAt({ layout, base, offset }: Stored): Source {
  return computed(layout, (frame) => {
    const pointer = get(base, frame) as Pointer;
    return advance(pointer, offset, layout.sized ? undefined : pointer.metadata);
  });
}

export function targetOf(code: Code, place: Place): Target {
  if (place.projection.length === 0) {
    const layout = code.layoutOfLocal(place.local);
    if (!layout.sized || !code.inMemory(place.local))
      return new Target(layout, place.local, undefined);
  }
  const { layout, base, offset, align } = inMemory(locate(code, place));
  return new Target(layout, -1, (frame, value) =>
    frame.memory.store(get(base, frame) as Pointer, offset, layout, value, align),
  );
}

export function inMemory(location: Location): Stored {
  return location.kind === "stored" ? location : bug("the address of a slot");
}
