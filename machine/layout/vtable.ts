/** A vtable is the layout of a type, marked with the trait that it was made for. */
import { eraseEscaping } from "../../semantics/types/binder.ts";
import { adtTy, tupleTy, UNIT } from "../../semantics/types/make.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import { tyQuery } from "./ty-query.ts";
import { layoutOf, tailOf } from "./layout-of.ts";
import { Layout } from "./layout.ts";

/** What must match between a pointer's type and its vtable: the trait, but no region or auto trait. */
export function traitKeyOf(pointee: Ty): Ty {
  const object = tailOf(pointee);
  if (object.kind !== "dyn" || !object.principal) return UNIT;
  const key = adtTy(object.principal, [...object.args, ...object.assoc.map(({ ty }) => ty)]);
  return eraseEscaping(key);
}

const vtables = tyQuery((pair) => {
  const [concrete, traitKey] = (pair as Ty & { kind: "tuple" }).items;
  const layout = layoutOf(concrete!);
  const copy = new Layout(layout.ty, layout.shape, layout.size, layout.align);
  return Object.assign(copy, layout, { traitKey });
});

export function vtableOf(concrete: Ty, traitKey: Ty): Layout {
  return vtables(tupleTy([concrete, traitKey]));
}
