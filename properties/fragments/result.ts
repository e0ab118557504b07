/** What stands beside rustc's answer for a text as it was pasted. Part of the JSON of `run`. */
import type { DiagnosticReport, RunResult } from "../../machine/result.ts";

export interface Help {
  readonly message: string;
  /** The whole text with the edit made. It no longer has the error. */
  readonly source?: string;
}

export interface HelpedDiagnostic extends DiagnosticReport {
  readonly help?: readonly Help[];
}

/** The result of a completed program. Its positions are those of the fragment. */
export interface Completion extends RunResult {
  /** A whole program in standard Rust. */
  readonly source: string;
  readonly assumptions: readonly string[];
  /** Where completions disagree: what must be so for this one, such as "`Id` is `Copy`". */
  readonly condition?: string;
}

export interface Answer extends RunResult {
  readonly diagnostics: readonly HelpedDiagnostic[];
  readonly completions?: readonly Completion[];
  /** By year, each other edition that gives another verdict or output. */
  readonly editions?: Readonly<Record<string, RunResult>>;
}
