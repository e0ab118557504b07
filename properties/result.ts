/** What deciding a claim or testing a property yields. Plain data: the JSON of `check` and `fuzz`. */
import type { ModelName } from "../machine/aliasing/model.ts";
import type { RunOptions, RunResult } from "../machine/result.ts";
import type { ProposalReport } from "../semantics/proposals/report.ts";

export type Decision = "holds" | "refuted" | "undecided";

export interface Side extends RunResult {
  /** A whole program. */
  readonly source: string;
  /** The same in standard Rust, where there is such a thing. */
  readonly plain?: string;
  readonly edition?: RunOptions["edition"];
  /** For a side of a law that has settings of its own: how they change the claim's options. */
  readonly settings?: RunOptions;
  /** For a caller's UB: the aliasing models that it rests on. None, if it is UB without any. */
  readonly needsModel?: readonly ModelName[];
}

export interface Counterexample {
  readonly left: Side;
  readonly right?: Side;
  /** One sentence on how the sides differ, or on what went wrong. */
  readonly summary: string;
  /** The number, in the campaign, of the program that it was shrunk from. */
  readonly index: number;
}

/** One kind of counterexample to a law. Its `summary` starts with its name. */
export interface Cause extends Counterexample {
  readonly name: string;
  /** Of the campaign that `index` counts in. */
  readonly seed: number;
}

/** What `--why` adds to a refuted law. */
export interface Explanation {
  readonly causes: readonly Cause[];
  /** The law's own conditions and the added ones, under which it holds. Null if none were found. */
  readonly conditions: readonly string[] | null;
  /** The law with those conditions, and what its searches on fresh seeds were bounded by. */
  readonly repaired?: { readonly law: string; readonly bounds: string; readonly scope?: string };
  /** Why no conditions were found. */
  readonly unrepaired?: string;
}

export interface SearchResult extends Partial<Explanation> {
  readonly result: Decision;
  /** Why it is undecided. */
  readonly reason?: string;
  readonly seed: number;
  /** Programs tried. */
  readonly programs: number;
  /** Of those, the ones that ran on the machine. */
  readonly accepted: number;
  /** Of those tried, the ones that put the claim to the test: well typed, and within its conditions. */
  readonly satisfied: number;
  /** The size up to which every program was enumerated, if they were not sampled. */
  readonly exhaustive?: number;
  /** The search was stopped early. A campaign with this `start` goes on from there. */
  readonly resumeAt?: number;
  /** What `holds` is bounded by, as a phrase. */
  readonly bounds: string;
  /** For a law that holds: what the search set aside and what it never varied, in sentences. */
  readonly scope?: string;
  /** How often the accepted programs that put it to the test use each proposal that is on. */
  readonly uses?: Readonly<Record<string, number>>;
  /** How often each rule fired. */
  readonly rules: Readonly<Record<string, number>>;
  readonly counterexample?: Counterexample;
  /** For an API: the lines of the `unsafe` blocks and impls that no accepted caller exercised. */
  readonly unreached?: readonly number[];
  /** For an API: what no caller could use, each as a sentence. */
  readonly leftOut?: readonly string[];
}

export interface PropertyResult extends SearchResult {
  readonly property: string;
  readonly seconds: number;
}

/** Something that was not looked at, or that may not mean what it seems to. */
export interface ClaimWarning {
  readonly file: string;
  /** A skipped folder has none. */
  readonly line?: number;
  readonly message: string;
}

interface ClaimBase {
  readonly file: string;
  /** The line of the opening fence. */
  readonly line: number;
  readonly title: string;
  readonly expected: "holds" | "refuted";
  readonly result: Decision;
  /** Why it is undecided, or how a program differs from its claim. */
  readonly reason?: string;
  /** The block is malformed; `reason` says how. */
  readonly malformed?: { readonly line: number };
  /** The text of the block, indented so that its columns are those of the claim file. */
  readonly source: string;
  readonly options: RunOptions;
  /** Of this claim, and of what stands near it and is no claim. */
  readonly warnings?: readonly ClaimWarning[];
  /** Of the proposals that stand between it and the claim before it. */
  readonly proposals?: readonly ProposalReport[];
}

export interface ProgramClaimResult extends ClaimBase {
  readonly kind: "program";
  /** What is claimed, as a phrase: "is rejected with E0384". */
  readonly claim: string;
  /** The text that was run: `source` without the indentation of lists, quotes and hidden lines. */
  readonly program: string;
  /** Its lines are those of the claim file, where `source` starts at `line + 1`. */
  readonly run?: RunResult;
}

export interface LawClaimResult
  extends ClaimBase, Partial<Omit<SearchResult, "result" | "reason">> {
  readonly kind: "law";
}

/** A `rust,sound` block, or a file given to `probe`, whose `line` is 0. */
export interface ApiClaimResult extends Omit<LawClaimResult, "kind"> {
  readonly kind: "api";
  readonly run?: undefined;
}

export type ClaimResult = ProgramClaimResult | LawClaimResult | ApiClaimResult;
