/** Functions made for one call: the signature fits what the caller has, and the body is generated. */
import { NO_SPAN as span } from "../../semantics/span.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import { nameOf } from "../../semantics/syntax/names-in.ts";
import { UNIT } from "../../semantics/types/make.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import { isBuildable } from "./api/makers.ts";
import { Builder } from "./builder.ts";
import { useVariables } from "./observe.ts";
import { isBehindRef } from "./ownership.ts";
import { pickPlace, sameType } from "./pick.ts";
import { likelyType } from "./random-type.ts";
import { bind, letOfType, someStatements } from "./statements.ts";
import { depthOf, holdsLoans } from "./types/facts.ts";
import { MUTABLE, refKindOf, refTo, SHARED } from "./types/reference-kinds.ts";
import { innerOf, typesIn } from "./types/shapes.ts";
import { fromPlace, value } from "./values.ts";

const MAX_FUNCTIONS = 2;
const LIFETIME = "'a";

interface Parameter {
  readonly type: Ty;
  /** Its lifetime is the result's. */
  readonly tied: boolean;
}

/** A variant's references take no lifetime, so they stay out of signatures. */
function isStandard(type: Ty): boolean {
  return isBuildable(type) && !hasVariantSyntax(type);
}

function hasVariantSyntax(type: Ty): boolean {
  return refKindOf(type)?.syntax !== undefined || typesIn(type).some(hasVariantSyntax);
}

function argumentType(g: Builder): Ty {
  const kind = g.choices.pick([SHARED, MUTABLE, MUTABLE, undefined]);
  const type = pickPlace(g, "read", (found) => depthOf(found) < 3 && isStandard(found))?.type;
  return !type ? g.draft.profile.support.noisy : kind ? refTo(type, kind) : type;
}

/** A parameter from which the result can be borrowed: the same type, or a reference to its owner. */
function sourceOf(g: Builder, output: Ty): Ty {
  const target = refKindOf(output) && pickPlace(g, "read", sameType(innerOf(output)));
  if (!target) return output;
  const owners = g.placesOf(target.root).filter((owner) => {
    const above = target.path.startsWith(owner.path) && owner.steps <= target.steps;
    const direct =
      !isBehindRef(target.path.slice(owner.path.length)) && owner.shared === target.shared;
    return above && direct && isStandard(owner.type);
  });
  const kind = g.choices.percent(25) ? MUTABLE : refKindOf(output);
  return owners.length > 0 ? refTo(g.choices.pick(owners).type, kind) : output;
}

function defineFunction(g: Builder, parameters: readonly Parameter[], output: Ty): string {
  const callee = new Builder(g.draft, output);
  const name = g.draft.freshFunctionName();
  const borrowed = parameters.filter(({ type }) => holdsLoans(type));
  const elided =
    borrowed.length === 1 && refKindOf(output) && !typesIn(borrowed[0]!.type).some(holdsLoans);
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
        type: g.spell.type(type, tied ? lifetime : undefined),
      });
    }
    const source = callee.variables[1]!;
    source.unmovable = holdsLoans(output);
    someStatements(callee, g.choices.below(3));
    source.unmovable = false;
    if (refKindOf(output) && g.draft.dare === "escape" && isBuildable(innerOf(output))) {
      letOfType(callee, innerOf(output), 0);
    }
    if (!holdsLoans(output)) useVariables(callee, callee.frame.variables, 50);
    if (output === UNIT) return undefined;
    return callee.within({ outlives: -1 }, () => {
      const same = g.choices.percent(refKindOf(output) ? 20 : 90)
        ? fromPlace(callee, output)
        : undefined;
      return same ?? value(callee, output, g.choices.below(2));
    });
  });
  const written = output === UNIT ? undefined : g.spell.type(output, lifetime);
  const generics: ast.Generics = {
    params: lifetime ? [make.lifetimeParam(lifetime)] : [],
    where: [],
  };
  g.draft.functions.push({ ...make.fn(name, params, written, body), generics });
  return name;
}

export function callFunction(g: Builder, output: Ty): ast.Expr | undefined {
  const { draft, choices } = g;
  const room = draft.main === g && draft.functions.length < MAX_FUNCTIONS && draft.budget >= 0;
  if (!room || !isStandard(output)) return undefined;
  const parameters: Parameter[] = holdsLoans(output)
    ? [{ type: sourceOf(g, output), tied: true }]
    : [];
  for (let more = choices.between(1, 2) - parameters.length; more > 0; more--) {
    const type = parameters[0] && choices.percent(40) ? parameters[0].type : argumentType(g);
    parameters.push({ type, tied: choices.percent(holdsLoans(output) ? 50 : 15) });
  }
  const mark = g.pending.length;
  const kept = [];
  const args: ast.Expr[] = [];
  for (const { type, tied } of parameters) {
    const start = g.pending.length;
    const outlives = tied && holdsLoans(output) ? g.outlives : Infinity;
    args.push(g.within({ outlives }, () => argument(g, type)));
    if (tied) kept.push(...g.pending.slice(start));
  }
  g.pending.splice(mark, Infinity, ...kept);
  return make.call(defineFunction(g, parameters, output), args);
}

/** A `&mut` that is passed by name is reborrowed, not moved. */
function argument(g: Builder, type: Ty): ast.Expr {
  const expr = value(g, type, 0);
  if (expr.kind !== "borrow" || expr.operand.kind !== "unary") return expr;
  const holder = expr.operand.operand;
  const held = g.variables.findLast(({ name }) => name === nameOf(holder))?.type;
  const kind = held && refKindOf(held);
  return (kind === MUTABLE || kind === refKindOf(type)) && g.choices.percent(70) ? holder : expr;
}

export function functionStatement(g: Builder): boolean {
  const expr = callFunction(g, UNIT);
  return expr !== undefined && g.emit(expr);
}

export function letCall(g: Builder): boolean {
  const type = g.choices.percent(75) ? argumentType(g) : likelyType(g);
  // One lifetime for references at two depths is too strict for most callers.
  if (typesIn(type).some(holdsLoans) && g.choices.percent(70)) return false;
  const call = g.collect(() => callFunction(g, type));
  if (call[0]) bind(g, type, call);
  return call[0] !== undefined;
}
