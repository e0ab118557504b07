/** Recognises nightly syntax, which the grammar does not have, by the tokens around a failure. */
import { type Diagnostic, Unsupported } from "../../diagnostics.ts";
import { nightlyDiagnostic } from "../nightly.ts";
import type { Cell } from "./input.ts";

/** A pattern over `contextOf`, in which `▸` stands before the token that failed. */
type Form = readonly [pattern: RegExp, feature: string, message: string];

const FORMS: readonly Form[] = [
  [/▸ try \{/, "try_blocks", "`try` blocks are unstable"],
  [/▸ try bikeshed /, "try_blocks_heterogeneous", "`try bikeshed` expression is experimental"],
  [/▸ gen (move |use )?(\{|fn )/, "gen_blocks", "gen blocks are experimental"],
  [/▸ yield /, "yield_expr", "yield syntax is experimental"],
  [/(▸ static|static ▸) (async )?(move )?\|/, "coroutines", "coroutine syntax is experimental"],
  [/▸ become /, "explicit_tail_calls", "`become` expression is experimental"],
  [/▸ do yeet /, "yeet_expr", "`do yeet` expression is experimental"],
  [/▸ macro \w+ [({]/, "decl_macro", "`macro` is experimental"],
  [/(let|for|[(,|{}[&@:]) ▸ box /, "box_patterns", "box pattern syntax is experimental"],
  [/\. ▸ match \{/, "postfix_match", "postfix match is experimental"],
  [
    /\. ▸ use |(▸ use|use ▸) \||async ▸ use \{/,
    "ergonomic_clones",
    "ergonomic clones are experimental",
  ],
  [
    /for < ▸ (<lifetime> (, )?)*> (async )?(move )?\|/,
    "closure_lifetime_binder",
    "`for<...>` binders for closures are experimental",
  ],
  [/const ▸ (move )?\|/, "const_closures", "const closures are experimental"],
  [/for ▸ await /, "async_for_loop", "`for await` loops are experimental"],
  [/builtin ▸ # /, "builtin_syntax", "`builtin #` syntax is unstable"],
  [/trait \w+ (<[^{;]*> )?▸ = /, "trait_alias", "trait aliases are experimental"],
  [
    /const (unsafe )?▸ (trait|impl) |impl (<[^{;]*> )?▸ const /,
    "const_trait_impl",
    "const trait impls are experimental",
  ],
  [
    /(:|\+|impl) ▸ (~ const|\[ const \]|const) [\w:]/,
    "const_trait_impl",
    "const trait impls are experimental",
  ],
  [/(:|\+|impl) ▸ async Fn/, "async_trait_bounds", "`async` trait bounds are unstable"],
  [/default ▸ (fn|type|const|impl|unsafe|async) /, "specialization", "specialization is unstable"],
  [
    /pub (\(\) )?▸ default (fn|type|const|unsafe|async) /,
    "specialization",
    "specialization is unstable",
  ],
  [
    /▸ final (unsafe |async )?fn /,
    "final_associated_functions",
    "`final` on trait functions is experimental",
  ],
  [
    /(struct|enum) \w+ [^{;]*\{ ([^{;]*\{ )?[^{;]*\w+ : [^{;]+▸ = /,
    "default_field_values",
    "default values on fields are experimental",
  ],
  [/(struct|enum|union) [^;]*▸ unsafe \w+ : /, "unsafe_fields", "`unsafe` fields are experimental"],
  [/(:|>|=|\() unsafe ▸ < /, "unsafe_binders", "unsafe binder types are experimental"],
  [
    /& (<lifetime> )?pin ▸ (mut|const) /,
    "pin_ergonomics",
    "pinned reference syntax is experimental",
  ],
  [/mut ▸ ref \w/, "mut_ref", "mutable by-reference bindings are experimental"],
  [/\w \( ▸ ! \)/, "never_patterns", "`!` patterns are experimental"],
  [/match .*\w \( [^{;]+▸ if .*= >/, "guard_patterns", "guard patterns are experimental"],
  [
    /const \w+ (▸ <|: [^{;]*▸ where) /,
    "generic_const_items",
    "generic const items are experimental",
  ],
  [/\w \( ▸ \. \. \) :/, "return_type_notation", "return type notation is experimental"],
  [
    /\w < (\w+ , )*\w+ = ▸ (<literal>|\{) /,
    "min_generic_const_args",
    "associated const equality is incomplete",
  ],
  [/type ▸ const \w+ : /, "min_generic_const_args", "`type const` syntax is experimental"],
  [/reuse ▸ \w+ (: :|;)/, "fn_delegation", "functions delegation is not yet fully implemented"],
  [/where ([^{;]*, )?▸ # \[/, "where_clause_attrs", "attributes in `where` clause are unstable"],
  [/extern (<literal> )?fn [^{;]*▸ \. \. \. /, "c_variadic", "C-variadic functions are unstable"],
];

/** rustc lets these pass in code that `cfg` removes. */
const GATED_LATE = new Set([
  "try_blocks",
  "decl_macro",
  "box_patterns",
  "trait_alias",
  "specialization",
]);
const REACH = 200;

function wordOf({ key, text }: Cell): string {
  return key === "<ident>" ? text : key;
}

/** The tokens around a position, with spaces between. An earlier group is only its delimiters. */
function contextOf(cells: readonly Cell[], at: number): string {
  const before: string[] = [];
  for (let index = 0; index < at; index++) {
    const cell = cells[index]!;
    const { after = Infinity } = cell;
    const isClosed = after <= at;
    if (isClosed) index = after - 1;
    before.push(isClosed ? cell.key + cells[index]!.key : wordOf(cell));
  }
  const after = cells.slice(at, at + REACH).map(wordOf);
  return [...before.slice(-REACH), "▸", ...after, ""].join(" ");
}

export function nightlyForm(cells: readonly Cell[], at: number): Diagnostic | undefined {
  const context = contextOf(cells, at);
  const form = FORMS.find(([pattern]) => pattern.test(context));
  if (!form) return undefined;
  const [, feature, message] = form;
  const { span } = cells[at]!;
  const isCfg = (cell: Cell, index: number): boolean =>
    cell.text === "cfg" && cells[index - 1]?.key === "[";
  if (GATED_LATE.has(feature) && cells.slice(0, at).some(isCfg)) {
    throw new Unsupported(`the syntax of the nightly feature \`${feature}\` after a \`cfg\``, span);
  }
  return nightlyDiagnostic(span, message, feature);
}
