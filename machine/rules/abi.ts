/**
 * Which types a call through a transmuted function pointer may confuse: those that std's page on
 * `fn` calls ABI-compatible. Miri: `layout_compat`.
 */
import { reprOf } from "../../semantics/items/adt.ts";
import { RETURN_PLACE } from "../../semantics/mir/mir.ts";
import { childrenOf, type Folder, foldTy } from "../../semantics/types/fold.ts";
import { ERASED } from "../../semantics/types/make.ts";
import { showTy } from "../../semantics/types/print.ts";
import { type Arg, Has, isRegion, type TyOf } from "../../semantics/types/ty.ts";
import { type Layout, POINTER_SIZE } from "../layout/layout.ts";
import { reinterpret } from "../memory/codec.ts";
import { undefinedBehavior } from "../memory/faults.ts";
import type { Memory } from "../memory/memory.ts";
import type { Value } from "../memory/value.ts";
import type { Code } from "../state/code.ts";
import type { Source } from "../state/source.ts";

export function checkSignature(callee: Code, args: readonly Source[], output: Layout): void {
  if (callee.body.argCount !== args.length) {
    undefinedBehavior("other", "calling a function with the wrong number of arguments");
  }
  args.forEach(({ layout }, index) => checkCompatible(layout, callee.layoutOfLocal(index + 1)));
  checkCompatible(output, callee.layoutOfLocal(RETURN_PLACE));
}

/** A value crosses between compatible types as by a transmute. */
export function passAs(memory: Memory, value: Value, from: Layout, to: Layout): Value {
  return from === to ? value : reinterpret(memory, value, from, to);
}

function checkCompatible(passed: Layout, expected: Layout): void {
  if (passed === expected || isCompatible(unwrapped(passed), unwrapped(expected))) return;
  const types = `\`${showTy(passed.ty)}\` where it has \`${showTy(expected.ty)}\``;
  undefinedBehavior("other", `calling a function through a pointer with ${types}`);
}

const UNBINDING: Folder = { mask: Has.BoundRegion, region: () => ERASED };

function isCompatible(left: Layout, right: Layout): boolean {
  if (isEmpty(left) && isEmpty(right)) return true;
  if (isThinPointer(left) && isThinPointer(right)) return true;
  if (left.shape === "pointer" && right.shape === "pointer")
    return left.metadata === right.metadata;
  if (left.int && left.ty.kind !== "bool" && right.ty.kind !== "bool")
    return left.int === right.int;
  // Subtyping may have changed the lifetimes that a function pointer or `dyn` inside binds.
  return foldTy(left.ty, UNBINDING) === foldTy(right.ty, UNBINDING);
}

/** The type inside transparent wrappers, and inside an `Option` that takes its null or zero. */
function unwrapped(layout: Layout): Layout {
  const { ty, carrier, variants } = layout;
  // The model does not mark all of std's transparent types.
  const isTransparent = ty.kind === "adt" && (ty.def.crate.isLibrary || reprOf(ty.def).transparent);
  const parts = [layout, ...variants].flatMap(({ fields }) => fields.map((field) => field.layout));
  if (isTransparent && carrier >= 0) return unwrapped(parts[carrier]!);
  const [inner, ...others] = parts.filter((part) => !isEmpty(part));
  if (inner?.size !== layout.size || others.length > 0) return layout;
  const isNullable = variants.length === 2 && isNeverZero(inner);
  return isNullable || (isTransparent && variants.length < 2) ? unwrapped(inner) : layout;
}

/** Miri lets any wrapper that is passed in a register stand for a thin pointer. */
function isThinPointer({ ty, shape, size, carrier, fields }: Layout): boolean {
  if (size !== POINTER_SIZE || (ty.kind === "adt" && reprOf(ty.def).c)) return false;
  return carrier >= 0 ? isThinPointer(fields[carrier]!.layout) : shape === "pointer";
}

function isNeverZero(layout: Layout): boolean {
  const { shape } = unwrapped(layout);
  return layout.niche?.start === 1n && (shape === "pointer" || shape === "int");
}

/** Passed as nothing on every target, which an empty array or `repr(C)` type need not be. */
function isEmpty({ ty, size, align, shape, fields }: Layout): boolean {
  if (size > 0 || align > 1 || shape === "array") return false;
  return !(ty.kind === "adt" && reprOf(ty.def).c) && fields.every(({ layout }) => isEmpty(layout));
}

/**
 * A blanket impl may give an object another associated type than its own binding does. rustc
 * accepts that, and then caller and callee disagree about the signature.
 */
export function mayDisagree(callee: TyOf<"fnDef">): boolean {
  return !callee.def.crate.isLibrary && callee.args.some(bindsAssociatedType);
}

function bindsAssociatedType(arg: Arg): boolean {
  if (isRegion(arg)) return false;
  if (arg.kind === "dyn" && arg.assoc.some(({ def }) => !def.crate.isLibrary)) return true;
  return childrenOf(arg).some(bindsAssociatedType);
}
