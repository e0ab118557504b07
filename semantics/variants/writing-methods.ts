/** Which of the library's methods write through `&self`, judged by their types and not their names. */
import { inherentImplsOfAdt } from "../items/impls.ts";
import { assocItem, hasSelf, implTraitRef, signatureOf, variantsOf } from "../items/queries.ts";
import { lang } from "../library/lang.ts";
import { library } from "../library/library.ts";
import type { Def } from "../names/def.ts";
import { cyclicQuery } from "../names/query.ts";
import type * as thir from "../thir/thir.ts";
import { emptyEnv, envOf } from "../traits/env.ts";
import { implementsTrait, isFreeze } from "../traits/properties.ts";
import { thirOf } from "../typeck/typeck.ts";
import { erase, type Folder, foldTy } from "../types/fold.ts";
import { UNIT } from "../types/make.ts";
import { type Arg, Has, isRegion, type Ty, type TyOf } from "../types/ty.ts";
import { forEachPart } from "./support.ts";

const TO_UNIT: Folder = {
  mask: Has.Param,
  ty: (ty) => (ty.kind === "param" ? UNIT : undefined),
};

/** A cell, lock or atomic: it has interior mutability whatever its content, and gives that up. */
function isCell(self: Ty): boolean {
  if (self.kind !== "adt" || isFreeze(emptyEnv(library()), foldTy(self, TO_UNIT))) return false;
  return inherentImplsOfAdt(self.def).some((impl) => assocItem(impl, "get_mut", "value"));
}

/** An `Ordering` only says how the cell is accessed. */
function isMode(ty: Ty): boolean {
  return ty.kind === "adt" && variantsOf(ty.def).every(({ fields }) => fields.length === 0);
}

function lendsMutably(method: Def, ty: Arg): boolean {
  if (isRegion(ty) || ty.kind !== "adt") return false;
  if (implementsTrait(envOf(method), erase(ty), lang("ops::DerefMut"))) return true;
  return ty.args.some((arg) => lendsMutably(method, arg));
}

function callsWriterOf(cell: Def, expr: thir.Expr): boolean {
  const callee = expr.kind === "call" ? expr.callee.ty : undefined;
  let found =
    callee?.kind === "fnDef" && cellOf(callee.def) === cell && isWritingMethod(callee.def);
  forEachPart(expr, (part) => (found ||= callsWriterOf(cell, part)));
  return found;
}

/** The cell of which this is a `&self` method of the library. */
function cellOf(method: Def): Def | undefined {
  const impl = method.parent;
  if (!method.crate.isLibrary || impl?.kind !== "impl" || implTraitRef(impl)) return undefined;
  const receiver = hasSelf(method) ? signatureOf(method).inputs[0]! : undefined;
  if (receiver?.kind !== "ref" || receiver.mutable || !isCell(receiver.target)) return undefined;
  return (receiver.target as TyOf<"adt">).def;
}

/** It is given something to store, or returns a guard that writes, or calls a method that does. */
export const isWritingMethod: (method: Def) => boolean = cyclicQuery(
  (method) => {
    const cell = cellOf(method);
    if (!cell) return false;
    const { inputs, output } = signatureOf(method);
    if (!inputs.slice(1).every(isMode) || lendsMutably(method, output)) return true;
    const body = thirOf(method);
    return body !== undefined && callsWriterOf(cell, body.value);
  },
  () => false,
);
