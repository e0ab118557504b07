/** The impls that the compiler provides. */
import { Unsupported } from "../diagnostics.ts";
import { genericsOf, signatureOf, variantsOf } from "../items/queries.ts";
import { lang } from "../library/lang.ts";
import type { Def } from "../names/def.ts";
import { defQuery } from "../names/query.ts";
import { subst, tyAt } from "../types/fold.ts";
import { boundRegion, fnPtrTy } from "../types/make.ts";
import type { ClosureKind, Predicate, Ty, TyOf } from "../types/ty.ts";
import { hiddenTypeOf } from "./hidden-types.ts";

const BUILTIN_TRAITS = [
  "Sized",
  "Copy",
  "Clone",
  "Fn",
  "FnMut",
  "FnOnce",
  "Unsize",
  "FnPtr",
  "Tuple",
] as const;
export type BuiltinTrait = (typeof BUILTIN_TRAITS)[number];

export const builtinTrait: (trait: Def) => BuiltinTrait | undefined = defQuery((trait) =>
  trait.crate.isLibrary ? BUILTIN_TRAITS.find((name) => name === trait.name) : undefined,
);

/** `Fn`, `FnMut` or `FnOnce`, if the trait is one of them. */
export function fnTraitKind(trait: Def): ClosureKind | undefined {
  const name = builtinTrait(trait);
  return name === "Fn" || name === "FnMut" || name === "FnOnce" ? name : undefined;
}

export function isLibraryAdt(ty: Ty, name: string): boolean {
  return ty.kind === "adt" && ty.def.name === name && ty.def.crate.isLibrary;
}

export function isBox(ty: Ty): boolean {
  return isLibraryAdt(ty, "Box");
}

export function traitPredicate(trait: Def, ...args: Ty[]): Predicate {
  return { kind: "trait", trait, args };
}

export function sizedPredicate(ty: Ty): Predicate {
  return traitPredicate(lang("marker::Sized"), ty);
}

/** The signature of a callable type, binding a function's late lifetimes. Not normalised. */
export function callSignature(ty: Ty): TyOf<"fnPtr"> | undefined {
  if (ty.kind === "fnPtr") return ty;
  if (ty.kind === "closure") return ty.sig.kind === "fnPtr" ? ty.sig : undefined;
  if (ty.kind !== "fnDef") return undefined;
  let bound = 0;
  const args = genericsOf(ty.def).params.map((param, index) =>
    param.late ? boundRegion(0, bound++) : ty.args[index]!,
  );
  const { inputs, output, unsafe } = signatureOf(ty.def);
  return fnPtrTy(
    inputs.map((input) => subst(input, args)),
    subst(output, args),
    unsafe,
  );
}

/** The types of all fields of all variants. Not normalised. */
export function fieldTypes(ty: TyOf<"adt">): Ty[] {
  return variantsOf(ty.def).flatMap((variant) =>
    variant.fields.map((field) => subst(field.ty, ty.args)),
  );
}

const NO_PARTS: readonly Ty[] = [];

/** The last field of a struct, unless it is sized whatever the arguments are. */
const unsizedTail = defQuery((adt): Ty | undefined => {
  const tail = adt.kind === "struct" ? variantsOf(adt)[0]?.fields.at(-1)?.ty : undefined;
  if (!tail || tail.kind === "tuple") return tail;
  return tail.kind === "adt" || sizedParts(tail) !== NO_PARTS ? tail : undefined;
});

/** The types that must be `Sized` for this one to be; undefined if no built-in rule says so. */
export function sizedParts(ty: Ty): readonly Ty[] | undefined {
  switch (ty.kind) {
    case "str":
    case "slice":
    case "dyn":
    case "param":
    case "projection":
      return undefined;
    case "tuple":
      return ty.items.slice(-1);
    case "adt": {
      const tail = unsizedTail(ty.def);
      // A struct that ends in itself is an error of its own.
      if (!tail || (tail.kind === "adt" && tail.def === ty.def)) return NO_PARTS;
      return [subst(tail, ty.args)];
    }
    default:
      return NO_PARTS;
  }
}

/** As `sizedParts`, for `Copy` and `Clone`. */
export function copyParts(ty: Ty): readonly Ty[] | undefined {
  switch (ty.kind) {
    case "bool":
    case "char":
    case "int":
    case "float":
    case "infer":
    case "never":
    case "ptr":
    case "fnDef":
    case "fnPtr":
      return NO_PARTS;
    case "ref":
      return ty.mutable ? undefined : NO_PARTS;
    case "tuple":
      return ty.items;
    case "array":
      return [ty.item];
    case "closure":
      return [ty.upvars];
    default:
      return undefined;
  }
}

/** As `sizedParts`, for an auto trait that has no impl for the type. */
export function autoTraitParts(ty: Ty): readonly Ty[] | undefined {
  switch (ty.kind) {
    case "dyn":
    case "param":
    case "projection":
      return undefined;
    case "ref":
    case "ptr":
      return [ty.target];
    case "array":
    case "slice":
      return [ty.item];
    case "tuple":
      return ty.items;
    case "closure":
      return [ty.upvars];
    case "adt":
      return isLibraryAdt(ty, "PhantomData") ? [tyAt(ty.args, 0)] : fieldTypes(ty);
    case "opaque": {
      const hidden = hiddenTypeOf(ty.def);
      if (hidden.kind === "error" && ty.def.crate.diagnostics.length === 0) {
        throw new Unsupported(
          "an auto trait of an `impl Trait` that is still being inferred",
          ty.def.span,
        );
      }
      return [subst(hidden, ty.args)];
    }
    default:
      return NO_PARTS;
  }
}
