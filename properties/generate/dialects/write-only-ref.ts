/** `&write place`, assignments through it, and reborrows of it. */
import { isBuildable } from "../api/makers.ts";
import type { Builder } from "../builder.ts";
import { pickPlace, type Wanted } from "../pick.ts";
import { borrowPlace } from "../references.ts";
import { assignment, bind, letBorrow } from "../statements.ts";
import { refTo, WRITE_ONLY } from "../types/reference-kinds.ts";
import type { Dialect } from "./dialect.ts";

const isTarget: Wanted = (type, { writeOnly }) => writeOnly && isBuildable(type);

function reborrow(g: Builder): boolean {
  const place = pickPlace(g, "assign", isTarget);
  if (!place) return false;
  const [, loans] = g.collect(() => g.access(place, "lendMut"));
  bind(g, refTo(place.type, WRITE_ONLY), [borrowPlace(g, place, WRITE_ONLY), loans]);
  return true;
}

export const writeOnlyRef: Dialect = {
  reference: WRITE_ONLY,
  statements: [
    [15, (g) => letBorrow(g, isBuildable, WRITE_ONLY)],
    [40, (g) => assignment(g, isTarget)],
    [15, reborrow],
  ],
};
