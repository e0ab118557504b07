/** The methods of each derivable trait. */
import type * as ast from "../../ast.ts";
import type { Builder } from "../../build.ts";
import { syntaxError } from "../../error.ts";
import type { Derivation, FieldAccess } from "./shape.ts";

const EQUAL = "::std::cmp::Ordering::Equal";

function method(
  make: Builder,
  name: string,
  params: ast.Param[],
  output: ast.Type | undefined,
  body: ast.Expr,
): ast.FnItem {
  const self = make.param("self", make.refType(make.namedType("Self")));
  return make.fn(name, [self, ...params], output, make.block([], body));
}

function comparison(make: Builder, name: string, output: ast.Type, body: ast.Expr): ast.FnItem[] {
  return [
    method(make, name, [make.param("other", make.refType(make.namedType("Self")))], output, body),
  ];
}

function clone(derivation: Derivation): ast.FnItem[] {
  const { adt, make, derived } = derivation;
  const isGeneric = adt.generics.params.some(({ kind }) => kind === "type");
  const copies = adt.kind === "union" || (derived.includes("Copy") && !isGeneric);
  const body = copies
    ? make.deref(make.variable("self"))
    : derivation.byConstructor(({ path }, fields) =>
        make.struct(
          path,
          fields.map(({ name, make, own }) => [
            name,
            make.call("::std::clone::Clone::clone", [make.borrow(own)]),
          ]),
        ),
      );
  const clone = method(make, "clone", [], make.namedType("Self"), body);
  if (adt.kind === "union")
    clone.body!.stmts.push(requirement(make, make.namedType("Self"), "copy"));
  else if (copies) clone.body!.stmts.push(...fieldRequirements(derivation, "clone"));
  return [clone];
}

type RequiredTrait = "clone" | "copy" | "eq";

/** A statement that compiles only where the type has the trait, and does nothing. */
function requirement(make: Builder, type: ast.Type, trait: RequiredTrait): ast.Stmt {
  return make.let(make.wild(), make.pathExpr(`::std::rt::require_${trait}`, type));
}

const INTEGER_OR_BOOL = /^(?:[iu](?:8|16|32|64|128|size)|bool|char)$/;

function fieldRequirements(derivation: Derivation, trait: RequiredTrait): ast.Stmt[] {
  return derivation.constructors
    .flatMap(({ fields }) => fields)
    .filter(
      ({ type }) =>
        type.kind !== "path" || !INTEGER_OR_BOOL.test(type.path.segments[0]!.ident.name),
    )
    .map(({ type, span }) => requirement(derivation.at(span), type, trait));
}

function debug(derivation: Derivation): ast.FnItem[] {
  const { make } = derivation;
  const body = derivation.byConstructor(({ name, shape }, fields) => {
    const start = (how: string): ast.Expr =>
      make.call(`::std::fmt::Formatter::${how}`, [make.variable("f"), make.str(name)]);
    if (fields.length === 0) return start("write_str");
    let builder = start(shape === "named" ? "debug_struct" : "debug_tuple");
    for (const field of fields) {
      // The last field may be unsized, and only a reference to it can become a `dyn Debug`.
      let value = field.make.borrow(field.own);
      if (field === fields.at(-1)) value = field.make.borrow(value);
      builder = make.methodCall(
        builder,
        "field",
        shape === "named" ? [make.str(field.name), value] : [value],
      );
    }
    return make.methodCall(builder, "finish", []);
  });
  const formatter = make.param("f", make.refType(make.namedType("::std::fmt::Formatter"), true));
  return [method(make, "fmt", [formatter], make.namedType("::std::fmt::Result"), body)];
}

function partialEq(derivation: Derivation): ast.FnItem[] {
  const { make } = derivation;
  const body = derivation.byPair(
    (fields) =>
      fields
        .map(({ make, own, other }) => make.binary("==", own, other))
        .reduce((all, one) => make.binary("&&", all, one)),
    derivation.hasChoice
      ? make.binary("==", derivation.discriminant("self"), derivation.discriminant("other"))
      : make.bool(true),
  );
  return comparison(make, "eq", make.namedType("bool"), body);
}

function eq(derivation: Derivation): ast.FnItem[] {
  const { make } = derivation;
  const stmts = fieldRequirements(derivation, "eq");
  if (stmts.length === 0) return [];
  return [method(make, "assert_receiver_is_total_eq", [], undefined, make.blockExpr(stmts))];
}

