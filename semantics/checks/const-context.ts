/** What may be done in a `const fn`, a constant, a static or a `const` block. */
import type { Diagnostic } from "../diagnostics.ts";
import { isConstFn } from "../mir/items.ts";
import type { Body, Statement, Terminator } from "../mir/mir.ts";
import { operandTy } from "../mir/places.ts";
import type { Def } from "../names/def.ts";
import { defPath } from "../names/describe.ts";
import type { Span } from "../span.ts";
import type { Arg, TyOf } from "../types/ty.ts";
import { isRegion } from "../types/ty.ts";
import { checkConstValues } from "./const-values.ts";

type Call = Extract<Terminator, { kind: "call" }>;

function error(code: string | null, message: string, span: Span): Diagnostic {
  return { level: "error", code, message, span, rule: "not-const" };
}

function describeCall(call: Call, callee: Def): string {
  if (call.origin === "for") return "use a `for` loop";
  if (call.origin === "try") return "use `?`";
  if (call.origin !== "call" && call.origin !== "method") return "call a non-const operator";
  return `call non-const function \`${defPath(callee)}\``;
}

function isPrimitive(arg: Arg): boolean {
  if (arg.kind === "ref") return isPrimitive(arg.target);
  if (arg.kind === "array" || arg.kind === "slice") return isPrimitive(arg.item);
  return isRegion(arg) || ["int", "float", "bool", "char", "str"].includes(arg.kind);
}

/** std has `const` impls of these traits for primitives, which stable Rust may not call yet. */
const CONST_TRAITS = /^(Partial(Eq|Ord)|Ord|Clone|Default|From|Into|Add|Sub|Mul|Div|Rem|Neg|Not)$/;

function isUnstablyConst({ def, args }: TyOf<"fnDef">): boolean {
  const trait = def.parent;
  if (trait?.kind !== "trait" || !trait.crate.isLibrary) return false;
  if (trait.name === "Try" || trait.name === "FromResidual") return true;
  return CONST_TRAITS.test(trait.name) && args.every(isPrimitive);
}

function checkCall(body: Body, call: Call, context: string): Diagnostic | undefined {
  const ty = operandTy(body, call.callee);
  if (ty.kind !== "fnDef") {
    return error(null, `function pointer calls are not allowed in ${context}`, call.span);
  }
  if (isConstFn(ty.def)) return undefined;
  const code = isUnstablyConst(ty) ? "E0658" : "E0015";
  return error(code, `cannot ${describeCall(call, ty.def)} in ${context}`, call.span);
}

function checkStatement(body: Body, statement: Statement): Diagnostic | undefined {
  if (statement.kind !== "assign") return undefined;
  const { value, span } = statement;
  if (value.kind === "cast" && value.cast === "ptrToInt") {
    return error(null, "pointers cannot be cast to integers during const eval", span);
  }
  const compared = value.kind === "binary" ? operandTy(body, value.left).kind : undefined;
  if (compared !== "ptr" && compared !== "fnPtr") return undefined;
  return error(null, "pointers cannot be reliably compared during const eval", span);
}

function checkConstBody(body: Body, isFunction: boolean): Diagnostic[] {
  const isStatic = body.def.kind === "static";
  const context = isFunction ? "constant functions" : isStatic ? "statics" : "constants";
  const errors: (Diagnostic | undefined)[] = [];
  for (const { statements, terminator, cleanup } of body.blocks) {
    if (cleanup) continue;
    for (const statement of statements) errors.push(checkStatement(body, statement));
    if (terminator.kind === "call") errors.push(checkCall(body, terminator, context));
  }
  return [...errors.filter((each) => each !== undefined), ...checkConstValues(body, isFunction)];
}

function checkConstBlocks(body: Body): Diagnostic[] {
  return body.promoteds.flatMap((inner) => [
    ...(inner.constBlock ? checkConstBody(inner, false) : []),
    ...checkConstBlocks(inner),
  ]);
}

export function checkConstContexts(body: Body): Diagnostic[] {
  const { def } = body;
  const isFunction = def.kind === "fn" || def.kind === "closure";
  const own = !isFunction || isConstFn(def) ? checkConstBody(body, isFunction) : [];
  return [...own, ...checkConstBlocks(body)];
}
