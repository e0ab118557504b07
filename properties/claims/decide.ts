/** Decides one claim: a program by running it, a law or an API by a campaign. */
import type { RunOptions, RunResult } from "../../machine/result.ts";
import { isStackOverflow, runSource } from "../../machine/run.ts";
import { variantsFor } from "../../semantics/proposals/language.ts";
import { reportOn } from "../../semantics/proposals/report.ts";
import { search, type SearchOptions } from "../campaign/search.ts";
import {
  type CampaignSpec,
  DEFAULT_CALLER_RUNS,
  DEFAULT_LAW_RUNS,
  DEFAULT_SEED,
} from "../campaign/spec.ts";
import { hintsFor } from "../laws/hints.ts";
import { MalformedLaw } from "../laws/law.ts";
import { isLawSubject } from "../laws/subject.ts";
import { explainLaw } from "../laws/why/explain.ts";
import type { ApiClaimResult, ClaimResult, LawClaimResult, ProgramClaimResult } from "../result.ts";
import { campaignOf } from "../subjects.ts";
import { describeClaim, judgeProgram } from "./program.ts";
import type { Problem } from "./proposals.ts";
import type { Claim } from "./read.ts";
import { warningsOf } from "./warnings.ts";

export interface DecideOptions extends SearchOptions {
  /** A claim's own attributes override these, and add to `with` and `allow`. */
  readonly run?: RunOptions;
  readonly seed?: number;
  readonly runs?: number;
  readonly start?: number;
  readonly exhaustive?: number;
  /** For a refuted law, also find its causes and the conditions that repair it. */
  readonly why?: boolean;
}

export async function decideClaim(claim: Claim, options: DecideOptions = {}): Promise<ClaimResult> {
  try {
    if (claim.kind === "api") return await decideApi(claim, options);
    return claim.kind === "law" ? await decideLaw(claim, options) : decideProgram(claim, options);
  } catch (error) {
    if (!isStackOverflow(error)) throw error;
    return undecidedClaim(claim, "it is nested too deeply", options);
  }
}

function specOf(claim: Claim, options: DecideOptions): CampaignSpec {
  return {
    subject: { law: claim.text, unsafe: claim.attributes.unsafe },
    options: { ...runOptionsOf(claim, options), trace: undefined, explain: undefined },
    seed: options.seed ?? DEFAULT_SEED,
    runs: options.runs ?? DEFAULT_LAW_RUNS,
    start: options.start,
    exhaustive: options.exhaustive,
  };
}

function runOptionsOf({ attributes }: Claim, { run = {}, trace }: DecideOptions): RunOptions {
  const own = attributes.options;
  const union = (key: "with" | "allow"): RunOptions =>
    run[key] && own[key] ? { [key]: [...new Set([...run[key], ...own[key]])] } : {};
  const others = (run.proposals ?? []).filter(
    ({ name }) => !own.proposals?.some((proposal) => proposal.name === name),
  );
  return {
    ...(trace && { trace }),
    ...run,
    ...own,
    ...union("with"),
    ...union("allow"),
    ...(run.proposals && own.proposals && { proposals: [...others, ...own.proposals] }),
    ...(attributes.noRun && { checkOnly: true }),
  };
}

function problemOf(claim: Claim, options: RunOptions): Problem | undefined {
  if (claim.problem) return claim.problem;
  try {
    variantsFor(options);
    return undefined;
  } catch (error) {
    return { line: claim.line, message: error instanceof Error ? error.message : String(error) };
  }
}

function problemOfLaw(claim: Claim, spec: CampaignSpec): Problem | undefined {
  const problem = problemOf(claim, spec.options);
  if (problem) return problem;
  try {
    campaignOf(spec);
    return undefined;
  } catch (error) {
    if (!(error instanceof MalformedLaw)) throw error;
    return { line: claim.line + error.line, message: error.message };
  }
}

/** The result before anything has been run: undecided, with the reason if there is one already. */
function blankResult(
  claim: Claim,
  options: RunOptions,
  problem: Problem | undefined,
): Omit<LawClaimResult, "kind"> {
  const { file, line, title, attributes, indents, warnings, introduces } = claim;
  const lines = claim.text.split("\n");
  return {
    file,
    line,
    title,
    expected: attributes.refuted ? "refuted" : "holds",
    result: "undecided",
    ...(attributes.unsupported && { reason: `${attributes.unsupported} is not modelled` }),
    ...(problem && { reason: problem.message, malformed: { line: problem.line } }),
    source: lines.map((text, index) => " ".repeat(indents[index] ?? 0) + text).join("\n"),
    options,
    ...(warnings.length > 0 && { warnings }),
    ...(introduces && {
      proposals: introduces.names.map((name) => reportOn(name, introduces.among)),
    }),
  };
}

