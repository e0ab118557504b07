/** The rules of `#[repr(…)]`. */
import { Unsupported } from "../diagnostics.ts";
import { lint } from "../lints/catalog.ts";
import type { Def } from "../names/def.ts";
import { report } from "../names/report.ts";
import type { Span } from "../span.ts";
import type * as ast from "../syntax/ast.ts";
import { fieldTypes } from "../traits/builtin.ts";
import type { Env } from "../traits/env.ts";
import { normalizeErased } from "../traits/properties.ts";
import { INTS } from "../types/make.ts";
import type { Ty } from "../types/ty.ts";
import { hintArgument, reprHints, reprOf, variantsOf } from "../items/adt.ts";

const MAX_ALIGNMENT = 2 ** 29;
const CONFLICT = "conflicting representation hints";
/** The library's types that promise to be no larger than their content. */
const PLAIN_WRAPPERS = /^(Phantom\w+|ManuallyDrop|MaybeUninit|UnsafeCell|Cell)$/;

function checkAlignment(def: Def, hint: ast.Attribute): void {
  const value = hintArgument(hint);
  if (value === undefined && hint.name === "packed" && hint.value === undefined) return;
  if (hint.value !== undefined || (hint.args && hint.args.length !== 1)) {
    const code = hint.name === "align" ? "E0693" : "E0552";
    report(def.crate, code, hint.span, `incorrect \`repr(${hint.name})\` attribute format`);
  } else if (!value || value > MAX_ALIGNMENT || (value & (value - 1)) !== 0) {
    const message = `invalid \`repr(${hint.name})\` attribute: needs a power of two up to 2^29`;
    report(def.crate, "E0589", hint.span, message);
  }
}

function checkHint(def: Def, hint: ast.Attribute): void {
  const { name, span } = hint;
  const isInt = Object.hasOwn(INTS, name);
  if (name === "align" || name === "packed") checkAlignment(def, hint);
  if (name === "simd") report(def.crate, "E0658", span, "SIMD types are experimental");
  else if (!isInt && !["C", "Rust", "transparent", "align", "packed"].includes(name)) {
    report(def.crate, "E0552", span, "unrecognized representation hint");
  } else if (def.kind === "enum" ? name === "packed" : isInt) {
    report(def.crate, "E0517", span, `\`repr(${name})\` cannot be applied to this ${def.kind}`);
  }
}

function checkCombination(def: Def, hints: readonly ast.Attribute[]): void {
  const { crate, span } = def;
  const repr = reprOf(def);
  const first = hints[0]!.span;
  const ints = hints.filter(({ name }) => Object.hasOwn(INTS, name));
  const fieldless = def.kind === "enum" && variantsOf(def).every(({ shape }) => shape === "unit");
  const explicitRust = hints.some(({ name }) => name === "Rust");
  if (repr.transparent && hints.length > 1) {
    report(crate, "E0692", first, `transparent ${def.kind} cannot have other repr hints`);
  } else if (explicitRust && (repr.c || repr.int)) {
    report(crate, "E0566", first, CONFLICT);
  } else if (ints.length > 1 || (repr.c && repr.int && fieldless)) {
    const rule = "conflicting_repr_hints";
    crate.diagnostics.push({ ...lint(rule, CONFLICT, first), code: "E0566", rule });
  }
  const packings = new Set(
    hints.flatMap((h) => (h.name === "packed" ? (hintArgument(h) ?? 1) : [])),
  );
  if (packings.size > 1)
    report(crate, "E0634", span, "type has conflicting packed representation hints");
  if (repr.packed && repr.align) {
    report(crate, "E0587", span, "type has conflicting packed and align representation hints");
  } else if (repr.packed && holdsAligned(def, new Set())) {
    report(crate, "E0588", span, "packed type cannot transitively contain a `#[repr(align)]` type");
  }
  if (def.kind === "enum" && variantsOf(def).length === 0 && (repr.int || repr.c)) {
    report(crate, "E0084", first, "unsupported representation for zero-variant enum");
  }
}

function holdsAligned(adt: Def, seen: Set<Def>): boolean {
  if (adt.kind === "enum" || seen.has(adt)) return false;
  seen.add(adt);
  if (reprOf(adt).align) return true;
  return variantsOf(adt)[0]!.fields.some(
    ({ ty }) => ty.kind === "adt" && holdsAligned(ty.def, seen),
  );
}

/** Whether the type has no size and needs no alignment. */
function isTrivial(env: Env, written: Ty): boolean {
  const ty = normalizeErased(env, written);
  switch (ty.kind) {
    case "never":
    case "error":
      return true;
    case "tuple":
      return ty.items.every((item) => isTrivial(env, item));
    case "array": {
      const byteSized = ty.item.kind === "bool" || (ty.item.kind === "int" && ty.item.bits === 8);
      return (
        isTrivial(env, ty.item) ||
        (byteSized && ty.length.kind === "const" && ty.length.value === 0n)
      );
    }
    case "adt": {
      const { align = 1, int } = reprOf(ty.def);
      const plain = align === 1 && !int && variantsOf(ty.def).length <= 1;
      return plain && fieldTypes(ty).every((field) => isTrivial(env, field));
    }
    default:
      return false;
  }
}

/** Whether a type without a size has a `repr(C)` part, which may have one on another target. */
function holdsReprC(env: Env, written: Ty, span: Span): boolean {
  const ty = normalizeErased(env, written);
  if (ty.kind === "tuple") return ty.items.some((item) => holdsReprC(env, item, span));
  if (ty.kind === "array") return holdsReprC(env, ty.item, span);
  if (ty.kind !== "adt") return false;
  const parts = fieldTypes(ty);
  if (ty.def.crate.isLibrary && parts.length > 0 && !PLAIN_WRAPPERS.test(ty.def.name)) {
    throw new Unsupported(`\`${ty.def.name}\` as an empty field of a transparent type`, span);
  }
  return reprOf(ty.def).c === true || parts.some((part) => holdsReprC(env, part, span));
}

function checkTransparent(def: Def, env: Env): void {
  const { crate, span } = def;
  const [variant, another] = variantsOf(def);
  if (def.kind === "union") {
    if (!crate.isLibrary) report(crate, "E0658", span, "transparent unions are unstable");
  } else if (!variant || another) {
    report(crate, "E0731", span, "transparent enum needs exactly one variant");
  } else if (variant.fields.filter(({ ty }) => !isTrivial(env, ty)).length > 1) {
    const message = `transparent ${def.kind} needs at most one field with non-trivial size or alignment`;
    report(crate, "E0690", span, message);
  } else if (!crate.isLibrary && variant.fields.length > 1) {
    const solid = variant.fields.filter(
      ({ ty }) => !isTrivial(env, ty) || holdsReprC(env, ty, span),
    );
    if (solid.length <= 1) return;
    const message = "an empty `repr(C)` field of a transparent type may have a size elsewhere";
    crate.diagnostics.push(lint("repr_transparent_non_zst_fields", message, span));
  }
}

export function checkRepr(def: Def, env: Env): void {
  const hints = reprHints(def);
  if (hints.length === 0) return;
  for (const hint of hints) checkHint(def, hint);
  checkCombination(def, hints);
  if (reprOf(def).transparent) checkTransparent(def, env);
}
