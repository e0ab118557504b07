/** The places where an expression template stands: as an operand, a receiver, a scrutinee, … */
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import { nameOf } from "../../semantics/syntax/names-in.ts";
import { rewriting } from "../../semantics/syntax/walk.ts";
import { BOOL, tupleTy } from "../../semantics/types/make.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import { callOn } from "../generate/api-calls.ts";
import { isBuildable } from "../generate/api/makers.ts";
import type { Builder } from "../generate/builder.ts";
import { callPlace, isCallable } from "../generate/closures.ts";
import { construct, noisy } from "../generate/construct.ts";
import { filled } from "../generate/control.ts";
import { grow, writeCell } from "../generate/library-calls.ts";
import { observe, useVariables } from "../generate/observe.ts";
import type { Loan } from "../generate/ownership.ts";
import { destructure, matchStatement } from "../generate/patterns.ts";
import { bind, letBorrow, letMove, marker } from "../generate/statements.ts";
import { holdsLoans, isClone, isCustom } from "../generate/types/facts.ts";
import { MUTABLE, refKindOf, refTo } from "../generate/types/reference-kinds.ts";
import { FRESH, value } from "../generate/values.ts";
import type { Case } from "./context.ts";

const ATTEMPTS = 4;

/** A guess: a value that can borrow does so from the holes' variables. */
function loansOf({ variables }: Case, type: Ty): Loan[] {
  const exclusive = refKindOf(type) === MUTABLE;
  const roots = holdsLoans(type) ? [...variables.values()] : [];
  return roots.map((root) => ({ root, path: "", exclusive }));
}

/** Keeps a value in a variable, and shows it. */
export function keep(state: Case, expr: ast.Expr, type: Ty | undefined): true {
  const { g } = state;
  if (!type) {
    g.frame.stmts.push(make.let(make.binding(g.draft.freshName()), expr));
    return true;
  }
  const variable = bind(g, type, [expr, loansOf(state, type)], undefined);
  variable.stale = false;
  useVariables(g, [variable], 90);
  return true;
}

/** Generates a statement about a variable that is alone in scope, and puts the template for it. */
function asVariable(g: Builder, template: ast.Expr, type: Ty): boolean {
  const { frame, variables } = g;
  const [start, declared] = [frame.stmts.length, frame.variables.length];
  g.variables = [];
  const standIn = g.declare(type);
  standIn.mutability = "assumed";
  const whole = g.whole(standIn);
  const forms = [grow, writeCell, observe, destructure, matchStatement, letBorrow, letMove];
  g.collect(
    () =>
      (isCallable(type) && callPlace(g, whole)) ||
      (g.choices.percent(50) && callOn(g, whole, { consuming: true })) ||
      g.choices.pick(forms)(g),
  );
  let uses = 0;
  const replacing = rewriting({
    enterExpr: (expr) => (nameOf(expr) === standIn.name ? (uses++, template) : undefined),
  });
  const stmts = frame.stmts.splice(start).map((stmt) => replacing.stmt(stmt));
  const made = frame.variables.splice(declared).slice(1);
  g.variables = variables;
  if (uses !== 1) return false;
  frame.stmts.push(...stmts);
  frame.variables.push(...made);
  g.variables.push(...made);
  useVariables(g, made, 90);
  return true;
}

function asOperand(state: Case, template: ast.Expr, type: Ty): boolean {
  const { g } = state;
  const operands = (): [ast.Expr, ast.Expr] => {
    const other = value(g, type, 1);
    return g.choices.percent(60) ? [template, other] : [other, template];
  };
  if (type.kind === "bool") {
    if (g.choices.percent(40)) return g.emit(make.if(template, filled(g, "branch")));
    return keep(state, make.binary(g.choices.pick(["&&", "||", "=="]), ...operands()), BOOL);
  }
  if (type.kind !== "int" && type.kind !== "float") return false;
  const op = g.choices.pick(["+", "*", "<"] as const);
  return keep(state, make.binary(op, ...operands()), op === "<" ? BOOL : type);
}

/** `type` is the template's, if the generator knows it. */
export function standSomewhere(state: Case, template: ast.Expr, type: Ty | undefined): void {
  const { g } = state;
  const known = (form: (type: Ty) => boolean) => () => type !== undefined && form(type);
  const paired = (own: Ty): boolean =>
    keep(state, make.tuple([template, noisy(g)]), tupleTy([own, g.draft.profile.support.noisy]));
  const overwritten = (own: Ty): boolean => {
    if (!isBuildable(own)) return false;
    const args = [make.borrow(template, true), construct(g, own, FRESH)];
    return keep(state, make.call("std::mem::replace", args), own);
  };
  const cloned = (own: Ty): boolean => {
    if (!isClone(own) || refKindOf(own)) return false;
    if (isCustom(own)) g.draft.derives.add("Clone");
    return keep(state, make.methodCall(template, "clone", []), own);
  };
  const matched = (): boolean => {
    const arm = make.braced(
      filled(g, "branch", g.choices.percent(50) ? () => marker(g) : undefined),
    );
    return g.emit(make.match(template, [make.arm(make.wild(), arm)]));
  };
  const borrowed = (): boolean => {
    const mutable = g.choices.percent(50);
    return keep(
      state,
      make.borrow(template, mutable),
      type && refTo(type, mutable ? MUTABLE : undefined),
    );
  };
  const forms: [number, () => boolean][] = [
    [22, () => keep(state, template, type)],
    [25, known((own) => asVariable(g, template, own))],
    [14, known((own) => asOperand(state, template, own))],
    [9, known(overwritten)],
    [4, known(paired)],
    [3, known(cloned)],
    [10, borrowed],
    [7, matched],
    [4, () => g.emit(make.call("drop", [template]))],
    [3, () => g.emit(template, true)],
    [3, () => g.frame.stmts.push(make.let(make.wild(), template)) > 0],
  ];
  for (let tries = 0; tries < ATTEMPTS; tries++) {
    if (g.collect(g.choices.among(forms))[0]) return;
  }
  keep(state, template, type);
}
