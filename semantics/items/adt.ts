/** The variants, fields, discriminants and `repr` of structs, enums and unions. */
import type { Def } from "../names/def.ts";
import { membersOf } from "../names/definition.ts";
import type { Definition } from "../names/definition.ts";
import { hasAttr } from "../names/definition.ts";
import { resolveVisibility } from "../names/privacy.ts";
import { cyclicQuery, defQuery } from "../names/query.ts";
import { report } from "../names/report.ts";
import { signatureResolutions } from "../names/resolve.ts";
import { plainInteger } from "../names/resolve-type.ts";
import type * as ast from "../syntax/ast.ts";
import { ERROR, INTS } from "../types/make.ts";
import type { AdtVariant, IntName, Repr, Ty, TyOf } from "../types/ty.ts";
import { integerValue } from "./lower-const.ts";
import { lowerTy, signatureLowering } from "./lowering.ts";

function describeVariants(adt: Def, lower: (type: ast.Type) => Ty): AdtVariant[] {
  return (adt.kind === "enum" ? membersOf(adt) : [adt]).map((def, index) => {
    const node = def.node as ast.StructItem | ast.EnumVariant;
    const fields = node.fields.map(({ ident, type, visibility }) => ({
      name: ident.name,
      ty: lower(type),
      visibleIn: adt.kind === "enum" ? adt.visibleIn : resolveVisibility(visibility, adt),
    }));
    return { def, name: def.name, index, shape: node.shape, fields };
  });
}

export const variantsOf = cyclicQuery(
  (adt) => {
    const cx = signatureLowering(adt);
    return describeVariants(adt, (type) => lowerTy(cx, type));
  },
  (adt) => {
    report(adt.crate, "E0391", adt.span, `cycle detected in the fields of \`${adt.name}\``);
    return describeVariants(adt, () => ERROR);
  },
);

/** The variant that a struct, a union or an enum's variant stands for. */
export function variantOf(def: Def): AdtVariant {
  if (def.kind !== "variant") return variantsOf(def)[0]!;
  return variantsOf(def.parent!)[(def as Definition).position]!;
}

export const fieldsOf = defQuery((adt): readonly Ty[] =>
  variantsOf(adt).flatMap(({ fields }) => fields.map(({ ty }) => ty)),
);

export function reprHints(def: Def): ast.Attribute[] {
  return def.attrs.flatMap((attr) => (attr.name === "repr" && attr.args) || []);
}

/** The number in `align(8)` or `packed(2)`. */
export function hintArgument({ args }: ast.Attribute): number | undefined {
  return args?.[0] && Number((args[0].value ?? args[0].name).replaceAll("_", ""));
}

export const reprOf = defQuery((adt): Repr => {
  let repr: Repr = {};
  for (const hint of reprHints(adt)) {
    const { name } = hint;
    if (name === "C") repr = { ...repr, c: true };
    else if (name === "transparent") repr = { ...repr, transparent: true };
    else if (name === "packed") repr = { ...repr, packed: hintArgument(hint) || 1 };
    else if (name === "align") {
      repr = { ...repr, align: Math.max(repr.align ?? 1, hintArgument(hint) || 1) };
    } else if (Object.hasOwn(INTS, name)) repr = { ...repr, int: name as IntName };
  }
  return repr;
});

export function discriminantType(adt: Def): TyOf<"int"> {
  return INTS[reprOf(adt).int ?? "isize"];
}

function writtenDiscriminant(adt: Def, expr: ast.Expr): bigint | undefined {
  const negated = expr.kind === "unary" && expr.op === "-" ? plainInteger(expr.operand) : undefined;
  if (negated !== undefined) return -negated;
  return plainInteger(expr) ?? integerValue(signatureResolutions(adt).defOf(expr));
}

export const discriminantsOf = cyclicQuery(
  (adt): bigint[] => {
    let next = 0n;
    return (adt.node as ast.EnumItem).variants.map(({ discriminant }) => {
      const value = (discriminant && writtenDiscriminant(adt, discriminant)) ?? next;
      next = value + 1n;
      return value;
    });
  },
  (adt) => {
    const { span } = (adt.node as ast.EnumItem).variants.find((one) => one.discriminant) ?? adt;
    report(adt.crate, "E0391", span, `cycle detected in the discriminants of \`${adt.name}\``);
    return membersOf(adt).map((_, index) => BigInt(index));
  },
);

/** Whether a pattern for one of its variants has to read which variant it is. */
export function hasVariantChoice(adt: Def): boolean {
  return adt.kind === "enum" && (variantsOf(adt).length > 1 || hasAttr(adt, "non_exhaustive"));
}
