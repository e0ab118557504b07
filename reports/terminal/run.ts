/** One program's result, for a terminal. */
import type { PermissionView, Position, RunResult, TestResult } from "../../machine/result.ts";
import type { Prevented, UbReport } from "../../machine/result.ts";
import { counted } from "../../properties/describe.ts";
import type { Answer, Completion, HelpedDiagnostic } from "../../properties/fragments/result.ts";
import { caveatsOf, preventedCaveats, preventedTitle, qualifierOf } from "../caveats.ts";
import { type CrossChecked, crossChecksOf, describeCrossCheck } from "../cross-check.ts";
import {
  AS_GIVEN,
  assumptionsTitle,
  completionsLead,
  completionTitle,
  ownAssumptions,
} from "../fragments.ts";
import { standingOfRun } from "../outcome.ts";
import { type Listing, listingOf, type Marker, snippet } from "./snippet.ts";
import { indent, type Paint, quoted, safe, safeLines, type Tone } from "./text.ts";
import { traceLines } from "./trace.ts";

const samePlace = (a: Position, b: Position): boolean =>
  a.line === b.line && a.column === b.column && a.endColumn === b.endColumn;

function markersOf(place: Position, remarks: readonly (Position & { text: string })[]): Marker[] {
  const primary = remarks.findLast((remark) => samePlace(remark, place));
  const markers = remarks.map((remark) => ({ ...remark, primary: remark === primary }));
  return primary ? markers : [...markers, { ...place, text: "", primary: true }];
}

function diagnosticLines(diagnostic: HelpedDiagnostic, listing: Listing, paint: Paint): string[] {
  const { level, code, message, labels = [], notes = [], help = [] } = diagnostic;
  const tone = level === "error" ? "bad" : "warn";
  return [
    `${paint(tone, code ? `${level}[${safe(code)}]` : level)}: ${paint("bold", safe(message))}`,
    ...snippet(listing, markersOf(diagnostic, labels), tone, paint),
    ...notes.map((note) => `  = note: ${safe(note)}`),
    ...help.map((one) => `  = help: ${safe(one.message)}`),
    "",
  ];
}

function permissionLines(title: string, view: PermissionView): string[] {
  const items = view.map(
    (item) => `${safe(item.name)}: ${item.permission}${item.protected ? " (protected)" : ""}`,
  );
  if (view.every(({ depth }) => depth === undefined)) return [`${title} [${items.join(", ")}]`];
  return [title, ...items.map((item, at) => `${"  ".repeat((view[at]!.depth ?? 0) + 1)}${item}`)];
}

function ubLines(ub: UbReport, listing: Listing, paint: Paint): string[] {
  const title = `undefined behaviour[${ub.rule ?? ub.kind}]`;
  const story = (ub.story ?? []).map((step, at, all) =>
    all.length > 1 ? { ...step, text: `(${at + 1}) ${step.text}` } : step,
  );
  const lines = [
    `${paint("bad", title)}: ${paint("bold", safe(ub.message))}`,
    ...snippet(listing, markersOf(ub, story), "bad", paint),
  ];
  if (ub.permissions) {
    const { location, before, after } = ub.permissions;
    const views = [...permissionLines("before:", before), ...permissionLines("after: ", after)];
    lines.push(`  = permissions of ${safe(location)}, around the access that decided it:`);
    lines.push(...indent(views, "    "));
  }
  return [...lines, ""];
}

const OUTCOMES_SHOWN = 24;

function outcomeLines({ outcomes = [], executions, schedule }: RunResult, paint: Paint): string[] {
  if (executions === undefined) return [];
  const lines = [`${counted(outcomes.length, "outcome")} in ${counted(executions, "execution")}`];
  for (const outcome of outcomes.length > 1 ? outcomes.slice(0, OUTCOMES_SHOWN) : []) {
    lines.push(`- ${outcome.verdict}`, ...indent(quoted(outcome.stdout, paint)));
  }
  if (outcomes.length > OUTCOMES_SHOWN) lines.push("- the rest are listed by --json");
  if (schedule !== undefined) lines.push(`to replay: --schedule ${safe(schedule)}`);
  return lines;
}

function testLines(test: TestResult, listing: Listing, paint: Paint, trace: boolean): string[] {
  const head = `test ${safe(test.name)}: `;
  if (test.verdict === "ignored") {
    return [head + paint("warn", "ignored") + (test.reason ? ` (${safe(test.reason)})` : "")];
  }
  return [head + verdictText(test, paint), ...indent(behaviourLines(test, listing, paint, trace))];
}

export function noteLines(caveats: readonly string[]): string[] {
  return caveats.map((caveat) => `note: ${safe(caveat)}`);
}

export function crossCheckLines(result: CrossChecked, paint: Paint): string[] {
  return crossChecksOf(result).map((check) => {
    const tone = check.agrees === null ? "warn" : check.agrees ? "dim" : "bad";
    return paint(tone, `cross-check${safe(describeCrossCheck(check))}`);
  });
}

