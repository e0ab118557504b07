/** `&mut_shr place`, above all of a cell. */
import { isStd, type RefKind } from "../gen-type.ts";
import { letBorrow } from "../statements.ts";
import type { Dialect } from "./dialect.ts";

const MUT_SHR: RefKind = {
  key: "&mut_shr ",
  exclusive: false,
  needsMutable: true,
  writes: false,
  form: "mut-shr",
};

export const mutShr: Dialect = {
  reference: MUT_SHR,
  cellsNeedMut: true,
  statements: [[20, (g) => letBorrow(g, (type) => isStd(type, "Cell"), MUT_SHR)]],
};
