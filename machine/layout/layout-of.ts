/** The layout of each kind of monomorphic type. */
import { bug, LimitExceeded, required } from "../../semantics/diagnostics.ts";
import { discriminantsOf, hasAttr, reprOf, variantsOf } from "../../semantics/items/queries.ts";
import { lang } from "../../semantics/library/lang.ts";
import { LIMITS } from "../../semantics/limits.ts";
import type { Def } from "../../semantics/names/def.ts";
import { defQuery } from "../../semantics/names/query.ts";
import { envOf, monoEnv } from "../../semantics/traits/env.ts";
import { implementsTrait, isSized } from "../../semantics/traits/properties.ts";
import { erase, tyAt } from "../../semantics/types/fold.ts";
import { INTS } from "../../semantics/types/make.ts";
import { showTy } from "../../semantics/types/print.ts";
import { Has, type Repr, type Ty, type TyOf } from "../../semantics/types/ty.ts";
import { intType } from "../numbers/integers.ts";
import { enumLayout } from "./enums.ts";
import { ErroneousProgram } from "./erroneous.ts";
import { arrange, type Constraints } from "./fields.ts";
import { alignUp, Layout, type MetadataKind, POINTER_SIZE, type PointerKind } from "./layout.ts";
import { crateOf, mono } from "./mono.ts";
import { available, type Niche, nonZeroNiche } from "./niche.ts";
import { tyQuery } from "./ty-query.ts";

const RUST: Repr = {};
const MAX_CHAR = 0x10ffffn;
let depth = 0;

export const layoutOf: (ty: Ty) => Layout = tyQuery((ty) => {
  // A type can contain itself through an associated type, which no check of its definition sees.
  if (depth > LIMITS.nesting * 2)
    throw new LimitExceeded("the depth of a type", LIMITS.nesting * 2);
  depth++;
  try {
    return computeLayout(ty);
  } finally {
    depth--;
  }
});

/** What a reference, raw pointer or `Box` points to. */
export function pointeeOf(pointer: Layout): Layout {
  return (pointer.pointee ??= layoutOf(pointeeTy(pointer.ty)));
}

function pointeeTy(ty: Ty): Ty {
  if (ty.kind === "ref" || ty.kind === "ptr") return ty.target;
  return ty.kind === "adt" ? tyAt(ty.args, 0) : bug(`\`${showTy(ty)}\` is no pointer`);
}

/** Whether a `&mut` or `Box` of this type is unique. Miri asks both `UnsafeUnpin` and `Unpin`. */
export function isUnpin(layout: Layout): boolean {
  return (layout.unpin ??= !layout.pinned && implementsUnpin(layout));
}

function implementsUnpin({ ty, item, fields }: Layout): boolean {
  if (ty.kind === "adt") return implementsTrait(monoEnv(crateOf(ty)), ty, lang("marker::Unpin"));
  return item ? isUnpin(item) : fields.every(({ layout }) => isUnpin(layout));
}

export function isLibraryType(ty: Ty, name: string): boolean {
  return ty.kind === "adt" && ty.def.name === name && ty.def.crate.isLibrary;
}

/** The innermost last field, which decides whether the type is sized. */
export function tailOf(ty: Ty): Ty {
  const last = lastFieldOf(ty);
  return last ? tailOf(last) : ty;
}

export function lastFieldOf(ty: Ty): Ty | undefined {
  if (ty.kind === "tuple") return ty.items.at(-1);
  if (ty.kind !== "adt" || ty.def.kind !== "struct" || !mayBeUnsized(ty.def)) return undefined;
  return mono(variantsOf(ty.def)[0]!.fields.at(-1)!.ty, ty.args);
}

const mayBeUnsized = defQuery((struct: Def): boolean => {
  const last = variantsOf(struct)[0]?.fields.at(-1)?.ty;
  if (!last || last.kind === "int" || last.kind === "ref" || last.kind === "ptr") return false;
  return !isSized(envOf(struct), erase(last));
});

function metadataOf(pointee: Ty): MetadataKind {
  const { kind } = tailOf(pointee);
  if (kind === "dyn") return "vtable";
  return kind === "slice" || kind === "str" ? "length" : "none";
}

function computeLayout(ty: Ty): Layout {
  switch (ty.kind) {
    case "bool":
      return intLayout(ty, 8, false, 1n);
    case "char":
      return intLayout(ty, 32, false, MAX_CHAR);
    case "int":
      return intLayout(ty, ty.bits, ty.signed);
    case "float":
      return ty.name === "f32" ? new Layout(ty, "float", 4, 4) : new Layout(ty, "float", 8, 8);
    case "ref":
      return pointerLayout(ty, ty.mutable ? "mut" : "shared", metadataOf(ty.target));
    case "ptr":
      return pointerLayout(ty, "raw", metadataOf(ty.target));
    case "fnPtr":
      return pointerLayout(ty, "fn", "none");
    case "never":
      return Object.assign(new Layout(ty, "struct", 0, 1), { uninhabited: true });
    case "fnDef":
      return new Layout(ty, "struct", 0, 1);
    case "tuple":
      return structLayout(ty, ty.items.map(layoutOf), { repr: RUST, fixedTail: true });
    case "closure": {
      const upvars = ty.upvars.kind === "tuple" ? ty.upvars.items : bug("unresolved captures");
      return structLayout(ty, upvars.map(layoutOf), { repr: RUST });
    }
    case "array":
      return arrayLayout(ty);
    case "slice":
      return sliceLayout(ty, layoutOf(ty.item));
    case "str":
      return sliceLayout(ty, layoutOf(INTS.u8));
    case "dyn":
      return Object.assign(new Layout(ty, "dyn", 0, 1), {
        sized: false,
        freeze: false,
        pinned: true,
      });
    case "adt":
      return adtLayout(ty);
    default:
      if (ty.flags & Has.Error) throw new ErroneousProgram();
      return bug(`\`${showTy(ty)}\` has no layout`);
  }
}

