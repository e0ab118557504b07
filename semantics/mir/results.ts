/** Where the value of a block, a branch or a loop comes from. */
import type { Expr, JumpTarget } from "../thir/thir.ts";
import { forEachChild } from "../thir/visit.ts";
import { UNIT } from "../types/make.ts";

/** Undefined stands for an unwritten `()`. */
type Result = Expr | undefined;

export function isControlFlow({ kind }: Expr): boolean {
  return kind === "block" || kind === "if" || kind === "match" || kind === "loop";
}

function breakResults(within: Expr, target: JumpTarget): Result[] {
  const found: Result[] = [];
  const visit = (expr: Expr): void => {
    if (expr.kind === "break" && expr.target === target) found.push(...resultsOf(expr.value));
    forEachChild(expr, visit);
  };
  forEachChild(within, visit);
  return found;
}

/** The expressions that each store a value in the place that `expr` is lowered into. */
export function resultsOf(expr: Result): Result[] {
  switch (expr?.kind) {
    case "block":
      return [
        ...(expr.target ? breakResults(expr, expr.target) : []),
        // A block without a tail has a type other than `()` only if its end is never reached.
        ...(expr.block.tail || expr.ty === UNIT ? resultsOf(expr.block.tail) : []),
      ];
    case "if":
      return [expr.then, expr.else].flatMap(resultsOf);
    case "match":
      return expr.arms.flatMap((arm) => resultsOf(arm.body));
    case "loop":
      return breakResults(expr, expr.target);
    case "neverToAny":
      return [];
    default:
      return [expr];
  }
}
