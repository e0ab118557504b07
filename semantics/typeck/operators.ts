/** Unary and binary operators: built in on primitives, calls of `std::ops` traits otherwise. */
import { Unsupported } from "../diagnostics.ts";
import { assocItem } from "../items/queries.ts";
import { stdMayImplement } from "../library/coverage.ts";
import { lang } from "../library/lang.ts";
import type { Def } from "../names/def.ts";
import type { Span } from "../span.ts";
import type { ArithmeticOp, ComparisonOp } from "../syntax/ast.ts";
import type { Expr } from "../thir/thir.ts";
import { BOOL, ERROR, NEVER, projectionTy, UNIT } from "../types/make.ts";
import type { Ty } from "../types/ty.ts";
import { checkAssignable } from "./assign.ts";
import { isFloating, isIntegral, isNumeric, isPrimitive, isTyVar } from "./classify.ts";
import { coerce } from "./coerce.ts";
import type { Checker } from "./context.ts";
import type { Expectation } from "./expectation.ts";
import { expecting } from "./expectation.ts";
import type { Syntax } from "./expr.ts";
import { checkCoerced, checkExpr } from "./expr.ts";
import { negated } from "./literals.ts";
import { autorefPlace, makePlaceMutable } from "./mutable-place.ts";
import { autoref, callOf, functionExpr } from "./nodes.ts";

type Operator = ArithmeticOp | ComparisonOp;

const METHODS: Record<Operator, readonly [trait: string, method: string]> = {
  "+": ["ops::Add", "add"],
  "-": ["ops::Sub", "sub"],
  "*": ["ops::Mul", "mul"],
  "/": ["ops::Div", "div"],
  "%": ["ops::Rem", "rem"],
  "&": ["ops::BitAnd", "bitand"],
  "|": ["ops::BitOr", "bitor"],
  "^": ["ops::BitXor", "bitxor"],
  "<<": ["ops::Shl", "shl"],
  ">>": ["ops::Shr", "shr"],
  "==": ["cmp::PartialEq", "eq"],
  "!=": ["cmp::PartialEq", "ne"],
  "<": ["cmp::PartialOrd", "lt"],
  "<=": ["cmp::PartialOrd", "le"],
  ">": ["cmp::PartialOrd", "gt"],
  ">=": ["cmp::PartialOrd", "ge"],
};

function isComparison(op: Operator): op is ComparisonOp {
  return METHODS[op][0].startsWith("cmp");
}

function isShift(op: Operator): boolean {
  return op === "<<" || op === ">>";
}

/** Whether the operands are of kinds that the built-in operator takes, if not yet the same type. */
function suitsBuiltin(op: Operator, left: Ty, right: Ty): boolean {
  if (isIntegral(left) && isIntegral(right)) return true;
  if (isShift(op)) return false;
  if (op === "&" || op === "|" || op === "^") return left === BOOL && right === BOOL;
  if (isComparison(op)) return isScalar(left) && isScalar(right);
  return isFloating(left) && isFloating(right);
}

function isScalar(ty: Ty): boolean {
  return isPrimitive(ty) || ty.kind === "ptr";
}

function isBuiltin(cx: Checker, op: Operator, left: Ty, right: Ty): boolean {
  if (!isPrimitive(left) || !suitsBuiltin(op, left, right)) return false;
  return isShift(op) || cx.infer.unify(left, right);
}

export function checkUnary(cx: Checker, syntax: Syntax<"unary">, expected: Expectation): Expr {
  const { span } = syntax;
  const op = syntax.op === "-" ? "-" : "!";
  const operand = checkExpr(cx, syntax.operand, expected);
  const ty = cx.structural(operand.ty, operand.span);
  if (cx.hasError(ty)) return cx.failed(span);
  const trait = lang(op === "-" ? "ops::Neg" : "ops::Not");

  const signed = isNumeric(ty) && !(ty.kind === "int" && !ty.signed);
  if (op === "-" ? signed : isIntegral(ty) || ty === BOOL) {
    if (op === "-" && ty.kind === "infer") requireSignedLater(cx, ty, span);
    if (op === "-" && operand.kind === "literal" && syntax.operand.kind === "literal") {
      return { kind: "literal", value: negated(operand.value), ty, span };
    }
    return { kind: "unary", op, operand, ty, span };
  }
  if (ty === NEVER && op === "!") return operand;
  if (!cx.mayImplement(trait, [ty])) {
    refuseIfUnmodelled(cx, trait, [ty], span);
    cx.error("E0600", `cannot apply unary operator \`${op}\` to type \`${cx.show(ty)}\``, span);
    return cx.failed(span);
  }
  cx.requireTrait(trait, [ty], span);
  const callee = functionExpr(lang(op === "-" ? "ops::Neg::neg" : "ops::Not::not"), [ty], span);
  return callOf(callee, [operand], outputOf(cx, trait, [ty], span), "operator");
}

