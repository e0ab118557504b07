/** What checking and running one program yields. Plain data: this is the JSON of `run`. */
import type { Language } from "../semantics/proposals/language.ts";
import type { ModelName } from "./aliasing/model.ts";
import type { Trace } from "./trace-format.ts";

export type Verdict = "ok" | "rejected" | "panic" | "ub" | "deadlock" | "unsupported" | "limit";

export type UbKind =
  | "aliasing"
  | "dangling"
  | "data-race"
  | "uninitialized"
  | "misaligned"
  | "invalid-value"
  | "other";

export interface RunOptions extends Language {
  readonly edition?: 2018 | 2021 | 2024;
  readonly model?: ModelName | "both" | "none";
  /** Ownership errors that do not reject the program. */
  readonly allow?: readonly string[];
  /** Run the `#[test]` functions, not `main`. By default, where there are only items. */
  readonly test?: boolean;
  readonly maxSteps?: number;
  /** Check the program but do not run it. */
  readonly checkOnly?: boolean;
  /** Record the steps, for `trace`. */
  readonly trace?: boolean;
  /** Run a program with only ownership errors anyway, for `prevented`. */
  readonly explain?: boolean;
  /** How many executions of a threaded program to explore at most. */
  readonly maxExecutions?: number;
  /** Replay this schedule instead of exploring. */
  readonly schedule?: string;
  /** Try every interleaving, without partial-order reduction. */
  readonly unreduced?: boolean;
  /** Let collections grow by no more than they must, as std is free to. */
  readonly tightCapacity?: boolean;
  /** Run by the plain rules, without any of the machine's optimisations. */
  readonly plainMachine?: boolean;
}

/** Lines and columns count from 1. The end is exclusive. */
export interface Position {
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

export interface Remark extends Position {
  readonly text: string;
  readonly role?: string;
}

export interface LoanReport {
  readonly place: string;
  readonly mutable: boolean;
  readonly line: number;
  readonly liveLines: readonly number[];
  readonly conflicts: boolean;
}

export interface DiagnosticReport extends Position {
  readonly level: "error" | "warning";
  readonly code: string | null;
  readonly message: string;
  readonly rule?: string;
  readonly labels?: readonly Remark[];
  readonly notes?: readonly string[];
  readonly loans?: readonly LoanReport[];
}

/** A location's stack (bottom first) or tree (parents first), in the user's names. */
export type PermissionView = readonly {
  readonly name: string;
  readonly permission: string;
  readonly protected?: boolean;
  /** Its depth in a tree. */
  readonly depth?: number;
}[];

export interface UbReport extends Position {
  readonly kind: UbKind;
  readonly message: string;
  readonly rule?: string;
  /** In order: where the pointer was made, what took its permission, where it was used. */
  readonly story?: readonly Remark[];
  /** Around the access that took the permission away. */
  readonly permissions?: {
    readonly location: string;
    readonly before: PermissionView;
    readonly after: PermissionView;
  };
}

export interface Outcome {
  readonly verdict: Verdict;
  readonly stdout: string;
  /** Replays one execution that ends so. */
  readonly schedule?: string;
}

export interface IgnoredTest {
  readonly verdict: "ignored";
  readonly reason?: string;
}

/** A test that fails in any of the harness's ways has the verdict `panic`. */
export type TestResult = { readonly name: string; readonly line: number } & (
  RunResult | IgnoredTest
);

/** The run that a program's errors prevented. */
export interface Prevented extends RunResult {
  /** The places of the errors that the run never came to. */
  readonly neverRan?: readonly { readonly line: number; readonly function: string }[];
  /** The other aliasing model, if it finds no UB where this run did. */
  readonly allowedBy?: ModelName;
  /** Where a caller was generated: the user's text, then that caller. This is its run. */
  readonly source?: string;
  /** The choices, open to std, that the harm needs. */
  readonly assumptions?: readonly string[];
  /** No harm was found: how many callers were tried, and how many came to the rejected code. */
  readonly searched?: { readonly callers: number; readonly reached: number };
  /** No harm was found: what the checker says with the variant `polonius`. */
  readonly polonius?: "accepted" | "rejected";
}

export interface RunResult {
  readonly verdict: Verdict;
  readonly stdout: string;
  readonly stderr?: string;
  readonly diagnostics: readonly DiagnosticReport[];
  /** Why the verdict is `unsupported` or `limit`. */
  readonly reason?: string;
  readonly ub?: UbReport;
  readonly panic?: { readonly message: string; readonly line: number };
  /** Who waits for whom. */
  readonly deadlock?: readonly Remark[];
  /** Set by `process::exit`, or by a `main` that returns a failure. */
  readonly exitCode?: number;
  /** What the output depends on that Rust leaves open, such as `hash order` or `an address`. */
  readonly unspecified?: readonly string[];
  /** How many steps the machine took, which is the same under each model. */
  readonly steps?: number;
  /** With threads. */
  readonly outcomes?: readonly Outcome[];
  readonly executions?: number;
  /** The exploration finished, so `outcomes` is complete. */
  readonly allSchedules?: boolean;
  readonly schedule?: string;
  /** With `model: "both"`. */
  readonly models?: Readonly<Record<ModelName, RunResult>>;
  /** Where the two models part, if they do. */
  readonly parting?: Remark;
  /** With `explain`: the run that the errors prevented. */
  readonly prevented?: Prevented;
  /** Where it ran as under `rustc --test`, in the order of their names. */
  readonly tests?: readonly TestResult[];
  /** A test that passes alone, and ends so after the tests before it. */
  readonly afterOtherTests?: boolean;
  /** It has tests, or items under `cfg(test)`, that were neither checked nor run. */
  readonly testsLeftOut?: boolean;
  /** The user's functions that the run never entered. */
  readonly uncalled?: readonly string[];
  /** There was nothing to run: no test, or a `main` without a statement. */
  readonly nothingRan?: boolean;
  /** How often it uses each rule of a proposal. `line` is the rule's, where it is defined. */
  readonly uses?: readonly { proposal: string; line: number; count: number }[];
  readonly trace?: Trace;
}
