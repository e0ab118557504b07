/** Expressions of a given type. */
import { NO_SPAN as span } from "../../semantics/span.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import type { Builder } from "./builder.ts";
import { callVariable, closureOfType } from "./closures.ts";
import type { Form } from "./draft.ts";
import { extreme } from "./extremes.ts";
import { callFunction } from "./functions.ts";
import {
  BOOL,
  type GenType,
  type GenVariant,
  I32,
  MUTABLE,
  pathWith,
  refTo,
  SHARED,
  typeArg,
  typeNode,
} from "./gen-type.ts";
import { libraryValue } from "./library-calls.ts";
import { matchValue } from "./patterns.ts";
import { sameType, usePlace } from "./pick.ts";
import { reference } from "./references.ts";
import { marker, someStatements } from "./statements.ts";
import { STD_TYPES } from "./std-types.ts";

/** With this much fuel or less, a value uses no variable that is already there. */
export const FRESH = -1;
/** Only a recursive type takes the fuel this low. */
const EXHAUSTED = -24;

type ValueForm = Form<[type: GenType, fuel: number], ast.Expr>;

export class EndlessType extends Error {}

const COMPOUND: readonly ValueForm[] = [
  [20, fromPlace],
  [22, construct],
  [14, libraryValue],
  [8, operation],
  [3, blockValue],
  [3, ifValue],
  [2, matchValue],
  [4, callFunction],
  [3, callVariable],
  [2, partOfTemporary],
];

/** `fuel` bounds the nesting of forms other than constructors. */
export function value(g: Builder, type: GenType, fuel = 1): ast.Expr {
  const mark = g.pending.length;
  const expr = g.within({ outlives: type.borrows ? g.outlives : Infinity }, () => {
    if (fuel > 0) return dialectValue(g, type) ?? g.draft.attempt(COMPOUND, g, type, fuel - 1);
    return fuel === 0 && g.choices.percent(type.copy ? 40 : 25) ? fromPlace(g, type) : undefined;
  });
  const result = expr ?? construct(g, type, fuel > 0 ? 0 : fuel);
  if (!type.borrows) g.pending.length = mark;
  return result;
}

function dialectValue(g: Builder, type: GenType): ast.Expr | undefined {
  for (const dialect of g.draft.profile.dialects) {
    const expr = dialect.value?.(g, type);
    if (expr) return expr;
  }
  return undefined;
}

export function fromPlace(g: Builder, type: GenType): ast.Expr | undefined {
  return usePlace(g, "take", sameType(type))?.expr;
}

export function intLiteral(value: number, { name }: GenType): ast.Expr {
  return make.int(value, name === "i32" ? undefined : name);
}

/** Sums of numbers below these do not overflow. */
const NARROW = 64;
const WIDE = 1_000_000;

function number(g: Builder, type: GenType): ast.Expr {
  const { landmarks = [] } = g.draft.profile;
  if (g.choices.percent(6)) return intLiteral(0, type);
  if (landmarks.length > 0 && g.choices.percent(15)) {
    const near = g.choices.pick(landmarks) + g.choices.between(-1, 1);
    if (near < (/^[iu](8|16)$/.test(type.name) ? NARROW : WIDE)) return intLiteral(near, type);
  }
  const negative = type.name.startsWith("i") && g.choices.percent(5);
  return intLiteral(g.draft.freshNumber() * (negative ? -1 : 1), type);
}

function letter(g: Builder): string {
  return String.fromCharCode("a".charCodeAt(0) + ((g.draft.freshNumber() - 1) % 26));
}

/** A value made by its type's own constructor. */
export function construct(g: Builder, type: GenType, fuel: number): ast.Expr {
  if (fuel < EXHAUSTED) throw new EndlessType(`every value of \`${type.name}\` contains another`);
  const edge = g.extremes && g.choices.percent(60) && extreme(g.choices, type);
  if (edge) return edge;
  // Below the top of a recursive type, parts are fresh, so that the fuel runs down.
  const inner =
    fuel < 0 || (type.custom && type.depth === 0 && type.kind !== "ref") ? fuel - 1 : fuel;
  const part = (of: GenType): ast.Expr => value(g, of, inner);
  switch (type.kind) {
    case "int":
      return number(g, type);
    case "float": {
      const suffix = type.name === "f32" ? type.name : undefined;
      return make.literal({ kind: "float", digits: `${g.draft.freshNumber()}.1`, suffix });
    }
    case "bool":
      return make.bool(g.choices.percent(60));
    case "char":
      return make.literal({ kind: "char", value: letter(g).charCodeAt(0) });
    case "tuple":
      return make.tuple(type.args.map(part));
    case "array":
      return make.array(Array.from({ length: type.length! }, () => part(type.args[0]!)));
    case "ref":
      if (type.args[0]!.kind !== "str" || type.ref !== SHARED) return reference(g, type, inner);
      return make.str(letter(g));
    case "ptr": {
      const target = refTo(type.args[0]!, type.name === "*mut" ? MUTABLE : SHARED);
      return make.cast(g.collect(() => reference(g, target, inner))[0], typeNode(type));
    }
    case "std": {
      const length = (): number => collectionLength(g, fuel);
      return STD_TYPES.get(type.name)!.build(type, { of: part, length });
    }
    case "callable":
      return closureOfType(g, type, fuel);
    default:
      if (type === g.draft.profile.support.noisy) return noisy(g);
      return constructVariant(type, chooseVariant(g, type, fuel), part);
  }
}

