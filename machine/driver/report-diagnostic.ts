import type { Diagnostic, LoanExtent } from "../../semantics/diagnostics.ts";
import type { SourceText } from "../../semantics/source.ts";
import type { Span } from "../../semantics/span.ts";
import { USER_FILE } from "../../semantics/span.ts";
import type { DiagnosticReport, LoanReport } from "../result.ts";

const inUserFile = ({ span }: { span: Span }): boolean => span.file === USER_FILE;

function reportLoan(loan: LoanExtent, source: SourceText): LoanReport {
  const lines = loan.live.map((span) => source.line(span.lo));
  return {
    place: loan.place,
    mutable: loan.mutable,
    line: source.line(loan.issued.lo),
    liveLines: [...new Set(lines)].sort((a, b) => a - b),
    conflicts: loan.conflicts,
  };
}

/** Diagnostics with lines and columns: errors first, in source order, each once. */
export function reportDiagnostics(
  diagnostics: readonly Diagnostic[],
  source: SourceText,
  withLoans: boolean,
): DiagnosticReport[] {
  const unique = new Map<string, Diagnostic>();
  for (const diagnostic of diagnostics) {
    const key = `${diagnostic.span.lo} ${diagnostic.code} ${diagnostic.message}`;
    if (!unique.has(key)) unique.set(key, diagnostic);
  }
  const ordered = [...unique.values()].sort(
    (a, b) => Number(a.level !== "error") - Number(b.level !== "error") || a.span.lo - b.span.lo,
  );
  return ordered.map(({ level, code, message, span, rule, labels, notes, loans }) => ({
    level,
    code,
    message,
    ...source.position(span),
    rule,
    labels: labels
      ?.filter(inUserFile)
      .map(({ span, text, role }) => ({ ...source.position(span), text, role })),
    notes: notes?.length ? notes : undefined,
    loans: withLoans ? loans?.().map((loan) => reportLoan(loan, source)) : undefined,
  }));
}
