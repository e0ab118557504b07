/** The lints that reject plainly undefined uses of pointers and of `static mut`. */
import { sizeOf } from "../checks/extent.ts";
import { signatureOf } from "../items/queries.ts";
import { isLang } from "../library/lang.ts";
import { overloadedBase, withoutAdjustments } from "../mir/adjustments.ts";
import { isMutableStatic } from "../mir/items.ts";
import type { Expr, ExprOf } from "../thir/thir.ts";
import { isFreeze } from "../traits/properties.ts";
import type { Ty } from "../types/ty.ts";
import { Has, isRegion } from "../types/ty.ts";
import type { ExpressionLint, LintContext } from "./expressions.ts";
import { callsAny, libraryCallee } from "./expressions.ts";

const POINTER_CASTS: ReadonlySet<string> = new Set(["cast", "cast_const", "cast_mut"]);
const WRITES = ["ptr::write", "ptr::write_volatile", "ptr::write_unaligned"];

interface Uncast {
  readonly source: Expr;
  readonly throughCell: boolean;
}

function peelCasts(cx: LintContext, pointer: Expr, throughCell = false): Uncast {
  const source = cx.origin(pointer);
  if (source.kind === "cast" || source.kind === "use") {
    return peelCasts(cx, source.operand, throughCell);
  }
  const callee = libraryCallee(source);
  const argument = source.kind === "call" ? source.args[0] : undefined;
  if (!callee || !argument) return { source, throughCell };
  if (callee.name === "raw_get") return peelCasts(cx, argument, true);
  const isCast =
    (POINTER_CASTS.has(callee.name) && argument.ty.kind === "ptr") ||
    callsAny(source, ["ptr::from_ref", "mem::transmute"]);
  return isCast ? peelCasts(cx, argument, throughCell) : { source, throughCell };
}

function writtenDeref(place: Expr): Expr | undefined {
  return place.kind === "deref" && !place.implicit ? place.operand : undefined;
}

/** The pointer that the expression borrows from or writes through, and whether it may write. */
function pointerUse(expr: Expr): [pointer: Expr | undefined, writes: boolean] | undefined {
  if (expr.kind === "borrow" && !expr.implicit) return [writtenDeref(expr.operand), expr.mutable];
  if (expr.kind === "assign" || expr.kind === "assignOp") return [writtenDeref(expr.target), true];
  return callsAny(expr, WRITES) ? [expr.args[0], true] : undefined;
}

function outgrowsAllocation(cx: LintContext, reference: Expr, from: Ty, to: Ty): boolean {
  const allocation =
    reference.kind === "borrow" ? withoutAdjustments(reference.operand) : reference;
  const isPart = ["index", "field", "deref"].includes(allocation.kind);
  if (isPart || allocation.ty.kind === "ref") return false;
  const size = sizeOf(cx.env, to);
  return size > sizeOf(cx.env, from) && size > sizeOf(cx.env, allocation.ty);
}

export const invalidReferenceCasting: ExpressionLint = {
  expr(cx, expr) {
    const [pointer, writes] = pointerUse(expr) ?? [];
    if (!pointer) return;
    const { ty } = cx.origin(pointer);
    if (ty.kind !== "ptr") return;
    const { source, throughCell } = peelCasts(cx, pointer);
    if (source.ty.kind !== "ref") return;
    const { target, mutable } = source.ty;
    const frozen = !throughCell || (target.flags & Has.Param) !== 0 || isFreeze(cx.env, target);
    if (writes && ty.mutable && !mutable && frozen) {
      const action = expr.kind === "borrow" ? "casting `&T` to `&mut T`" : "assigning to `&T`";
      cx.report("invalid_reference_casting", `${action} is undefined behavior`, expr.span);
    } else if (outgrowsAllocation(cx, source, target, ty.target)) {
      const message =
        "casting a reference to a type larger than its allocation is undefined behavior";
      cx.report("invalid_reference_casting", message, expr.span);
    }
  },
};

export const mutableTransmutes: ExpressionLint = {
  expr(cx, { kind, ty, span }) {
    if (kind !== "function" || ty.kind !== "fnDef" || !isLang(ty.def, "mem::transmute")) return;
    const [from, to] = ty.args.filter((arg) => !isRegion(arg));
    if (from?.kind !== "ref" || to?.kind !== "ref" || from.mutable || !to.mutable) return;
    cx.report("mutable_transmutes", "transmuting `&T` to `&mut T` is undefined behavior", span);
  },
};

function isZero(expr: Expr): boolean {
  return expr.kind === "literal" && expr.value.value === 0n;
}

function isNullCall(expr: Expr): boolean {
  return callsAny(expr, ["ptr::null", "ptr::null_mut"]);
}

/** By path, how many leading arguments must not be null. */
const NON_NULL_ARGUMENTS: readonly (readonly [count: number, paths: readonly string[]])[] = [
  [1, ["ptr::read", "ptr::read_unaligned", "ptr::replace", "ptr::write_bytes"]],
  [1, ["ptr::write", "ptr::write_unaligned", "slice::from_raw_parts", "slice::from_raw_parts_mut"]],
  [2, ["ptr::copy", "ptr::copy_nonoverlapping", "ptr::swap", "ptr::swap_nonoverlapping"]],
];

