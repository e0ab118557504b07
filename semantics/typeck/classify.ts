/** Questions about the outermost constructor of a resolved type. */
import { variantsOf } from "../items/queries.ts";
import { isBox } from "../traits/builtin.ts";
import type { Inference } from "../traits/infer.ts";
import { innerReference } from "../types/added-references.ts";
import { subst, tyAt } from "../types/fold.ts";
import type { Ty, TyOf } from "../types/ty.ts";
import { Has } from "../types/ty.ts";

/** A variable that is not restricted to numbers. */
export function isTyVar(ty: Ty): boolean {
  return ty.kind === "infer" && ty.sort === "any";
}

export function isIntegral(ty: Ty): boolean {
  return ty.kind === "int" || (ty.kind === "infer" && ty.sort === "int");
}

export function isFloating(ty: Ty): boolean {
  return ty.kind === "float" || (ty.kind === "infer" && ty.sort === "float");
}

export function isNumeric(ty: Ty): boolean {
  return isIntegral(ty) || isFloating(ty);
}

/** A number, `bool` or `char`. */
export function isPrimitive(ty: Ty): boolean {
  return isNumeric(ty) || ty.kind === "bool" || ty.kind === "char";
}

/** What the built-in `*` gives for a reference or a box. */
export function pointeeOf(ty: Ty): Ty | undefined {
  if (ty.kind === "ref") return ty.target;
  if (ty.kind !== "adt") return undefined;
  return isBox(ty) ? tyAt(ty.args, 0) : innerReference(ty)?.target;
}

export function isTriviallySized(ty: Ty): boolean {
  switch (ty.kind) {
    case "str":
    case "slice":
    case "dyn":
    case "param":
    case "projection":
    case "opaque":
      return false;
    case "infer":
      return ty.sort !== "any";
    case "tuple":
      return ty.items.length === 0 || isTriviallySized(ty.items.at(-1)!);
    case "adt": {
      const last = declaredLastField(ty);
      if (!last) return true;
      // Other structs are left to the solver, which guards against recursive types.
      return last.kind !== "adt" && last.kind !== "tuple" && isTriviallySized(last);
    }
    default:
      return true;
  }
}

export function declaredLastField(ty: TyOf<"adt">): Ty | undefined {
  return ty.def.kind === "struct" ? variantsOf(ty.def)[0]?.fields.at(-1)?.ty : undefined;
}

/** A struct that contains itself is an error elsewhere; this only has to end. */
const MAX_TAIL_DEPTH = 32;

/** The last field of the last field, which decides whether a type is sized. */
export function tailOf(infer: Inference, ty: Ty): Ty {
  let tail = infer.shallow(ty);
  for (let depth = 0; depth < MAX_TAIL_DEPTH; depth++) {
    let next: Ty | undefined;
    if (tail.kind === "tuple") next = tail.items.at(-1);
    if (tail.kind === "adt") {
      const last = declaredLastField(tail);
      next = last && last.flags & Has.Param ? subst(last, tail.args) : last;
    }
    if (!next) break;
    tail = infer.shallow(next);
  }
  return tail;
}

export function isUnsizedKind(ty: Ty): boolean {
  return ty.kind === "str" || ty.kind === "slice" || ty.kind === "dyn";
}
