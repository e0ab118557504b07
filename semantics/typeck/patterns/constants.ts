/** Literals, ranges and named constants in patterns. Constants are evaluated once types are known. */
import type { Crate } from "../../names/def.ts";
import { Unsupported } from "../../diagnostics.ts";
import { traitImpls } from "../../items/impls.ts";
import { hasAttr, variantsOf } from "../../items/queries.ts";
import { lang } from "../../library/lang.ts";
import type { Span } from "../../span.ts";
import type { Expr, Pattern, Scalar } from "../../thir/thir.ts";
import { tryResolveInstance } from "../../traits/instance.ts";
import { normalizeErased } from "../../traits/properties.ts";
import { argsFlags } from "../../types/binder.ts";
import type { ConstValue } from "../../types/const-value.ts";
import { subst } from "../../types/fold.ts";
import { ERASED, INTS, refTy, sliceTy } from "../../types/make.ts";
import type { Ty, TyOf } from "../../types/ty.ts";
import { Has } from "../../types/ty.ts";
import { isNumeric, isTyVar } from "../classify.ts";
import type { Checker } from "../context.ts";
import { checkExpr } from "../expr.ts";
import type { Item } from "../paths.ts";
import { itemExpr } from "../paths.ts";
import { thirOf } from "../typeck.ts";
import type { PatternSyntax } from "./bindings.ts";
import { failedPattern } from "./pattern.ts";

export function checkLiteralPattern(
  cx: Checker,
  syntax: PatternSyntax<"literal">,
  ty: Ty,
): Pattern {
  const { span } = syntax;
  const literal = checkExpr(cx, syntax.value);
  if (literal.kind !== "literal") {
    if (!cx.hasError(literal.ty)) cx.error(null, "expected a literal in a pattern", span);
    return failedPattern(cx, syntax);
  }
  const known = cx.known(ty);
  const asSlice =
    literal.value.kind === "bytes" && known.kind === "ref" && known.target.kind === "slice";
  cx.demandEqual(ty, asSlice ? refTy(ERASED, sliceTy(INTS.u8), false) : literal.ty, span);
  return { kind: "constant", value: literal.value, ty, span };
}

export function checkConstPattern(cx: Checker, item: Item, ty: Ty, span: Span): Pattern {
  const constant = itemExpr(cx, item, span);
  cx.demandEqual(ty, constant.ty, span);
  const placeholder: Pattern = { kind: "wild", ty, span };
  cx.patternRewrites.set(placeholder, () => {
    const value = valueOf(cx, constant);
    if (value && !cx.mayImplement(lang("cmp::PartialEq"), [ty, ty]))
      return unmatchable(cx, ty, span);
    return value ? expand(cx, value, cx.infer.resolve(ty), span) : placeholder;
  });
  return placeholder;
}

export function checkRangePattern(cx: Checker, syntax: PatternSyntax<"range">, ty: Ty): Pattern {
  const { span, inclusive } = syntax;
  const start = syntax.start && checkExpr(cx, syntax.start);
  const end = syntax.end && checkExpr(cx, syntax.end);
  const bounds = [start, end].filter((bound) => bound !== undefined);
  const unordered = bounds.find((bound) => {
    const known = cx.known(bound.ty);
    return !(isNumeric(known) || known.kind === "char" || isTyVar(known) || cx.hasError(known));
  });
  if (unordered) {
    const message = "only `char` and numeric types are allowed in range patterns";
    cx.error("E0029", message, unordered.span);
    return failedPattern(cx, syntax);
  }
  for (const bound of bounds) cx.demandEqual(ty, bound.ty, bound.span);
  const pattern: Pattern = { kind: "range", inclusive, ty, span };
  cx.patternRewrites.set(pattern, () => {
    pattern.start = start && boundValue(cx, start);
    pattern.end = end && boundValue(cx, end);
    if (!cx.tainted) checkOrder(cx, pattern);
    return pattern;
  });
  return pattern;
}

function boundValue(cx: Checker, bound: Expr): Scalar | undefined {
  if (bound.kind === "literal") return bound.value;
  const value = valueOf(cx, bound);
  return value?.kind === "int" || value?.kind === "float" ? value : undefined;
}

