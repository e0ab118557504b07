/** Patterns: destructuring `let`, `let else`, `if let` and `match`, in each binding mode. */
import { NO_SPAN as span } from "../../semantics/span.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import type { Builder } from "./builder.ts";
import { filled, jumpExpr, usualFill } from "./control.ts";
import type { Access, Loan, Place } from "./ownership.ts";
import { pickPlace, type Wanted } from "./pick.ts";
import { lending } from "./references.ts";
import {
  isCopy,
  isEnum,
  isSealed,
  isSized,
  isStruct,
  type OpenVariant,
  openVariantsOf,
} from "./types/facts.ts";
import { MUTABLE, type RefKind, refTo, SHARED } from "./types/reference-kinds.ts";
import { innerOf, lengthOf, typesIn } from "./types/shapes.ts";
import { condition, tailValue, unbraced } from "./values.ts";

/** A place about to be matched, and how the pattern's variables will bind to its parts. */
interface Scrutinee {
  readonly place: Place;
  readonly expr: ast.Expr;
  /** Undefined if they bind by value. */
  readonly kind?: RefKind;
  /** They say `ref` themselves; otherwise `expr` is a borrow. */
  readonly explicit: boolean;
}

function scrutinee(g: Builder, wanted: Wanted): Scrutinee | undefined {
  const kind = g.choices.pick([undefined, undefined, SHARED, MUTABLE]);
  const place = pickPlace(g, kind ? lending(kind) : "take", (type, found) => {
    return wanted(type, found) && isSized(type) && (kind !== undefined || !isSealed(type));
  });
  if (!place) return undefined;
  const explicit = g.choices.percent(40);
  const expr = kind && !explicit ? make.borrow(place.expr, kind.writes) : place.expr;
  if (kind && !explicit) g.collect(() => g.access(place, lending(kind)));
  return { place, expr, kind, explicit };
}

function partPattern(g: Builder, from: Scrutinee, name: string, type: Ty): ast.Pattern {
  if (g.choices.percent(25)) return make.wild();
  const { place, kind, explicit } = from;
  const access: Access = kind ? lending(kind) : "take";
  const splits = !isEnum(place.type) && !place.overloaded && (explicit || !kind);
  const part = { ...place, type, path: splits ? `${place.path}.${name};` : place.path };
  const loans: Loan[] = g.collect(() => g.access(part, access))[1];
  const variable = g.declare(kind ? refTo(type, kind) : type, loans);
  // Under a reference, a binding cannot say `mut`.
  if (kind) variable.mutability = "fixed";
  if (kind && explicit) variable.binding.byRef = kind.writes ? "mut" : "shared";
  return variable.binding;
}

function variantPattern(g: Builder, from: Scrutinee, variant: OpenVariant): ast.Pattern {
  const items = variant.fields.map(({ name, type }) => partPattern(g, from, name, type));
  return spellVariant(g, variant, items);
}

/** `items` are the patterns of its fields. */
export function spellVariant(g: Builder, variant: OpenVariant, items: ast.Pattern[]): ast.Pattern {
  const path = g.spell.constructorOf(variant.def);
  if (variant.shape === "unit") {
    return path.segments.length > 1
      ? { span, kind: "path", path }
      : make.binding(path.segments[0]!.ident);
  }
  if (variant.shape === "tuple") return { span, kind: "tupleStruct", path, items };
  const fields = variant.fields.map(({ name }, at) => {
    return { span, ident: make.ident(name), pattern: items[at]!, shorthand: false };
  });
  return { span, kind: "struct", path, fields, rest: false };
}

function productPattern(g: Builder, from: Scrutinee): ast.Pattern {
  const { type } = from.place;
  if (isStruct(type)) return variantPattern(g, from, openVariantsOf(type)[0]!);
  if (type.kind === "tuple") {
    const items = typesIn(type).map((item, at) => partPattern(g, from, String(at), item));
    return { span, kind: "tuple", items };
  }
  const first = partPattern(g, from, "0", innerOf(type));
  if (!from.kind && !isCopy(type)) from.place.root.moved.push(from.place.path);
  return { span, kind: "slice", items: [first, { span, kind: "rest" }] };
}

export function destructure(g: Builder): boolean {
  const { noisy } = g.draft.profile.support;
  const from = scrutinee(g, (type) => {
    if (type.kind === "array") return lengthOf(type) !== 0;
    if (type.kind === "tuple") return true;
    return isStruct(type) && openVariantsOf(type)[0]!.complete && type !== noisy;
  });
  if (from) g.frame.stmts.push(make.let(productPattern(g, from), from.expr));
  return from !== undefined;
}

/** One arm for each variant. Each starts from the same state, as only one of them runs. */
function arms(g: Builder, from: Scrutinee, fill: () => ast.Expr | undefined): ast.Arm[] {
  const { root, type } = from.place;
  const before = root.moved;
  const after: string[] = [];
  const arm = (variant: OpenVariant | undefined, guarded: boolean): ast.Arm => {
    let pattern = make.wild();
    let guard: ast.Expr | undefined;
    root.moved = [...before];
    const body = g.block("branch", () => {
      if (guarded) guard = unbraced(g.block("branch", () => condition(g)));
      if (variant) pattern = variantPattern(g, from, variant);
      return fill();
    });
    after.push(...root.moved);
    return { span, pattern, guard, body: unbraced(body) };
  };
  const variants = openVariantsOf(type);
  const all =
    variants.length > 2 || g.choices.percent(35)
      ? [arm(g.choices.pick(variants), g.choices.percent(50)), arm(undefined, false)]
      : variants.map((variant) => arm(variant, false));
  root.moved = after;
  return all;
}

export function matchValue(g: Builder, type: Ty, fuel: number): ast.Expr | undefined {
  const from = scrutinee(g, isEnum);
  if (!from) return undefined;
  const all = arms(g, from, () => tailValue(g, type, fuel));
  return { span, kind: "match", scrutinee: from.expr, arms: all };
}

export function matchStatement(g: Builder): boolean {
  const from = scrutinee(g, isEnum);
  if (!from) return false;
  const variant = openVariantsOf(from.place.type)[0]!;
  const fill = usualFill(g);
  if (g.choices.percent(45)) {
    const all = arms(g, from, () => void (g.choices.percent(70) && fill()));
    return g.emit({ span, kind: "match", scrutinee: from.expr, arms: all });
  }
  if (g.returns && g.choices.percent(20)) {
    const leave = filled(g, "branch", () => g.emit(jumpExpr(g)!));
    const pattern = variantPattern(g, from, variant);
    g.frame.stmts.push({ span, kind: "let", pattern, init: from.expr, else: leave });
    return true;
  }
  let pattern = make.wild();
  const then = filled(g, "branch", () => {
    pattern = variantPattern(g, from, variant);
    fill();
  });
  const otherwise = g.choices.percent(25) ? filled(g, "branch") : undefined;
  return g.emit(make.if({ span, kind: "let", pattern, value: from.expr }, then, otherwise));
}
