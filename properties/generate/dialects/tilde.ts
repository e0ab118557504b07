/** `value~field = …` and `value~method()`. */
import * as n from "../nodes.ts";
import type { Dialect } from "./dialect.ts";

export const tilde: Dialect = {
  markMutation(g, expr) {
    if (g.choices.percent(25)) return undefined;
    if (expr.kind === "methodCall") return n.variant("tilde", [expr]);
    if (expr.kind !== "assign" && expr.kind !== "assignOp") return undefined;
    if (expr.target.kind !== "field") return undefined;
    return { ...expr, target: n.variant("tilde", [expr.target]) };
  },
};
