/** The rules for drops. The order of a value's parts is in `instances/drop-glue.ts`. */
import type { Place, Terminator } from "../../semantics/mir/mir.ts";
import { dropGlue } from "../instances/drop-glue.ts";
import { pointeeOf } from "../layout/layout-of.ts";
import type { Layout } from "../layout/layout.ts";
import { hasDropGlue } from "../layout/mono.ts";
import { freeBox } from "../memory/heap.ts";
import type { Pointer } from "../memory/value.ts";
import type { Code, Finish, Instruction, Run } from "../state/code.ts";
import { computed, get, type Source } from "../state/source.ts";
import { invoke } from "./calls.ts";
import { address } from "./places.ts";

export type Drop = Extract<Terminator, { kind: "drop" }>;

/** `drop(place)` calls the drop glue of its type. Reference: [destructors.operation]. */
export function drop(code: Code, { place, target }: Drop, at: Instruction): Run {
  const next = code.instructionAt(target);
  if (!hasDropGlue(code.layoutOfPlace(place).ty)) return () => next;
  const location = code.locate(place, "dropping");
  const { layout, align } = location;
  const isPacked = layout.sized && align < layout.align;
  at.finish = finishDrop(next);
  return dropInPlace(isPacked ? spilled(code, place) : address(location, "dropping"), layout);
}

export function finishDrop(next: Instruction): Finish {
  return (frame) => {
    frame.releaseSpill();
    return next;
  };
}

export function dropInPlace(pointer: Source, layout: Layout): Run {
  const glue = layout.shape === "dyn" ? undefined : dropGlue(layout.ty);
  return (frame) => {
    const place = get(pointer, frame) as Pointer;
    if (glue) return invoke(frame, glue, [place]);
    return invoke(frame, dropGlue((place.metadata as Layout).ty), [place.withMetadata(undefined)]);
  };
}

/** The glue takes a `&mut`, so a field of a packed struct is first moved to aligned memory. */
export function spilled(code: Code, place: Place): Source {
  const source = code.load(place);
  const { layout } = source;
  const origin = code.body.locals[place.local];
  return computed(layout, (frame) => {
    const { memory } = frame;
    const value = get(source, frame);
    frame.spill = memory.allocate("stack", layout.size, layout.align, origin, layout);
    memory.store(frame.spill, 0, layout, value);
    return frame.spill;
  });
}

/** Frees a `Box` whose content has been dropped or moved out. */
export function freeBoxShell(code: Code, { place, target }: Drop): Run {
  const box = code.load(place);
  const content = pointeeOf(box.layout);
  const next = code.instructionAt(target);
  return (frame) => {
    freeBox(frame.memory, get(box, frame) as Pointer, content);
    return next;
  };
}
