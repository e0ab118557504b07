/** Claims, properties and their counterexamples, for a terminal. */
import type { RunResult } from "../../machine/result.ts";
import { counted } from "../../properties/describe.ts";
import type {
  ClaimResult,
  Counterexample,
  PropertyResult,
  SearchResult,
  Side,
} from "../../properties/result.ts";
import type { ProposalReport } from "../../semantics/proposals/report.ts";
import { caveatsOf, isQualifying, settingsOf, withoutLints } from "../caveats.ts";
import { type CrossChecked, crossCheckSuffix, withCrossCheck } from "../cross-check.ts";
import { counterexamplesOf, repairOf } from "../explanation.ts";
import { describeWarning, type Standing, standingOfClaim, standingOfProperty } from "../outcome.ts";
import { gapsOf, isProbe, placeOf, qualifierOfClaim, wasSearched } from "../probes.ts";
import { passagesOf, titleOfProposal } from "../proposals.ts";
import { crossCheckLines, noteLines, runLines, verdictText } from "./run.ts";
import { listingOf } from "./snippet.ts";
import { indent, type Paint, safe, safeLines, type Tone } from "./text.ts";

const BADGES: Record<Standing, readonly [Tone, string]> = {
  passed: ["good", "✓"],
  failed: ["bad", "✗"],
  undecided: ["warn", "?"],
  malformed: ["bad", "!"],
};

const RULES_SHOWN = 12;

function sideLines(name: string, side: Side, paint: Paint, trace: boolean): string[] {
  const source = safeLines(side.source).map(
    (line, at) => `${paint("dim", String(at + 1).padStart(2))}  ${line}`,
  );
  const run = runLines(withoutLints(side), listingOf(name, side.source), paint, trace);
  const title = paint("bold", name) + safe(settingsOf(side.settings ?? {}));
  const plain =
    side.uses && side.plain
      ? [paint("dim", "in standard Rust:"), ...indent(safeLines(side.plain), "    ")]
      : [];
  return [`${title}: ${verdictText(side, paint)}`, ...indent([...source, ...run, ...plain])];
}

function counterexampleLines(found: Counterexample, paint: Paint, trace: boolean): string[] {
  const { left, right, summary } = found;
  return [
    safe(summary),
    ...sideLines(right ? "left" : "counterexample", left, paint, trace),
    ...(right ? sideLines("right", right, paint, trace) : []),
    "",
  ];
}

/** The counts that stand with every verdict of a search. */
export function searchSummary(search: Partial<SearchResult>): string {
  const { result, programs = 0, accepted = 0, seed, bounds, exhaustive } = search;
  const share = programs > 0 ? Math.round((100 * accepted) / programs) : 0;
  const origin = exhaustive === undefined ? `seed ${seed}` : `up to size ${exhaustive}`;
  const counts = `${counted(programs, "program")}, ${share}% accepted, ${origin}`;
  const uses = Object.entries(search.uses ?? {}).map(
    ([name, count]) => `, ${counted(count, "use")} of \`${name}\``,
  );
  return result === "holds" ? `no counterexample in ${bounds}` : counts + uses.join("");
}

function searchLines(search: Partial<SearchResult>, paint: Paint, trace: boolean): string[] {
  if (!wasSearched(search)) return [];
  const lines = [paint("dim", safe(searchSummary(search)))];
  const rules = Object.entries(search.rules ?? {}).sort(([, a], [, b]) => b - a);
  if (rules.length > 0 && !search.counterexample && !search.unreached) {
    const shown = rules.slice(0, RULES_SHOWN).map(([rule, count]) => `${safe(rule)} ${count}`);
    const more = rules.length > RULES_SHOWN ? `, and ${rules.length - RULES_SHOWN} more` : "";
    lines.push(paint("dim", `rules fired: ${shown.join(", ")}${more}`));
  }
  if (search.scope) lines.push(safe(search.scope));
  for (const { title, ...found } of counterexamplesOf(search)) {
    const [summary, ...sides] = counterexampleLines(found, paint, trace);
    lines.push(title ? `${paint("bold", title)}: ${summary}` : summary!, ...sides);
  }
  const repair = repairOf(search);
  if (repair) {
    const law = repair.law === undefined ? [] : indent(safeLines(repair.law));
    const notes = repair.notes.map((note) => paint("dim", safe(note)));
    lines.push(paint("bold", safe(repair.lead)), ...law, ...notes, "");
  }
  return lines;
}

