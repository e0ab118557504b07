/** The declared type of an item, a function's signature, and the trait that an impl implements. */
import { bug } from "../diagnostics.ts";
import type { Def } from "../names/def.ts";
import { cyclicQuery, defQuery } from "../names/query.ts";
import { report } from "../names/report.ts";
import type * as ast from "../syntax/ast.ts";
import { adtTy, ERROR, UNIT } from "../types/make.ts";
import type { Signature, TraitRef, Ty } from "../types/ty.ts";
import { variantOf } from "./adt.ts";
import { identityArgs } from "./generics.ts";
import { lowerTraitRef } from "./lower-bounds.ts";
import { anonConstType } from "./lower-const.ts";
import { lowerTy, signatureLowering } from "./lowering.ts";
import { returnedTypeOf } from "./trait-opaque.ts";

function reportCycle(def: Def): void {
  const node = def.node as ast.Item;
  if (node.kind === "impl") {
    report(def.crate, null, node.selfType.span, "`Self` is not valid in the header of an impl");
  } else {
    const { span } = ("type" in node && node.type) || def;
    report(def.crate, "E0391", span, `cycle detected when computing the type of \`${def.name}\``);
  }
}

const declaredType = cyclicQuery(
  (def): Ty => {
    const node = def.node as ast.ImplItem | ast.ConstItem | ast.TypeItem;
    const type = node.kind === "impl" ? node.selfType : node.type;
    return type ? lowerTy(signatureLowering(def), type) : ERROR;
  },
  (def) => {
    reportCycle(def);
    return ERROR;
  },
);

const ownType = defQuery((adt): Ty => adtTy(adt, identityArgs(adt)));

export function typeOf(def: Def): Ty {
  switch (def.kind) {
    case "struct":
    case "enum":
    case "union":
      return ownType(def);
    case "variant":
      return ownType(def.parent!);
    case "anonConst":
      return anonConstType(def);
    case "assocType":
      return returnedTypeOf(def) ?? declaredType(def);
    case "impl":
    case "typeAlias":
    case "const":
    case "static":
      return declaredType(def);
    default:
      return bug(`a ${def.kind} has no declared type`);
  }
}

export const signatureOf = cyclicQuery(
  (def): Signature => {
    if (def.kind !== "fn") {
      const inputs = variantOf(def).fields.map((field) => field.ty);
      return { inputs, output: typeOf(def), unsafe: false };
    }
    const item = def.node as ast.FnItem;
    const cx = signatureLowering(def);
    const inputs = item.params.map(({ type }) => (type ? lowerTy(cx, type) : ERROR));
    const output = item.output ? lowerTy(cx, item.output) : UNIT;
    return { inputs, output, unsafe: item.unsafe === true };
  },
  (def) => {
    reportCycle(def);
    const { params, fields } = def.node as Partial<ast.FnItem> & { fields?: unknown[] };
    return { inputs: (params ?? fields ?? []).map(() => ERROR), output: ERROR, unsafe: false };
  },
);

export const implTraitRef = cyclicQuery(
  (impl): TraitRef | undefined => {
    const path = (impl.node as ast.ImplItem).trait;
    return path && lowerTraitRef(signatureLowering(impl), path, typeOf(impl));
  },
  (impl) => {
    report(impl.crate, "E0391", impl.span, "cycle detected when computing the trait of an impl");
    return undefined;
  },
);
