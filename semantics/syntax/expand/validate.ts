/** The forms that the grammar admits, for the sake of macros and messages, but Rust does not. */
import { NONE } from "../../lists.ts";
import type { Span } from "../../span.ts";
import type * as ast from "../ast.ts";
import { syntaxError } from "../error.ts";
import { featureTable, nightlyError } from "../nightly.ts";

export type Report = (span: Span, message: string, code?: string) => void;

export type Gate = (span: Span, message: string, feature: string) => void;

/** What an item is a member of. A `module` may also be a block. */
export type Parent = "module" | "trait" | "inherentImpl" | "traitImpl";

const ABIS = /^(?:Rust|(?:C|system|cdecl|sysv64|win64)(?:-unwind)?|efiapi)$/;

const UNSTABLE_ABIS = featureTable(
  `rust-call:unboxed_closures rust-cold:rust_cold_cc unadjusted:abi_unadjusted
   vectorcall:abi_vectorcall x86-interrupt:abi_x86_interrupt`,
);

function gateItem(item: ast.Item, parent: Parent, gate: Gate): void {
  const { span } = item;
  if (item.kind === "trait" && item.auto) gate(span, "auto traits are experimental", "auto_traits");
  if (item.kind === "impl" && item.negative)
    gate(span, "negative impls are experimental", "negative_impls");
  if (item.kind === "type" && parent === "trait" && item.type) {
    gate(span, "associated type defaults are unstable", "associated_type_defaults");
  }
  if (item.kind === "type" && parent === "inherentImpl") {
    gate(span, "inherent associated types are unstable", "inherent_associated_types");
  }
  if (item.kind !== "fn") return;
  const feature = UNSTABLE_ABIS.get(item.abi ?? "");
  if (feature) gate(item.head, `the extern "${item.abi}" ABI is experimental`, feature);
}

/** The parts of an expression on which stable Rust allows no attribute. */
export function operandsOf(expr: ast.Expr): readonly ast.Expr[] {
  switch (expr.kind) {
    case "binary":
      return [expr.left, expr.right];
    case "assign":
    case "assignOp":
      return [expr.target, expr.value];
    case "unary":
    case "borrow":
    case "cast":
      return [expr.operand];
    case "match":
      return expr.arms.map((arm) => arm.body);
    case "closure":
      return [expr.body];
    default:
      return NONE;
  }
}

export function validateItem(item: ast.Item, parent: Parent, report: Report, gate: Gate): void {
  const { span } = item;
  gateItem(item, parent, gate);
  if (parent !== "module" && item.kind !== "fn" && item.kind !== "const" && item.kind !== "type") {
    report(span, "this kind of item is not supported in `trait`s or `impl`s");
  }
  if (item.visibility.kind !== "private") {
    if (parent === "trait" || parent === "traitImpl" || item.kind === "impl") {
      report(span, "visibility qualifiers are not permitted here", "E0449");
    }
    if (item.kind === "macroRules") report(span, "can't qualify macro_rules invocation with `pub`");
  }
  if ("generics" in item) validateGenerics(item.generics, item.kind, report);
  switch (item.kind) {
    case "fn":
      return validateFunction(item, parent, report);
    case "impl":
      return validateImpl(item, report);
    case "type":
      return validateAlias(item, parent, report);
    case "const":
    case "static":
      if (!item.value && parent !== "trait") report(span, `\`${item.kind}\` item without body`);
      if (item.ident.name === "_" && parent !== "module") {
        report(item.ident.span, "`const` items in this context need to be named");
      }
      return;
    case "enum":
      for (const variant of item.variants) {
        const isQualified = [variant, ...variant.fields].some(
          ({ visibility }) => visibility && visibility.kind !== "private",
        );
        if (isQualified)
          report(variant.span, "visibility qualifiers are not permitted here", "E0449");
      }
      return;
    case "union":
      if (item.fields.length === 0) report(span, "unions cannot have zero fields");
      return;
    case "trait":
      for (const bound of item.supertraits) {
        if (bound.kind === "trait" && bound.maybe) {
          report(bound.span, "relaxed bounds are not permitted in supertrait bounds");
        }
      }
      return;
    default:
  }
}