function requireSignedLater(cx: Checker, variable: Ty, span: Span): void {
  cx.afterFallback.push(() => {
    const ty = cx.infer.shallow(variable);
    if (ty.kind === "int" && !ty.signed) {
      cx.error("E0277", `the trait bound \`${ty.name}: Neg\` is not satisfied`, span);
    }
  });
}

function outputOf(cx: Checker, trait: Def, args: Ty[], span: Span): Ty {
  return cx.normalize(projectionTy(assocItem(trait, "Output", "type")!, args), span);
}

export function refuseIfUnmodelled(cx: Checker, trait: Def, types: Ty[], span: Span): void {
  const args = types.map((ty) => cx.infer.resolve(ty));
  if (stdMayImplement(trait, args)) {
    throw new Unsupported(`\`${trait.name}\` for \`${cx.show(args[0]!)}\``, span);
  }
}

export function checkBinary(cx: Checker, syntax: Syntax<"binary">): Expr {
  const { op, span } = syntax;
  if (op === "&&" || op === "||") {
    const left = checkCoerced(cx, syntax.left, BOOL);
    const leftDiverges = cx.diverges;
    const right = checkCoerced(cx, syntax.right, BOOL);
    cx.diverges = leftDiverges;
    return { kind: "logical", op, left, right, ty: BOOL, span };
  }
  let left = checkExpr(cx, syntax.left);
  if (cx.infer.shallow(left.ty) === NEVER) left = coerce(cx, left, cx.infer.fresh());
  const { right, overload } = checkRight(cx, syntax, op, left);
  if (overload === "failed") return cx.failed(span, isComparison(op) ? BOOL : ERROR);

  const builtin = (ty: Ty): Expr => ({ kind: "binary", op, left, right, ty, span });
  if (overload === "builtin") return builtin(isComparison(op) ? BOOL : left.ty);
  const callee = functionExpr(overload.method, overload.args, span);
  const args = isComparison(op) ? [autoref(left, false), autoref(right, false)] : [left, right];
  let ty = isComparison(op) ? BOOL : outputOf(cx, overload.trait, overload.args, syntax.opSpan);
  const primitive = enforceBuiltinTypes(cx, op, left, right);
  if (primitive && !isComparison(op)) {
    cx.infer.unify(ty, primitive);
    ty = primitive;
  }
  const call = callOf(callee, args, ty, "operator");
  builtinOnceKnown(cx, call, overload.args, () => builtin(ty));
  return call;
}

export function checkAssignOp(cx: Checker, syntax: Syntax<"assignOp">): Expr {
  const { op, span } = syntax;
  const target = checkExpr(cx, syntax.target);
  const { right: value, overload } = checkRight(cx, syntax, op, target);
  // For `guard += 1`, the missing `*` is the whole story.
  const lacksDeref = overload === "failed" && derefsMutably(cx, target);
  if (!lacksDeref) checkAssignable(cx, target, "E0067", syntax.opSpan);
  if (overload === "failed") return cx.failed(span, UNIT);

  makePlaceMutable(cx, target);
  const builtin: Expr = { kind: "assignOp", op, target, value, ty: UNIT, span };
  if (overload === "builtin") return builtin;
  enforceBuiltinTypes(cx, op, target, value);
  const callee = functionExpr(overload.method, overload.args, span);
  const call = callOf(callee, [autorefPlace(cx, target, true, true), value], UNIT, "operator");
  builtinOnceKnown(cx, call, overload.args, () => builtin);
  return call;
}

