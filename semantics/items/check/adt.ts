/** Structs, enums and unions: their fields, parameters, size and discriminants. */
import type { Def } from "../../names/def.ts";
import { fixpointQuery } from "../../names/query.ts";
import { report } from "../../names/report.ts";
import type * as ast from "../../syntax/ast.ts";
import { isLibraryAdt } from "../../traits/builtin.ts";
import type { Env } from "../../traits/env.ts";
import { isCopy, needsDrop } from "../../traits/properties.ts";
import type { Arg, Ty } from "../../types/ty.ts";
import { Has } from "../../types/ty.ts";
import { discriminantsOf, discriminantType, reprOf, variantsOf } from "../adt.ts";
import { genericsOf } from "../generics.ts";
import { predicatesOf } from "../predicates.ts";
import { variancesOf } from "../variance.ts";
import { addParams, addProjected, paramSpan } from "./constrained.ts";
import type { Prover } from "./prover.ts";
import { at } from "./prover.ts";
import { checkRepr } from "./repr.ts";
import { sized } from "./well-formed.ts";
import { checkType } from "./written-types.ts";

export function checkAdt(prover: Prover): void {
  const { def } = prover;
  if (hasInfiniteSize(def)) return;
  for (const variant of variantsOf(def)) {
    const { fields } = variant.def.node as ast.StructItem | ast.EnumVariant;
    for (const [index, field] of fields.entries()) {
      const { ty, name } = variant.fields[index]!;
      if (fields.findIndex(({ ident }) => ident.name === name) < index) {
        report(def.crate, "E0124", field.span, `field \`${name}\` is already declared`);
      }
      checkType(prover, ty, field.type);
      const mayBeUnsized =
        def.kind === "struct" &&
        index === fields.length - 1 &&
        !(reprOf(def).packed && needsDrop(prover.inference.env, ty));
      if (!mayBeUnsized) prover.prove(sized(ty), at(field.type.span));
      if (def.kind === "union" && !fitsInUnion(prover.inference.env, ty)) {
        const message = "field must implement `Copy` or be wrapped in `ManuallyDrop<...>`";
        report(def.crate, "E0740", field.span, message);
      }
    }
  }

  checkParamsUsed(def);
  if (def.kind === "enum") checkDiscriminants(def);
  checkRepr(def, prover.inference.env);
}

function fitsInUnion(env: Env, ty: Ty): boolean {
  if (ty.kind === "tuple") return ty.items.every((item) => fitsInUnion(env, item));
  if (ty.kind === "array") return fitsInUnion(env, ty.item);
  if (ty.kind === "ref" || ty.flags & Has.Error) return true;
  return isLibraryAdt(ty, "ManuallyDrop") || isCopy(env, ty);
}

function fieldsOf(adt: Def): Ty[] {
  return variantsOf(adt).flatMap(({ fields }) => fields.map(({ ty }) => ty));
}

/** Visits the parameters and ADTs that a value of the type holds without indirection. */
function forEachInline(term: Arg, inline: (adt: Def) => boolean[], visit: (ty: Ty) => void): void {
  if (term.kind === "tuple") for (const item of term.items) forEachInline(item, inline, visit);
  else if (term.kind === "array") forEachInline(term.item, inline, visit);
  else if (term.kind === "param") visit(term);
  else if (term.kind === "adt") {
    visit(term);
    for (const [index, arg] of term.args.entries()) {
      const mayMatter = arg.owner !== undefined || arg.flags & Has.Param;
      if (mayMatter && inline(term.def)[index]) forEachInline(arg, inline, visit);
    }
  }
}

const inlineParams = fixpointQuery<boolean>(
  (adt) => genericsOf(adt).params.map(() => false),
  (adt, current) => {
    const inline = [...current(adt)];
    for (const field of fieldsOf(adt)) {
      forEachInline(field, current, (ty) => {
        if (ty.kind === "param") inline[ty.index] = true;
      });
    }
    return inline;
  },
  (a, b) => a === b,
);

function heldInline(adt: Def): Set<Def> {
  const held = new Set<Def>();
  const expand = (def: Def): void => {
    for (const field of fieldsOf(def)) {
      forEachInline(field, inlineParams, (ty) => {
        if (ty.kind === "adt" && ty.def.crate === adt.crate) held.add(ty.def);
      });
    }
  };
  expand(adt);
  for (const def of held) expand(def);
  return held;
}

/** A cycle of types is reported once, at the first of them. */
function hasInfiniteSize(adt: Def): boolean {
  const held = heldInline(adt);
  if (!held.has(adt)) return false;
  if (![...held].some((other) => other.id < adt.id && heldInline(other).has(adt))) {
    report(adt.crate, "E0072", adt.span, `recursive type \`${adt.name}\` has infinite size`);
  }
  return true;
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
