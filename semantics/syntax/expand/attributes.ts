/** Tells the attributes that the compiler knows from those that a procedural macro would define. */
import { Unsupported } from "../../diagnostics.ts";
import type { Attribute } from "../ast.ts";
import { syntaxError } from "../error.ts";

const KNOWN = new Set(
  `allow automatically_derived cold collapse_debuginfo crate_name crate_type debugger_visualizer
   default deny deprecated derive expect export_name forbid ignore inline instruction_set link
   link_name link_ordinal link_section macro_export macro_use must_use no_builtins no_link no_mangle
   non_exhaustive path recursion_limit repr should_panic target_feature test track_caller
   type_length_limit unsafe used warn windows_subsystem`.split(/\s+/),
);
const TOOLS = /^(?:clippy|rustfmt|diagnostic|miri|rust_analyzer)::/;
const UNSTABLE = /^(?:rustc_\w+|may_dangle|lang|fundamental|marker|thread_local|stable|unstable)$/;
/** The library model's own. */
const INTERNAL = new Set(["intrinsic", "internal", "non_null"]);

export function checkAttributes(attrs: readonly Attribute[]): void {
  for (const { name, span, args } of attrs) {
    if (UNSTABLE.test(name))
      syntaxError(span, `the \`#[${name}]\` attribute is experimental`, "E0658");
    if (INTERNAL.has(name)) syntaxError(span, `cannot find attribute \`${name}\` in this scope`);
    if (name === "unsafe" && args?.[0]?.name === "naked")
      throw new Unsupported("a naked function", span);
    if (!KNOWN.has(name) && !TOOLS.test(name))
      throw new Unsupported(`the attribute \`#[${name}]\``, span);
  }
}