function derefsMutably(cx: Checker, { ty }: Expr): boolean {
  return cx.mayImplement(lang("ops::DerefMut"), [ty]);
}

/** `where f64: Mul<T>` hides the impls of `Mul` for `f64`, the built-in one included. */
function hasBoundOn(cx: Checker, ty: Ty): boolean {
  return cx.env.assumptions.some((bound) => bound.kind === "trait" && bound.args[0] === ty);
}

interface Overload {
  readonly trait: Def;
  readonly method: Def;
  readonly args: Ty[];
}

/** Finds the operator's trait by the left operand, which may tell the right one what to coerce to. */
function checkRight(
  cx: Checker,
  syntax: Syntax<"binary" | "assignOp">,
  op: Operator,
  left: Expr,
): { right: Expr; overload: Overload | "builtin" | "failed" } {
  const assigns = syntax.kind === "assignOp";
  const written = assigns ? syntax.value : syntax.right;
  const leftTy = cx.known(left.ty);
  let right: Expr | undefined;
  if (isPrimitive(leftTy) && !hasBoundOn(cx, leftTy)) {
    // Primitives have an impl for references too, so the trait says nothing about the right side.
    const hint: Expectation = isComparison(op) ? { kind: "castable", ty: leftTy } : undefined;
    right = checkExpr(cx, written, leftTy.kind === "char" ? undefined : hint);
    if (isBuiltin(cx, op, cx.infer.shallow(leftTy), cx.known(right.ty))) {
      return { right, overload: "builtin" };
    }
  }

  const [traitPath, methodName] = METHODS[op];
  const trait = lang(assigns ? `${traitPath}Assign` : traitPath);
  const rightTy = cx.infer.fresh();
  const args = [leftTy, rightTy];
  const applies = !cx.hasError(leftTy) && cx.mayImplement(trait, args);
  if (applies) {
    cx.requireTrait(trait, args, syntax.opSpan);
    cx.solve();
  }
  right = coerce(cx, right ?? checkExpr(cx, written, expecting(rightTy)), rightTy);
  if (applies) {
    const method = assocItem(trait, assigns ? `${methodName}_assign` : methodName, "value")!;
    return { right, overload: cx.hasError(right.ty) ? "failed" : { trait, method, args } };
  }
  if (!cx.hasError(leftTy) && !cx.hasError(rightTy)) {
    refuseIfUnmodelled(cx, trait, args, syntax.opSpan);
    const operation = assigns ? `assignment operation \`${op}=\`` : `operation \`${op}\``;
    const message = `binary ${operation} cannot be applied to type \`${cx.show(leftTy)}\``;
    cx.error(assigns ? "E0368" : "E0369", message, assigns ? syntax.span : syntax.opSpan);
  }
  return { right, overload: "failed" };
}

/** Numbers, even behind one `&`, are taken to be of one type, which is then returned. */
function enforceBuiltinTypes(cx: Checker, op: Operator, left: Expr, right: Expr): Ty | undefined {
  const [leftTy, rightTy] = [left, right].map((operand) => {
    const ty = cx.infer.shallow(operand.ty);
    return ty.kind === "ref" && !ty.mutable ? cx.infer.shallow(ty.target) : ty;
  }) as [Ty, Ty];
  if (!suitsBuiltin(op, leftTy, rightTy)) return undefined;
  const comparesPointers = isComparison(op) && !isPrimitive(leftTy);
  if (!isShift(op) && !comparesPointers) cx.demandEqual(leftTy, rightTy, right.span);
  return leftTy;
}

/** Operands that turn out to be scalars use the built-in operator, whose order of evaluation differs. */
function builtinOnceKnown(cx: Checker, call: Expr, types: Ty[], builtin: () => Expr): void {
  const resolved = (): Ty[] => types.map((ty) => cx.infer.shallow(ty));
  if (!resolved().every((ty) => isScalar(ty) || isTyVar(ty))) return;
  cx.rewriteLater(call, () => (resolved().every(isScalar) ? builtin() : call));
}
