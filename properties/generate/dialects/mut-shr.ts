/** `&mut_shr place`, above all of a cell. */
import { letBorrow } from "../statements.ts";
import { MUT_SHR } from "../types/reference-kinds.ts";
import { isStd } from "../types/shapes.ts";
import type { Dialect } from "./dialect.ts";

export const mutShr: Dialect = {
  reference: MUT_SHR,
  cellsNeedMut: true,
  statements: [[20, (g) => letBorrow(g, (type) => isStd(type, "cell::Cell"), MUT_SHR)]],
};
