/** The lints, in rustc's two rounds. Without `warnings`, only those that may be errors run. */
import type { Diagnostic } from "../diagnostics.ts";
import { isItemWithBody } from "../mir/items.ts";
import { builtBodiesOf } from "../mir/queries.ts";
import { allDefs } from "../names/crate.ts";
import type { Crate, Def } from "../names/def.ts";
import { thirOf } from "../typeck/typeck.ts";
import { lintAttributes } from "./attributes.ts";
import type { Lint } from "./catalog.ts";
import { isDerived, LintContext } from "./expressions.ts";
import { lintKnownPanics } from "./known-panics.ts";
import { isWanted } from "./levels.ts";
import { letUnderscoreLock, libraryMisuse } from "./library-misuse.ts";
import { lintBindingNames, lintReachability } from "./patterns.ts";
import { dangerousImplicitAutorefs, invalidReferenceCasting } from "./pointers.ts";
import { mutableTransmutes, nullPointers, staticMutRefs } from "./pointers.ts";
import { assignmentSpans, lintUnused } from "./unused.ts";
import { constItemMutation, lintUnsafeItem, overflowingLiterals, unsafeBlocks } from "./values.ts";

export { applyLintLevels, deniesWarnings } from "./levels.ts";

const LATE_LINTS = [
  overflowingLiterals,
  invalidReferenceCasting,
  mutableTransmutes,
  nullPointers,
  dangerousImplicitAutorefs,
  staticMutRefs,
  letUnderscoreLock,
  libraryMisuse,
  unsafeBlocks,
];

/** A free constant is always evaluated, and a panic in it is an error of its own. */
function isEvaluated({ kind, parent }: Def): boolean {
  if (kind === "const") return parent?.kind !== "impl" && parent?.kind !== "trait";
  return kind === "static" || kind === "anonConst";
}

/** The lints that run on each body that passed its own checks, whatever is wrong elsewhere. */
export function lintBody(def: Def, warnings = true): Diagnostic[] {
  const typed = thirOf(def);
  if (!typed || isDerived(def)) return [];
  const wanted = (...names: Lint[]): boolean =>
    names.some((name) => isWanted(def.crate, name, warnings));
  const bodies = builtBodiesOf(def);
  const found = lintBindingNames(typed);
  if (wanted("unreachable_patterns", "irrefutable_let_patterns")) {
    found.push(...lintReachability(typed));
  }
  if (wanted("const_item_mutation")) {
    found.push(...new LintContext(typed, [constItemMutation]).found);
  }
  if (wanted("unused_variables", "unused_assignments")) {
    const assignments = assignmentSpans(typed.value);
    found.push(...bodies.flatMap((body) => lintUnused(body, assignments)));
  }
  for (const body of bodies) if (!isEvaluated(body.def)) found.push(...lintKnownPanics(body));
  return found;
}

/** The lints that run only on a crate without errors. */
export function lintItems(crate: Crate): Diagnostic[] {
  return allDefs(crate).flatMap((def) => {
    const typed = isItemWithBody(def) && !isDerived(def) && thirOf(def);
    const inBody = typed ? new LintContext(typed, LATE_LINTS).found : [];
    return [...lintAttributes(def), ...lintUnsafeItem(def), ...inBody];
  });
}
