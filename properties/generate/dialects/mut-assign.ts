/** `mut place = value`. */
import { mutAssignOf } from "../../../semantics/variants/mut-assign.ts";
import type { Dialect } from "./dialect.ts";

export const mutAssign: Dialect = {
  markMutation: (g, expr) =>
    expr.kind === "assign" && g.choices.percent(60) ? mutAssignOf(expr) : undefined,
};
