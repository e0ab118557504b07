/**
 * What a constant expression's value may contain. It is finer than the type:
 * `None::<Cell<u8>>` has no cell and `None::<String>` needs no drop.
 */
import { dropImplOf } from "../items/queries.ts";
import { isLang } from "../library/lang.ts";
import type { Binding, Def } from "../names/def.ts";
import { defQuery } from "../names/query.ts";
import type { Expr } from "../thir/thir.ts";
import { forEachChild } from "../thir/visit.ts";
import type { Env } from "../traits/env.ts";
import { envOf } from "../traits/env.ts";
import { isFreeze, needsDrop } from "../traits/properties.ts";
import { thirOf } from "../typeck/typeck.ts";
import type { Ty } from "../types/ty.ts";
import { resultsOf } from "./results.ts";
import { isEmptyRepeat } from "./shapes.ts";

export interface Qualifier {
  inType(env: Env, ty: Ty): boolean;
  /** Every value of this ADT has the quality, whatever its fields hold. */
  inAdt(def: Def): boolean;
}

export const HAS_CELL: Qualifier = {
  inType: (env, ty) => !isFreeze(env, ty),
  inAdt: (def) => def.kind === "union" || isLang(def, "cell::UnsafeCell"),
};

export const NEEDS_DROP: Qualifier = {
  inType: needsDrop,
  inAdt: (def) => dropImplOf(def) !== undefined,
};

const answersOf = defQuery(() => new Map<Qualifier, boolean>());

/** A constant of a trait is only known by its type. `visiting` cuts cycles, which are errors. */
export function constQualifies(qualifier: Qualifier, def: Def, visiting: Def[] = []): boolean {
  if (def.parent?.kind === "trait" || visiting.includes(def)) return true;
  const answers = answersOf(def);
  let answer = answers.get(qualifier);
  if (answer === undefined) {
    const body = thirOf(def);
    answer = !body || qualifies(qualifier, envOf(def), body.value, [...visiting, def]);
    answers.set(qualifier, answer);
  }
  return answer;
}

/** The values of the variables that never change, as far as they were asked for. */
const initializers = new WeakMap<Binding, Expr>();

function noteInitializers(expr: Expr): void {
  for (const stmt of expr.kind === "block" ? expr.block.stmts : []) {
    if (stmt.kind !== "let" || !stmt.init || stmt.pattern.kind !== "binding") continue;
    const { mode, variable } = stmt.pattern;
    if (mode === "value" && !variable.mutable) initializers.set(variable.binding, stmt.init);
  }
  if (expr.kind !== "closure") forEachChild(expr, noteInitializers);
}

export function qualifies(qualifier: Qualifier, env: Env, expr: Expr, visiting?: Def[]): boolean {
  if (!qualifier.inType(env, expr.ty)) return false;
  const inner = (part: Expr | undefined): boolean =>
    part !== undefined && qualifies(qualifier, env, part, visiting);
  switch (expr.kind) {
    case "adt":
      return (
        (expr.ty.kind === "adt" && qualifier.inAdt(expr.ty.def)) ||
        expr.fields.some((field) => inner(field.value)) ||
        inner(expr.base)
      );
    case "tuple":
    case "array":
      return expr.items.some(inner);
    case "repeat":
      return !isEmptyRepeat(expr) && inner(expr.item);
    case "field":
    case "index":
      return inner(expr.base);
    case "use":
    case "dropTemps":
      return inner(expr.operand);
    case "neverToAny":
      return false;
    case "constBlock":
      return inner(expr.body);
    case "block":
    case "if":
    case "match":
    case "loop":
      noteInitializers(expr);
      return resultsOf(expr).some(inner);
    case "variable": {
      const initializer = initializers.get(expr.variable.binding);
      return !initializer || inner(initializer);
    }
    case "const":
      return constQualifies(qualifier, expr.def, visiting);
    default:
      return true;
  }
}
