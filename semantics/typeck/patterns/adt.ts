/** Patterns of structs, unions and enum variants. */
import { variantOf } from "../../items/queries.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Pattern } from "../../thir/thir.ts";
import { adtTy, ERROR } from "../../types/make.ts";
import type { AdtVariant, Ty } from "../../types/ty.ts";
import { counted } from "../arguments.ts";
import { adtOf } from "../calls.ts";
import type { Checker } from "../context.ts";
import { fieldType } from "../instantiate.ts";
import type { Item } from "../paths.ts";
import { resolveStructPath, resolveValue } from "../paths.ts";
import { listFields, requireVisible } from "../structs.ts";
import type { BindingMode, Matching, PatternSyntax } from "./bindings.ts";
import { failedPattern, subpattern } from "./pattern.ts";
import { checkPositional, splitAtRest } from "./sequences.ts";

function constructorOf({ def }: Item): AdtVariant | undefined {
  return def.kind === "struct" || def.kind === "variant" ? variantOf(def) : undefined;
}

function enumIndex(variant: AdtVariant): number | undefined {
  return variant.def.kind === "variant" ? variant.index : undefined;
}

export function checkUnitPattern(cx: Checker, syntax: ast.Node, item: Item, expected: Ty): Pattern {
  const { span } = syntax;
  const variant = constructorOf(item);
  if (variant?.shape !== "unit") {
    const message = `expected unit struct, unit variant or constant, found \`${item.def.name}\``;
    cx.error("E0533", message, span);
    return failedPattern(cx, syntax);
  }
  const ty = adtTy(adtOf(item.def), item.args);
  cx.demandEqual(expected, ty, span);
  const userTy = item.written && adtTy(ty.def, item.written);
  return { kind: "fields", variant: enumIndex(variant), fields: [], userTy, ty, span };
}

export function checkTupleStructPattern(
  m: Matching,
  syntax: PatternSyntax<"tupleStruct">,
  expected: Ty,
  mode: BindingMode,
): Pattern {
  const { cx } = m;
  const { span } = syntax;
  const positional = splitAtRest(cx, syntax.items);
  const failed = (): Pattern => {
    checkPositional(m, positional, undefined, mode);
    return failedPattern(cx, syntax);
  };
  const item = resolveValue(cx, syntax.path, span);
  if (!item) return failed();

  const variant = constructorOf(item);
  if (variant?.shape !== "tuple") {
    const message = `expected tuple struct or tuple variant, found \`${item.def.name}\``;
    cx.error("E0164", message, span);
    return failed();
  }
  const ty = adtTy(adtOf(item.def), item.args);
  const fits = cx.demandEqual(expected, ty, span) && !cx.hasError(expected);
  const given = positional.items.length;
  const wanted = variant.fields.length;
  if (positional.rest < 0 ? given !== wanted : given > wanted) {
    const has = `the corresponding tuple ${variant.def.kind} has ${counted(wanted, "field")}`;
    const message = `this pattern has ${counted(given, "field")}, but ${has}`;
    cx.error("E0023", message, positional.items[0]?.span ?? span);
    return failed();
  }
  if (!fits) return failed();
  const types = variant.fields.map((field) => fieldType(cx, field, ty.args, span));
  const fields = checkPositional(m, positional, types, mode);
  const userTy = item.written && adtTy(ty.def, item.written);
  return { kind: "fields", variant: enumIndex(variant), fields, userTy, ty, span };
}

export function checkStructPattern(
  m: Matching,
  syntax: PatternSyntax<"struct">,
  expected: Ty,
  mode: BindingMode,
): Pattern {
  const { cx } = m;
  const { span } = syntax;
  const struct = resolveStructPath(cx, syntax.path);
  if (!struct) {
    for (const field of syntax.fields) subpattern(m, field.pattern, ERROR, mode);
    return failedPattern(cx, syntax);
  }
  const { variant, ty, userTy } = struct;

  const fits = cx.demandEqual(expected, ty, span) && !cx.hasError(expected);
  const fields = syntax.fields.map(({ ident, pattern }) => {
    const index = variant.fields.findIndex((field) => field.name === ident.name);
    const field = variant.fields[index];
    if (field) requireVisible(cx, variant, field, ident);
    const fieldTy = field && fits ? fieldType(cx, field, ty.args, span) : ERROR;
    return { index, pattern: subpattern(m, pattern, fieldTy, mode) };
  });
  checkFieldNames(cx, syntax, variant);
  return { kind: "fields", variant: enumIndex(variant), fields, userTy, ty, span };
}

function checkFieldNames(cx: Checker, syntax: PatternSyntax<"struct">, variant: AdtVariant): void {
  const { span } = syntax;
  const named = syntax.fields.map((field) => field.ident);
  const repeated = named.find(({ name }, at) => named.findIndex((one) => one.name === name) < at);
  if (repeated) {
    const message = `field \`${repeated.name}\` bound multiple times in the pattern`;
    cx.error("E0025", message, repeated.span);
  }
  const unknown = named.filter(({ name }) => !variant.fields.some((field) => field.name === name));
  const missing = variant.fields.filter(({ name }) => !named.some((one) => one.name === name));
  if (variant.shape === "tuple" && unknown.some(({ name }) => !/^\d/.test(name))) {
    return cx.error("E0769", `tuple variant \`${variant.name}\` written as struct variant`, span);
  }
  if (unknown[0]) {
    const message = `${variant.def.kind} \`${variant.name}\` does not have ${listFields(unknown)}`;
    cx.error("E0026", message, unknown[0].span);
  }
  if (variant.def.kind === "union") {
    if (named.length !== 1) cx.error(null, "union patterns should have exactly one field", span);
    if (syntax.rest) cx.error(null, "`..` cannot be used in union patterns", span);
  } else if (!syntax.rest && missing.length > 0) {
    if (unknown.length === 1 && missing.some(({ name }) => isTypo(unknown[0]!.name, name))) {
      if (missing.length === 1) return;
    }
    if (missing.some((field) => cx.canSee(field.visibleIn, span))) {
      cx.error("E0027", `pattern does not mention ${listFields(missing)}`, span);
    } else cx.error(null, "pattern requires `..` due to inaccessible fields", span);
  }
}

/** Whether rustc would suggest one name for the other: an edit for each three characters. */
function isTypo(written: string, meant: string): boolean {
  let distances = Array.from({ length: meant.length + 1 }, (_, index) => index);
  for (const [row, letter] of [...written].entries()) {
    const next = [row + 1];
    for (let column = 0; column < meant.length; column++) {
      const replaced = distances[column]! + (letter === meant[column] ? 0 : 1);
      next.push(Math.min(replaced, distances[column + 1]! + 1, next[column]! + 1));
    }
    distances = next;
  }
  return distances.at(-1)! <= Math.max(written.length, 3) / 3;
}
