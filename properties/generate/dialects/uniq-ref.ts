/** `&uniq place`, above all of a `&mut`, which can then be written through. */
import { letBorrow } from "../statements.ts";
import { MUTABLE, refKindOf, UNIQ } from "../types/reference-kinds.ts";
import type { Dialect } from "./dialect.ts";

export const uniqRef: Dialect = {
  reference: UNIQ,
  statements: [[20, (g) => letBorrow(g, (type) => refKindOf(type) === MUTABLE, UNIQ)]],
};