/** For a run that is not shown in full. */
function caveatLines(run: RunResult, paint: Paint): string[] {
  const warnings = run.diagnostics.filter(({ level }) => level === "warning");
  const lints = new Set(warnings.flatMap((one) => (isQualifying(one) ? [] : (one.code ?? []))));
  return [
    ...warnings
      .filter(isQualifying)
      .map(
        ({ code, line, message }) =>
          `${paint("warn", code ? `warning[${safe(code)}]` : "warning")} at line ${line}: ${safe(message)}`,
      ),
    ...(lints.size > 0 ? [paint("dim", `warns of ${safe([...lints].join(", "))}`)] : []),
    ...noteLines(caveatsOf(run)),
  ];
}

function proposalLines(report: ProposalReport, file: string, paint: Paint): string[] {
  const passages = passagesOf(report).flatMap(({ sentence, code, isWarning }) => [
    paint(isWarning ? "warn" : "dim", safe(sentence)),
    ...indent(code ? safeLines(code) : []),
  ]);
  const place = paint("dim", `${safe(file)}:${report.line}`);
  return [`• ${safe(titleOfProposal(report))}  ${place}`, ...indent(passages, "    ")];
}

export function claimLines(
  claim: ClaimResult & CrossChecked,
  paint: Paint,
  trace = false,
): string[] {
  const standing = standingOfClaim(claim);
  const [tone, badge] = BADGES[withCrossCheck(standing, claim)];
  const marked = claim.expected === "refuted" ? ", as marked" : "";
  const marking = standing === "failed" ? ", not as marked" : standing === "passed" ? marked : "";
  const note = isProbe(claim) ? "" : marking;
  const verdict =
    standing === "malformed" ? "malformed" : claim.result + note + crossCheckSuffix(claim);
  const place = isProbe(claim) ? "" : `  ${paint("dim", safe(placeOf(claim)))}`;
  const details: string[] = [];
  if (claim.kind === "program" && claim.result === "refuted") {
    details.push(`claimed: the program ${safe(claim.claim)}`);
  }
  if (claim.reason && !claim.malformed) details.push(safe(claim.reason));
  if (claim.kind !== "program") {
    details.push(...searchLines(claim, paint, trace), ...noteLines(gapsOf(claim)));
  } else if (claim.run && (claim.result === "refuted" || trace)) {
    const listing = listingOf(claim.file, claim.source, claim.line + 1);
    details.push(...runLines(claim.run, listing, paint, trace));
  } else if (claim.run) {
    details.push(...caveatLines(claim.run, paint));
  }
  for (const warning of claim.warnings ?? []) {
    details.push(`${paint("warn", "warning")}: ${safe(describeWarning(warning))}`);
  }
  details.push(...crossCheckLines(claim, paint));
  const qualifier = qualifierOfClaim(claim);
  const head = `${paint(tone, badge)} ${safe(claim.title)}: ${paint(tone, verdict)}${qualifier ? ` (${qualifier})` : ""}${place}`;
  const proposals = (claim.proposals ?? []).flatMap((report) =>
    proposalLines(report, claim.file, paint),
  );
  return [...proposals, head, ...indent(details, "    ")];
}

export function propertyLines(property: PropertyResult, paint: Paint, trace = false): string[] {
  const [tone, badge] = BADGES[standingOfProperty(property)];
  const seconds = paint("dim", `${property.seconds.toFixed(1)} s`);
  const reason = property.reason ? [safe(property.reason)] : [];
  return [
    `${paint(tone, badge)} ${safe(property.property)}: ${paint(tone, property.result)}  ${seconds}`,
    ...indent([...reason, ...searchLines(property, paint, trace)], "    "),
  ];
}