function ordering(derivation: Derivation, isPartial: boolean): ast.FnItem[] {
  const { make } = derivation;
  const name = isPartial ? "partial_cmp" : "cmp";
  const compare = ({ make, own, other }: Omit<FieldAccess, "name">): ast.Expr =>
    make.call(`::std::cmp::${isPartial ? "PartialOrd" : "Ord"}::${name}`, [
      make.borrow(own),
      make.borrow(other),
    ]);
  const some = "::std::option::Option::Some";
  const equal = isPartial
    ? make.variantPattern(some, [make.variantPattern(EQUAL)])
    : make.variantPattern(EQUAL);
  const tie = isPartial ? make.call(some, [make.pathExpr(EQUAL)]) : make.pathExpr(EQUAL);
  const body = derivation.byPair(
    (fields) =>
      fields
        .map(compare)
        .reduceRight((rest, first) =>
          make.match(first, [
            make.arm(equal, rest),
            make.arm(make.binding("cmp"), make.variable("cmp")),
          ]),
        ),
    derivation.hasChoice
      ? compare({
          make,
          own: derivation.discriminant("self", "discriminant_rank"),
          other: derivation.discriminant("other", "discriminant_rank"),
        })
      : tie,
  );
  const order = make.namedType("::std::cmp::Ordering");
  return comparison(
    make,
    name,
    isPartial ? make.namedType("::std::option::Option", order) : order,
    body,
  );
}

function hash(derivation: Derivation): ast.FnItem[] {
  const { make } = derivation;
  const feed = (maker: Builder, place: ast.Expr): ast.Stmt =>
    maker.stmt(
      maker.call("::std::hash::Hash::hash", [maker.borrow(place), maker.variable("state")]),
    );
  const body = make.blockExpr(
    derivation.hasChoice ? [feed(make, derivation.declaredDiscriminant())] : [],
    derivation.byConstructor((_, fields) =>
      make.blockExpr(fields.map((field) => feed(field.make, field.own))),
    ),
  );
  const item = method(
    make,
    "hash",
    [make.param("state", make.refType(make.namedType("__H"), true))],
    undefined,
    body,
  );
  const bounds = [make.bound("::std::hash::Hasher")];
  item.generics.params.push({ kind: "type", ident: make.ident("__H"), bounds, span: make.span });
  return [item];
}

function defaultValue(derivation: Derivation): ast.FnItem[] {
  const { adt, make, constructors } = derivation;
  const marked = constructors.filter(({ attrs }) => attrs.some(({ name }) => name === "default"));
  const [chosen, second] = adt.kind === "enum" ? marked : constructors;
  if (!chosen) syntaxError(make.span, "`#[derive(Default)]` on enum with no `#[default]`", "E0665");
  if (second) syntaxError(make.span, "multiple declared defaults");
  if (adt.kind === "enum" && chosen.shape !== "unit") {
    const { span } = adt.variants.find(({ ident }) => ident.name === chosen.name)!;
    syntaxError(span, "the `#[default]` attribute may only be used on unit enum variants");
  }
  const value = make.struct(
    chosen.path,
    chosen.fields.map(({ ident, span }) => [
      ident.name,
      derivation.at(span).call("::std::default::Default::default", []),
    ]),
  );
  return [make.fn("default", [], make.namedType("Self"), make.block([], value))];
}

export interface Derivable {
  readonly module: string;
  readonly methods: (derivation: Derivation) => ast.FnItem[];
}

export const DERIVABLE: ReadonlyMap<string, Derivable> = new Map<string, Derivable>([
  ["Clone", { module: "clone", methods: clone }],
  ["Copy", { module: "marker", methods: () => [] }],
  ["Debug", { module: "fmt", methods: debug }],
  ["Default", { module: "default", methods: defaultValue }],
  ["Eq", { module: "cmp", methods: eq }],
  ["Hash", { module: "hash", methods: hash }],
  ["Ord", { module: "cmp", methods: (derivation) => ordering(derivation, false) }],
  ["PartialEq", { module: "cmp", methods: partialEq }],
  ["PartialOrd", { module: "cmp", methods: (derivation) => ordering(derivation, true) }],
]);
