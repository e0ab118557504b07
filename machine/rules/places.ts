/** The rules for places: where one is, and how it is read and written. Miri: `eval_place`. */
import type { Local, Place, Projection } from "../../semantics/mir/mir.ts";
import { localPlace } from "../../semantics/mir/places.ts";
import { layoutOf, pointeeOf } from "../layout/layout-of.ts";
import { fieldsOf, type Layout, type Metadata } from "../layout/layout.ts";
import { tailOffset } from "../layout/unsized.ts";
import { checkInBounds } from "../memory/checks.ts";
import { advance } from "../memory/pointers.ts";
import { checkReference } from "../memory/references.ts";
import type { Pointer } from "../memory/value.ts";
import { type Int, multiply, subtract } from "../numbers/integers.ts";
import type { Code } from "../state/code.ts";
import type { Frame } from "../state/frame.ts";
import type { Location, Use } from "../state/location.ts";
import { type Compute, computed, get, Source, Target } from "../state/source.ts";

type ProjectionOf<K> = Extract<Projection, { kind: K }>;

/** A local, then each projection in turn. */
export function locate(code: Code, place: Place, use: Use): Location {
  return place.projection.reduce(
    (location, step) => project(code, location, step, use),
    storageOf(code, place.local),
  );
}

export function project(code: Code, location: Location, step: Projection, use: Use): Location {
  switch (step.kind) {
    case "deref":
      return deref(load(location), use);
    case "field":
      return field(location, step.index);
    case "downcast":
      return { ...location, variant: step.variant };
    case "index":
      return index(location, code.load(localPlace(step.local)));
    case "constantIndex":
      return constantIndex(location, step);
    case "subslice":
      return subslice(location, step, layoutOf(code.mono(step.ty)));
  }
}

/** Each local is an allocation of its own. Those of a constant may outlive its evaluation. */
export function storageOf(code: Code, local: Local): Location {
  const layout = code.layoutOfLocal(local);
  const { size, align } = layout;
  const kind = code.instance.isConstant ? "global" : "stack";
  const allocate = ({ slots, memory }: Frame): Pointer =>
    (slots[local] = memory.allocate(kind, size, align, code.body.locals[local], layout));
  const base = new Source(layout, local, undefined, allocate);
  return { layout, base, offset: 0, align, behind: undefined, variant: 0 };
}

/**
 * `*pointer`. A reference or `Box` must be valid, even if the place is never accessed. A raw
 * pointer may be anything. Miri: `deref_pointer`. Reference: [undefined.validity.reference-box].
 */
export function deref(pointer: Source, use: Use): Location {
  const location = pointee(pointer);
  if (location.behind === "raw") return location;
  const base = computed(pointer.layout, (frame) => {
    const reference = get(pointer, frame) as Pointer;
    checkReference(frame.memory, reference, location.layout, use);
    return reference;
  });
  return { ...location, base };
}

export function pointee(base: Source): Location {
  const layout = pointeeOf(base.layout);
  return { layout, base, offset: 0, align: layout.align, behind: base.layout.pointer, variant: 0 };
}

function part(whole: Location, layout: Layout, offset: number): Location {
  return { ...whole, layout, offset: whole.offset + offset, variant: 0 };
}

/** A part at a distance that only the run knows, and that is a multiple of `stride`. */
function movingPart(
  whole: Location,
  layout: Layout,
  stride: number,
  distance: (frame: Frame, metadata: Metadata) => Int,
): Location {
  const base = computed(layout, (frame) => {
    const pointer = get(whole.base, frame) as Pointer;
    const bytes = distance(frame, pointer.metadata);
    if (whole.behind === "raw") checkInBounds(frame.memory, pointer, bytes);
    return advance(pointer, bytes, layout.sized ? undefined : pointer.metadata);
  });
  const step = layout.sized ? stride & -stride || whole.align : layout.align;
  return { ...part(whole, layout, 0), base, align: Math.min(whole.align, step) };
}

/** `place.field`. Where an unsized field starts depends on its alignment. */
function field(whole: Location, which: number): Location {
  const { layout, offset } = fieldsOf(whole.layout, whole.variant)[which]!;
  if (layout.sized) return part(whole, layout, offset);
  return movingPart(whole, layout, 1, (_, metadata) => tailOffset(whole.layout, metadata));
}

/** `place[i]`, after its bounds check. */
function index(whole: Location, position: Source): Location {
  const item = whole.layout.item!;
  const { size } = item;
  return movingPart(whole, item, size, (frame) => multiply(get(position, frame) as Int, size));
}

/** An element that a slice pattern names. */
function constantIndex(whole: Location, step: ProjectionOf<"constantIndex">): Location {
  const item = whole.layout.item!;
  const { size } = item;
  if (!step.fromEnd) return part(whole, item, step.offset * size);
  return movingPart(whole, item, size, (_, length) => (Number(length) - step.offset) * size);
}

/** The `rest @ ..` of a slice pattern. */
function subslice(whole: Location, step: ProjectionOf<"subslice">, layout: Layout): Location {
  const rest = part(whole, layout, step.from * whole.layout.item!.size);
  if (layout.sized) return rest;
  const base = computed(layout, (frame) => {
    const slice = get(whole.base, frame) as Pointer;
    const end = step.fromEnd ? subtract(slice.metadata as Int, step.to) : step.to;
    return slice.withMetadata(subtract(end, step.from));
  });
  return { ...rest, base };
}

/**
 * A pointer to the place, with the tag that it was reached by. The projections must stay in
 * bounds. Reference: [undefined.place-projection].
 */
export function address({ layout, base, offset, behind }: Location, use?: Use): Source {
  return computed(layout, (frame) => {
    const pointer = get(base, frame) as Pointer;
    if (behind === "raw") checkInBounds(frame.memory, pointer, offset, use);
    return advance(pointer, offset, layout.sized ? undefined : pointer.metadata);
  });
}

/** A typed read. The references in the value keep their tags until it is assigned or passed. */
export function load(location: Location): Source {
  const { layout, base, offset, align } = location;
  if (!layout.sized) return address(location);
  return computed(layout, (frame) =>
    frame.memory.load(get(base, frame) as Pointer, offset, layout, align),
  );
}

/** A typed write, which leaves the padding uninitialized. */
export function store({ layout, base, offset, align }: Location): Target {
  return new Target(layout, -1, (frame, value) =>
    frame.memory.store(get(base, frame) as Pointer, offset, layout, value, align),
  );
}

/**
 * Only `Box<dyn FnOnce>` moves an unsized value. It stays where it is, and the local points to it.
 */
export function unsizedLocal(code: Code, { local, projection }: Place): Target | undefined {
  const layout = code.layoutOfLocal(local);
  return layout.sized || projection.length > 0 ? undefined : new Target(layout, local, undefined);
}

/** Reads an enum's tag and none of its fields. Miri: `read_discriminant`. */
export function loadVariant({ layout, base, offset, align }: Location): Compute {
  return (frame) => frame.memory.loadVariant(get(base, frame) as Pointer, offset, layout, align);
}
