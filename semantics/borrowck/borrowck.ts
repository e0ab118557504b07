/** The borrow checker's entry: one function or constant, with the closures inside it. */
import type { Diagnostic, LoanExtent } from "../diagnostics.ts";
import type { Body } from "../mir/mir.ts";
import { builtMirOf, closuresOf } from "../mir/queries.ts";
import type { Def } from "../names/def.ts";
import { AccessChecker } from "./accesses.ts";
import type { ClosureSummary } from "./analysis.ts";
import { Analysis } from "./analysis.ts";
import { verifyRegions } from "./regions/verify.ts";
import { loanExtents } from "./report/extents.ts";

/** Errors, and `unused_mut` warnings. A body that did not type-check has none. */
export function borrowCheck(def: Def): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  const summaries = new Map<Def, ClosureSummary | undefined>();
  const summaryOf = (owner: Def): ClosureSummary | undefined => {
    if (!summaries.has(owner)) {
      const body = builtMirOf(owner);
      summaries.set(owner, body && checkBody(body, summaryOf, diagnostics));
    }
    return summaries.get(owner);
  };
  // A closure in unreachable code is checked too.
  for (const closure of closuresOf(def).keys()) summaryOf(closure);
  summaryOf(def);
  return diagnostics;
}

function checkBody(
  body: Body,
  summaryOf: (closure: Def) => ClosureSummary | undefined,
  diagnostics: Diagnostic[],
): ClosureSummary {
  const analysis = new Analysis(body, summaryOf);
  const requirements = verifyRegions(analysis);
  const checker = new AccessChecker(analysis);
  checker.run();
  const loans = (): LoanExtent[] =>
    loanExtents(analysis, checker.loans, checker.conflictReporter.violated);
  for (const warning of checker.mutability.unusedMuts()) diagnostics.push(warning);
  for (const error of analysis.errors.sort((a, b) => a.span.lo - b.span.lo)) {
    diagnostics.push({ ...error, loans });
  }
  return { body, requirements, mutatedUpvars: checker.mutability.mutatedUpvars };
}
