/** Structs, enums and unions: their fields, parameters, size and discriminants. */
import type { Def } from "../names/def.ts";
import { report } from "../names/report.ts";
import type * as ast from "../syntax/ast.ts";
import { isLibraryAdt } from "../traits/builtin.ts";
import type { Env } from "../traits/env.ts";
import { isCopy, needsDrop } from "../traits/properties.ts";
import type { Ty } from "../types/ty.ts";
import { Has } from "../types/ty.ts";
import { discriminantsOf, discriminantType, fieldsOf, reprOf, variantsOf } from "../items/adt.ts";
import { genericsOf } from "../items/generics.ts";
import { predicatesOf } from "../items/predicates.ts";
import { variancesOf } from "../items/variance.ts";
import { addParams, addProjected, paramSpan } from "./constrained.ts";
import type { Prover } from "./prover.ts";
import { at } from "./prover.ts";
import { hasInfiniteSize, refuseGrowingRecursion } from "./recursion.ts";
import { checkRepr } from "./repr.ts";
import { sized } from "../traits/well-formed.ts";
import { checkType } from "./written-types.ts";

export function checkAdt(prover: Prover): void {
  const { def } = prover;
  if (hasInfiniteSize(def)) return;
  refuseGrowingRecursion(def);
  for (const variant of variantsOf(def)) {
    const { fields } = variant.def.node as ast.StructItem | ast.EnumVariant;
    const seen = new Set<string>();
    for (const [index, field] of fields.entries()) {
      const { ty, name } = variant.fields[index]!;
      if (seen.has(name)) {
        report(def.crate, "E0124", field.span, `field \`${name}\` is already declared`);
      }
      seen.add(name);
      checkType(prover, ty, field.type);
      const mayBeUnsized =
        def.kind === "struct" &&
        index === fields.length - 1 &&
        !(reprOf(def).packed && needsDrop(prover.env, ty));
      if (!mayBeUnsized) prover.prove(sized(ty), at(field.type.span));
      if (def.kind === "union" && !fitsInUnion(prover.env, ty)) {
        const message = "field must implement `Copy` or be wrapped in `ManuallyDrop<...>`";
        report(def.crate, "E0740", field.span, message);
      }
    }
  }

  checkParamsUsed(def);
  if (def.kind === "enum") checkDiscriminants(def);
  checkRepr(def, prover.env);
}

function fitsInUnion(env: Env, ty: Ty): boolean {
  if (ty.kind === "tuple") return ty.items.every((item) => fitsInUnion(env, item));
  if (ty.kind === "array") return fitsInUnion(env, ty.item);
  if (ty.kind === "ref" || ty.flags & Has.Error) return true;
  return isLibraryAdt(ty, "ManuallyDrop") || isCopy(env, ty);
}

function checkParamsUsed(adt: Def): void {
  const { params } = genericsOf(adt);
  if (params.length === 0 || fieldsOf(adt).some(({ flags }) => flags & Has.Error)) return;
  const variances = variancesOf(adt);
  const used = new Set(
    params.flatMap(({ index }) => (variances[index] === "bivariant" ? [] : index)),
  );
  addProjected(predicatesOf(adt), used);
  for (const param of params) {
    if (used.has(param.index)) continue;
    const span = paramSpan(adt, param);
    if (fieldsOf(adt).some((ty) => addParams(ty, new Set()).has(param.index))) {
      report(adt.crate, null, span, `parameter \`${param.name}\` is only used recursively`);
    } else
      report(adt.crate, "E0392", span, `${param.kind} parameter \`${param.name}\` is never used`);
  }
}

function checkDiscriminants(adt: Def): void {
  const { crate, span } = adt;
  const { variants } = adt.node as ast.EnumItem;
  if (!variants.some(({ discriminant }) => discriminant)) {
    if (!reprOf(adt).int) return;
  } else if (!reprOf(adt).int && variants.some(({ shape }) => shape !== "unit")) {
    const message =
      "`#[repr(inttype)]` must be specified for discriminants beside non-unit variants";
    report(crate, "E0732", span, message);
  }
  const { bits, signed, name } = discriminantType(adt);
  const max = (1n << BigInt(bits - Number(signed))) - 1n;
  const seen = new Set<bigint>();
  for (const [index, value] of discriminantsOf(adt).entries()) {
    const { discriminant, span: where } = variants[index]!;
    if (seen.has(value))
      report(crate, "E0081", span, `discriminant value \`${value}\` assigned more than once`);
    seen.add(value);
    if (value <= max) continue;
    if (!discriminant) report(crate, "E0370", where, "enum discriminant overflowed");
    else
      report(
        crate,
        "overflowing_literals",
        discriminant.span,
        `literal out of range for \`${name}\``,
      );
    return;
  }
}
