/** Expands `#[derive]` into impls. */
import { Unsupported } from "../../../diagnostics.ts";
import type * as ast from "../../ast.ts";
import { Builder } from "../../build.ts";
import { syntaxError } from "../../error.ts";
import { Rewriter } from "../../rewrite.ts";
import { DERIVABLE } from "./methods.ts";
import { type Adt, Derivation } from "./shape.ts";

/** Traits of the library that people try to derive. No crate's macro is meant by these. */
const NOT_DERIVABLE = new Set(["Send", "Sync", "Sized", "Unpin", "Drop", "Iterator", "ToString"]);

/** `item` is already expanded. */
export function deriveImpls(item: ast.Item): ast.Item[] {
  const attrs = item.attrs.filter(({ name }) => name === "derive");
  if (attrs.length === 0) return [];
  if (item.kind !== "struct" && item.kind !== "enum" && item.kind !== "union") {
    syntaxError(
      attrs[0]!.span,
      "`derive` may only be applied to `struct`s, `enum`s and `union`s",
      "E0774",
    );
  }
  const requests = attrs.flatMap(
    ({ args, span }) => args ?? syntaxError(span, "malformed `derive` attribute input"),
  );
  const names = requests.map(traitName);
  const copier = new Rewriter();
  return requests.map(({ span }, index) => {
    const name = names[index]!;
    const make = new Builder({
      ...span,
      expansion: { macro: name, callSite: span, external: true },
    });
    return copier.item(deriveImpl(name, new Derivation(item, make, names)));
  });
}

function traitName({ name, span, args, value }: ast.Attribute): string {
  if (/^["'\d]/.test(name))
    syntaxError(span, "malformed `derive` attribute input, expected a trait", "E0777");
  if (args || value !== undefined)
    syntaxError(span, "traits in `#[derive(...)]` take no arguments");
  const short = name.replace(/^(?:(?:::)?(?:std|core)::(?:\w+::)+|(?:fmt|cmp|hash)::)/, "");
  if (DERIVABLE.has(short)) return short;
  if (NOT_DERIVABLE.has(short))
    syntaxError(span, `cannot find derive macro \`${short}\` in this scope`);
  throw new Unsupported(`the derive macro \`${name}\``, span);
}

function deriveImpl(name: string, derivation: Derivation): ast.ImplItem {
  const { adt, make } = derivation;
  const { span } = make;
  if (adt.kind === "union" && !["Clone", "Copy", "Eq"].includes(name)) {
    syntaxError(span, "this trait cannot be derived for unions");
  }
  const { module, methods } = DERIVABLE.get(name)!;
  const trait = `::std::${module}::${name}`;
  const bounds = name === "Default" && adt.kind === "enum" ? [] : [make.bound(trait)];
  if ((derivation.isPacked && name !== "Default") || adt.kind === "union") {
    bounds.push(make.bound("::std::marker::Copy"));
  }
  return {
    kind: "impl",
    attrs: [{ name: "automatically_derived", span }],
    visibility: { kind: "private" },
    generics: boundedGenerics(adt, bounds),
    trait: make.path(trait),
    selfType: selfType(adt, derivation.at(adt.ident.span)),
    items: methods(derivation),
    span,
  };
}

function selfType({ ident, generics }: Adt, make: Builder): ast.Type {
  const { span } = make;
  const args = generics.params.map(({ kind, ident: { name } }): ast.GenericArg =>
    kind === "lifetime"
      ? { kind, lifetime: make.ident(name) }
      : { kind: "type", type: make.namedType(name) },
  );
  const segment = {
    ident: make.ident(ident.name),
    args: args.length > 0 ? { args, constraints: [], span } : undefined,
  };
  return { kind: "path", path: { segments: [segment], span }, span };
}

/** Each type parameter gets the bounds, and so does each `T::Item` in a field. */
function boundedGenerics(adt: Adt, bounds: ast.Bound[]): ast.Generics {
  const params = adt.generics.params.map((param): ast.GenericParam => {
    if (param.kind === "lifetime") return param;
    if (param.kind === "const") return { ...param, default: undefined };
    return { ...param, bounds: [...bounds, ...param.bounds], default: undefined };
  });
  const finder = new ProjectionFinder(params);
  for (const { fields } of adt.kind === "enum" ? adt.variants : [adt]) {
    for (const field of fields) finder.type(field.type);
  }
  const projections = finder.found.map((type): ast.WherePredicate => ({
    kind: "type",
    binder: [],
    type,
    bounds,
    span: type.span,
  }));
  return { params, where: [...adt.generics.where, ...projections] };
}

class ProjectionFinder extends Rewriter {
  readonly found: ast.Type[] = [];

  constructor(private readonly declared: readonly ast.GenericParam[]) {
    super();
  }

  override type(type: ast.Type): ast.Type {
    if (type.kind === "path" && !type.path.qualifier && type.path.segments.length > 1) {
      const { name } = type.path.segments[0]!.ident;
      if (this.declared.some(({ ident }) => ident.name === name)) this.found.push(type);
    }
    return type.kind === "fn" ? type : super.type(type);
  }
}
