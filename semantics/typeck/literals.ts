import { Unsupported } from "../diagnostics.ts";
import type { Expr, Scalar } from "../thir/thir.ts";
import * as make from "../types/make.ts";
import type { Ty } from "../types/ty.ts";
import type { Checker } from "./context.ts";
import type { Expectation } from "./expectation.ts";
import { hintedType } from "./expectation.ts";
import type { Syntax } from "./expr.ts";

const STR_REF = make.refTy(make.ERASED, make.STR, false);
const MAX_INTEGER = (1n << 128n) - 1n;

export function checkLiteral(cx: Checker, syntax: Syntax<"literal">, expected: Expectation): Expr {
  const { literal, span } = syntax;
  const typed = (value: Scalar, ty: Ty): Expr => ({ kind: "literal", value, ty, span });
  switch (literal.kind) {
    case "int":
    case "float": {
      const ty = literal.suffix
        ? make.PRIMITIVES.get(literal.suffix)
        : unsuffixedType(cx, literal.kind, hintedType(cx, expected));
      if (ty?.kind === "float" || (ty?.kind === "infer" && ty.sort === "float")) {
        return typed({ kind: "float", value: Number(literal.digits) }, ty);
      }
      if (literal.kind === "float" || (ty?.kind !== "int" && ty?.kind !== "infer")) {
        cx.error(null, `invalid suffix \`${literal.suffix}\` for number literal`, span);
        return cx.failed(span);
      }
      const value = BigInt(literal.digits);
      if (value > MAX_INTEGER) cx.error(null, "integer literal is too large", span);
      return typed({ kind: "int", value }, ty);
    }
    case "bool":
      return typed({ kind: "int", value: literal.value ? 1n : 0n }, make.BOOL);
    case "char":
      return typed({ kind: "int", value: BigInt(literal.value) }, make.CHAR);
    case "byte":
      return typed({ kind: "int", value: BigInt(literal.value) }, make.INTS.u8);
    case "str":
      return typed({ kind: "str", value: literal.value }, STR_REF);
    case "byteStr": {
      const array = make.arrayTy(make.INTS.u8, make.constTy(BigInt(literal.value.length)));
      return typed({ kind: "bytes", value: literal.value }, make.refTy(make.ERASED, array, false));
    }
    case "cStr":
      throw new Unsupported("a C string literal", span);
  }
}

function unsuffixedType(cx: Checker, sort: "int" | "float", hint: Ty | undefined): Ty {
  if (hint?.kind === sort) return hint;
  if (sort === "int") {
    if (hint?.kind === "char") return make.INTS.u8;
    if (hint?.kind === "ptr" || hint?.kind === "fnPtr") return make.INTS.usize;
  }
  const variable = cx.infer.fresh(sort);
  cx.numericVars.push(variable);
  return variable;
}

export function negated(value: Scalar): Scalar {
  if (value.kind === "int") return { kind: "int", value: -value.value };
  return value.kind === "float" ? { kind: "float", value: -value.value } : value;
}
