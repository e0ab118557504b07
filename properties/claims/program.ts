/** Compares what a `rust` block claims with what its program does. */
import type { RunResult } from "../../machine/result.ts";
import { isLint } from "../../semantics/lints/catalog.ts";
import { VARIANTS } from "../../semantics/variants/registry.ts";
import { describeEnd, errorCodes } from "../describe.ts";
import type { Decision } from "../result.ts";
import { ERROR_CODE } from "./attributes.ts";
import type { Claim } from "./read.ts";

export interface Judgement {
  readonly result: Decision;
  readonly reason?: string;
}

const NIGHTLY_ONLY = "E0554";

/** What is claimed, as a phrase that follows "the program". */
export function describeClaim({ attributes, outputs }: Claim): string {
  const { verdict, codes, ubKind, warns, noRun } = attributes;
  const parts = [
    {
      ok: noRun ? "compiles" : "runs to its end",
      rejected: codes.length > 0 ? `is rejected with ${codes.join(", ")}` : "is rejected",
      panic: "panics",
      ub: ubKind ? `has undefined behaviour (${ubKind})` : "has undefined behaviour",
      deadlock: "can deadlock",
    }[verdict],
  ];
  if (warns.length > 0) parts.push(`warns of ${warns.join(", ")}`);
  if (outputs.length === 1) parts.push("prints the given output");
  if (outputs.length > 1) parts.push(`prints exactly the ${outputs.length} given outputs`);
  return parts.join(" and ");
}

export function judgeProgram(claim: Claim, run: RunResult): Judgement {
  const open = claim.inBook && openInBook(claim, run);
  const judged: Judgement = open ? { result: "undecided", reason: open } : compare(claim, run);
  const { includes } = claim;
  if (!includes || judged.reason === undefined) return judged;
  const note = `lines count as if the block held ${includes.join(" and ")}`;
  return { ...judged, reason: `${judged.reason}; ${note}` };
}

/** `mdbook test` runs a block natively, with the toolchain of the author's choice. */
function openInBook({ attributes, outputs }: Claim, run: RunResult): string | undefined {
  const { verdict, codes, refuted, options } = attributes;
  if (errorCodes(run).includes(NIGHTLY_ONLY) && !codes.includes(NIGHTLY_ONLY)) {
    return "it needs nightly Rust, with which the book may be tested";
  }
  const isRustdocs = (verdict === "ok" || verdict === "panic") && !refuted && !options.model;
  if (run.verdict !== "ub" || !isRustdocs || outputs.length > 0) return undefined;
  return `the program ${describeEnd(run)}, so \`mdbook test\` may or may not pass it; if that is meant, mark it \`ub\``;
}

function compare(claim: Claim, run: RunResult): Judgement {
  if (run.verdict === "unsupported" || run.verdict === "limit") {
    return { result: "undecided", reason: run.reason };
  }
  const difference = verdictDifference(claim, run) ?? missingWarning(claim, run);
  if (difference) return { result: "refuted", reason: difference };
  if (claim.outputs.length > 0 && run.unspecified?.length) {
    const reason = `the output depends on ${run.unspecified.join(" and ")}, which Rust leaves open`;
    return { result: "undecided", reason };
  }
  const reason = claim.outputs.length > 0 && outputDifference(claim, run);
  if (reason) return { result: "refuted", reason };
  const unknown = claim.attributes.warns.find((lint) => !warnsOf(run, lint));
  if (unknown) return { result: "undecided", reason: `the lint \`${unknown}\` is not modelled` };
  return { result: "holds" };
}

/** As for rustdoc, a run that exits with a failure counts as a panic. Unix keeps eight bits. */
export function observedVerdict(run: RunResult): RunResult["verdict"] {
  return run.verdict === "ok" && (run.exitCode ?? 0) % 256 !== 0 ? "panic" : run.verdict;
}

export function verdictDifference({ attributes }: Claim, run: RunResult): string | undefined {
  const codes = errorCodes(run);
  const agrees =
    observedVerdict(run) === attributes.verdict &&
    attributes.codes.every((code) => codes.includes(code)) &&
    (attributes.ubKind === undefined || attributes.ubKind === run.ub?.kind);
  return agrees ? undefined : `the program ${describeEnd(run)}`;
}

function warnsOf(run: RunResult, lint: string): boolean {
  return run.diagnostics.some(({ level, code }) => level === "warning" && code === lint);
}

/** Of a lint that is not modelled, silence says nothing. */
export function lacksWarning(run: RunResult, lint: string): boolean {
  const isModelled =
    isLint(lint) || ERROR_CODE.test(lint) || VARIANTS.some((variant) => variant.lint === lint);
  return isModelled && !warnsOf(run, lint);
}

function missingWarning({ attributes }: Claim, run: RunResult): string | undefined {
  const missing = attributes.warns.find((lint) => lacksWarning(run, lint));
  return missing && `the program has no \`${missing}\` warning`;
}

/** A Markdown block cannot show spaces at the ends of lines, nor whether the last line ends. */
export function visibleOutput(text: string): string {
  return text
    .split("\n")
    .map((line) => line.trimEnd())
    .join("\n")
    .trimEnd();
}

/** Each distinct output, over all schedules. */
export function observedOutputs(run: RunResult): string[] {
  return [...new Set((run.outcomes ?? [run]).map(({ stdout }) => visibleOutput(stdout)))];
}

export function outputDifference(claim: Claim, run: RunResult): string | undefined {
  const claimed = claim.outputs.map(({ text }) => visibleOutput(text));
  const observed = observedOutputs(run);
  const extra = observed.find((output) => !claimed.includes(output));
  if (extra !== undefined) {
    return `the program ${observed.length > 1 ? "can also print" : "prints"} ${quoted(extra)}`;
  }
  const absent = claimed.find((output) => !observed.includes(output));
  return absent === undefined ? undefined : `the program never prints ${quoted(absent)}`;
}

const QUOTED_LENGTH = 200;

function quoted(output: string): string {
  if (output === "") return "nothing";
  return (
    JSON.stringify(output.slice(0, QUOTED_LENGTH)) + (output.length > QUOTED_LENGTH ? "…" : "")
  );
}
