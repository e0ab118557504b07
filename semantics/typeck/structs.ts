/** Struct expressions: `Point { x, ..base }`. */
import type * as ast from "../syntax/ast.ts";
import type { Expr, FieldInit } from "../thir/thir.ts";
import type { AdtField, AdtVariant } from "../types/ty.ts";
import { expectedInputs } from "./arguments.ts";
import { coerce } from "./coerce.ts";
import type { Checker } from "./context.ts";
import type { Expectation } from "./expectation.ts";
import { expectingValue } from "./expectation.ts";
import type { Syntax } from "./expr.ts";
import { checkExact, checkExpr } from "./expr.ts";
import { fieldType } from "./instantiate.ts";
import type { StructPath } from "./paths.ts";
import { resolveStructPath } from "./paths.ts";

export function checkStruct(cx: Checker, syntax: Syntax<"struct">, expected: Expectation): Expr {
  const { span } = syntax;
  const struct = resolveStructPath(cx, syntax.path, syntax.fields);
  if (!struct) {
    for (const field of syntax.fields) checkExpr(cx, field.value);
    return cx.failed(span);
  }
  const { variant, ty, userTy } = struct;
  const types = variant.fields.map((field) => fieldType(cx, field, ty.args, span));
  const hints = expectedInputs(cx, types, ty, expected);

  const fields: FieldInit[] = [];
  for (const { ident, value } of syntax.fields) {
    const index = variant.fields.findIndex((field) => field.name === ident.name);
    const hint = hints[index];
    if (!hint || fields.some((field) => field.index === index)) {
      reportBadField(cx, variant, ident, hint !== undefined);
      checkExpr(cx, value);
      continue;
    }
    requireVisible(cx, variant, variant.fields[index]!, ident);
    const wanted = expectingValue(cx, hint);
    if (wanted?.kind === "type") cx.infer.unify(types[index]!, hint);
    fields.push({ index, value: coerce(cx, checkExpr(cx, value, wanted), types[index]!) });
  }

  const base = checkRemaining(cx, syntax, struct, fields);
  cx.requireSized(ty, span);
  return { kind: "adt", variant: variant.index, fields, base, userTy, ty, span };
}

export function requireVisible(cx: Checker, of: AdtVariant, field: AdtField, at: ast.Node): void {
  if (cx.canSee(field.visibleIn, at.span)) return;
  const message = `field \`${field.name}\` of struct \`${of.name}\` is private`;
  cx.lateErrors.push({ level: "error", code: "E0451", message, span: at.span });
}

function reportBadField(cx: Checker, variant: AdtVariant, field: ast.Ident, exists: boolean): void {
  const { name, span } = field;
  const { kind } = variant.def;
  if (exists) cx.error("E0062", `field \`${name}\` specified more than once`, span);
  else {
    const message = `${kind} \`${variant.name}\` has no field named \`${name}\``;
    cx.error(kind === "variant" ? "E0559" : "E0560", message, span);
  }
}

export function listFields(fields: readonly { name: string }[]): string {
  const names = fields.map(({ name }) => `\`${name}\``).join(", ");
  return `${fields.length === 1 ? "field" : "fields"} ${names}`;
}

/** Accounts for the fields that are not written, and returns the base that supplies them. */
function checkRemaining(
  cx: Checker,
  syntax: Syntax<"struct">,
  { variant, ty }: StructPath,
  given: readonly FieldInit[],
): Expr | undefined {
  const { base, path } = syntax;
  const missing = variant.fields.filter((_, index) => !given.some((init) => init.index === index));
  if (variant.def.kind === "union" && syntax.fields.length !== 1) {
    cx.error("E0784", "union expressions should have exactly one field", path.span);
  }
  if (base === "rest") {
    cx.error("E0797", "base expression required after `..`", syntax.span);
  } else if (base) {
    const value = checkExact(cx, base, ty);
    if (variant.def.kind !== "struct") {
      cx.error("E0436", "functional record update syntax requires a struct", base.span);
    }
    const hidden = missing.find((field) => !cx.canSee(field.visibleIn, base.span));
    if (hidden) requireVisible(cx, variant, hidden, base);
    return value;
  } else if (missing.length > 0 && variant.def.kind !== "union") {
    // A misspelt field already explains the missing one.
    if (given.length < syntax.fields.length) return undefined;
    if (missing.some((field) => !cx.canSee(field.visibleIn, path.span))) {
      const message = `cannot construct \`${variant.name}\` with struct literal syntax due to private fields`;
      cx.error(null, message, path.span);
    } else {
      const message = `missing ${listFields(missing)} in initializer of \`${variant.name}\``;
      cx.error("E0063", message, path.span);
    }
  }
  return undefined;
}
