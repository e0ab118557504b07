/** Expressions of reference type: borrows of places, of new variables and of temporaries. */
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import type { Builder } from "./builder.ts";
import { type GenType, isSized, isStd, type RefKind, SHARED, typeNode } from "./gen-type.ts";
import type { Access, Place, Variable } from "./ownership.ts";
import { sameType, usePlace } from "./pick.ts";
import { stdType, STRING } from "./std-types.ts";
import { FRESH, value } from "./values.ts";

export function lending({ exclusive, needsMutable }: RefKind): Access {
  return !exclusive ? "lend" : needsMutable ? "lendMut" : "lendUnique";
}

export function borrowExpr(operand: ast.Expr, { form, writes }: RefKind): ast.Expr {
  return form ? make.variant(form, [operand]) : make.borrow(operand, writes);
}

/** For a place whose access has been recorded. */
export function borrowPlace(g: Builder, place: Place, kind: RefKind): ast.Expr {
  if (kind.needsMutable && !kind.exclusive) g.needMutable(place, "write");
  return borrowExpr(place.expr, kind);
}

/** Declares a variable before the statement being generated, in a block that lives long enough. */
export function hoist(g: Builder, type: GenType, fuel: number): Variable {
  const floor = g.closures.at(-1)?.depth ?? 0;
  const frame = g.frames[Math.max(floor, Math.min(g.outlives, g.frame.depth))]!;
  const [init, loans] = g.within({ outlives: frame.depth }, () =>
    g.collect(() => value(g, type, Math.min(fuel, FRESH))),
  );
  const variable = g.declare(type, loans, frame);
  frame.stmts.push(make.let(variable.binding, init, annotationFor(type)));
  return variable;
}

/** Without its type written, a value of these types would be taken for another. */
export function annotationFor(type: GenType): ast.Type | undefined {
  const coerced = (part: GenType): boolean =>
    part.kind === "dyn" ||
    part.kind === "callable" ||
    part.length === 0 ||
    (part.kind === "std" && part.args.some((arg) => !isSized(arg))) ||
    part.args.some(coerced);
  return type.nameable && coerced(type) ? typeNode(type) : undefined;
}

/** The sized type that owns a `str`, a slice or a `dyn`. */
function ownerOf(target: GenType): GenType {
  if (target.kind === "str") return STRING;
  return target.kind === "slice" ? stdType("Vec", target.args[0]!) : target.args[0]!;
}

function unsizedReference(g: Builder, type: GenType, fuel: number): ast.Expr {
  const [target, kind] = [type.args[0]!, type.ref!];
  const owner = ownerOf(target);
  const owns = (found: GenType): boolean =>
    found.key === owner.key || (isStd(owner, "Vec") && found.kind === "array" && fits(found));
  const fits = (array: GenType): boolean => array.args[0]!.key === owner.args[0]!.key;
  const found = fuel > FRESH ? usePlace(g, lending(kind), owns) : undefined;
  const place = found ?? newPlace(g, owner, kind, fuel);
  if (target.kind === "dyn") return make.cast(borrowExpr(place.expr, kind), typeNode(type));
  return borrowExpr(make.index(place.receiver, make.range()), kind);
}

function newPlace(g: Builder, type: GenType, kind: RefKind, fuel: number): Place {
  const place = g.whole(hoist(g, type, fuel));
  g.access(place, lending(kind));
  return place;
}

export function borrowTemporary(g: Builder, type: GenType, fuel: number): ast.Expr {
  const operand = value(g, type.args[0]!, Math.min(fuel, FRESH));
  const promoted = type.ref === SHARED && operand.kind === "literal";
  if (!promoted) g.pending.push({ path: "", exclusive: false });
  return borrowExpr(operand, type.ref!);
}

export function reference(g: Builder, type: GenType, fuel: number): ast.Expr {
  const [target, kind] = [type.args[0]!, type.ref!];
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
