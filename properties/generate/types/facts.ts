/** What the checker says of a type. */
import { droppedRegions } from "../../../semantics/borrowck/regions/drop-check.ts";
import { dropImplOf, hasAttr, variantsOf } from "../../../semantics/items/queries.ts";
import { lang } from "../../../semantics/library/lang.ts";
import { library } from "../../../semantics/library/library.ts";
import type { Def } from "../../../semantics/names/def.ts";
import type * as ast from "../../../semantics/syntax/ast.ts";
import { fieldTypes } from "../../../semantics/traits/builtin.ts";
import { emptyEnv, type Env } from "../../../semantics/traits/env.ts";
import * as checker from "../../../semantics/traits/properties.ts";
import { type Folder, foldTy, subst } from "../../../semantics/types/fold.ts";
import { projectionTy, regionVar } from "../../../semantics/types/make.ts";
import { type AdtVariant, type Args, Has, type Ty } from "../../../semantics/types/ty.ts";
import { canBeNamed, isAccessible } from "../api/visibility.ts";
import { perType } from "./per-type.ts";
import { recipeOf } from "./recipes.ts";
import { refKindOf } from "./reference-kinds.ts";
import { isStd, typesIn } from "./shapes.ts";

/** By the orphan rule, only the crate that a type mentions can add to std's impls for it. */
function envFor(type: Ty): Env {
  return emptyEnv(type.owner ?? library());
}

export function implementsStd(type: Ty, path: string): boolean {
  return checker.implementsTrait(envFor(type), type, lang(path));
}

export const isCopy = perType((type) => checker.isCopy(envFor(type), type));
export const isClone = perType((type) => implementsStd(type, "clone::Clone"));
export const isSized = perType((type) => checker.isSized(envFor(type), type));
export const needsDrop = perType((type) => checker.needsDrop(envFor(type), type));

/** It has a type of the program's own in it. */
export function isCustom(type: Ty): boolean {
  return type.owner !== undefined;
}

/** It has a `Drop` impl, so its fields cannot be moved out. */
export function isSealed(type: Ty): boolean {
  return type.kind === "adt" && dropImplOf(type.def) !== undefined;
}

/** A value can hold a loan. So can a raw pointer, so that most contexts stay free of UB. */
export const holdsLoans: (type: Ty) => boolean = perType(
  (type) =>
    (type.flags & Has.ErasedRegion) !== 0 || type.kind === "ptr" || typesIn(type).some(holdsLoans),
);

const NUMBERING: Folder = { mask: Has.ErasedRegion, region: () => regionVar(0) };

/** Its destructor may use what it borrows, so its loans last to the end of its scope. */
export const isPinned = perType(
  (type) => holdsLoans(type) && droppedRegions(envFor(type), foldTy(type, NUMBERING)).length > 0,
);

export const depthOf: (type: Ty) => number = perType((type) =>
  Math.max(0, ...typesIn(type).map((part) => depthOf(part) + 1)),
);

/** It can be written in a `let`. */
export const isNameable: (type: Ty) => boolean = perType((type) => {
  if (["closure", "opaque", "fnDef", "never", "error", "projection"].includes(type.kind)) {
    return false;
  }
  const head = type.kind === "adt" ? type.def : type.kind === "dyn" ? type.principal : undefined;
  return (!head || canBeNamed(head)) && typesIn(type).every(isNameable);
});

/** It prints with `{:?}`, and no address or hash order shows. */
export const isPrintable = perType(
  (type) => implementsStd(type, "fmt::Debug") && !showsAccidents(type, new Set()),
);

function showsAccidents(type: Ty, seen: Set<Def>): boolean {
  if (type.kind === "ptr" || type.kind === "fnPtr" || recipeOf(type)?.unordered) return true;
  const parts = [...typesIn(type)];
  if (type.kind === "adt" && !recipeOf(type) && !seen.has(type.def)) {
    seen.add(type.def);
    parts.push(...fieldTypes(type));
  }
  return parts.some((part) => showsAccidents(part, seen));
}

/** What its `Deref` leads to. A `String` is not taken for its text: its own methods matter more. */
export const derefOf = perType((type): { target: Ty; mutable: boolean } | undefined => {
  if (isStd(type, "string::String") || !implementsStd(type, "ops::Deref")) return undefined;
  const target = concrete(projectionTy(lang("ops::Deref::Target"), [type]), [], envFor(type));
  return { target, mutable: implementsStd(type, "ops::DerefMut") };
});

export interface Field {
  readonly name: string;
  readonly type: Ty;
}

/** A struct, or one variant of an enum, as the generated code sees it. */
export interface OpenVariant {
  readonly def: Def;
  readonly shape: ast.Shape;
  /** Those that it may name. */
  readonly fields: readonly Field[];
  /** It may name them all, so it can write a literal and a pattern. */
  readonly complete: boolean;
}

/** Those with fields come first. None for a type that is no struct or enum, or that has a recipe. */
export const openVariantsOf = perType((type): readonly OpenVariant[] => {
  if (type.kind !== "adt" || type.def.kind === "union") return [];
  if (recipeOf(type) || refKindOf(type)) return [];
  const mayGrow = type.def.crate.isLibrary && hasAttr(type.def, "non_exhaustive");
  const isBare = ({ fields }: AdtVariant): number => Number(fields.length === 0);
  const variants = variantsOf(type.def).toSorted((a, b) => isBare(a) - isBare(b));
  return variants.map(({ def, shape, fields: all }) => {
    const fields = all
      .filter(({ visibleIn }, at) => isAccessible(visibleIn) && !isInternal(def, at))
      .map(({ name, ty }) => ({ name, type: concrete(ty, type.args, envFor(type)) }));
    const complete = fields.length === all.length && canBeNamed(type.def) && !mayGrow;
    return { def, shape, fields, complete };
  });
});

/** Public only so that the library's macros can reach it. */
function isInternal(variant: Def, index: number): boolean {
  const { attrs } = (variant.node as ast.StructItem).fields[index]!;
  return attrs.some(({ name }) => name === "internal");
}

/** A declared type, for these arguments. */
export function concrete(declared: Ty, args: Args, env: Env): Ty {
  return checker.normalizeErased(env, subst(declared, args));
}

export function isStruct(type: Ty): boolean {
  return type.kind === "adt" && type.def.kind === "struct" && openVariantsOf(type).length > 0;
}

/** An enum that has values, and whose variants can all be matched. */
export function isEnum(type: Ty): boolean {
  return type.kind === "adt" && type.def.kind === "enum" && !!openVariantsOf(type)[0]?.complete;
}
