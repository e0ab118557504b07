/** The borrow checker's entry: one function or constant, with the closures inside it. */
import type { Diagnostic, LoanExtent } from "../diagnostics.ts";
import { builtMirOf, closuresOf } from "../mir/queries.ts";
import type { Def } from "../names/def.ts";
import { withScratchTerms } from "../types/intern.ts";
import { TermTable } from "../types/term-table.ts";
import { AccessChecker } from "./accesses.ts";
import type { ClosureSummary } from "./analysis.ts";
import { Analysis } from "./analysis.ts";
import { verifyRegions } from "./regions/verify.ts";
import { loanExtents } from "./report/extents.ts";

/**
 * Errors, and `unused_mut` warnings. A body that did not type-check has none. Errors with an
 * `allowed` code are still returned, but never hide one with another code.
 */
export function borrowCheck(def: Def, allowed: readonly string[] = []): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  const terms = new TermTable();
  const summaries = new Map<Def, ClosureSummary | undefined>();
  const summaryOf = (owner: Def): ClosureSummary | undefined => {
    if (!summaries.has(owner)) {
      const body = builtMirOf(owner);
      summaries.set(
        owner,
        body && checkBody(new Analysis(body, summaryOf), allowed, terms, diagnostics),
      );
    }
    return summaries.get(owner);
  };
  withScratchTerms(terms, () => {
    // A closure in unreachable code is checked too.
    for (const closure of closuresOf(def).keys()) summaryOf(closure);
    summaryOf(def);
  });
  return diagnostics;
}

function checkBody(
  analysis: Analysis,
  allowed: readonly string[],
  terms: TermTable,
  diagnostics: Diagnostic[],
): ClosureSummary {
  const { body } = analysis;
  const requirements = verifyRegions(analysis);
  const checker = new AccessChecker(analysis, allowed);
  checker.run();
  const loans = (): LoanExtent[] =>
    withScratchTerms(terms, () =>
      loanExtents(analysis, checker.loans, checker.conflictReporter.violated),
    );
  for (const warning of checker.mutability.unusedMuts()) diagnostics.push(warning);
  for (const error of analysis.errors.sort((a, b) => a.span.lo - b.span.lo)) {
    diagnostics.push({ ...error, loans });
  }
  return { body, requirements, mutatedUpvars: checker.mutability.mutatedUpvars };
}
