/** The JSON of `import`. The library exports these types, so they name no other package's. */
import type { RunResult } from "../../machine/result.ts";

/** One claim of the imported file. Plain data. */
export interface MarkedBlock {
  /** The words of its fence. */
  readonly attributes: readonly string[];
  readonly text: string;
  readonly outputs: readonly string[];
  /** What was observed. */
  readonly verdict: RunResult["verdict"];
  readonly assumptions: readonly string[];
  readonly condition?: string;
  /** Whether the program does what the post quotes, where the block claims that. */
  readonly asQuoted?: boolean;
  /** Sentences for the reader. */
  readonly notes: readonly string[];
}

export interface ImportedClaim extends Omit<MarkedBlock, "text" | "outputs"> {
  /** Counts from 1. A snippet has several claims where its readings disagree. */
  readonly snippet: number;
  readonly author?: string;
}

export interface ImportResult {
  readonly title: string;
  readonly posts: number;
  readonly claims: readonly ImportedClaim[];
  /** The claim file. */
  readonly markdown: string;
}
