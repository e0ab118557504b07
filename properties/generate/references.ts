/** Expressions of reference type: borrows of places, of new variables and of temporaries. */
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import type { Builder } from "./builder.ts";
import { chooseOwner } from "./construct.ts";
import type { Access, Place, Variable } from "./ownership.ts";
import { sameType, usePlace } from "./pick.ts";
import { isNameable, isSized } from "./types/facts.ts";
import { recipeOf } from "./types/recipes.ts";
import { type RefKind, refKindOf, SHARED } from "./types/reference-kinds.ts";
import { innerOf, isFunction, typesIn } from "./types/shapes.ts";
import { FRESH, value } from "./values.ts";

export function lending({ exclusive, needsMutable }: RefKind): Access {
  return !exclusive ? "lend" : needsMutable ? "lendMut" : "lendUnique";
}

export function borrowExpr(operand: ast.Expr, { syntax, writes }: RefKind): ast.Expr {
  return syntax ? make.variant(syntax.form, [operand]) : make.borrow(operand, writes);
}

/** For a place whose access has been recorded. */
export function borrowPlace(g: Builder, place: Place, kind: RefKind): ast.Expr {
  if (kind.needsMutable && !kind.exclusive) g.needMutable(place, "write");
  return borrowExpr(place.expr, kind);
}

/** Declares a variable before the statement being generated, in a block that lives long enough. */
export function hoist(g: Builder, type: Ty, fuel: number): Variable {
  const floor = g.closures.at(-1)?.depth ?? 0;
  const frame = g.frames[Math.max(floor, Math.min(g.outlives, g.standsAt, g.frame.depth))]!;
  const [init, loans] = g.within({ outlives: frame.depth, standsAt: frame.depth }, () =>
    g.collect(() => value(g, type, Math.min(fuel, FRESH))),
  );
  const variable = g.declare(type, loans, frame);
  frame.stmts.push(make.let(variable.binding, init, annotationFor(g, type)));
  return variable;
}

/** Without its type written, a value of these types would be taken for another. */
export function annotationFor(g: Builder, type: Ty): ast.Type | undefined {
  const coerced = (part: Ty): boolean =>
    part.kind === "dyn" ||
    isFunction(part) ||
    (recipeOf(part) !== undefined && !typesIn(part).every(isSized)) ||
    typesIn(part).some(coerced);
  return isNameable(type) && coerced(type) ? g.spell.type(type) : undefined;
}

function unsizedReference(g: Builder, type: Ty, fuel: number): ast.Expr {
  const [target, kind] = [innerOf(type), refKindOf(type)!];
  const owner = chooseOwner(g, target, fuel);
  const owns = (found: Ty): boolean =>
    found === owner ||
    (target.kind === "slice" && found.kind === "array" && found.item === target.item);
  const found = fuel > FRESH ? usePlace(g, lending(kind), owns) : undefined;
  const place = found ?? newPlace(g, owner, kind, fuel);
  if (target.kind === "dyn") return make.cast(borrowExpr(place.expr, kind), g.spell.type(type));
  return borrowExpr(make.index(place.receiver, make.range()), kind);
}

function newPlace(g: Builder, type: Ty, kind: RefKind, fuel: number): Place {
  const place = g.whole(hoist(g, type, fuel));
  g.access(place, lending(kind));
  return place;
}

export function borrowTemporary(g: Builder, type: Ty, fuel: number): ast.Expr {
  const operand = value(g, innerOf(type), Math.min(fuel, FRESH));
  const promoted = refKindOf(type) === SHARED && operand.kind === "literal";
  if (!promoted) g.pending.push({ path: "", exclusive: false });
  return borrowExpr(operand, refKindOf(type)!);
}

export function reference(g: Builder, type: Ty, fuel: number): ast.Expr {
  const [target, kind] = [innerOf(type), refKindOf(type)!];
  const mayDangle = g.outlives === Infinity && g.choices.percent(g.draft.dare === "stale" ? 10 : 3);
  if (isSized(target) && fuel > FRESH && (mayDangle || g.draft.dares("escape", 10))) {
    return borrowTemporary(g, type, fuel);
  }
  const reuses = fuel > FRESH && (g.outlives < 0 || g.choices.percent(85));
  const place = reuses ? usePlace(g, lending(kind), sameType(target)) : undefined;
  if (place) return borrowPlace(g, place, kind);
  if (!isSized(target)) return unsizedReference(g, type, fuel);
  if (g.outlives < 0 && kind === SHARED && target.kind === "int")
    return borrowTemporary(g, type, 0);
  return borrowPlace(g, newPlace(g, target, kind, fuel), kind);
}