/** What the run itself did, without the compiler's diagnostics. */
function behaviourLines(run: RunResult, listing: Listing, paint: Paint, trace: boolean): string[] {
  if (run.tests) return run.tests.flatMap((test) => testLines(test, listing, paint, trace));
  if (run.models) {
    const models = Object.entries(run.models).flatMap(([name, result]) => [
      `${paint("bold", `${name === "tree" ? "Tree" : "Stacked"} Borrows`)}: ${verdictText(result, paint)}`,
      ...indent(behaviourLines(result, listing, paint, trace)),
    ]);
    const parting = run.parting && `they part at line ${run.parting.line}: ${run.parting.text}`;
    return [...models, ...(parting ? [parting] : [])];
  }
  const lines = trace && run.trace ? [...traceLines(run.trace, paint), ""] : [];
  const oneOutput = (run.outcomes?.length ?? 1) === 1 || run.verdict !== "ok";
  if (oneOutput) lines.push(...quoted(run.stdout, paint));
  lines.push(
    ...safeLines((run.stderr ?? "").replace(/^\n/, "")).map((line) => paint("dim", `┊ ${line}`)),
  );
  // A process that aborts, or a test that exits, prints nothing about it.
  if (run.panic && !run.stderr?.includes(run.panic.message)) {
    lines.push(`${paint("bad", "panic")} at line ${run.panic.line}: ${safe(run.panic.message)}`);
  }
  if (run.ub) lines.push(...ubLines(run.ub, listing, paint));
  if (run.deadlock) {
    const markers = run.deadlock.map((remark) => ({ ...remark, primary: true }));
    lines.push(paint("bad", "deadlock"), ...snippet(listing, markers, "bad", paint));
  }
  return [...lines, ...outcomeLines(run, paint)];
}

export function verdictText(run: RunResult, paint: Paint): string {
  const standing = standingOfRun(run);
  const tone: Tone = standing === "passed" ? "good" : standing === "failed" ? "bad" : "warn";
  const detail =
    run.reason ??
    (run.verdict === "ok" && run.exitCode ? `exit status ${run.exitCode}` : qualifierOf(run));
  return paint(tone, run.verdict) + (detail ? ` (${safe(detail)})` : "");
}

function completionLines(
  all: readonly Completion[],
  listing: Listing,
  paint: Paint,
  trace: boolean,
): string[] {
  const lead = completionsLead(all);
  return [
    ...(lead ? [paint("bold", lead), ""] : []),
    ...all.flatMap((completion) => {
      const assumptions = ownAssumptions(completion, all[0]!);
      return [
        `${paint("bold", `${safe(completionTitle(completion))}:`)} ${verdictText(completion, paint)}`,
        ...runLines(completion, listing, paint, trace),
        `${assumptionsTitle(completion, all[0]!)}:`,
        ...assumptions.map((assumption) => paint("dim", `- ${safe(assumption)}`)),
        "",
      ];
    }),
  ];
}

const ERRORS_AS_GIVEN = 5;

/** What a fragment lacks is no news, so each error gets a line. */
function asGivenLines({ diagnostics }: Answer, paint: Paint): string[] {
  const errors = diagnostics.filter(({ level }) => level === "error");
  const lines = errors
    .slice(0, ERRORS_AS_GIVEN)
    .flatMap(({ code, line, message, help = [] }) => [
      `- ${code ? `error[${safe(code)}]` : "error"} at line ${line}: ${safe(message)}`,
      ...help.map((one) => `  help: ${safe(one.message)}`),
    ]);
  if (errors.length > ERRORS_AS_GIVEN) lines.push("- the rest are listed by --json");
  return lines.length > 0 ? [paint("bold", `${AS_GIVEN}:`), ...lines] : [];
}

export function runLines(run: Answer, listing: Listing, paint: Paint, trace = false): string[] {
  if (run.completions) {
    return [
      ...completionLines(run.completions, listing, paint, trace),
      ...asGivenLines(run, paint),
    ];
  }
  const lines = run.diagnostics.flatMap((diagnostic) =>
    diagnosticLines(diagnostic, listing, paint),
  );
  lines.push(...behaviourLines(run, listing, paint, trace), ...noteLines(caveatsOf(run)));
  if (run.prevented) lines.push(...preventedLines(run.prevented, listing, paint, trace));
  return lines;
}

function preventedLines(run: Prevented, own: Listing, paint: Paint, trace: boolean): string[] {
  const { verdict, neverRan, source } = run;
  const isTelling = verdict !== "ub" && (verdict !== "ok" || !neverRan);
  const listing = source === undefined ? own : listingOf(own.file, source);
  const end = own.lines.findLastIndex((line) => line.trim() !== "") + 1;
  const caller = source === undefined ? [] : safeLines(source).slice(end + 1);
  const width = String(end + 1 + caller.length).length;
  return [
    paint("bold", `${preventedTitle(run)}:`) + (isTelling ? ` ${verdictText(run, paint)}` : ""),
    ...caller.map((line, at) => `${paint("dim", String(end + 2 + at).padStart(width))}   ${line}`),
    ...behaviourLines(run, listing, paint, trace),
    ...noteLines(preventedCaveats(run)),
  ];
}
