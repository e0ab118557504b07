/** Every rule of the borrow checker, with rustc's code for breaking it. */
import type { Diagnostic, Label } from "../diagnostics.ts";
import type { Span } from "../span.ts";

export const RULES = {
  "use-uninitialized": "E0381",
  "use-after-move": "E0382",
  "move-out-of-borrow": "E0507",
  "move-out-of-index": "E0508",
  "move-out-of-drop": "E0509",
  "move-unsized": "E0161",
  "assign-twice": "E0384",
  "assign-immutable": "E0594",
  "borrow-immutable": "E0596",
  "two-mutable-loans": "E0499",
  "shared-and-mutable-loans": "E0502",
  "capture-while-borrowed": "E0500",
  "borrow-while-captured": "E0501",
  "two-unique-captures": "E0524",
  "use-while-borrowed": "E0503",
  "move-while-borrowed": "E0505",
  "assign-while-borrowed": "E0506",
  "mutate-while-inspected": "E0510",
  "dropped-while-borrowed": "E0597",
  "temporary-dropped-while-borrowed": "E0716",
  "destructor-while-borrowed": "E0713",
  "return-local-borrow": "E0515",
  "closure-outlives-capture": "E0373",
  "borrow-escapes": "E0521",
  "capture-escapes": null,
  "lifetime-too-short": null,
  "lifetime-needs-name": "E0621",
  "type-outlives-named": "E0309",
  "type-outlives-static": "E0310",
  "type-outlives-anonymous": "E0311",
  "hidden-lifetime": "E0700",
  "type-not-general": "E0308",
  "impl-not-general": null,

  "unused-mut": "unused_mut",
} as const;

export type Rule = keyof typeof RULES;

export function violation(
  rule: Rule,
  span: Span,
  message: string,
  labels: readonly Label[] = [],
): Diagnostic {
  const level = rule === "unused-mut" ? "warning" : "error";
  return { level, code: RULES[rule], message, span, labels, rule };
}
