/** `&frozen place`, of any type: the checker refuses those with a cell. */
import { letBorrow } from "../statements.ts";
import { FROZEN } from "../types/reference-kinds.ts";
import type { Dialect } from "./dialect.ts";

export const frozenRef: Dialect = {
  reference: FROZEN,
  statements: [[15, (g) => letBorrow(g, undefined, FROZEN)]],
};
