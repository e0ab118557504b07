/** The types whose slices std compares as bytes, reading all of them even after a difference. */
import { tyAt } from "../../semantics/types/fold.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import { isLibraryType, layoutOf } from "../layout/layout-of.ts";
import type { IntrinsicTable } from "../state/intrinsic.ts";

/** The integer inside a `NonZero`, or inside an `Option` of one. */
function integerIn(ty: Ty): Ty {
  const some = ty.kind === "adt" && isLibraryType(ty, "Option") ? tyAt(ty.args, 0) : ty;
  return some.kind === "adt" && isLibraryType(some, "NonZero") ? tyAt(some.args, 0) : ty;
}

function isBytewiseEq(ty: Ty): boolean {
  if (ty.kind === "array") return ty.item.kind !== "array" && isBytewiseEq(ty.item);
  return ["int", "bool", "char"].includes(integerIn(ty).kind);
}

function isBytewiseOrd(ty: Ty): boolean {
  const { int, size } = layoutOf(integerIn(ty));
  return size === 1 && int?.signed === false;
}

export const COMPARISONS: IntrinsicTable = {
  is_bytewise_eq({ types: [left, right] }) {
    const answer = Number(left === right && isBytewiseEq(left!));
    return () => answer;
  },
  is_bytewise_ord({ types }) {
    const answer = Number(isBytewiseOrd(types[0]!));
    return () => answer;
  },
};
