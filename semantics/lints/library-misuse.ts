/** The lints that reject calls of std which cannot do what their author meant. */
import { variantsOf } from "../items/queries.ts";
import { withoutAdjustments } from "../mir/adjustments.ts";

import { walkPattern } from "../mir/patterns.ts";
import type { Expr, ExprOf } from "../thir/thir.ts";
import { tyAt } from "../types/fold.ts";
import type { Ty } from "../types/ty.ts";
import { Has } from "../types/ty.ts";
import type { ExpressionLint, LintContext } from "./expressions.ts";
import { callsAny, libraryCallee } from "./expressions.ts";

function libraryTypeName(ty: Ty): string | undefined {
  return ty.kind === "adt" && ty.def.crate.isLibrary ? ty.def.name : undefined;
}

function isLockGuard(ty: Ty): boolean {
  const name = libraryTypeName(ty);
  if (name === "Result" && ty.kind === "adt") return isLockGuard(tyAt(ty.args, 0));
  return name === "MutexGuard" || name === "RwLockReadGuard" || name === "RwLockWriteGuard";
}

export const letUnderscoreLock: ExpressionLint = {
  let(cx, { pattern }) {
    walkPattern(pattern, ({ kind, ty, span }) => {
      if (kind !== "wild" || !isLockGuard(ty)) return;
      cx.report("let_underscore_lock", "non-binding let on a synchronization lock", span);
    });
  },
};

/** By method, the argument that is an ordering, and the orderings that make the call panic. */
const INVALID_ORDERINGS: ReadonlyMap<string, readonly [number, ...string[]]> = new Map([
  ["load", [1, "Release", "AcqRel"]],
  ["store", [2, "Acquire", "AcqRel"]],
  ["compare_exchange", [4, "Release", "AcqRel"]],
  ["compare_exchange_weak", [4, "Release", "AcqRel"]],
  ["fetch_update", [2, "Release", "AcqRel"]],
  ["fence", [0, "Relaxed"]],
  ["compiler_fence", [0, "Relaxed"]],
] as const);

function checkOrdering(cx: LintContext, call: ExprOf<"call">, name: string): void {
  const [position, ...invalid] = INVALID_ORDERINGS.get(name) ?? [-1];
  const ordering = call.args[position];
  if (ordering?.kind !== "adt" || ordering.ty.kind !== "adt") return;
  if (position !== 0 && call.origin !== "method") return;
  const written = variantsOf(ordering.ty.def)[ordering.variant]!.name;
  if (!invalid.includes(written)) return;
  const message = `\`${name}\` cannot have \`${written}\` ordering here`;
  cx.report("invalid_atomic_ordering", message, ordering.span);
}

function literalBytes(cx: LintContext, argument: Expr): readonly number[] | undefined {
  const expr = cx.origin(argument);
  if (expr.kind === "borrow") return literalBytes(cx, expr.operand);
  if (expr.kind === "literal") return expr.value.kind === "bytes" ? expr.value.value : undefined;
  if (expr.kind !== "array" || !expr.items.every((item) => item.kind === "literal")) {
    return undefined;
  }
  return expr.items.map((item) => Number(item.value.value));
}

function isUtf8(bytes: readonly number[]): boolean {
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(Uint8Array.from(bytes));
    return true;
  } catch {
    return false;
  }
}

export const libraryMisuse: ExpressionLint = {
  expr(cx, expr) {
    const callee = libraryCallee(expr);
    if (!callee || expr.kind !== "call" || !expr.args[0]) return;
    const { span } = expr;
    const argument = expr.args[0];
    checkOrdering(cx, expr, callee.name);
    if (libraryTypeName(withoutAdjustments(argument).ty) === "ManuallyDrop") {
      if (callsAny(expr, ["mem::drop"])) {
        cx.report("undropped_manually_drops", "dropping a `ManuallyDrop` does nothing", span);
      }
    }
    if (argument.ty.kind === "ref" && callsAny(expr, ["mem::discriminant"])) {
      const { target } = argument.ty;
      if (target.flags & Has.Param || (target.kind === "adt" && target.def.kind === "enum")) return;
      const message = "the discriminant of a type that is not an enum is unspecified";
      cx.report("enum_intrinsics_non_enums", message, span);
    }
    if (
      callee.name.startsWith("from_utf8_unchecked") &&
      !isUtf8(literalBytes(cx, argument) ?? [])
    ) {
      const message = `calling \`${callee.name}\` with invalid UTF-8 is undefined behavior`;
      cx.report("invalid_from_utf8_unchecked", message, span);
    }
  },
};