/** For a claim whose decision could not be finished. */
export function undecidedClaim(claim: Claim, reason: string, given: DecideOptions): ClaimResult {
  const blank = { reason, ...blankResult(claim, runOptionsOf(claim, given), claim.problem) };
  if (claim.kind !== "program") return { kind: claim.kind, ...blank };
  return { kind: "program", ...blank, claim: describeClaim(claim), program: claim.text };
}

async function decideLaw(claim: Claim, options: DecideOptions): Promise<LawClaimResult> {
  const spec = specOf(claim, options);
  const blank = blankResult(claim, spec.options, problemOfLaw(claim, spec));
  if (blank.reason !== undefined) return { kind: "law", ...blank };
  const campaign = campaignOf(spec);
  const { subject } = campaign;
  const hints = isLawSubject(subject) ? hintsFor(subject.plan.law) : [];
  const { file, line } = claim;
  const warnings = [
    ...hints.map((hint) => ({ ...hint, file, line: line + hint.line })),
    ...claim.warnings,
  ];
  const found = await search(campaign, options);
  const explanation = options.why ? await explainLaw(campaign, found, options) : undefined;
  return { kind: "law", ...blank, ...found, ...explanation, ...(hints.length > 0 && { warnings }) };
}

async function decideApi(claim: Claim, options: DecideOptions): Promise<ApiClaimResult> {
  const spec: CampaignSpec = {
    ...specOf(claim, options),
    subject: { api: claim.text, linesBefore: claim.line },
    runs: options.runs ?? DEFAULT_CALLER_RUNS,
    exhaustive: undefined,
  };
  const blank = blankResult(claim, spec.options, problemOf(claim, spec.options));
  if (blank.reason !== undefined) return { kind: "api", ...blank };
  return { kind: "api", ...blank, ...(await search(campaignOf(spec), options)) };
}

function decideProgram(claim: Claim, decideOptions: DecideOptions): ProgramClaimResult {
  const options = runOptionsOf(claim, decideOptions);
  const blank: ProgramClaimResult = {
    kind: "program",
    ...blankResult(claim, options, problemOf(claim, options)),
    claim: describeClaim(claim),
    program: claim.text,
  };
  if (blank.reason !== undefined) return blank;
  // Blank lines in front make every line number, also inside messages, that of the claim file.
  const text = "\n".repeat(claim.line) + claim.text;
  // As under rustdoc, only `test_harness` brings in the tests.
  let run = runSource(text, { test: false, ...options });
  const undecided = run.verdict === "limit" || run.verdict === "unsupported";
  if (undecided && claim.attributes.verdict === "rejected") {
    const checked = runSource(text, { test: false, ...options, checkOnly: true });
    if (checked.verdict === "ok") {
      return { ...blank, result: "refuted", reason: "the program is accepted", run };
    }
  }
  if (claim.attributes.noRun && run.verdict === "ok") run = { ...run, nothingRan: true };
  if (claim.indents.some((indent) => indent > 0)) run = withFileColumns(run, claim);
  const { file, line } = claim;
  const own = warningsOf(claim, run, { test: false, ...options }).map((message) => ({
    file,
    line,
    message,
  }));
  const warnings = [...own, ...claim.warnings];
  return { ...blank, ...judgeProgram(claim, run), run, ...(warnings.length > 0 && { warnings }) };
}

/** Moves each position, wherever in the result it stands, by the indentation of its line. */
function withFileColumns(run: RunResult, claim: Claim): RunResult {
  const indentOf = (line: unknown): number => claim.indents[Number(line) - claim.line - 1] ?? 0;
  const move = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(move);
    if (typeof value !== "object" || value === null) return value;
    const copy = Object.fromEntries(Object.entries(value).map(([key, part]) => [key, move(part)]));
    if (typeof copy.column === "number") copy.column += indentOf(copy.line);
    if (typeof copy.endColumn === "number") copy.endColumn += indentOf(copy.endLine);
    return copy;
  };
  return move(run) as RunResult;
}
