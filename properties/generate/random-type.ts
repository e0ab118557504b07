/** Chooses types for variables and holes. */
import type { Builder } from "./builder.ts";
import {
  arrayOf,
  BOOL,
  type GenType,
  I32,
  isSized,
  MUTABLE,
  optionOf,
  type RefKind,
  refTo,
  SHARED,
  sliceOf,
  STR,
  tupleOf,
} from "./gen-type.ts";
import { STRING, stdType } from "./std-types.ts";

export function randomRefKind(g: Builder): RefKind {
  const added = g.draft.profile.dialects.flatMap(({ reference }) => reference ?? []);
  return g.choices.pick([SHARED, MUTABLE, ...added]);
}

/** A library type, unless the law's own items have taken its name. */
function library(g: Builder, name: string, inner: GenType): GenType {
  return g.draft.profile.support.table.declares(name) ? inner : stdType(name, inner);
}

function simpleType(g: Builder): GenType {
  const { support, noise = 1 } = g.draft.profile;
  return g.choices.among<() => GenType>([
    [32, () => I32],
    [18 * noise, () => support.noisy],
    [10, () => STRING],
    [7, () => library(g, "Box", I32)],
    [6, () => library(g, "Vec", I32)],
    [4, () => library(g, "Cell", I32)],
    [2, () => BOOL],
    [1, () => refTo(STR)],
    [2, () => support.guard],
    [support.ownTypes.length > 0 ? 20 : 0, () => g.choices.pick(support.ownTypes)],
  ])();
}

/** A type that owns a value of this one. */
export function containerOf(g: Builder, inner: GenType): GenType {
  const { support } = g.draft.profile;
  const pair = (): GenType[] =>
    g.choices.pick([
      [inner, inner],
      [inner, simpleType(g)],
      [simpleType(g), inner],
    ]);
  return g.choices.among<() => GenType>([
    [12, () => tupleOf(pair())],
    [7, () => library(g, "Box", inner)],
    [7, () => optionOf(inner)],
    [4, () => library(g, "Vec", inner)],
    [4, () => support.pair(pair())],
    [2, () => support.either(pair())],
    [2, () => arrayOf(inner, 2)],
    [2, () => library(g, "Rc", inner)],
    [2, () => library(g, "RefCell", inner)],
    [inner.copy ? 1 : 0, () => library(g, "Cell", inner)],
  ])();
}

export function randomType(g: Builder, depth = 2): GenType {
  if (depth === 0 || g.choices.percent(58)) return simpleType(g);
  const inner = randomType(g, depth - 1);
  if (g.choices.percent(65)) return containerOf(g, inner);
  return refTo(g.choices.percent(8) ? sliceOf(inner) : inner, randomRefKind(g));
}

/** Often the type of something in scope, so that values can flow between variables. */
export function likelyType(g: Builder): GenType {
  const variable = g.choices.percent(40) && g.choices.weighted(g.variables, ({ weight }) => weight);
  if (!variable) return randomType(g);
  const { type } = g.choices.pick(g.placesOf(variable));
  return isBuildable(type) ? type : randomType(g);
}

export function isBuildable(type: GenType): boolean {
  return type.nameable && isSized(type);
}
