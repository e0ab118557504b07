/** Checks the arguments of a call against the callee's signature. */
import { variancesOf } from "../items/queries.ts";
import type { Span } from "../span.ts";
import type * as ast from "../syntax/ast.ts";
import type { Expr } from "../thir/thir.ts";
import type { Ty } from "../types/ty.ts";
import { Has, isRegion } from "../types/ty.ts";
import { isTyVar } from "./classify.ts";
import { deduceClosure } from "./closures/deduce.ts";
import { innermostTail, tryCoerce } from "./coerce.ts";
import type { Checker } from "./context.ts";
import type { Expectation } from "./expectation.ts";
import { expectedType, expectingValue } from "./expectation.ts";
import { checkExpr } from "./expr.ts";

export interface CallSite {
  readonly args: readonly ast.Expr[];
  readonly expected: Expectation;
  /** Where a wrong number of arguments is reported. */
  readonly calleeSpan: Span;
  /** The callee is not a function, but implements one of the `Fn` traits. */
  readonly overloaded?: boolean;
}

/** What the inputs would be if the output were what the context expects. Commits to nothing. */
export function expectedInputs(
  cx: Checker,
  inputs: readonly Ty[],
  output: Ty,
  expected: Expectation,
): readonly Ty[] {
  const target = expectedType(cx, expected);
  if (!target || target.kind === "infer" || !(output.flags & Has.Infer)) return inputs;
  const formal = cx.known(output);
  const equates = hasInvariantVariable(output);
  const keepsOwn = inputs.map((input) => !equates || hasCallBound(cx, input));
  const hint = (input: Ty, index: number): Ty => {
    const resolved = cx.infer.resolve(input);
    return isTyVar(resolved) && keepsOwn[index] ? input : resolved;
  };
  return cx.infer.probe(() => (cx.infer.unify(formal, target) ? inputs.map(hint) : inputs));
}

/** The callee's own bound is what tells a closure its signature. */
function hasCallBound(cx: Checker, input: Ty): boolean {
  return input.kind === "infer" && deduceClosure(cx, input).sig !== undefined;
}

/** Elsewhere two open variables are only subtypes, so one's bounds say nothing of the other. */
function hasInvariantVariable(output: Ty): boolean {
  if (output.kind !== "adt") return false;
  return output.args.some((arg, index) => {
    if (variancesOf(output.def)[index] === "invariant") return (arg.flags & Has.Infer) !== 0;
    return !isRegion(arg) && hasInvariantVariable(arg);
  });
}

export function checkArguments(
  cx: Checker,
  site: CallSite,
  inputs: readonly Ty[],
  output: Ty,
): Expr[] {
  const hints = expectedInputs(cx, inputs, output, site.expected);
  const args = new Array<Expr>(site.args.length);
  const mismatched: [expected: Ty, found: Expr][] = [];
  const checkOne = (syntax: ast.Expr, index: number): void => {
    const formal = inputs[index];
    const hint = hints[index];
    if (!formal || !hint) {
      args[index] = checkExpr(cx, syntax);
      return;
    }
    const expected = expectingValue(cx, hint);
    const value = checkExpr(cx, syntax, expected);
    const target = expected?.kind === "type" ? hint : formal;
    const coerced = tryCoerce(cx, value, target, true);
    if (!coerced || !cx.infer.unify(formal, target)) {
      mismatched.push([coerced ? formal : target, value]);
    }
    args[index] = coerced ?? value;
  };

  // Closures go last, when the other arguments have said all they can about their signatures.
  site.args.forEach((arg, index) => arg.kind !== "closure" && checkOne(arg, index));
  site.args.forEach((arg, index) => {
    if (arg.kind !== "closure") return;
    cx.solve();
    checkOne(arg, index);
  });

  const [first, second] = mismatched;
  if (inputs.length !== args.length) {
    reportArity(cx, site, inputs.length);
  } else if (first && second) {
    const labels = mismatched.map(([expected, { ty, span }]) => {
      return { span, text: `expected \`${cx.show(expected)}\`, found \`${cx.show(ty)}\`` };
    });
    cx.error("E0308", "arguments to this function are incorrect", site.calleeSpan, labels);
  } else if (first) {
    cx.mismatch(first[0], first[1].ty, innermostTail(first[1]).span);
  }
  return args;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function reportArity(cx: Checker, site: CallSite, wanted: number): void {
  const given = site.args.length;
  const supplied = `${counted(given, "argument")} ${given === 1 ? "was" : "were"} supplied`;
  const message = `this function takes ${counted(wanted, "argument")} but ${supplied}`;
  cx.error(site.overloaded ? "E0057" : "E0061", message, site.calleeSpan);
}

/** The arguments of a call that failed may hold errors of their own. */
export function checkOrphanArguments(cx: Checker, args: readonly ast.Expr[]): void {
  cx.tainted = true;
  for (const arg of args) checkExpr(cx, arg);
}
