/** Checks a pattern against the type of the place that it matches. */
import { bug } from "../../diagnostics.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Pattern } from "../../thir/thir.ts";
import { innerReference } from "../../types/added-references.ts";
import { ERASED, ERROR, refTy } from "../../types/make.ts";
import type { Ty } from "../../types/ty.ts";
import type { Checker } from "../context.ts";
import type { Item } from "../paths.ts";
import { makeItem, resolveValue } from "../paths.ts";
import { checkStructPattern, checkTupleStructPattern, checkUnitPattern } from "./adt.ts";
import type { BindingMode, Matching, PatternSyntax } from "./bindings.ts";
import { bind, checkModifier } from "./bindings.ts";
import { checkConstPattern, checkLiteralPattern, checkRangePattern } from "./constants.ts";
import { checkSlicePattern, checkTuplePattern } from "./sequences.ts";

export function checkPattern(cx: Checker, syntax: ast.Pattern, ty: Ty): Pattern {
  return subpattern({ cx }, syntax, ty, "value");
}

export function checkAssignee(
  cx: Checker,
  syntax: ast.Pattern,
  ty: Ty,
  assignee: Matching["assignee"],
): Pattern {
  return subpattern({ cx, assignee }, syntax, ty, "value");
}

export function failedPattern(cx: Checker, { span }: ast.Node): Pattern {
  cx.tainted = true;
  return { kind: "wild", ty: ERROR, span };
}

export function subpattern(m: Matching, syntax: ast.Pattern, ty: Ty, mode: BindingMode): Pattern {
  const { cx } = m;
  const { span } = syntax;
  const peeled = (check: (ty: Ty, mode: BindingMode) => Pattern): Pattern =>
    peelReferences(m, syntax, ty, mode, check);
  switch (syntax.kind) {
    case "wild":
      return m.assignee?.(syntax, ty) ?? { kind: "wild", ty, span };
    case "ident":
      return checkIdent(m, syntax, ty, mode);
    case "path":
      return checkNamed(m, syntax, resolveValue(cx, syntax.path, span), ty, mode);
    case "ref":
      return checkRefPattern(m, syntax, ty, mode);
    case "or": {
      const alternatives = syntax.alternatives.map((item) => subpattern(m, item, ty, mode));
      return { kind: "or", alternatives, ty, span };
    }
    case "literal":
      if (isReferenceLiteral(syntax.value)) return checkLiteralPattern(cx, syntax, ty);
      return peeled((inner) => checkLiteralPattern(cx, syntax, inner));
    case "range":
      return peeled((inner) => checkRangePattern(cx, syntax, inner));
    case "tuple":
      return peeled((inner, mode) => checkTuplePattern(m, syntax, inner, mode));
    case "slice":
      return peeled((inner, mode) => checkSlicePattern(m, syntax, inner, mode));
    case "tupleStruct":
      return peeled((inner, mode) => checkTupleStructPattern(m, syntax, inner, mode));
    case "struct":
      return peeled((inner, mode) => checkStructPattern(m, syntax, inner, mode));
    case "rest":
      cx.error(null, "`..` patterns are not allowed here", span);
      return failedPattern(cx, syntax);
    case "macro":
      return bug("a macro survived expansion");
  }
}

function isReferenceLiteral(value: ast.Expr): boolean {
  return value.kind === "literal" && ["str", "byteStr", "cStr"].includes(value.literal.kind);
}

/** Match ergonomics: the pattern matches through references, and its bindings then borrow. */
function peelReferences(
  m: Matching,
  syntax: ast.Pattern,
  expected: Ty,
  mode: BindingMode,
  check: (ty: Ty, mode: BindingMode) => Pattern,
): Pattern {
  const ty = m.cx.known(expected);
  const shared = m.assignee ? undefined : innerReference(ty);
  if (shared?.mutable === false) {
    const pattern = peelReferences(m, syntax, shared, mode, check);
    return { kind: "fields", fields: [{ index: 0, pattern }], ty, span: syntax.span };
  }
  if (ty.kind !== "ref" || m.assignee) return check(ty, mode);
  const inner = ty.mutable && mode !== "ref" ? "refMut" : "ref";
  const target = peelReferences(m, syntax, ty.target, inner, check);
  return { kind: "deref", target, ty, span: syntax.span };
}

function checkIdent(
  m: Matching,
  syntax: PatternSyntax<"ident">,
  ty: Ty,
  mode: BindingMode,
): Pattern {
  const { cx } = m;
  const resolved = cx.resolutions.identPattern(syntax);
  if (resolved.kind === "def") {
    const item = makeItem(cx, resolved.def, cx.infer.freshArgs(resolved.def), syntax.span);
    return checkNamed(m, syntax, item, ty, mode);
  }
  if (resolved.kind === "param") {
    cx.error("E0158", "constant parameters cannot be used in patterns", syntax.span);
  }
  if (resolved.kind !== "local") return failedPattern(cx, syntax);
  const pattern = bind(m, syntax, resolved.binding, ty, mode);
  if (syntax.sub) pattern.sub = subpattern(m, syntax.sub, ty, mode);
  return pattern;
}

/** A constant may itself be a reference, so only a unit struct or variant matches through one. */
function checkNamed(
  m: Matching,
  syntax: ast.Pattern,
  item: Item | undefined,
  ty: Ty,
  mode: BindingMode,
): Pattern {
  const { cx } = m;
  if (!item) return failedPattern(cx, syntax);
  if (item.def.kind === "const") return checkConstPattern(cx, item, ty, syntax.span);
  return peelReferences(m, syntax, ty, mode, (inner) => checkUnitPattern(cx, syntax, item, inner));
}

function checkRefPattern(
  m: Matching,
  syntax: PatternSyntax<"ref">,
  expected: Ty,
  mode: BindingMode,
): Pattern {
  const { cx } = m;
  const { span } = syntax;
  const ty = refTy(ERASED, cx.infer.fresh(), syntax.mutable);
  const fits = cx.demandEqual(cx.known(expected), ty, span) && !cx.hasError(expected);
  let pointee = fits ? cx.infer.shallow(ty.target) : ERROR;
  if (pointee.kind === "dyn" && syntax.target.kind === "ident" && !syntax.target.byRef) {
    cx.error("E0033", `type \`${cx.show(ty)}\` cannot be dereferenced`, span);
    pointee = ERROR;
  }
  checkModifier(m, mode, "explicitly dereference", span);
  return { kind: "deref", target: subpattern(m, syntax.target, pointee, "value"), ty, span };
}
