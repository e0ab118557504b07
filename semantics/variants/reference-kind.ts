/** A new kind of reference, `&keyword T`, as a struct of `std/variants.rs` around a standard one. */
import type { Span } from "../span.ts";
import type * as ast from "../syntax/ast.ts";
import { Builder } from "../syntax/build.ts";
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
