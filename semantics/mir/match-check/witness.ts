/** Unmatched values, written as patterns. */
import { variantsOf } from "../../items/queries.ts";
import { intRange } from "../shapes.ts";
import type { Ty, TyOf } from "../../types/ty.ts";
import type { Witness } from "./usefulness.ts";

const LISTED = 3;

function showScalar(ty: Ty, value: bigint): string {
  if (ty.kind === "bool") return String(value === 1n);
  if (ty.kind === "int") {
    const [min, max] = intRange(ty);
    if (value === max) return `${ty.name}::MAX`;
    return value === min && ty.signed ? `${ty.name}::MIN` : `${value}_${ty.name}`;
  }
  if (value === 0n) return "'\\0'";
  const printable = value >= 0x20n && value < 0x7fn;
  return printable ? `'${String.fromCodePoint(Number(value))}'` : `'\\u{${value.toString(16)}}'`;
}

function showRange(ty: Ty, lo: bigint, hi: bigint): string {
  if (ty.kind === "int") {
    const [min, max] = intRange(ty);
    if (lo < min && hi > max) return "_";
    if (hi > max) return `${showScalar(ty, lo > max ? max : lo)}..`;
    if (lo < min) return hi < min ? `..${showScalar(ty, min)}` : `..=${showScalar(ty, hi)}`;
  }
  return lo === hi ? showScalar(ty, lo) : `${showScalar(ty, lo)}..=${showScalar(ty, hi)}`;
}

function showAdt(ty: TyOf<"adt">, index: number, fields: readonly string[]): string {
  const variant = variantsOf(ty.def)[index]!;
  const inPrelude = ty.def.crate.isLibrary && ["Option", "Result"].includes(ty.def.name);
  const qualified = ty.def.kind === "enum" && !inPrelude;
  const name = qualified ? `${ty.def.name}::${variant.name}` : variant.name;
  if (variant.shape === "unit") return name;
  if (variant.shape === "tuple") return `${name}(${fields.join(", ")})`;
  const named = fields.flatMap((field, at) =>
    field === "_" ? [] : `${variant.fields[at]!.name}: ${field}`,
  );
  if (named.length < fields.length) named.push("..");
  return `${name} { ${named.join(", ")} }`;
}

function showWitness(witness: Witness): string {
  if (!witness) return "_";
  const { ty, ctor } = witness;
  const fields = witness.fields.map(showWitness);
  switch (ctor.kind) {
    case "range":
      return showRange(ty, ctor.lo, ctor.hi);
    case "slice":
      return `[${(ctor.open ? fields.toSpliced(ctor.prefix, 0, "..") : fields).join(", ")}]`;
    case "single":
    case "variant":
      if (ty.kind === "adt") return showAdt(ty, ctor.kind === "variant" ? ctor.index : 0, fields);
      if (ty.kind === "ref") return `&${ty.mutable ? "mut " : ""}${fields[0]}`;
      return `(${fields.join(", ")}${fields.length === 1 ? "," : ""})`;
    default:
      return "_";
  }
}

export function showWitnesses(witnesses: readonly Witness[]): string {
  const shown = witnesses.slice(0, LISTED).map((witness) => `\`${showWitness(witness)}\``);
  if (witnesses.length > LISTED) shown.push(`${witnesses.length - LISTED} more`);
  const last = shown.pop()!;
  return shown.length > 0 ? `${shown.join(", ")} and ${last}` : last;
}
