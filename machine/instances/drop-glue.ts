/**
 * `drop_in_place` for each type: its `Drop` impl, then its fields in order. If one panics, the
 * rest are still dropped. The place is passed as a `&mut`, so it is retagged and protected.
 */
import { dropImplOf } from "../../semantics/items/queries.ts";
import { lang } from "../../semantics/library/lang.ts";
import type * as mir from "../../semantics/mir/mir.ts";
import { BOOL, ERASED, INTS, refTy, UNIT } from "../../semantics/types/make.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import { layoutOf, pointeeOf } from "../layout/layout-of.ts";
import type { Field, Layout } from "../layout/layout.ts";
import { hasDropGlue } from "../layout/mono.ts";
import { tyQuery } from "../layout/ty-query.ts";
import type { Instance } from "./instance.ts";
import { itemOf } from "./shims.ts";
import { assign, type Exits, local, project, read, Sketch, usize, zeroSized } from "./sketch.ts";

/** The first block of the same drops, run normally and during a cleanup. */
type Entries = Required<Exits>;

export const dropGlue: (ty: Ty) => Instance = tyQuery((ty) => {
  const sketch = new Sketch(lang("ops::Drop::drop"), [refTy(ERASED, ty, true)], UNIT);
  return sketch.finish(hasDropGlue(ty) ? dropWhole(sketch, ty) : sketch.returning, "dropGlue");
});

function dropWhole(sketch: Sketch, ty: Ty): mir.BlockId {
  const layout = layoutOf(ty);
  const parts = dropParts(sketch, project(local(1), { kind: "deref", ty }), layout);
  if (ty.kind !== "adt" || layout.pointer === "box" || !dropImplOf(ty.def)) return parts.target;
  const drop = zeroSized(itemOf(lang("ops::Drop::drop"), [ty]));
  return sketch.call(drop, [read(local(1))], local(0), parts);
}

function dropParts(sketch: Sketch, place: mir.Place, layout: Layout): Entries {
  const done = { target: sketch.returning, unwind: sketch.resuming };
  if (layout.pointer === "box") {
    const freed = dropThen(sketch, place, done, true);
    return dropThen(sketch, project(place, { kind: "deref", ty: pointeeOf(layout).ty }), freed);
  }
  if (layout.item) return dropItems(sketch, place, layout.item.ty);
  if (layout.shape === "struct") return dropFields(sketch, place, layout.fields, done);
  if (layout.variants.length === 0) return done;
  const variants = layout.variants.map(({ fields }, variant) =>
    dropFields(sketch, project(place, { kind: "downcast", variant, ty: layout.ty }), fields, done),
  );
  const index: mir.Rvalue = { kind: "variantIndex", place };
  return {
    target: sketch.branch(
      index,
      INTS.usize,
      variants.map(({ target }) => target),
    ),
    unwind: sketch.branch(
      index,
      INTS.usize,
      variants.map(({ unwind }) => unwind),
      true,
    ),
  };
}

function dropThen(sketch: Sketch, place: mir.Place, rest: Entries, boxShell = false): Entries {
  return {
    target: sketch.drop(place, rest, boxShell),
    unwind: sketch.drop(place, { target: rest.unwind }, boxShell),
  };
}

function dropFields(
  sketch: Sketch,
  place: mir.Place,
  fields: readonly Field[],
  done: Entries,
): Entries {
  return fields.reduceRight((rest, { layout: { ty } }, index) => {
    if (!hasDropGlue(ty)) return rest;
    return dropThen(sketch, project(place, { kind: "field", index, ty }), rest);
  }, done);
}

function dropItems(sketch: Sketch, place: mir.Place, item: Ty): Entries {
  const length = sketch.temporary(INTS.usize);
  const next = sketch.temporary(INTS.usize);
  const index = sketch.temporary(INTS.usize);
  const heads = { target: sketch.jump([], 0), unwind: sketch.jump([], 0, true) };
  const drops = dropThen(
    sketch,
    project(place, { kind: "index", local: index.local, ty: item }),
    heads,
  );
  const advance = [
    assign(index, { kind: "use", operand: read(next) }),
    assign(next, { kind: "binary", op: "+", left: read(next), right: usize(1n) }),
  ];
  const more: mir.Rvalue = { kind: "binary", op: "<", left: read(next), right: read(length) };
  const body = sketch.jump(advance, drops.target);
  const cleanupBody = sketch.jump(advance, drops.unwind, true);
  sketch.redirect(heads.target, sketch.branch(more, BOOL, [sketch.returning, body]));
  sketch.redirect(heads.unwind, sketch.branch(more, BOOL, [sketch.resuming, cleanupBody], true));
  const start = [
    assign(length, { kind: "length", place }),
    assign(next, { kind: "use", operand: usize(0n) }),
  ];
  return {
    target: sketch.jump(start, heads.target),
    unwind: sketch.jump(start, heads.unwind, true),
  };
}
