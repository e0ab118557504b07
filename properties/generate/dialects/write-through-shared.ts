/** Shared references to a `&mut`, and borrows and writes through them. */
import { isBuildable } from "../api/makers.ts";
import type { Wanted } from "../pick.ts";
import { assignment, letBorrow } from "../statements.ts";
import { MUTABLE, refKindOf, SHARED } from "../types/reference-kinds.ts";
import type { Dialect } from "./dialect.ts";

const behindBoth: Wanted = (type, { shared, writable }) =>
  shared && writable === "yes" && isBuildable(type);

export const writeThroughShared: Dialect = {
  writesThroughShared: true,
  statements: [
    [30, (g) => letBorrow(g, (type) => refKindOf(type) === MUTABLE, SHARED)],
    [30, (g) => letBorrow(g, behindBoth)],
    [20, (g) => assignment(g, behindBoth)],
  ],
};
