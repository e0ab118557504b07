/** What every derive needs to know of a struct, enum or union. */
import type { Span } from "../../../span.ts";
import type * as ast from "../../ast.ts";
import { Builder } from "../../build.ts";

export type Adt = ast.StructItem | ast.EnumItem;

/** A struct, or one variant of an enum. */
export interface Constructor {
  readonly name: string;
  readonly path: string;
  readonly shape: ast.Shape;
  readonly fields: readonly ast.FieldDef[];
  readonly attrs: readonly ast.Attribute[];
}

/** A field of `self`, and the same field of `other`. */
export interface FieldAccess {
  readonly name: string;
  /** Makes code whose errors belong to this field. */
  readonly make: Builder;
  readonly own: ast.Expr;
  readonly other: ast.Expr;
}

export class Derivation {
  readonly constructors: readonly Constructor[];

  constructor(
    readonly adt: Adt,
    readonly make: Builder,
    /** All the traits that are derived for it. */
    readonly derived: readonly string[],
  ) {
    this.constructors =
      adt.kind === "enum"
        ? adt.variants.map((variant) => ({
            ...variant,
            name: variant.ident.name,
            path: `Self::${variant.ident.name}`,
          }))
        : [{ ...adt, name: adt.ident.name, path: "Self" }];
  }

  get isPacked(): boolean {
    return this.adt.attrs.some(
      ({ name, args }) => name === "repr" && args?.some((arg) => arg.name === "packed"),
    );
  }

  /** Whether two values can be of different variants. */
  get hasChoice(): boolean {
    return this.constructors.length > 1;
  }

  at({ lo, hi, file }: Span): Builder {
    return new Builder({ lo, hi, file, expansion: this.make.span.expansion });
  }

  /** The function's body for each constructor of `self`. The fields are given as places. */
  byConstructor(body: (constructor: Constructor, fields: FieldAccess[]) => ast.Expr): ast.Expr {
    const { make } = this;
    if (this.adt.kind !== "enum")
      return body(this.constructors[0]!, this.fieldsOf(this.constructors[0]!));
    if (this.constructors.length === 0) return make.match(make.deref(make.variable("self")), []);
    const arms = this.constructors.map((one) =>
      make.arm(this.pattern(one, "__self"), body(one, this.fieldsOf(one))),
    );
    return make.match(make.variable("self"), arms);
  }

  /** The same for `self` and `other` together, where they have fields and the same constructor. */
  byPair(body: (fields: FieldAccess[]) => ast.Expr, otherwise: ast.Expr): ast.Expr {
    const { make } = this;
    const withFields = this.constructors.filter(({ fields }) => fields.length > 0);
    if (withFields.length === 0) return otherwise;
    if (this.adt.kind !== "enum") return body(this.fieldsOf(withFields[0]!));
    const arms = withFields.map((one) =>
      make.arm(
        make.tuplePattern([this.pattern(one, "__self"), this.pattern(one, "__other")]),
        body(this.fieldsOf(one)),
      ),
    );
    if (this.hasChoice) arms.push(make.arm(make.wild(), otherwise));
    return make.match(make.tuple([make.variable("self"), make.variable("other")]), arms);
  }

  /** A `discriminant_rank` is ordered as the discriminants are, signed or not. */
  discriminant(name: "self" | "other", measure = "discriminant"): ast.Expr {
    const { make } = this;
    const intrinsic = make.pathExpr(`::std::intrinsics::${measure}`, make.namedType("Self"));
    return make.blockExpr([], make.call(intrinsic, [make.variable(name)]), "unsafe");
  }

  /** The discriminant of `self` in the type that `repr` gives it, which a hasher can tell. */
  declaredDiscriminant(): ast.Expr {
    const { make } = this;
    const hints = this.adt.attrs.flatMap((attr) => (attr.name === "repr" && attr.args) || []);
    const declared = hints.find(({ name }) => /^[iu](\d+|size)$/.test(name));
    const value = this.discriminant("self");
    if (!declared) return value;
    return { kind: "cast", operand: value, type: make.namedType(declared.name), span: make.span };
  }

  private pattern({ path, fields }: Constructor, prefix: string): ast.Pattern {
    const { make } = this;
    const { span } = make;
    const patterns = fields.map(({ ident }, index) => ({
      ident: make.ident(ident.name),
      pattern: make.binding(`${prefix}_${index}`),
      shorthand: false,
      span,
    }));
    return { kind: "struct", path: make.path(path), fields: patterns, rest: false, span };
  }

  private fieldsOf({ fields }: Constructor): FieldAccess[] {
    return fields.map(({ ident: { name }, span }, index) => {
      const make = this.at(span);
      const place = (owner: string): ast.Expr => {
        if (this.adt.kind === "enum") return make.deref(make.variable(`__${owner}_${index}`));
        const field = make.field(make.variable(owner), name);
        // A packed field may be misaligned, so it is copied out.
        return this.isPacked ? make.blockExpr([], field) : field;
      };
      return { name, make, own: place("self"), other: place("other") };
    });
  }
}