function intLayout(ty: Ty, bits: number, signed: boolean, max?: bigint): Layout {
  const size = bits / 8;
  const layout = new Layout(ty, "int", size, size);
  layout.int = intType(bits, signed);
  if (max === undefined) layout.plainInt = layout.int;
  else layout.niche = { offset: 0, size, start: 0n, end: max };
  return layout;
}

const NON_NULL = nonZeroNiche(POINTER_SIZE);

function pointerLayout(ty: Ty, kind: PointerKind, metadata: MetadataKind): Layout {
  const words = metadata === "none" ? 1 : 2;
  const layout = new Layout(ty, "pointer", words * POINTER_SIZE, POINTER_SIZE);
  layout.pointer = kind;
  layout.metadata = metadata;
  layout.hasPointers = true;
  layout.hasReferences = kind === "shared" || kind === "mut";
  if (kind !== "raw") layout.niche = NON_NULL;
  else if (metadata === "vtable") layout.niche = { ...NON_NULL, offset: POINTER_SIZE };
  return layout;
}

function arrayLayout(ty: TyOf<"array">): Layout {
  const item = layoutOf(ty.item);
  if (ty.length.kind !== "const") throw new ErroneousProgram();
  const length = Number(ty.length.value);
  const layout = new Layout(ty, "array", item.size * length, item.align).inherit([item]);
  layout.item = item;
  layout.length = length;
  if (length > 0) {
    layout.niche = item.niche;
    layout.uninhabited = item.uninhabited;
  }
  if (layout.size === 0) layout.hasReferences = false;
  return layout;
}

function sliceLayout(ty: Ty, item: Layout): Layout {
  const layout = new Layout(ty, "slice", 0, item.align).inherit([item]);
  layout.item = item;
  layout.sized = false;
  return layout;
}

function structLayout(ty: Ty, parts: readonly Layout[], constraints: Constraints): Layout {
  const { fields, size, align, niche } = arrange(parts, constraints);
  const layout = new Layout(ty, "struct", size, align).inherit(parts);
  layout.fields = fields;
  layout.niche = niche;
  layout.packed = constraints.repr.packed;
  layout.sized = parts.at(-1)?.sized ?? true;
  layout.uninhabited = parts.some((part) => part.uninhabited);
  const first = parts.findIndex((part) => !part.zeroSized);
  if (first === parts.findLastIndex((part) => !part.zeroSized)) layout.carrier = first;
  return layout;
}

function unionLayout(ty: Ty, parts: readonly Layout[], repr: Repr): Layout {
  const aligns = parts.map((part) => Math.min(part.align, repr.packed ?? Infinity));
  const align = Math.max(repr.align ?? 1, ...aligns);
  const size = alignUp(Math.max(0, ...parts.map((part) => part.size)), align);
  const layout = new Layout(ty, "union", size, align).inherit(parts);
  layout.fields = parts.map((part) => ({ layout: part, offset: 0 }));
  layout.packed = repr.packed;
  layout.hasReferences = false;
  return layout;
}

function adtLayout(ty: TyOf<"adt">): Layout {
  const { def, args } = ty;
  const repr = reprOf(def);
  const variants = variantsOf(def).map((variant) =>
    variant.fields.map((field) => layoutOf(mono(field.ty, args))),
  );
  if (def.kind === "enum") {
    return enumLayout({ ty, repr, variants, discriminants: discriminantsOf(def) });
  }
  const parts = required(variants[0], "fields");
  if (def.kind === "union") return unionLayout(ty, parts, repr);
  const layout = structLayout(ty, parts, { repr, fixedTail: mayBeUnsized(def) });
  if (def.crate.isLibrary) applyLibraryRules(layout, ty);
  return layout;
}

/** The argument of an attribute such as `#[valid_up_to(9)]`. */
function numberIn(def: Def, name: string): bigint | undefined {
  const argument = def.attrs.find((attr) => attr.name === name)?.args?.[0];
  return argument && BigInt((argument.value ?? argument.name).replaceAll("_", ""));
}

/** The niche with only `count` invalid values, to give a type as many as it has in std. */
function leaving(niche: Niche, count: bigint): Niche | undefined {
  return count === 0n ? undefined : { ...niche, end: niche.end + available(niche) - count };
}

/** The library types that the language itself knows. */
function applyLibraryRules(layout: Layout, ty: TyOf<"adt">): void {
  if (hasAttr(ty.def, "non_null")) {
    layout.nonZero = true;
    const isPointer = layout.fields[layout.carrier]?.layout.shape === "pointer";
    layout.niche = isPointer ? NON_NULL : nonZeroNiche(layout.size);
  }
  const greatest = numberIn(ty.def, "valid_up_to");
  const last = layout.fields.at(-1);
  if (last && greatest !== undefined) {
    layout.niche = { offset: last.offset, size: last.layout.size, start: 0n, end: greatest };
  }
  const spare = numberIn(ty.def, "spare_values");
  if (layout.niche && spare !== undefined) layout.niche = leaving(layout.niche, spare);
  switch (ty.def.name) {
    case "Box":
      layout.pointer = "box";
      layout.metadata = metadataOf(tyAt(ty.args, 0));
      layout.hasReferences = true;
      break;
    case "UnsafeCell":
      layout.isCell = true;
      layout.freeze = false;
      layout.niche = undefined;
      break;
    case "PhantomPinned":
      layout.pinned = true;
      break;
    case "ManuallyDrop":
      layout.maybeDangling = true;
      break;
  }
}
