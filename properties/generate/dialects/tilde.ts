/** `value~field = …` and `value~method()`. */
import { tildeOf } from "../../../semantics/variants/tilde.ts";
import type { Dialect } from "./dialect.ts";

export const tilde: Dialect = {
  markMutation(g, expr) {
    if (g.choices.percent(25)) return undefined;
    if (expr.kind === "methodCall") return tildeOf(expr);
    if (expr.kind !== "assign" && expr.kind !== "assignOp") return undefined;
    if (expr.target.kind !== "field") return undefined;
    return { ...expr, target: tildeOf(expr.target) };
  },
};
