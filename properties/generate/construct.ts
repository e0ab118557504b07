/** New values: literals, recipes, and calls of the functions that guard a type's private parts. */
import { bug } from "../../semantics/diagnostics.ts";
import { hasText } from "../../semantics/span.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import { STR } from "../../semantics/types/make.ts";
import { showTy } from "../../semantics/types/print.ts";
import type { Ty, TyOf } from "../../semantics/types/ty.ts";
import { exercise, hasHiddenState, madeBy } from "./api-calls.ts";
import {
  canMake,
  isGuarded,
  literalRankOf,
  type Maker,
  makersOf,
  ownersOf,
  rankOf,
  rankOfAll,
} from "./api/makers.ts";
import type { Builder } from "./builder.ts";
import { closureOfType } from "./closures.ts";
import { extreme } from "./extremes.ts";
import { reference } from "./references.ts";
import { bind } from "./statements.ts";
import { depthOf, isNameable, openVariantsOf } from "./types/facts.ts";
import { recipeOf } from "./types/recipes.ts";
import { MUTABLE, refKindOf, refTo, SHARED } from "./types/reference-kinds.ts";
import { innerOf, lengthOf, typesIn, writtenArgs } from "./types/shapes.ts";
import { FRESH, value } from "./values.ts";

/** With less fuel than this, a value is made in its simplest way, so that recursion ends. */
const DEEP = -5;
const MAX_CLOSURE_NESTING = 3;

export function intLiteral(value: number, { name }: TyOf<"int">): ast.Expr {
  return make.int(value, name === "i32" ? undefined : name);
}

/** Sums of numbers below these do not overflow. */
const NARROW = 64;
const WIDE = 1_000_000;

function number(g: Builder, type: TyOf<"int">): ast.Expr {
  const { landmarks = [] } = g.draft.profile;
  if (g.choices.percent(6)) return intLiteral(0, type);
  if (landmarks.length > 0 && g.choices.percent(15)) {
    const near = g.choices.pick(landmarks) + g.choices.between(-1, 1);
    if (near < (type.bits <= 16 ? NARROW : WIDE)) return intLiteral(near, type);
  }
  const negative = type.signed && g.choices.percent(5);
  return intLiteral(g.draft.freshNumber() * (negative ? -1 : 1), type);
}

function letter(g: Builder): string {
  return String.fromCharCode("a".charCodeAt(0) + ((g.draft.freshNumber() - 1) % 26));
}

function isDeep(g: Builder, fuel: number): boolean {
  return fuel < DEEP || g.closures.length > MAX_CLOSURE_NESTING;
}

/** The ways whose parts can be made. Deep inside a value, only those that lead to an end. */
function viable<T>(
  g: Builder,
  fuel: number,
  ways: readonly T[],
  partsOf: (way: T) => readonly Ty[],
): T[] {
  const ranks = ways.map((way) => rankOfAll(partsOf(way)));
  const least = Math.min(...ranks);
  return ways.filter((_, at) => ranks[at]! < Infinity && (!isDeep(g, fuel) || ranks[at] === least));
}

export function chooseOwner(g: Builder, unsized: Ty, fuel: number): Ty {
  return g.choices.pick(viable(g, fuel, ownersOf(unsized), (owner) => [owner]));
}

/** A new value, of a type that `canMake`. */
export function construct(g: Builder, type: Ty, fuel: number): ast.Expr {
  const edge = g.extremes && g.choices.percent(60) && extreme(g.choices, type);
  const special = edge || g.draft.profile.proposal?.(g, type, fuel);
  if (special) return special;
  if (!isGuarded(type)) return literalOf(g, type, fuel);
  const isExercised = hasHiddenState(type) && fuel >= FRESH && g.choices.percent(30);
  return isExercised ? exercised(g, type, fuel) : guarded(g, type, fuel);
}

