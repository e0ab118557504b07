/** Functions made for one call: the signature fits what the caller has, and the body is generated. */
import { NO_SPAN as span } from "../../semantics/span.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import { nameOf } from "../../semantics/syntax/names-in.ts";
import { Builder } from "./builder.ts";
import { type GenType, MUTABLE, refTo, SHARED, typeNode, UNIT } from "./gen-type.ts";
import { useVariables } from "./observe.ts";
import { isBehindRef } from "./ownership.ts";
import { pickPlace, sameType } from "./pick.ts";
import { isBuildable, likelyType } from "./random-type.ts";
import { bind, letOfType, someStatements } from "./statements.ts";
import { fromPlace, value } from "./values.ts";

const MAX_FUNCTIONS = 2;
const LIFETIME = "'a";

interface Parameter {
  readonly type: GenType;
  /** Its lifetime is the result's. */
  readonly tied: boolean;
}

/** A variant's references take no lifetime, so they stay out of signatures. */
function isStandard(type: GenType): boolean {
  return isBuildable(type) && !hasVariantSyntax(type);
}

function hasVariantSyntax(type: GenType): boolean {
  return type.ref?.form !== undefined || type.args.some(hasVariantSyntax);
}

function argumentType(g: Builder): GenType {
  const kind = g.choices.pick([SHARED, MUTABLE, MUTABLE, undefined]);
  const type = pickPlace(g, "read", (found) => found.depth < 3 && isStandard(found))?.type;
  return !type ? g.draft.profile.support.noisy : kind ? refTo(type, kind) : type;
}

/** A parameter from which the result can be borrowed: the same type, or a reference to its owner. */
function sourceOf(g: Builder, output: GenType): GenType {
  const target = output.ref && pickPlace(g, "read", sameType(output.args[0]!));
  if (!target) return output;
  const owners = g.placesOf(target.root).filter((owner) => {
    const above = target.path.startsWith(owner.path) && owner.steps <= target.steps;
    const direct =
      !isBehindRef(target.path.slice(owner.path.length)) && owner.shared === target.shared;
    return above && direct && isStandard(owner.type);
  });
  const kind = g.choices.percent(25) ? MUTABLE : output.ref;
  return owners.length > 0 ? refTo(g.choices.pick(owners).type, kind) : output;
}

function defineFunction(g: Builder, parameters: readonly Parameter[], output: GenType): string {
  const callee = new Builder(g.draft, output);
  const name = g.draft.freshFunctionName();
  const borrowed = parameters.filter(({ type }) => type.borrows);
  const elided = borrowed.length === 1 && output.ref && !borrowed[0]!.type.args[0]?.borrows;
  const lifetime = !elided && borrowed.some(({ tied }) => tied) ? LIFETIME : undefined;
  const params: ast.Param[] = [];
  const body = callee.block("plain", () => {
    // What an untied parameter points to lives, for all that the body knows, only for the call.
    const caller = callee.declare(UNIT, [], callee.frame, "_");
    caller.hidden = true;
    for (const { type, tied } of parameters) {
      const loans = tied ? [] : [{ root: caller, path: "", exclusive: false }];
      const variable = callee.declare(type, loans);
      variable.parameter = true;
      params.push({
        span,
        pattern: variable.binding,
        type: typeNode(type, tied ? lifetime : undefined),
      });
    }
    const source = callee.variables[1]!;
    source.unmovable = output.borrows;
    someStatements(callee, g.choices.below(3));
    source.unmovable = false;
    if (output.ref && g.draft.dare === "escape" && isBuildable(output.args[0]!)) {
      letOfType(callee, output.args[0]!, 0);
    }
    if (!output.borrows) useVariables(callee, callee.frame.variables, 50);
    if (output === UNIT) return undefined;
    return callee.within({ outlives: -1 }, () => {
      const same = g.choices.percent(output.ref ? 20 : 90) ? fromPlace(callee, output) : undefined;
      return same ?? value(callee, output, g.choices.below(2));
    });
  });
  const written = output === UNIT ? undefined : typeNode(output, lifetime);
  const generics: ast.Generics = {
    params: lifetime ? [{ span, kind: "lifetime", ident: make.ident(lifetime), bounds: [] }] : [],
    where: [],
  };
  g.draft.functions.push({ ...make.fn(name, params, written, body), generics });
  return name;
}

export function callFunction(g: Builder, output: GenType): ast.Expr | undefined {
  const { draft, choices } = g;
  const room = draft.main === g && draft.functions.length < MAX_FUNCTIONS && draft.budget >= 0;
  if (!room || !isStandard(output)) return undefined;
  const parameters: Parameter[] = output.borrows ? [{ type: sourceOf(g, output), tied: true }] : [];
  for (let more = choices.between(1, 2) - parameters.length; more > 0; more--) {
    const type = parameters[0] && choices.percent(40) ? parameters[0].type : argumentType(g);
    parameters.push({ type, tied: choices.percent(output.borrows ? 50 : 15) });
  }
  const mark = g.pending.length;
  const kept = [];
  const args: ast.Expr[] = [];
  for (const { type, tied } of parameters) {
    const start = g.pending.length;
    const outlives = tied && output.borrows ? g.outlives : Infinity;
    args.push(g.within({ outlives }, () => argument(g, type)));
    if (tied) kept.push(...g.pending.slice(start));
  }
  g.pending.splice(mark, Infinity, ...kept);
  return make.call(defineFunction(g, parameters, output), args);
}

/** A `&mut` that is passed by name is reborrowed, not moved. */
function argument(g: Builder, type: GenType): ast.Expr {
  const expr = value(g, type, 0);
  if (expr.kind !== "borrow" || expr.operand.kind !== "unary") return expr;
  const holder = expr.operand.operand;
  const held = g.variables.findLast(({ name }) => name === nameOf(holder))?.type.ref;
  return (held === MUTABLE || held === type.ref) && g.choices.percent(70) ? holder : expr;
}

export function functionStatement(g: Builder): boolean {
  const expr = callFunction(g, UNIT);
  return expr !== undefined && g.emit(expr);
}

export function letCall(g: Builder): boolean {
  const type = g.choices.percent(75) ? argumentType(g) : likelyType(g);
  // One lifetime for references at two depths is too strict for most callers.
  if (type.args.some(({ borrows }) => borrows) && g.choices.percent(70)) return false;
  const call = g.collect(() => callFunction(g, type));
  if (call[0]) bind(g, type, call);
  return call[0] !== undefined;
}
