/** Place expressions, and the borrows of them. */
import { variantsOf } from "../items/queries.ts";
import { isLang, lang } from "../library/lang.ts";
import type { Def } from "../names/def.ts";
import type { Span } from "../span.ts";
import type { Ident, StructItem } from "../syntax/ast.ts";
import type { Expr } from "../thir/thir.ts";
import { referenceKeyword } from "../types/added-references.ts";
import { tyAt } from "../types/fold.ts";
import { ERASED, ERROR, INTS, projectionTy, ptrTy, refTy } from "../types/make.ts";
import type { Ty } from "../types/ty.ts";
import type { Step } from "./autoderef.ts";
import { applySteps, firstStep, nextStep, overloadedDeref, overloadedTarget } from "./autoderef.ts";
import { isPrimitive, isTyVar, pointeeOf } from "./classify.ts";
import { coerce } from "./coerce.ts";
import type { Checker } from "./context.ts";
import type { Expectation } from "./expectation.ts";
import { expectedType, expecting, expectingValue } from "./expectation.ts";
import type { Syntax } from "./expr.ts";
import { checkExpr, checkUnread, isPlace } from "./expr.ts";
import { fieldType } from "./instantiate.ts";
import { hasMethod } from "./method/probe.ts";
import { makePlaceMutable } from "./mutable-place.ts";
import { autoref, callOf, derefOf, functionExpr, pointerIn } from "./nodes.ts";
import { refuseIfUnmodelled } from "./operators.ts";

const PLACE_SYNTAX = new Set(["path", "field", "index"]);

export function checkBorrow(cx: Checker, syntax: Syntax<"borrow">, expected: Expectation): Expr {
  const { mutable, span } = syntax;
  const target = expectedType(cx, expected);
  let hint: Expectation;
  if (target?.kind === "ref" || target?.kind === "ptr") {
    const place = PLACE_SYNTAX.has(syntax.operand.kind);
    hint = place ? expecting(target.target) : expectingValue(cx, target.target);
  }
  const operand = checkUnread(cx, syntax.operand, hint);
  if (operand.ty === ERROR) return cx.failed(span);
  if (mutable) makePlaceMutable(cx, operand);
  if (!syntax.raw) {
    return { kind: "borrow", mutable, operand, ty: refTy(ERASED, operand.ty, mutable), span };
  }
  if (!isNamedPlace(operand)) cx.error("E0745", "cannot take address of a temporary", operand.span);
  return { kind: "rawBorrow", mutable, operand, ty: ptrTy(operand.ty, mutable), span };
}

function isNamedPlace(expr: Expr): boolean {
  return expr.kind === "field" || expr.kind === "index" ? isNamedPlace(expr.base) : isPlace(expr);
}

export function checkDeref(cx: Checker, syntax: Syntax<"unary">): Expr {
  const { span } = syntax;
  const operand = checkExpr(cx, syntax.operand);
  const ty = cx.structural(operand.ty, operand.span);
  if (ty === ERROR) return cx.failed(span);
  const pointee = ty.kind === "ptr" ? ty.target : pointeeOf(ty);
  if (pointee) return { kind: "deref", operand: pointerIn(operand, ty), ty: pointee, span };
  const target = overloadedTarget(cx, ty, span);
  if (target) return { ...overloadedDeref(cx, operand, target, span), implicit: false };
  if (cx.hasError(ty)) return cx.failed(span);
  refuseIfUnmodelled(cx, lang("ops::Deref"), [ty], span);
  cx.error("E0614", `type \`${cx.show(ty)}\` cannot be dereferenced`, span);
  return cx.failed(span);
}

export function checkField(cx: Checker, syntax: Syntax<"field">): Expr {
  const { span, field } = syntax;
  const base = checkExpr(cx, syntax.base);
  const baseTy = cx.structural(base.ty, base.span);
  let privateIn: Ty | undefined;
  for (let step: Step | undefined = firstStep(baseTy); step; step = nextStep(cx, step, span)) {
    const ty = isTyVar(step.ty) ? cx.structural(step.ty, base.span) : step.ty;
    if (ty === ERROR) return cx.failed(span);
    if (ty !== step.ty) step = { ...step, ty };
    if (ty.kind === "tuple") {
      const index = Number(field.name);
      const item = String(index) === field.name ? ty.items[index] : undefined;
      if (item) return { kind: "field", base: applySteps(cx, base, step), index, ty: item, span };
    } else if (ty.kind === "adt" && ty.def.kind !== "enum" && !isOpaqueReference(cx, ty)) {
      const { fields } = variantsOf(ty.def)[0]!;
      const index = fields.findIndex((candidate) => candidate.name === field.name);
      const found = fields[index];
      if (
        found &&
        cx.canSee(found.visibleIn, field.span) &&
        !isInternal(cx, ty.def, index, field)
      ) {
        const fieldTy = fieldType(cx, found, ty.args, span);
        return { kind: "field", base: applySteps(cx, base, step), index, ty: fieldTy, span };
      }
      if (found) privateIn ??= ty;
    }
  }
  reportMissingField(cx, syntax, baseTy, privateIn);
  return cx.failed(span);
}