function checkOrder(cx: Checker, range: Pattern & { kind: "range" }): void {
  const { start, end, inclusive, span } = range;
  const ty = cx.infer.shallow(range.ty);
  const lowest = ty.kind === "int" ? (ty.signed ? -(1n << BigInt(ty.bits - 1)) : 0n) : undefined;
  const low = start?.value ?? lowest;
  if (low === undefined || !end || (inclusive ? low <= end.value : low < end.value)) return;
  if (!inclusive) cx.error("E0579", "lower range bound must be less than upper", span);
  else cx.error("E0030", "lower range bound must be less than or equal to upper", span);
}

function valueOf(cx: Checker, constant: Expr): ConstValue | undefined {
  const { span } = constant;
  if (cx.tainted) return undefined;
  if (constant.kind !== "const" && constant.kind !== "constParam") {
    cx.error("E0080", "runtime values cannot be referenced in patterns", span);
    return undefined;
  }
  const instance =
    constant.kind === "const"
      ? tryResolveInstance(cx.env, constant.def, cx.infer.resolveArgs(constant.args))
      : undefined;
  if (instance?.kind !== "item" || argsFlags(instance.args) & (Has.Param | Has.Infer)) {
    cx.error("E0158", "constant pattern cannot depend on generic parameters", span);
    return undefined;
  }
  const written = thirOf(instance.def)?.value;
  // The library has no evaluator of its own.
  if (written?.kind === "literal" && written.value.kind === "int") return written.value;

  const result = cx.crate.evaluate(instance.def, instance.args);
  if ("value" in result) return result.value;
  cx.tainted = true;
  // An error in the constant's own body is reported there.
  if (!cx.crate.diagnostics.some(({ level }) => level === "error")) {
    const message = `evaluation of \`${instance.def.name}\` failed: ${result.error}`;
    cx.error("E0080", message, instance.def.span);
  }
  return undefined;
}

export function hasDerivedEquality(crate: Crate, ty: TyOf<"adt">): boolean {
  const impls = traitImpls(crate, lang("cmp::PartialEq"), ty);
  return impls.some((impl) => hasAttr(impl, "automatically_derived"));
}

/** The pattern that matches just this value. */
function expand(cx: Checker, value: ConstValue, ty: Ty, span: Span): Pattern {
  if (value.kind === "float" && Number.isNaN(value.value)) {
    cx.error(null, "cannot use NaN in patterns", span);
  }
  if (value.kind === "int" || value.kind === "float" || value.kind === "str") {
    return { kind: "constant", value, ty, span };
  }
  if (value.kind === "ref" && ty.kind === "ref") {
    if (value.target.kind === "str" && ty.target.kind === "str") {
      return expand(cx, value.target, ty, span);
    }
    return { kind: "deref", target: expand(cx, value.target, ty.target, span), ty, span };
  }
  if (value.kind === "aggregate") {
    const parts = (typeAt: (index: number) => Ty): { index: number; pattern: Pattern }[] =>
      value.fields.map((field, index) => ({
        index,
        pattern: expand(cx, field, typeAt(index), span),
      }));
    if (ty.kind === "tuple") {
      return { kind: "fields", fields: parts((index) => ty.items[index]!), ty, span };
    }
    if (ty.kind === "array" || ty.kind === "slice") {
      const prefix = parts(() => ty.item).map((part) => part.pattern);
      return { kind: "slice", prefix, suffix: [], ty, span };
    }
    if (ty.kind === "adt" && hasDerivedEquality(cx.crate, ty)) {
      const declared = variantsOf(ty.def)[value.variant]!.fields;
      const fields = parts((index) => normalizeErased(cx.env, subst(declared[index]!.ty, ty.args)));
      const variant = ty.def.kind === "enum" ? value.variant : undefined;
      return { kind: "fields", variant, fields, ty, span };
    }
  }
  if (ty.kind === "ptr") throw new Unsupported("a raw pointer constant in a pattern", span);
  return unmatchable(cx, ty, span);
}

function unmatchable(cx: Checker, ty: Ty, span: Span): Pattern {
  if (!cx.tainted) {
    cx.error(null, `constant of non-structural type \`${cx.show(ty)}\` in a pattern`, span);
  }
  return { kind: "wild", ty, span };
}
