/** `if`, `let` conditions and `match`. */
import type { Span } from "../span.ts";
import type * as ast from "../syntax/ast.ts";
import type { Arm, Expr } from "../thir/thir.ts";
import { BOOL, ERROR, NEVER, UNIT } from "../types/make.ts";
import { checkBlock, checkInitializer } from "./blocks.ts";
import { CoerceMany } from "./coerce-many.ts";
import { neverToAny } from "./coerce.ts";
import type { Checker } from "./context.ts";
import type { Expectation } from "./expectation.ts";
import { expectedType, forBranches } from "./expectation.ts";
import type { Syntax } from "./expr.ts";
import { checkExact, checkExpr, checkUnread, isPlace } from "./expr.ts";
import { makePlaceMutable } from "./mutable-place.ts";
import { explicitRefMode } from "./patterns/bindings.ts";
import { checkPattern } from "./patterns/pattern.ts";

export function checkIf(cx: Checker, syntax: Syntax<"if">, outer: Expectation): Expr {
  const { span } = syntax;
  const condition = checkExact(cx, syntax.condition, BOOL);
  const conditionDiverges = cx.diverges;
  const expected = forBranches(cx, outer);

  cx.diverges = false;
  const thenBlock = checkBlock(cx, syntax.then, expected);
  const thenDiverges = cx.diverges;
  cx.diverges = false;
  const elseExpr = syntax.else && checkExpr(cx, syntax.else, expected);
  cx.diverges = conditionDiverges || (thenDiverges && cx.diverges);

  const values = new CoerceMany(cx, expectedType(cx, expected) ?? cx.infer.fresh());
  const then = values.add(thenBlock);
  const otherwise = elseExpr && values.add(elseExpr, "`if` and `else` have incompatible types");
  if (!otherwise) {
    values.addUnit(span, (ty) => {
      const text = `expected \`${cx.show(ty)}\`, found \`()\``;
      cx.error("E0317", "`if` may be missing an `else` clause", span, [{ span, text }]);
    });
  }
  const ty = condition.ty === ERROR ? ERROR : values.result;
  return { kind: "if", condition, then, else: otherwise, ty, span };
}

export function checkLet(cx: Checker, syntax: Syntax<"let">): Expr {
  const ty = cx.infer.fresh();
  const value = checkInitializer(cx, syntax.value, syntax.pattern, ty);
  const pattern = checkPattern(cx, syntax.pattern, value.ty === ERROR ? ERROR : ty);
  return { kind: "let", pattern, value, ty: BOOL, span: syntax.span };
}

export function checkScrutinee(cx: Checker, syntax: ast.Expr, patterns: ast.Pattern[]): Expr {
  const unread = patterns.some((pattern) => pattern.kind === "wild");
  const scrutinee = unread ? checkUnread(cx, syntax) : checkExpr(cx, syntax);
  const modes = patterns.map(explicitRefMode);
  if (modes.includes("mut")) makePlaceMutable(cx, scrutinee);
  if (patterns.length === 0 || modes.some(Boolean) || isPlace(scrutinee)) return scrutinee;
  const diverging = cx.infer.shallow(scrutinee.ty) === NEVER;
  return diverging ? neverToAny(cx, scrutinee, cx.infer.fresh()) : scrutinee;
}

export function checkMatch(cx: Checker, syntax: Syntax<"match">, outer: Expectation): Expr {
  const { span } = syntax;
  const written = syntax.arms.map((arm) => arm.pattern);
  const scrutinee = checkScrutinee(cx, syntax.scrutinee, written);
  const scrutineeDiverges = cx.diverges;
  cx.assertedRight = assertedRight(syntax) ?? cx.assertedRight;
  const patterns = written.map((pattern) => checkPattern(cx, pattern, scrutinee.ty));

  const expected = forBranches(cx, outer);
  const target = expectedType(cx, expected);
  // Arms that agree with each other but not with `()` are blamed together.
  const values = new CoerceMany(cx, target && target !== UNIT ? target : cx.infer.fresh());
  let allDiverge = true;
  const arms = syntax.arms.map((arm, index): Arm => {
    cx.diverges = false;
    const guard = arm.guard && checkExact(cx, arm.guard, BOOL);
    cx.diverges = false;
    const value = checkExpr(cx, arm.body, expected);
    allDiverge &&= cx.diverges;
    const message = index > 0 ? "`match` arms have incompatible types" : undefined;
    return { pattern: patterns[index]!, guard, body: values.add(value, message), span: arm.span };
  });
  cx.diverges = scrutineeDiverges || allDiverge;
  return { kind: "match", scrutinee, arms, origin: "match", ty: values.result, span };
}

function assertedRight({ span, scrutinee }: Syntax<"match">): Span | undefined {
  const isAssertion = span.expansion?.external && span.expansion.macro.includes("assert_");
  const right = isAssertion && scrutinee.kind === "tuple" ? scrutinee.items[1] : undefined;
  return right?.kind === "borrow" ? right.operand.span : undefined;
}
