/** Chooses types for variables and holes. */
import { BOOL, sliceTy, STR, tupleTy } from "../../semantics/types/make.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import { isBuildable } from "./api/makers.ts";
import type { Builder } from "./builder.ts";
import { isCopy } from "./types/facts.ts";
import { MUTABLE, type RefKind, refTo, SHARED } from "./types/reference-kinds.ts";
import { arrayOf, I32, stdType } from "./types/shapes.ts";

export function randomRefKind(g: Builder): RefKind {
  const added = g.draft.profile.dialects.flatMap(({ reference }) => reference ?? []);
  return g.choices.pick([SHARED, MUTABLE, ...added]);
}

function simpleType(g: Builder): Ty {
  const { support, noise = 1 } = g.draft.profile;
  return g.choices.among<() => Ty>([
    [32, () => I32],
    [18 * noise, () => support.noisy],
    [10, () => stdType("string::String")],
    [7, () => stdType("boxed::Box", I32)],
    [6, () => stdType("vec::Vec", I32)],
    [4, () => stdType("cell::Cell", I32)],
    [2, () => BOOL],
    [1, () => refTo(STR)],
    [2, () => support.guard],
    [support.ownTypes.length > 0 ? 20 : 0, () => g.choices.pick(support.ownTypes)],
  ])();
}

/** A type that owns a value of this one. */
export function containerOf(g: Builder, inner: Ty): Ty {
  const { support } = g.draft.profile;
  const pair = (): Ty[] =>
    g.choices.pick([
      [inner, inner],
      [inner, simpleType(g)],
      [simpleType(g), inner],
    ]);
  return g.choices.among<() => Ty>([
    [12, () => tupleTy(pair())],
    [7, () => stdType("boxed::Box", inner)],
    [7, () => stdType("option::Option", inner)],
    [4, () => stdType("vec::Vec", inner)],
    [4, () => support.helper("Pair", pair())],
    [2, () => support.helper("Either", pair())],
    [2, () => arrayOf(inner, 2)],
    [2, () => stdType("rc::Rc", inner)],
    [2, () => stdType("cell::RefCell", inner)],
    [isCopy(inner) ? 1 : 0, () => stdType("cell::Cell", inner)],
  ])();
}

export function randomType(g: Builder, depth = 2): Ty {
  if (depth === 0 || g.choices.percent(58)) return simpleType(g);
  const inner = randomType(g, depth - 1);
  if (g.choices.percent(65)) return containerOf(g, inner);
  return refTo(g.choices.percent(8) ? sliceTy(inner) : inner, randomRefKind(g));
}

/** Often the type of something in scope, so that values can flow between variables. */
export function likelyType(g: Builder): Ty {
  const variable = g.choices.percent(40) && g.choices.weighted(g.variables, ({ weight }) => weight);
  if (!variable) return randomType(g);
  const { type } = g.choices.pick(g.placesOf(variable));
  return isBuildable(type) ? type : randomType(g);
}
