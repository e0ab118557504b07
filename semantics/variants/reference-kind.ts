/** A new kind of reference, `&keyword T`, as a struct of `std/variants.rs` around a standard one. */
import type { Span } from "../span.ts";
import type * as ast from "../syntax/ast.ts";
import { Builder } from "../syntax/build.ts";
import { rewriting } from "../syntax/walk.ts";
import type * as thir from "../thir/thir.ts";
import type { Ty } from "../types/ty.ts";
import { isForm, marked } from "./support.ts";
import type { Variant } from "./variant.ts";

export interface ReferenceKind {
  readonly form: string;
  readonly keyword: string;
  readonly struct: string;
  /** Whether the reference inside is a `&mut`. Its borrow is marked with the form. */
  readonly mutable: boolean;
}

export function isOfKind(ty: Ty | undefined, { struct }: ReferenceKind): boolean {
  return ty?.kind === "adt" && ty.def.name === struct && ty.def.crate.isLibrary;
}

/** The place that `expr` borrows, if it makes a reference of this kind. */
export function borrowedBy(expr: thir.Expr, kind: ReferenceKind): thir.Expr | undefined {
  if (expr.kind !== "adt" || !isOfKind(expr.ty, kind)) return undefined;
  let pointer = expr.fields[0]!.value;
  // Coercions reborrow and unsize it, which touches nothing.
  for (;;) {
    while (pointer.kind === "cast") pointer = pointer.operand;
    if (pointer.kind !== "borrow") return undefined;
    const place = pointer.operand;
    if (place.kind !== "deref" || place.operand.kind !== "borrow") return place;
    pointer = place.operand;
  }
}

/** The `r` of `*r`, if it is a reference of this kind whose `*` is built in. */
export function pointerOf(place: thir.Expr, kind: ReferenceKind): thir.Expr | undefined {
  if (place.kind !== "deref" || place.operand.kind !== "field") return undefined;
  const { base } = place.operand;
  return isOfKind(base.ty, kind) ? base : undefined;
}

/** For a kind that only ever allows less than the reference inside it. */
export function asStandardReference(file: ast.SourceFile, kind: ReferenceKind): ast.SourceFile {
  const { form, mutable } = kind;
  return rewriting({
    expr: (expr) =>
      isForm(expr, form) ? new Builder(expr.span).borrow(expr.exprs[0]!, mutable) : expr,
    type(type): ast.Type {
      if (!isForm(type, form)) return type;
      const { lifetime, types, span } = type;
      return { kind: "ref", lifetime, mutable, target: types[0]!, span };
    },
  }).file(file);
}

export function referenceSyntax(
  kind: ReferenceKind,
): Pick<Variant, "productions" | "desugarExpr" | "desugarType"> {
  const { form, keyword, struct, mutable } = kind;
  const path = `::std::variants::${struct}`;
  // As with a library macro, the user did not name the struct.
  const builder = (span: Span): Builder =>
    new Builder({ ...span, expansion: { macro: `&${keyword}`, callSite: span, external: true } });
  return {
    productions: [
      {
        form,
        position: "prefix",
        ohm: `"&" "${keyword}"`,
        print: ([operand]) => `&${keyword} ${operand}`,
      },
      {
        form,
        position: "typePrefix",
        ohm: `"&" Lifetime? "${keyword}"`,
        print: (_, [target]) => `&${keyword} ${target}`,
      },
    ],
    desugarExpr(expr) {
      if (!isForm(expr, form)) return undefined;
      const borrow = new Builder(marked(expr.span, { tag: form })).borrow(expr.exprs[0]!, mutable);
      return builder(expr.span).call(path, [borrow]);
    },
    desugarType(type): ast.Type | undefined {
      if (!isForm(type, form)) return undefined;
      const named = builder(type.span).path(path, ...type.types);
      const { lifetime } = type;
      if (lifetime) named.segments.at(-1)?.args?.args.unshift({ kind: "lifetime", lifetime });
      return { kind: "path", path: named, span: named.span };
    },
  };
}