function checkNullArguments(cx: LintContext, call: ExprOf<"call">): void {
  const [count] = NON_NULL_ARGUMENTS.find(([, paths]) => callsAny(call, paths)) ?? [0];
  for (const argument of call.args.slice(0, count)) {
    const { source } = peelCasts(cx, argument);
    if (!isNullCall(source) && !isZero(source)) continue;
    const accessesNothing = argument.ty.kind === "ptr" && sizeOf(cx.env, argument.ty.target) === 0;
    if (accessesNothing && call.ty.kind !== "ref") continue;
    const message = "calling this function with a null pointer is undefined behavior";
    cx.report("invalid_null_arguments", message, call.span);
  }
}

export const nullPointers: ExpressionLint = {
  expr(cx, expr, parent) {
    if (expr.kind === "call") checkNullArguments(cx, expr);
    const pointer = writtenDeref(expr);
    if (pointer?.ty.kind !== "ptr" || parent?.kind === "rawBorrow") return;
    const isNull = (value: Expr): boolean =>
      value.kind === "cast" || value.kind === "use"
        ? isZero(value.operand) || isNull(value.operand)
        : isNullCall(value);
    if (isNull(pointer)) cx.report("deref_nullptr", "dereferencing a null pointer", expr.span);
  },
};

/** The methods that std marks as likely to be called on `*pointer` by mistake. */
const NO_AUTOREF_METHODS: Readonly<Record<string, readonly string[]>> = {
  slice: ["len", "is_empty", "get", "get_mut", "get_unchecked", "get_unchecked_mut"],
  str: ["len", "is_empty"],
  String: ["len", "is_empty"],
};

function isBehindRawPointer(adjusted: Expr): boolean {
  const place = withoutAdjustments(adjusted);
  if (place.kind === "field" || place.kind === "index") return isBehindRawPointer(place.base);
  if (place.kind !== "deref") return false;
  const { operand } = place;
  if (operand.kind === "call" && operand.origin === "index") {
    return isBehindRawPointer(operand.args[0]!);
  }
  return operand.ty.kind === "ptr";
}

/** The implicit borrow that a field access, an index or a marked method takes of its base. */
function autorefOf(expr: Expr): Expr | undefined {
  if (expr.kind === "field" || expr.kind === "index") {
    const { base } = expr;
    return base.kind === "deref" && base.implicit ? overloadedBase(base.operand) : undefined;
  }
  if (expr.kind === "rawBorrow" && expr.operand.kind === "deref" && !expr.implicit) {
    const pointer = expr.operand.operand;
    return pointer.kind === "call" && pointer.origin === "deref" ? pointer.args[0] : undefined;
  }
  if (expr.kind !== "call") return undefined;
  const receiver = expr.args[0];
  if (expr.origin === "index") return receiver;
  const method = expr.origin === "method" ? libraryCallee(expr) : undefined;
  if (!method || receiver?.ty.kind !== "ref") return undefined;
  const { target } = receiver.ty;
  const owner = target.kind === "adt" ? target.def.name : target.kind;
  const marked = Object.hasOwn(NO_AUTOREF_METHODS, owner) ? NO_AUTOREF_METHODS[owner]! : [];
  return marked.includes(method.name) ? receiver : undefined;
}

export const dangerousImplicitAutorefs: ExpressionLint = {
  expr(cx, expr) {
    const borrow = autorefOf(expr);
    if (borrow?.kind !== "borrow" || !borrow.implicit) return;
    if (!isBehindRawPointer(borrow)) return;
    const message = "implicit autoref creates a reference to the dereference of a raw pointer";
    cx.report("dangerous_implicit_autorefs", message, expr.span);
  },
};

function isInMutableStatic(adjusted: Expr): boolean {
  const place = withoutAdjustments(adjusted);
  if (place.kind === "field") return isInMutableStatic(place.base);
  return place.kind === "static" && isMutableStatic(place.def);
}

function reportStaticRef(cx: LintContext, mutable: boolean, { span }: Expr): void {
  const message = `creating a ${mutable ? "mutable" : "shared"} reference to mutable static`;
  cx.report("static_mut_refs", message, span);
}

export const staticMutRefs: ExpressionLint = {
  expr(cx, expr) {
    if (expr.kind === "borrow" && !expr.implicit && isInMutableStatic(expr.operand)) {
      reportStaticRef(cx, expr.mutable, expr);
    }
    if (expr.kind !== "call" || expr.origin !== "method" || expr.callee.ty.kind !== "fnDef") return;
    if (!isInMutableStatic(expr.args[0]!)) return;
    const receiver = signatureOf(expr.callee.ty.def).inputs[0];
    if (receiver?.kind === "ref") reportStaticRef(cx, receiver.mutable, expr);
  },
  let(cx, { pattern, init }) {
    if (!init || pattern.kind !== "binding" || pattern.mode === "value") return;
    if (isInMutableStatic(init)) reportStaticRef(cx, pattern.mode === "refMut", init);
  },
};
