/** Which types have values that safe code can make, and the calls that make them. */
import { library } from "../../../semantics/library/library.ts";
import type { Def } from "../../../semantics/names/def.ts";
import { allMayMatch } from "../../../semantics/traits/match.ts";
import type { Ty } from "../../../semantics/types/ty.ts";
import { isNameable, isSized, openVariantsOf } from "../types/facts.ts";
import { perType } from "../types/per-type.ts";
import { recipeOf } from "../types/recipes.ts";
import { refKindOf } from "../types/reference-kinds.ts";
import {
  callableOf,
  callableType,
  innerOf,
  isStd,
  lengthOf,
  stdType,
  typesIn,
} from "../types/shapes.ts";
import { apiOf, libraryApiAround } from "./functions.ts";
import { type Call, implementorsOf, instancesOf } from "./instantiate.ts";

/** A call, and how the wanted value is taken out of its result: by a field, `*` or `unwrap`. */
export interface Maker {
  readonly call: Call;
  readonly steps: readonly Step[];
}

export type Step = { field: string } | "deref" | "ok" | "unwrap";

const MAX_RANK = 12;
const MAX_TYPE_SIZE = 64;
const MAX_ARRAY_LENGTH = 64;
/** Of one generic function, for one type. */
const MAX_INSTANCES = 3;

function namesOwnType(declared: Ty): boolean {
  if (declared.kind === "projection") return false;
  const isOwn = declared.kind === "adt" ? isOpaque(declared) : declared.kind === "dyn";
  return isOwn || typesIn(declared).some(namesOwnType);
}

/** The parts of a declared result that can be taken out of it. */
function* yields(output: Ty, steps: readonly Step[] = []): Generator<[Ty, readonly Step[]]> {
  // A function that only hands back what it was given makes nothing new.
  if (!namesOwnType(output)) return;
  yield [output, steps];
  if (output.kind === "tuple") {
    for (const [at, item] of output.items.entries()) {
      yield* yields(item, [...steps, { field: String(at) }]);
    }
  }
  if (isStd(output, "boxed::Box")) yield* yields(innerOf(output), [...steps, "deref"]);
  if (isStd(output, "option::Option")) yield* yields(innerOf(output), [...steps, "unwrap"]);
  if (isStd(output, "result::Result")) yield* yields(innerOf(output), [...steps, "ok", "unwrap"]);
}

/** The library's struct, if only the library's functions can make this type. */
function subjectOf(type: Ty): Def | undefined {
  if (type.kind === "ref") return isSized(type.target) ? undefined : subjectOf(type.target);
  return type.kind === "adt" && type.def.crate.isLibrary && isOpaque(type) ? type.def : undefined;
}

/** A struct or enum that can be written neither as a literal nor by a recipe. */
export function isOpaque(type: Ty): boolean {
  if (type.kind !== "adt" || recipeOf(type) || refKindOf(type)) return false;
  return !openVariantsOf(type).some(({ complete }) => complete);
}

function callsMaking(type: Ty): Maker[] {
  const inLibrary = subjectOf(type);
  const functions = [
    ...(type.owner ? apiOf(type.owner) : []),
    ...(inLibrary ? libraryApiAround(inLibrary) : []),
  ];
  const makers: Maker[] = [];
  for (const fn of functions) {
    for (const [declared, steps] of yields(fn.output)) {
      if (!allMayMatch([declared], [type])) continue;
      let count = 0;
      for (const call of instancesOf(type.owner ?? library(), fn, { match: [declared, type] })) {
        makers.push({ call, steps });
        if (++count === MAX_INSTANCES) break;
      }
    }
  }
  return makers;
}

const allMakersOf = perType(callsMaking);

/** The sized types that can own a `str`, a slice or a `dyn`. */
export const ownersOf = perType((target): readonly Ty[] => {
  if (target.kind === "str") return [stdType("string::String")];
  if (target.kind === "slice") return [stdType("vec::Vec", target.item)];
  if (target.kind !== "dyn") return [];
  const called = callableOf(target);
  return called ? [callableType(called)] : [...implementorsOf(target)];
});

/** For each way to write a value without calling the API, the types of the values that it needs. */
function literalWays(type: Ty): (readonly Ty[])[] {
  const called = type.kind === "dyn" ? undefined : callableOf(type);
  if (called) return called.inputs.every(isNameable) ? [[called.output]] : [];
  const recipe = recipeOf(type);
  if (recipe) return recipe.collection ? [[]] : [typesIn(type)];
  if (refKindOf(type)) return [typesIn(type)];
  switch (type.kind) {
    case "bool":
    case "char":
    case "int":
    case "float":
    case "tuple":
    case "ptr":
      return [typesIn(type)];
    case "array":
      return lengthOf(type)! > MAX_ARRAY_LENGTH ? [] : [lengthOf(type) === 0 ? [] : [type.item]];
    case "str":
    case "slice":
    case "dyn":
      return ownersOf(type).map((owner) => [owner]);
    default:
      return openVariantsOf(type)
        .filter(({ complete }) => complete)
        .map(({ fields }) => fields.map((field) => field.type));
  }
}

/** The least rank that may yet be a type's, and its rank once that is known. */
const progressOf = perType((): { least: number; rank?: number } => ({ least: 1 }));

function hasRankUpTo(type: Ty, most: number): boolean {
  const progress = progressOf(type);
  if (type.size > MAX_TYPE_SIZE) return false;
  while (progress.rank === undefined && progress.least <= most) {
    const rank = progress.least;
    const suffices = (parts: readonly Ty[]): boolean =>
      parts.every((part) => hasRankUpTo(part, rank - 1));
    const found =
      literalWays(type).some(suffices) ||
      (isGuarded(type) && allMakersOf(type).some(({ call }) => suffices(call.inputs)));
    if (found) progress.rank = rank;
    else progress.least = rank + 1;
  }
  return progress.rank !== undefined && progress.rank <= most;
}

/** It has a part that only its own functions can make, such as a struct with a private field. */
export const isGuarded: (type: Ty) => boolean = perType((type) => {
  if (type.kind === "opaque" || (type.kind === "dyn" && !callableOf(type))) return true;
  return isOpaque(type) || typesIn(type).some(isGuarded);
});

/** How deep its simplest value nests. Infinite if no value can be made. */
export function rankOf(type: Ty): number {
  return hasRankUpTo(type, MAX_RANK) ? progressOf(type).rank! : Infinity;
}

export function canMake(type: Ty): boolean {
  return rankOf(type) < Infinity;
}

/** The greatest rank among the parts of a value. */
export function rankOfAll(parts: readonly Ty[]): number {
  return Math.max(0, ...parts.map(rankOf));
}

export const literalRankOf = perType((type) => Math.min(...literalWays(type).map(rankOfAll)) + 1);

/** The calls by which a guarded type's values can be made. */
export const makersOf = perType((type): readonly Maker[] =>
  isGuarded(type) ? allMakersOf(type).filter(({ call }) => call.inputs.every(canMake)) : [],
);

/** A variable can be declared with this type, and given a new value. */
export const isBuildable = perType((type) => isNameable(type) && isSized(type) && canMake(type));
