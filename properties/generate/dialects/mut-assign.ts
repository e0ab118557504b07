/** `mut place = value`. */
import * as n from "../nodes.ts";
import type { Dialect } from "./dialect.ts";

export const mutAssign: Dialect = {
  markMutation: (g, expr) =>
    expr.kind === "assign" && g.choices.percent(60) ? n.variant("mut-assign", [expr]) : undefined,
};
