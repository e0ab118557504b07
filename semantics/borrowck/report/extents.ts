/** The loans of a rejected body, as spans to draw beside its source. */
import type { LoanExtent } from "../../diagnostics.ts";
import type { Span } from "../../span.ts";
import type { Analysis } from "../analysis.ts";
import type { Loan, Loans } from "../loans/loans.ts";
import { isMutable } from "../loans/loans.ts";
import { fromRanges } from "../points.ts";
import { describePlace } from "./describe.ts";
import { siteOf } from "./sites.ts";

function liveSpans(analysis: Analysis, loans: Loans, loan: Loan): Span[] {
  const { cfg, body } = analysis;
  const spans = new Map<string, Span>();
  const ranges = fromRanges([loan.point, loan.point + 1, ...loans.extent(loan)]);
  for (let range = 0; range < ranges.length; range += 2) {
    for (let point = ranges[range]!; point < ranges[range + 1]!; point++) {
      const { kind, span } = cfg.at(point);
      // These take the span of a whole block or loop, most of which the loan may not cover.
      const isGlue = kind === "goto" || kind === "falseEdge" || kind === "storageLive";
      if (isGlue || body.blocks[cfg.blockOf[point]!]!.cleanup) continue;
      spans.set(`${span.lo}-${span.hi}`, span);
    }
  }
  return [...spans.values()].sort((a, b) => a.lo - b.lo);
}

export function loanExtents(
  analysis: Analysis,
  loans: Loans,
  violated: ReadonlySet<Loan>,
): LoanExtent[] {
  const extents = loans.all.flatMap((loan): LoanExtent[] => {
    const conflicts = violated.has(loan);
    const place = describePlace(analysis.body, loan.place);
    if (!conflicts && (place === undefined || loan.kind === "fake")) return [];
    return [
      {
        place: place ?? "a temporary",
        mutable: isMutable(loan.kind),
        issued: siteOf(analysis, loan.point, loan.place).span,
        live: liveSpans(analysis, loans, loan),
        conflicts,
      },
    ];
  });
  return extents.sort((a, b) => a.issued.lo - b.issued.lo);
}
