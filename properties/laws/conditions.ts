/**
 * Decides a law's conditions on a finished case. The generator aims at them, but only these
 * checks count, so that a shrunk case is held to them too.
 */
import type { Body } from "../../semantics/mir/mir.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { bindingsIn, nameOf, namesIn } from "../../semantics/syntax/names-in.ts";
import type { LawCondition } from "../../semantics/syntax/parse.ts";
import { childExprs, rewriteFn, seeing } from "../../semantics/syntax/walk.ts";
import { envOf } from "../../semantics/traits/env.ts";
import { isCopy, needsDrop } from "../../semantics/traits/properties.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import type { Sketch } from "../generate/sketch.ts";
import { isBorrowed, isInitializedOnEntry } from "./flow.ts";
import type { Site } from "./splice.ts";

/** The variable that a place starts from. */
export function rootOf(place: ast.Expr): string | undefined {
  if (place.kind === "field" || place.kind === "index") return rootOf(place.base);
  return place.kind === "unary" && place.op === "*" ? rootOf(place.operand) : nameOf(place);
}

const JUMPS: readonly ast.Expr["kind"][] = ["break", "continue", "return", "try"];

/** `inside` holds the labels around the expression, and `""` if a loop is among them. */
export function jumpsOut(expr: ast.Expr, kinds = JUMPS, inside: readonly string[] = []): boolean {
  if (expr.kind === "closure") return false;
  const label = "label" in expr ? expr.label?.name : undefined;
  if (kinds.includes(expr.kind)) {
    const toLoop = expr.kind === "break" || expr.kind === "continue";
    if (!toLoop || !inside.includes(label ?? "")) return true;
  }
  const isLoop = expr.kind === "loop" || expr.kind === "while" || expr.kind === "for";
  const entered = [...inside, ...(isLoop ? [""] : []), ...(label ? [label] : [])];
  return childExprs(expr).some((child) => {
    const outside = expr.kind === "for" && child === expr.iterable;
    return jumpsOut(child, kinds, outside ? inside : entered);
  });
}

function isDeclaredMut(sketch: Sketch, name: string | undefined): boolean {
  let mutable = false;
  const look = (pattern: ast.Pattern): void => {
    mutable ||= pattern.kind === "ident" && pattern.ident.name === name && pattern.mutable;
  };
  rewriteFn(sketch.functions.at(-1)!, { pattern: seeing(look) });
  return mutable;
}

/** Undefined for a condition that syntax alone does not decide. A case's names are all distinct. */
export function bySyntax(
  { name, args }: LawCondition,
  sketch: Sketch,
  site: Site,
): boolean | undefined {
  const [first, second] = args.map((hole) => site.fillings.get(hole)!);
  switch (name) {
    case "mutable":
      return isDeclaredMut(sketch, rootOf(first!));
    case "local":
      return site.before.some(
        (stmt) => stmt.kind === "let" && bindingsIn(stmt.pattern).includes(rootOf(first!) ?? ""),
      );
    case "mentions":
      return namesIn(first!).has(rootOf(second!) ?? "");
    case "jumps":
      return jumpsOut(first!);
    default:
      return undefined;
  }
}

export function isAboutType({ name }: LawCondition): boolean {
  return name === "copy" || name === "needs_drop";
}

export function byType({ name }: LawCondition, main: Body, ty: Ty): boolean {
  return (name === "copy" ? isCopy : needsDrop)(envOf(main.def), ty);
}

/** Undefined for a condition that one side's `main` does not decide. */
export function byBody(condition: LawCondition, main: Body, site: Site): boolean | undefined {
  const filling = site.fillings.get(condition.args[0] ?? "");
  const name = filling && rootOf(filling);
  const local = main.locals.findIndex((declared) => name !== undefined && declared.name === name);
  if (local < 0) return undefined;
  if (condition.name === "initialized") return isInitializedOnEntry(main, local);
  if (condition.name === "borrowed") return isBorrowed(main, name!);
  const isVariable = filling?.kind === "path";
  return isAboutType(condition) && isVariable
    ? byType(condition, main, main.locals[local]!.ty)
    : undefined;
}

export function showCondition({ name, negated, args }: LawCondition): string {
  return `\`${negated ? "!" : ""}${name}${args.length > 0 ? `(${args.join(", ")})` : ""}\``;
}
