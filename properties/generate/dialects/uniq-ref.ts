/** `&uniq place`, above all of a `&mut`, which can then be written through. */
import { MUTABLE, type RefKind } from "../gen-type.ts";
import { letBorrow } from "../statements.ts";
import type { Dialect } from "./dialect.ts";

const UNIQ: RefKind = {
  key: "&uniq ",
  exclusive: true,
  needsMutable: false,
  writes: false,
  form: "uniq-ref",
};

export const uniqRef: Dialect = {
  reference: UNIQ,
  statements: [[20, (g) => letBorrow(g, (type) => type.ref === MUTABLE, UNIQ)]],
};
