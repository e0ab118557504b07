/** A reply to paste into the thread. Users' text is escaped or fenced, so it stays text. */
import type { RunResult } from "../machine/result.ts";
import { describeEnd } from "../properties/describe.ts";
import type { Answer } from "../properties/fragments/result.ts";
import type { ClaimResult, PropertyResult, SearchResult, Side } from "../properties/result.ts";
import type { ProposalReport } from "../semantics/proposals/report.ts";
import { qualifierOf, settingsOf, withoutLints } from "./caveats.ts";
import {
  type CrossChecked,
  crossChecksOf,
  crossCheckSuffix,
  describeCrossCheck,
} from "./cross-check.ts";
import { counterexamplesOf, repairOf } from "./explanation.ts";
import { describeWarning, standingOfClaim } from "./outcome.ts";
import { gapsOf, qualifierOfClaim, SOUNDNESS, wasSearched } from "./probes.ts";
import { passagesOf, titleOfProposal } from "./proposals.ts";
import { searchSummary } from "./terminal/claims.ts";
import { runLines } from "./terminal/run.ts";
import { type Listing, listingOf } from "./terminal/snippet.ts";
import { PLAIN, safe, safeLines } from "./terminal/text.ts";
import { VERSION } from "./version.ts";

/** Code spans are kept; everything else that Markdown or HTML would act on is escaped. */
function prose(text: string): string {
  return safe(text).replace(/(?<!`)`[^`]+`(?!`)|[\\`*_[\]<>&#|~!@]/g, (match) =>
    match.length > 1 ? match : `\\${match}`,
  );
}

function fenced(language: string, lines: readonly string[]): string[] {
  const body = lines.join("\n").trimEnd();
  if (body === "") return [];
  let fence = "```";
  while (body.includes(fence)) fence += "`";
  return [`${fence}${language}\n${body}\n${fence}`];
}

function details(run: RunResult, listing: Listing): string[] {
  return fenced("text", runLines(run, listing, PLAIN));
}

function heading(title: string, verdict: string, qualifier?: string): string {
  return `### ${prose(title)}: **${verdict}**${qualifier ? ` (${qualifier})` : ""}`;
}

function crossCheckBlocks(result: CrossChecked): string[] {
  return crossChecksOf(result).map((check) => prose(`Cross-check${describeCrossCheck(check)}.`));
}

function sideBlocks(name: string, side: Side): string[] {
  const plain = side.plain !== undefined && side.plain !== side.source ? side.plain : undefined;
  return [
    prose(`The ${name}${settingsOf(side.settings ?? {})} ${describeEnd(side)}:`),
    ...fenced("rust", safeLines(side.source)),
    ...details(withoutLints(side), listingOf("main.rs", side.source)),
    ...(plain ? ["In standard Rust:", ...fenced("rust", safeLines(plain))] : []),
  ];
}

function searchBlocks(search: Partial<SearchResult>): string[] {
  if (!wasSearched(search)) return [];
  const counts = prose(`Search: ${searchSummary(search)}.`);
  const found = counterexamplesOf(search).flatMap(({ title, left, right, summary }) => [
    (title ? `**${title}:** ` : "") + prose(summary),
    ...sideBlocks(right ? "left side" : "program", left),
    ...(right ? sideBlocks("right side", right) : []),
  ]);
  const { lead, law = "", notes = [] } = repairOf(search) ?? {};
  return [
    ...found,
    counts,
    ...(search.scope ? [prose(search.scope)] : []),
    ...(lead ? [`**${prose(lead)}**`, ...fenced("text", safeLines(law)), ...notes.map(prose)] : []),
  ];
}

const paragraphs = (blocks: readonly string[]): string => `${blocks.join("\n\n")}\n\n`;

function proposalBlocks(report: ProposalReport): string[] {
  return [
    `### ${prose(titleOfProposal(report))}`,
    ...fenced("text", safeLines(report.rules)),
    ...passagesOf(report).flatMap(({ sentence, code = "" }) => [
      prose(sentence),
      ...fenced("rust", safeLines(code)),
    ]),
  ];
}

export function claimMarkdown(claim: ClaimResult & CrossChecked): string {
  const verdict = standingOfClaim(claim) === "malformed" ? "malformed" : claim.result;
  // A caller's program has the API in it.
  const isRepeated = claim.kind === "api" && claim.counterexample !== undefined;
  const blocks = [
    ...(claim.proposals ?? []).flatMap(proposalBlocks),
    heading(claim.title, verdict + crossCheckSuffix(claim), qualifierOfClaim(claim)),
    ...(isRepeated ? [] : fenced(claim.kind === "law" ? "text" : "rust", safeLines(claim.source))),
  ];
  const settings = settingsOf(claim.options);
  if (claim.kind === "program")
    blocks.push(prose(`Claimed: the program ${claim.claim}${settings}.`));
  else if (claim.kind === "api") blocks.push(prose(`Claimed: ${SOUNDNESS}${settings}.`));
  else if (settings) blocks.push(prose(`Claimed of all programs${settings}.`));
  if (claim.reason) blocks.push(prose(`Found: ${claim.reason}.`));
  blocks.push(...crossCheckBlocks(claim));
  for (const warning of claim.warnings ?? []) {
    blocks.push(`**Warning:** ${prose(describeWarning(warning))}.`);
  }
  if (claim.kind !== "program") {
    blocks.push(...searchBlocks(claim), ...gapsOf(claim).map((gap) => `**Note:** ${prose(gap)}.`));
  } else if (claim.run) {
    blocks.push(...details(claim.run, listingOf(claim.file, claim.source, claim.line + 1)));
  }
  return paragraphs(blocks);
}

export function propertyMarkdown(property: PropertyResult): string {
  const reason = property.reason ? [prose(property.reason)] : [];
  const title = heading(property.property, property.result);
  return paragraphs([title, ...reason, ...searchBlocks(property)]);
}

/** The programs that a reader would give to rustc. */
function sourceBlocks({ completions = [], diagnostics }: Answer): string[] {
  const programs = completions.map(({ condition, source }) => ({
    message: `The completed program${condition ? `, if ${condition}` : ""}`,
    source,
  }));
  const [help] = diagnostics.flatMap((diagnostic) => diagnostic.help ?? []);
  if (programs.length === 0 && help?.source !== undefined) {
    programs.push({
      message: `With the first help applied (${help.message})`,
      source: help.source,
    });
  }
  return programs.flatMap(({ message, source }) => [
    prose(`${message}:`),
    ...fenced("rust", safeLines(source.replaceAll("\r\n", "\n"))),
  ]);
}

export function runMarkdown(file: string, source: string, run: Answer & CrossChecked): string {
  return paragraphs([
    heading(file, run.verdict + crossCheckSuffix(run), qualifierOf(run)),
    ...fenced("rust", safeLines(source.replaceAll("\r\n", "\n"))),
    prose(`${run.completions ? "As given, the" : "The"} program ${describeEnd(run)}.`),
    ...crossCheckBlocks(run),
    ...details(run, listingOf(file, source)),
    ...sourceBlocks(run),
  ]);
}

/** `problems` are what went wrong besides the results, such as a file that could not be read. */
export function markdownFooter(command: string | undefined, problems: readonly string[]): string {
  const blocks = [
    ...problems.map((problem) => `**Problem:** ${prose(problem)}.`),
    `Checked with borrowlab ${VERSION}${command ? ":" : "."}`,
    ...fenced("sh", [safe(command ?? "")]),
  ];
  return `${blocks.join("\n\n")}\n`;
}
