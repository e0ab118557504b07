/** The lints that are modelled, with rustc's default levels and groups. */
import type { Diagnostic } from "../diagnostics.ts";
import type { Span } from "../span.ts";
import type { Edition } from "../syntax/ast.ts";

export type Level = "allow" | "warn" | "deny" | "forbid";

const DEFAULT_LEVELS = {
  ambiguous_associated_items: "deny",
  arithmetic_overflow: "deny",
  bindings_with_variant_name: "deny",
  conflicting_repr_hints: "deny",
  const_item_mutation: "warn",
  dangerous_implicit_autorefs: "deny",
  dependency_on_unit_never_type_fallback: "deny",
  deref_nullptr: "deny",
  elided_lifetimes_in_associated_constant: "deny",
  enum_intrinsics_non_enums: "deny",
  invalid_atomic_ordering: "deny",
  invalid_from_utf8_unchecked: "deny",
  invalid_macro_export_arguments: "deny",
  invalid_null_arguments: "deny",
  invalid_reference_casting: "deny",
  invalid_type_param_default: "deny",
  irrefutable_let_patterns: "warn",
  let_underscore_lock: "deny",
  mutable_transmutes: "deny",
  never_type_fallback_flowing_into_unsafe: "deny",
  no_mangle_const_items: "deny",
  overflowing_literals: "deny",
  patterns_in_fns_without_body: "deny",
  repr_transparent_non_zst_fields: "deny",
  semicolon_in_expressions_from_macros: "deny",
  static_mut_refs: "warn",
  text_direction_codepoint_in_comment: "deny",
  text_direction_codepoint_in_literal: "deny",
  unconditional_panic: "deny",
  undropped_manually_drops: "deny",
  unreachable_patterns: "warn",
  unsafe_code: "allow",
  unsafe_op_in_unsafe_fn: "allow",
  unused_assignments: "warn",
  unused_mut: "warn",
  unused_unsafe: "warn",
  unused_variables: "warn",
  useless_deprecated: "deny",
} as const satisfies Record<string, Level>;

export type Lint = keyof typeof DEFAULT_LEVELS;

const SINCE_2024: Partial<Record<Lint, Level>> = {
  static_mut_refs: "deny",
  unsafe_op_in_unsafe_fn: "warn",
};

/** Only the modelled members. Each group has others, so denying a group is not modelled. */
const GROUPS: ReadonlyMap<string, readonly Lint[]> = new Map<string, readonly Lint[]>([
  [
    "unused",
    [
      "unused_assignments",
      "unused_mut",
      "unused_unsafe",
      "unused_variables",
      "unreachable_patterns",
    ],
  ],
  ["let_underscore", ["let_underscore_lock"]],
  ["rust_2024_compatibility", ["static_mut_refs", "unsafe_op_in_unsafe_fn"]],
]);

export function isLint(name: string | null | undefined): name is Lint {
  return typeof name === "string" && Object.hasOwn(DEFAULT_LEVELS, name);
}

export function defaultLevel(lint: Lint, edition: Edition): Level {
  return (edition >= 2024 ? SINCE_2024[lint] : undefined) ?? DEFAULT_LEVELS[lint];
}

/** Whether an attribute that says `name` sets the level of the lint. */
export function governs(name: string, lint: Lint): boolean {
  return name === lint || (GROUPS.get(name)?.includes(lint) ?? false);
}

/** Its level is settled later, by the attributes around the span. */
export function lint(code: Lint, message: string, span: Span): Diagnostic {
  return { level: "warning", code, message, span };
}

/** A lint that has an error code keeps its name in `rule`. */
export function lintOf({ code, rule }: Diagnostic): Lint | undefined {
  return isLint(code) ? code : isLint(rule) ? rule : undefined;
}

export function isFromLibraryMacro(span: Span): boolean {
  return span.expansion?.external === true;
}
