/** Tuple and slice patterns. */
import type * as ast from "../../syntax/ast.ts";
import type { Pattern } from "../../thir/thir.ts";
import { arrayTy, constTy, ERROR, tupleTy } from "../../types/make.ts";
import type { Ty } from "../../types/ty.ts";
import { counted } from "../arguments.ts";
import { isTyVar } from "../classify.ts";
import type { Checker } from "../context.ts";
import type { BindingMode, Matching, PatternSyntax } from "./bindings.ts";
import { bind } from "./bindings.ts";
import { subpattern } from "./pattern.ts";

/** The items around the `..`, whose position is -1 if there is none. */
export interface Positional {
  readonly items: readonly ast.Pattern[];
  readonly rest: number;
}

export function splitAtRest(cx: Checker, written: readonly ast.Pattern[]): Positional {
  const [, second] = written.filter((item) => item.kind === "rest");
  if (second) cx.error(null, "`..` can only be used once per tuple pattern", second.span);
  const items = written.filter((item) => item.kind !== "rest");
  return { items, rest: written.findIndex((item) => item.kind === "rest") };
}

/** Without `types`, only declares the bindings, after an error. */
export function checkPositional(
  m: Matching,
  { items, rest }: Positional,
  types: readonly Ty[] | undefined,
  mode: BindingMode,
): { index: number; pattern: Pattern }[] {
  const skipped = types && rest >= 0 ? types.length - items.length : 0;
  return items.map((item, position) => {
    const index = position < rest ? position : position + skipped;
    return { index, pattern: subpattern(m, item, types?.[index] ?? ERROR, mode) };
  });
}

export function checkTuplePattern(
  m: Matching,
  syntax: PatternSyntax<"tuple">,
  expected: Ty,
  mode: BindingMode,
): Pattern {
  const { cx } = m;
  const { span } = syntax;
  const positional = splitAtRest(cx, syntax.items);
  let length = positional.items.length;
  const known = positional.rest >= 0 ? cx.structural(expected, span) : expected;
  if (positional.rest >= 0 && known.kind === "tuple") length = Math.max(length, known.items.length);
  const ty =
    known.kind === "tuple" && known.items.length === length
      ? known
      : tupleTy(Array.from({ length }, () => cx.infer.fresh()));
  const fits = known !== ERROR && cx.demandEqual(known, ty, span);
  const fields = checkPositional(m, positional, fits ? ty.items : undefined, mode);
  return { kind: "fields", fields, ty, span };
}

function isRest(item: ast.Pattern): boolean {
  return item.kind === "rest" || (item.kind === "ident" && item.sub?.kind === "rest");
}

export function checkSlicePattern(
  m: Matching,
  syntax: PatternSyntax<"slice">,
  expected: Ty,
  mode: BindingMode,
): Pattern {
  const { cx } = m;
  const { span, items } = syntax;
  const at = items.findIndex(isRest);
  const written = items[at];
  const count = items.length - (written ? 1 : 0);
  if (!written && isTyVar(expected)) {
    cx.infer.unify(expected, arrayTy(cx.infer.fresh(), constTy(BigInt(count))));
  }
  const ty = cx.structural(expected, span);
  const item = ty.kind === "array" || ty.kind === "slice" ? ty.item : ERROR;
  if (item === ERROR && !cx.hasError(ty)) {
    cx.error("E0529", `expected an array or slice, found \`${cx.show(ty)}\``, span);
  }
  let restTy = ty.kind === "slice" ? ty : ERROR;
  if (ty.kind === "array")
    restTy = arrayTy(item, remaining(cx, syntax, ty.length, count, !!written));

  const check = (pattern: ast.Pattern): Pattern => subpattern(m, pattern, item, mode);
  const prefix = (written ? items.slice(0, at) : items).map(check);
  const rest = written && checkRest(m, written, restTy, mode);
  const suffix = written ? items.slice(at + 1).map(check) : [];
  return { kind: "slice", prefix, rest, suffix, ty, span };
}

function checkRest(m: Matching, syntax: ast.Pattern, ty: Ty, mode: BindingMode): Pattern {
  if (syntax.kind === "ident") {
    const resolved = m.cx.resolutions.identPattern(syntax);
    if (resolved.kind === "local") return bind(m, syntax, resolved.binding, ty, mode);
  }
  return { kind: "wild", ty, span: syntax.span };
}

/** How many of an array's elements the `..` covers. */
function remaining(cx: Checker, { span }: ast.Node, of: Ty, count: number, hasRest: boolean): Ty {
  const length = cx.infer.shallow(of);
  if (length.kind !== "const") {
    if (!hasRest) return cx.demandEqual(constTy(BigInt(count)), length, span) ? constTy(0n) : ERROR;
    if (!cx.hasError(length)) {
      cx.error("E0730", "cannot pattern-match on an array without a fixed length", span);
    }
    return ERROR;
  }
  const left = length.value - BigInt(count);
  if (hasRest ? left >= 0n : left === 0n) return constTy(left);
  const wanted = `${hasRest ? "at least " : ""}${counted(count, "element")}`;
  const message = `pattern requires ${wanted} but array has ${length.value}`;
  cx.error(hasRest ? "E0528" : "E0527", message, span);
  return ERROR;
}
