/** Tells the attributes that the compiler knows from those that a procedural macro would define. */
import { Unsupported } from "../../diagnostics.ts";
import type { Variant } from "../../variants/variant.ts";
import type { Attribute } from "../ast.ts";
import { syntaxError } from "../error.ts";
import { featureTable, nightlyError } from "../nightly.ts";
import { isLiteral } from "../tree/meta.ts";

const KNOWN = new Set(
  `allow automatically_derived cold collapse_debuginfo crate_name crate_type debugger_visualizer
   default deny deprecated derive doc expect export_name feature forbid ignore inline instruction_set link
   link_name link_ordinal link_section macro_export macro_use must_use no_builtins no_link no_mangle
   non_exhaustive path recursion_limit repr should_panic target_feature test track_caller
   type_length_limit unsafe used warn windows_subsystem`.split(/\s+/),
);
const TOOLS = /^(?:clippy|rustfmt|diagnostic|miri|rust_analyzer)::/;
const UNSTABLE = featureTable(
  `alloc_error_handler allow_internal_unsafe allow_internal_unstable bench:test const_continue:loop_match
   coroutine:coroutines coverage:coverage_attribute define_opaque:type_alias_impl_trait derive_const
   ffi_const ffi_pure fundamental lang:lang_items linkage loop_match marker:marker_trait_attr
   may_dangle:dropck_eyepatch must_not_suspend no_core optimize:optimize_attribute register_tool
   stable:staged_api thread_local unstable:staged_api`,
);
const UNSTABLE_DOCS = featureTable(
  "auto_cfg:doc_cfg cfg:doc_cfg masked:doc_masked notable_trait:doc_notable_trait",
);
const LINT_LEVELS = new Set(["allow", "expect", "warn", "deny", "forbid"]);
/** The library model's own. */
const INTERNAL = new Set(["intrinsic", "internal", "non_null"]);

/** Inside a list, a value is a literal and nothing is expanded. */
export function checkListed({ flaw, tokens, span }: Attribute): void {
  if (flaw) syntaxError(span, flaw);
  if (tokens && !isLiteral(tokens)) syntaxError(span, "expected a literal after `=`");
}

function checkArguments({ name, args = [] }: Attribute): void {
  for (const arg of args) {
    checkListed(arg);
    checkArguments(arg);
    const feature = name === "doc" && UNSTABLE_DOCS.get(arg.name);
    if (feature) nightlyError(arg.span, `\`#[doc(${arg.name})]\` is experimental`, feature);
    const isLint =
      !arg.args &&
      /^[\p{L}_]/u.test(arg.name) &&
      (arg.value === undefined || arg.name === "reason");
    if (LINT_LEVELS.has(name) && !isLint)
      syntaxError(arg.span, "malformed lint attribute input", "E0452");
  }
}

/** For an attribute of the crate. */
export function refuseFeature(
  { name, args, span }: Attribute,
  variants: readonly Variant[] = [],
): void {
  const isOn = (arg: Attribute): boolean => variants.some(({ feature }) => feature === arg.name);
  if (name !== "feature" || args?.every(isOn)) return;
  if (!args) syntaxError(span, "malformed `feature` attribute input", "E0539");
  syntaxError(span, "`#![feature]` may not be used on the stable release channel", "E0554");
}

export function checkAttributes(attrs: readonly Attribute[]): void {
  for (const attr of attrs) {
    const { name, span, args } = attr;
    const feature = name.startsWith("rustc_") ? "rustc_attrs" : UNSTABLE.get(name);
    if (feature) nightlyError(span, `the \`#[${name}]\` attribute is experimental`, feature);
    if (attr.flaw && !TOOLS.test(name)) syntaxError(span, attr.flaw);
    if (KNOWN.has(name) && name !== "unsafe") checkArguments(attr);
    if (INTERNAL.has(name)) syntaxError(span, `cannot find attribute \`${name}\` in this scope`);
    if (name === "unsafe" && args?.[0]?.name === "naked")
      throw new Unsupported("a naked function", span);
    if (!KNOWN.has(name) && !TOOLS.test(name))
      throw new Unsupported(`the attribute \`#[${name}]\``, span);
  }
}