function guarded(g: Builder, type: Ty, fuel: number): ast.Expr {
  const makers = viable(g, fuel, makersOf(type), ({ call }) => call.inputs);
  const canBeLiteral = literalRankOf(type) <= (isDeep(g, fuel) ? rankOf(type) : Number.MAX_VALUE);
  if (canBeLiteral && (makers.length === 0 || isDeep(g, fuel) || g.choices.percent(60))) {
    return literalOf(g, type, fuel);
  }
  // A function that needs another value of the type, or may fail, is the rarer way.
  const weightOf = ({ call, steps }: Maker): number =>
    rankOfAll(call.inputs) < rankOf(type) && !steps.includes("unwrap") ? 3 : 1;
  return madeBy(g, g.choices.weighted(makers, weightOf)!, fuel < 0 ? fuel - 1 : fuel);
}

/** `{ let mut a = S::new(); a.change(); a }` */
function exercised(g: Builder, type: Ty, fuel: number): ast.Expr {
  const block = g.block("plain", () =>
    g.within({ outlives: Math.min(g.outlives, g.frame.depth - 1) }, () => {
      const variable = bind(
        g,
        type,
        g.collect(() => guarded(g, type, fuel - 1)),
        undefined,
      );
      exercise(g, variable, FRESH - 1);
      return g.access(g.whole(variable), "take");
    }),
  );
  return make.braced(block);
}

function literalOf(g: Builder, type: Ty, fuel: number): ast.Expr {
  // Below the top of a type that may be recursive, parts are fresh, so that the fuel runs down.
  const isOwn = type.kind === "adt" && !type.def.crate.isLibrary;
  const mayRecur = isOwn && (hasText(type.def.span) || depthOf(type) === 0);
  const inner = fuel < 0 || mayRecur ? fuel - 1 : fuel;
  const part = (of: Ty): ast.Expr => value(g, of, inner);
  const kind = refKindOf(type);
  if (kind === SHARED && innerOf(type) === STR) return make.str(letter(g));
  if (kind) return reference(g, type, inner);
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
      return make.tuple(type.items.map(part));
    case "array": {
      const items = Array.from({ length: lengthOf(type)! }, () => part(type.item));
      return items.length > 0 ? make.array(items) : make.cast(make.array([]), g.spell.type(type));
    }
    case "ptr": {
      const target = refTo(type.target, type.mutable ? MUTABLE : SHARED);
      return make.cast(g.collect(() => reference(g, target, inner))[0], g.spell.type(type));
    }
    case "closure":
    case "fnPtr":
      return closureOfType(g, type, fuel);
    case "adt":
      if (type === g.draft.profile.support.noisy) return noisy(g);
      return fromRecipe(g, type, fuel, part) ?? fromFields(g, type, fuel, part);
    default:
      return bug(`a value of type \`${showTy(type)}\` was asked for`);
  }
}

export function noisy(g: Builder): ast.Expr {
  return make.call(g.draft.profile.support.noisyConstructor, [make.int(g.draft.freshNumber())]);
}

type Part = (of: Ty) => ast.Expr;

function fromRecipe(g: Builder, type: TyOf<"adt">, fuel: number, of: Part): ast.Expr | undefined {
  return recipeOf(type)?.build(type, {
    spell: g.spell,
    of,
    ownerOf: (unsized) => chooseOwner(g, unsized, fuel),
    length() {
      const isEmpty = isDeep(g, fuel) || !typesIn(type).every(canMake) || g.choices.percent(4);
      return isEmpty ? 0 : g.choices.pick([1, 1, 2, 2, 3]);
    },
  });
}

function fromFields(g: Builder, type: TyOf<"adt">, fuel: number, part: Part): ast.Expr {
  const complete = openVariantsOf(type).filter((variant) => variant.complete);
  const variants = viable(g, fuel, complete, ({ fields }) => fields.map((field) => field.type));
  const { def, shape, fields } = g.choices.weighted(variants, (variant) =>
    variant.fields.length > 0 ? 4 : 1,
  )!;
  // The fields may leave some of the type's arguments open.
  const args = writtenArgs(type);
  const open = args.some((arg) => !fields.some((field) => field.type === arg));
  const ambiguous = open || (def.kind === "variant" && args.length > 1);
  const path = g.spell.constructorOf(def, ambiguous && isNameable(type) ? args : []);
  if (shape === "named") {
    return make.struct(
      path,
      fields.map((field) => [field.name, part(field.type)]),
    );
  }
  const callee = make.pathExpr(path);
  return shape === "unit"
    ? callee
    : make.call(
        callee,
        fields.map((field) => part(field.type)),
      );
}