export function noisy(g: Builder): ast.Expr {
  return make.call(g.draft.profile.support.noisyConstructor, [make.int(g.draft.freshNumber())]);
}

const DEEP = -5;

function collectionLength(g: Builder, fuel: number): number {
  return fuel < DEEP || g.choices.percent(4) ? 0 : g.choices.pick([1, 1, 2, 2, 3]);
}

function chooseVariant(g: Builder, type: GenType, fuel: number): GenVariant {
  const variants = type.variants!;
  const cost = ({ fields }: GenVariant): number => fields.filter(({ type }) => type.custom).length;
  if (fuel < DEEP) return variants.reduce((best, next) => (cost(next) < cost(best) ? next : best));
  return g.choices.weighted(variants, ({ fields }) => (fields.length > 0 ? 4 : 1))!;
}

function constructVariant(
  type: GenType,
  { path, shape, fields }: GenVariant,
  part: (of: GenType) => ast.Expr,
): ast.Expr {
  // One variant of an enum may leave some of its type arguments open.
  const open = type.args.some((arg) => !fields.some((field) => field.type.key === arg.key));
  const ambiguous = open || (type.kind === "enum" && type.args.length > 1);
  const types = ambiguous && type.nameable ? type.args.map((arg) => typeNode(arg)) : [];
  const constructor = pathWith(path, types.map(typeArg));
  if (shape === "named") {
    const inits = fields.map(({ name, type: of }) => {
      return { span, ident: make.ident(name), value: part(of), shorthand: false };
    });
    return { span, kind: "struct", path: constructor, fields: inits };
  }
  const callee: ast.Expr = { span, kind: "path", path: constructor };
  return shape === "unit"
    ? callee
    : make.call(
        callee,
        fields.map((field) => part(field.type)),
      );
}

function operation(g: Builder, type: GenType, fuel: number): ast.Expr | undefined {
  if (type.kind === "int") {
    const op = type.name.startsWith("i") && g.choices.percent(25) ? "-" : "+";
    return make.binary(op, value(g, type, fuel), value(g, type, fuel));
  }
  if (type.kind !== "bool") return undefined;
  if (g.choices.percent(20)) {
    const left = value(g, BOOL, fuel);
    const right = g.block("branch", () => value(g, BOOL, fuel));
    return make.binary(g.choices.pick(["&&", "||"]), left, unbraced(right));
  }
  const left = value(g, I32, fuel);
  return make.binary(g.choices.pick(["<", ">", "!="]), left, value(g, I32, fuel));
}

export function unbraced(block: ast.Block): ast.Expr {
  return block.stmts.length === 0 && block.tail ? block.tail : make.braced(block);
}

export function condition(g: Builder): ast.Expr {
  if (g.choices.percent(55)) return make.bool(g.choices.percent(70));
  return (g.choices.percent(50) && operation(g, BOOL, 0)) || value(g, BOOL, 1);
}

/** The tail of a block that has just been entered: it must not borrow from that block. */
export function tailValue(g: Builder, type: GenType, fuel: number): ast.Expr {
  const outlives = Math.min(g.outlives, g.frame.depth - 1);
  return g.within({ outlives }, () => value(g, type, fuel));
}

/** A block whose statements show when it is evaluated. */
export function blockValue(g: Builder, type: GenType, fuel: number): ast.Expr {
  const block = g.block("plain", () => {
    if (g.choices.percent(35)) marker(g);
    else someStatements(g, g.choices.between(1, 2));
    return tailValue(g, type, fuel);
  });
  return make.braced(block);
}

function ifValue(g: Builder, type: GenType, fuel: number): ast.Expr {
  const arm = (): ast.Block => g.block("branch", () => tailValue(g, type, fuel));
  return make.if(condition(g), arm(), arm());
}

/** Leaves behind a temporary that prints when it is dropped. */
export function partOfTemporary(g: Builder, type: GenType, fuel: number): ast.Expr {
  const number = (): ast.Expr => make.field(noisy(g), "0");
  if (type.key === I32.key) return number();
  if (type.kind === "bool") return make.binary(g.choices.pick([">", "<"]), number(), make.int(0));
  return make.field(make.tuple([value(g, type, fuel), noisy(g)]), "0");
}
