/** The borrow checker's entry: one function or constant, with the closures inside it. */
import type { Diagnostic, LoanExtent } from "../diagnostics.ts";
import type { Body } from "../mir/mir.ts";
import { builtMirOf, closuresOf } from "../mir/queries.ts";
import type { Def } from "../names/def.ts";
import { withScratchTerms } from "../types/intern.ts";
import { TermTable } from "../types/term-table.ts";
import { AccessChecker } from "./accesses.ts";
import type { ClosureSummary } from "./analysis.ts";
import { Analysis } from "./analysis.ts";
import type { Requirement } from "./regions/closures.ts";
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
  const check = (body: Body): ClosureSummary => {
    for (const block of body.promoteds) if (block.constBlock) check(block);
    return checkBody(body, summaryOf, allowed, terms, diagnostics);
  };
  const summaryOf = (owner: Def): ClosureSummary | undefined => {
    if (!summaries.has(owner)) {
      const body = builtMirOf(owner);
      summaries.set(owner, body && check(body));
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

function analyse(body: Body, summaryOf: Analysis["summaryOf"]): [Analysis, Requirement[]] {
  const quick = new Analysis(body, summaryOf);
  // What a const block asks of the lifetimes around it is not passed on to them.
  if (body.constBlock) return [quick, []];
  const requirements = verifyRegions(quick);
  if (quick.errors.length === 0) return [quick, requirements];
  const exact = new Analysis(body, summaryOf, true);
  return [exact, verifyRegions(exact)];
}

function checkBody(
  body: Body,
  summaryOf: Analysis["summaryOf"],
  allowed: readonly string[],
  terms: TermTable,
  diagnostics: Diagnostic[],
): ClosureSummary {
  const [analysis, requirements] = analyse(body, summaryOf);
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
