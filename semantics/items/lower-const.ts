/** Constants in types: literals, parameters, and expressions that the machine evaluates. */
import type { Def, Resolved } from "../names/def.ts";
import { isAnonConst } from "../names/definition.ts";
import { cyclicQuery, defQuery } from "../names/query.ts";
import { report } from "../names/report.ts";
import { barePath, plainInteger } from "../names/resolve-type.ts";
import type { Span } from "../span.ts";
import type * as ast from "../syntax/ast.ts";
import { constTy, ERROR, INTS, paramTy } from "../types/make.ts";
import { showTy } from "../types/print.ts";
import type { Ty } from "../types/ty.ts";
import { discriminantType } from "./adt.ts";
import { paramOf } from "./generics.ts";
import type { Lowering } from "./lowering.ts";
import { typeOf } from "./type-of.ts";

/** An argument's type is that of the parameter, which is only known once its path is lowered. */
const argumentType = defQuery((): { ty: Ty } => ({ ty: ERROR }));

export function anonConstType(def: Def): Ty {
  if (isAnonConst(def, "length") || isAnonConst(def, "repeat")) return INTS.usize;
  return isAnonConst(def, "discriminant") ? discriminantType(def.parent!) : argumentType(def).ty;
}

/** The value of a constant without generic parameters, or undefined after an error. */
export const integerValue = cyclicQuery(
  (def): bigint | undefined => {
    const { crate } = def;
    const result = crate.evaluate(def, []);
    if ("value" in result) return result.value.kind === "int" ? result.value.value : undefined;
    if (!crate.diagnostics.some(({ level }) => level === "error")) {
      // With no error reported, only a body that is still being checked can have failed.
      const cyclic = result.cycle || result.error.includes("depends on");
      const message = cyclic ? "cycle detected when evaluating a constant in a type" : result.error;
      report(crate, cyclic ? "E0391" : "E0080", result.span ?? def.span, message);
    }
    return undefined;
  },
  (def) => {
    report(def.crate, "E0391", def.span, "cycle detected when evaluating a constant in a type");
    return undefined;
  },
);

function evaluated(def: Def): Ty {
  const value = integerValue(def);
  return value === undefined ? ERROR : constTy(value);
}

function hasType(cx: Lowering, actual: Ty, expected: Ty, span: Span, code: string | null): boolean {
  if (actual === expected) return true;
  if (actual !== ERROR && expected !== ERROR) {
    cx.error(code, span, `expected a constant of type \`${showTy(expected)}\``);
  }
  return false;
}

/** A constant given by its name alone. */
export function lowerNamedConst(cx: Lowering, resolved: Resolved, expected: Ty, span: Span): Ty {
  if (resolved.kind === "error") return ERROR;
  if (resolved.kind === "param") {
    const { index, name, constType } = paramOf(resolved);
    return hasType(cx, constType?.() ?? ERROR, expected, span, null) ? paramTy(index, name) : ERROR;
  }
  if (
    resolved.kind !== "def" ||
    (resolved.def.kind !== "const" && resolved.def.kind !== "static")
  ) {
    return cx.error("E0308", span, `expected a constant of type \`${showTy(expected)}\``);
  }
  const { def } = resolved;
  if (!hasType(cx, typeOf(def), expected, span, "E0308")) return ERROR;
  const result =
    cx.scope.owner.crate === def.crate ? undefined : cx.scope.owner.crate.evaluate(def, []);
  return result && "value" in result && result.value.kind === "int"
    ? constTy(result.value.value)
    : evaluated(def);
}

export function lowerConstArg(cx: Lowering, expr: ast.Expr, expected: Ty): Ty {
  if (expr.kind === "underscore") return cx.infer(expr.span);
  const integer = plainInteger(expr);
  if (integer !== undefined) return integerArg(cx, integer, expected, expr.span);
  const def = cx.names.maybeDefOf(expr);
  if (!def) return lowerNamedConst(cx, cx.names.path(barePath(expr)!).base, expected, expr.span);
  argumentType(def).ty = expected;
  if (expr.kind === "literal" && expr.literal.kind === "bool" && expected.kind === "bool") {
    return constTy(BigInt(expr.literal.value));
  }
  return expected === ERROR ? ERROR : evaluated(def);
}

function integerArg(cx: Lowering, value: bigint, expected: Ty, span: Span): Ty {
  if (expected.kind !== "int")
    return hasType(cx, INTS.i32, expected, span, "E0308") ? expected : ERROR;
  if (value < 1n << BigInt(expected.bits - Number(expected.signed))) return constTy(value);
  return cx.error("overflowing_literals", span, `literal out of range for \`${expected.name}\``);
}
