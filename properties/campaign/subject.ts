/** What laws and built-in properties have in common: how to make a case, and how to judge it. */
import type { RunOptions, RunResult } from "../../machine/result.ts";
import type { Staged } from "../../semantics/staged.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import type { Variant } from "../../semantics/variants/variant.ts";
import type { Choices } from "../generate/choices.ts";
import type { Sketch } from "../generate/sketch.ts";
import type { Side } from "../result.ts";
import type { CampaignSpec, Host } from "./spec.ts";
import type { Tally } from "./tally.ts";

export interface Trial {
  /** All but the first two name the field of `Tally` in which `detail` is counted. */
  readonly status: "passed" | "failed" | "filtered" | "undecided" | "suspect";
  /** The reason. For a failure, its kind, which shrinking preserves. */
  readonly detail?: string;
  /** It ran on the machine. */
  readonly accepted: boolean;
  /** The runs, for counting the rules that fired. */
  readonly runs: readonly RunResult[];
  /** The subject's goals that it came to, by their places in the list, or what it had, by name. */
  readonly reached?: readonly (number | string)[];
}

export interface Subject {
  readonly options: RunOptions;
  /** The variants whose syntax its programs have, if not only those of `options`. */
  readonly variants?: readonly Variant[];
  /** Names that no variable may be given. */
  readonly reserved?: ReadonlySet<string>;
  /** Why no program can be generated, if none can. */
  readonly obstacle?: string;
  /** Its generator has kept many types of earlier programs, which a new subject would let go. */
  isWorn?(): boolean;
  /** The line of each place that its programs are to reach. */
  readonly goals?: readonly number[];
  /** What no program can put to the test, each as a sentence. */
  readonly leftOut?: readonly string[];
  /** What bounds each program, as a phrase. */
  readonly limits?: string;
  /** What a search without a counterexample set aside and never varied, in sentences. */
  scopeOf?(tally: Tally): string | undefined;
  /** `size` is roughly a number of statements. */
  generate(choices: Choices, size: number, at: { seed: number; index: number }): Sketch;
  /** Gives each sequence of choices another program of exactly this size. */
  enumerate(choices: Choices, size: number): Sketch;
  judge(sketch: Sketch, host: Host): Staged<Trial>;
  /** For a subject that judges many programs faster than one at a time. */
  judgeAll?(sketches: readonly Sketch[], host: Host): Trial[];
  /** Whether an edited sketch can be made into programs at all. */
  isWellFormed?(sketch: Sketch): boolean;
  /** Whether a shrunk sketch is still a case of this subject, beyond what `judge` checks. */
  admits?(shrunk: Sketch, original: Sketch): boolean;
  /** Whether the printed programs, run from their text, show a failure. If not, it was ours. */
  isShownBy?(sides: readonly Side[]): boolean;
  /** A case like this failing one whose failure says more, to be shrunk in its place. */
  sharpen?(sketch: Sketch): Sketch;
  /** For a subject whose programs are not all that is printed: the texts, with their runs. */
  sidesOf?(sketch: Sketch, options: RunOptions): Side[];
  /** The whole programs that are compared: one or two. */
  programs(sketch: Sketch): ast.SourceFile[];
  /** One sentence on what is wrong, given the printed programs and their runs. */
  summarize(sides: readonly Side[], host: Host, sketch: Sketch): string;
}

/** A spec, with the subject that it names. This folder knows no subject of its own. */
export interface Campaign {
  readonly spec: CampaignSpec;
  readonly subject: Subject;
}