/** Only the library sees that a variant's reference is a struct. */
function isOpaqueReference(cx: Checker, ty: Ty): boolean {
  return !cx.crate.isLibrary && referenceKeyword(ty) !== undefined;
}

/** Public only so that the library's macros can reach it. */
function isInternal(cx: Checker, adt: Def, index: number, name: Ident): boolean {
  if (!adt.crate.isLibrary || cx.crate.isLibrary || name.span.expansion?.external) return false;
  const { attrs } = (adt.node as StructItem).fields[index]!;
  return attrs.some((attribute) => attribute.name === "internal");
}

function reportMissingField(cx: Checker, { field }: Syntax<"field">, ty: Ty, privateIn?: Ty): void {
  const { name, span } = field;
  if (cx.hasError(ty)) return;
  const shown = cx.show(privateIn ?? ty);
  if (privateIn) {
    cx.error("E0616", `field \`${name}\` of struct \`${shown}\` is private`, span);
  } else if (hasMethod(cx, ty, field)) {
    cx.error("E0615", `attempted to take value of method \`${name}\` on type \`${shown}\``, span);
  } else if (isPrimitive(ty)) {
    cx.error("E0610", `\`${shown}\` is a primitive type and therefore doesn't have fields`, span);
  } else {
    cx.error("E0609", `no field \`${name}\` on type \`${shown}\``, span);
  }
}

export function checkIndex(cx: Checker, syntax: Syntax<"index">): Expr {
  const { span } = syntax;
  const base = checkExpr(cx, syntax.base);
  const index = checkExpr(cx, syntax.index);
  if (cx.hasError(base.ty) || cx.hasError(index.ty)) return cx.failed(span);
  const baseTy = cx.structural(base.ty, base.span);
  const trait = lang("ops::Index");
  const tried: Ty[] = [];
  for (let step: Step | undefined = firstStep(baseTy); step; step = nextStep(cx, step, span)) {
    const ty = isTyVar(step.ty) ? cx.structural(step.ty, base.span) : step.ty;
    if (ty === ERROR) return cx.failed(span);
    if (ty !== step.ty) step = { ...step, ty };
    if (ty.kind === "ref") continue;
    const element = elementByPosition(cx, ty, index);
    if (element) {
      const container = applySteps(cx, base, step);
      if (ty.kind === "adt") return overloadedIndex(container, index, INTS.usize, element, span);
      return { kind: "index", base: container, index, ty: element, span };
    }
    const indexTy = cx.infer.fresh();
    if (cx.mayImplement(trait, [ty, indexTy])) {
      return indexByTrait(cx, applySteps(cx, base, step), index, indexTy, span);
    }
    tried.push(ty);
  }
  for (const ty of tried) refuseIfUnmodelled(cx, trait, [ty, index.ty], span);
  const brackets = { ...span, lo: Math.max(span.lo, base.span.hi) };
  cx.error("E0608", `cannot index into a value of type \`${cx.show(baseTy)}\``, brackets);
  return cx.failed(span);
}

/** The commonest case needs no trait solving: an array, slice or `Vec` by a `usize`. */
function elementByPosition(cx: Checker, ty: Ty, index: Expr): Ty | undefined {
  let element: Ty | undefined;
  if (ty.kind === "array" || ty.kind === "slice") element = ty.item;
  else if (ty.kind === "adt" && isLang(ty.def, "vec::Vec")) element = tyAt(ty.args, 0);
  if (!element) return undefined;
  if (index.kind === "literal" && index.value.kind === "int" && index.value.value < 0n) {
    cx.error(null, `negative integers cannot be used to index on a \`${cx.show(ty)}\``, index.span);
    cx.infer.unify(index.ty, INTS.isize);
    return ERROR;
  }
  const indexTy = cx.known(index.ty);
  return !isTyVar(indexTy) && cx.infer.unify(indexTy, INTS.usize) ? element : undefined;
}

function indexByTrait(cx: Checker, base: Expr, written: Expr, indexTy: Ty, span: Span): Expr {
  const args = [base.ty, indexTy];
  cx.requireTrait(lang("ops::Index"), args, written.span);
  const element = cx.normalize(projectionTy(lang("ops::Index::Output"), args), written.span);
  const index = coerce(cx, written, indexTy);
  const unmet = cx.unmet.length;
  cx.solve();
  if (cx.unmet.length > unmet) return cx.failed(span);
  const place = overloadedIndex(base, index, indexTy, element, span);
  const { kind } = cx.infer.shallow(base.ty);
  if ((kind === "array" || kind === "slice") && isTyVar(cx.infer.shallow(indexTy))) {
    cx.rewriteLater(place, () =>
      cx.infer.shallow(indexTy) === INTS.usize
        ? { kind: "index", base, index, ty: element, span }
        : place,
    );
  }
  return place;
}

/** `*Index::index(&base, index)`. */
function overloadedIndex(base: Expr, index: Expr, indexTy: Ty, element: Ty, span: Span): Expr {
  const callee = functionExpr(lang("ops::Index::index"), [base.ty, indexTy], span);
  const result = refTy(ERASED, element, false);
  return derefOf(callOf(callee, [autoref(base, false), index], result, "index"), element, false);
}