function validateFunction(item: ast.FnItem, parent: Parent, report: Report): void {
  if (!item.body && parent !== "trait") report(item.span, "function without a body");
  if (item.hasSelf && parent === "module") {
    syntaxError(item.params[0]!.span, "`self` parameter is only allowed in associated functions");
  }
  if (item.const && (parent === "trait" || parent === "traitImpl")) {
    report(item.head, "functions in traits and their impls cannot be declared const", "E0379");
  }
  if (item.abi !== undefined && !ABIS.test(item.abi) && !UNSTABLE_ABIS.has(item.abi)) {
    report(item.head, `invalid ABI: found \`${item.abi}\``, "E0703");
  }
  if (item.body || parent !== "trait") return;
  for (const { pattern } of item.params) {
    const isName = pattern.kind === "ident" && !pattern.byRef && !pattern.sub;
    if (isName && pattern.mutable) {
      report(
        pattern.span,
        "patterns aren't allowed in functions without bodies",
        "patterns_in_fns_without_body",
      );
    } else if (!isName && pattern.kind !== "wild") {
      report(pattern.span, "patterns aren't allowed in methods without bodies", "E0642");
    }
  }
}

function validateImpl(
  { unsafe, negative, trait, selfType, span }: ast.ImplItem,
  report: Report,
): void {
  if (unsafe && !trait) report(selfType.span, "inherent impls cannot be unsafe", "E0197");
  if (unsafe && negative) report(span, "negative impls cannot be unsafe", "E0198");
}

function validateAlias({ type, bounds, span }: ast.TypeItem, parent: Parent, report: Report): void {
  if (parent === "trait") return;
  if (!type) report(span, "type alias without body");
  if (bounds[0]) report(bounds[0].span, "bounds on `type`s in this context have no effect");
}

function validateGenerics({ params }: ast.Generics, owner: ast.Item["kind"], report: Report): void {
  params.forEach((param, index) => {
    const previous = params[index - 1];
    if (!previous || previous.kind === "lifetime") return;
    if (param.kind === "lifetime") {
      report(param.span, "lifetime parameters must be declared prior to type and const parameters");
    } else if (previous.default && !param.default && owner !== "fn") {
      report(previous.ident.span, "generic parameters with a default must be trailing");
    }
  });
}

export function validateType(type: ast.Type, report: Report): void {
  if (type.kind === "fn") validateBinder(type.binder, report);
  if (type.kind !== "dyn" && type.kind !== "impl") return;
  if (type.kind === "impl" && !type.bounds.some(({ kind }) => kind === "trait")) {
    report(type.span, "at least one trait must be specified");
  }
  if (type.kind === "impl") return;
  for (const bound of type.bounds) {
    if (bound.kind === "use" || (bound.kind === "trait" && bound.maybe)) {
      report(bound.span, "this bound is not permitted in trait object types");
    }
  }
}

export function validateBinder(binder: readonly ast.GenericParam[], report: Report): void {
  for (const param of binder) {
    if (param.kind !== "lifetime") {
      nightlyError(
        param.span,
        "only lifetime parameters can be used in this context",
        "non_lifetime_binders",
      );
    } else if (param.bounds[0])
      report(param.bounds[0].span, "bounds cannot be used in this context");
  }
}

/** `..` stands only among the items of a tuple or slice pattern, and only once. */
export function validateSubpatterns(pattern: ast.Pattern, report: Report): void {
  if (pattern.kind !== "tuple" && pattern.kind !== "tupleStruct" && pattern.kind !== "slice")
    return;
  let rests = 0;
  for (const item of pattern.items) {
    const isBoundRest = item.kind === "ident" && item.sub?.kind === "rest";
    if (isBoundRest && pattern.kind !== "slice") {
      report(item.span, `\`${item.ident.name} @\` is not allowed in a tuple`);
    }
    if ((isBoundRest || item.kind === "rest") && ++rests === 2) {
      report(item.span, "`..` can only be used once per pattern");
    }
  }
}

export function validateExport({ attrs }: ast.Item, report: Report): void {
  for (const { name, args = [], span } of attrs) {
    const isValid = args.length <= 1 && args.every((arg) => arg.name === "local_inner_macros");
    if (name !== "macro_export" || isValid) continue;
    const message = "`#[macro_export]` takes no argument but `local_inner_macros`";
    report(span, message, "invalid_macro_export_arguments");
  }
}
