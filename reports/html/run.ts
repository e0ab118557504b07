/** One program's result: its errors on the source, and its run step by step. */
import type { Element } from "hast";
import { h } from "hastscript";
import type { Position, Prevented, RunResult, TestResult } from "../../machine/result.ts";
import { counted } from "../../properties/describe.ts";
import type {
  Answer,
  Completion,
  Help,
  HelpedDiagnostic,
} from "../../properties/fragments/result.ts";
import { caveatsOf, MODEL_NAMES, preventedCaveats, preventedTitle } from "../caveats.ts";
import {
  AS_GIVEN,
  assumptionsTitle,
  completionsLead,
  completionTitle,
  ownAssumptions,
} from "../fragments.ts";
import { VERDICTS, badge, verdictBadge, verdictWords } from "./badge.ts";
import { loansDrawing } from "./figures/loans.ts";
import { outputUpTo } from "./figures/scene.ts";
import { figure } from "./figures/svg.ts";
import type { Ending } from "./graphs/runs.ts";
import { type Listing, type Marker, listingOf, listingView } from "./listing.ts";
import { stepperView } from "./stepper.ts";
import { phrase, shortenedOutput } from "./text.ts";

const MOST_DIAGNOSTICS = 20;
const MOST_OUTCOMES = 24;
const MOST_LOAN_FIGURES = 3;

/** For a side of a counterexample, whose output and graph are shown with the other side's. */
export interface SideOptions {
  readonly opening?: number;
}

export function endingOf(run: RunResult): Ending {
  return { words: verdictWords(run), tone: VERDICTS[run.verdict].tone };
}

export function runView(run: Answer, listing: Listing, side?: SideOptions): Element {
  if (run.completions) return fragmentView(run, run.completions, listing);
  return h(
    "div.run",
    diagnosticsView(run.diagnostics),
    caveatsView(caveatsOf(run)),
    partsView(run, listing, side),
    run.prevented && preventedView(run.prevented, listing),
  );
}

function fragmentView(run: Answer, completions: readonly Completion[], listing: Listing): Element {
  const lead = completionsLead(completions);
  return h(
    "div.run",
    lead && h("p.finding.warn", h("b", lead)),
    completions.map((completion) => completionView(completion, completions[0]!, listing)),
    h(
      "details",
      h("summary", AS_GIVEN),
      run.reason && h("p.finding.warn", phrase(run.reason)),
      diagnosticsView(run.diagnostics),
    ),
  );
}

function completionView(completion: Completion, first: Completion, listing: Listing): Element {
  const assumptions = ownAssumptions(completion, first).map((one) => h("li", phrase(one)));
  return h(
    "div.run.completion",
    h("p.subhead", phrase(`${completionTitle(completion)}: `), verdictBadge(completion)),
    runView(completion, listing),
    h("div", h("div.caption", assumptionsTitle(completion, first)), h("ul", assumptions)),
    h("details", h("summary", "The completed program"), listingView(listingOf(completion.source))),
  );
}

function helpView({ message, source }: Help): Element {
  const title = phrase(`help: ${message}`);
  if (source === undefined) return h("small", title);
  return h("details.help", h("summary", title), listingView(listingOf(source)));
}

/** A run is that of several tests, of two models, or one. */
function partsView(run: RunResult, listing: Listing, side?: SideOptions): (Element | undefined)[] {
  const { tests, models, parting } = run;
  if (tests) {
    const source = listingView(listing, markersOf({ ...run, ub: undefined, deadlock: undefined }));
    return [source, ...tests.map((test) => testView(test, listing))];
  }
  if (!models) return behaviourView(run, listing, side);
  return [
    parting &&
      h("p.finding.warn", phrase(`The models part at line ${parting.line}: ${parting.text}.`)),
    ...(["stacked", "tree"] as const).flatMap((name) => [
      h("p.subhead", `Under ${MODEL_NAMES[name]} `, verdictBadge(models[name])),
      ...behaviourView(models[name], listing, side),
    ]),
  ];
}

function testView(test: TestResult, listing: Listing): Element {
  const name = phrase(`Test \`${test.name}\` `);
  if (test.verdict === "ignored") {
    return h("p.subhead", name, badge("warn", "ignored"), phrase(` ${test.reason ?? ""}`));
  }
  return h(
    "details.test",
    { open: test.verdict !== "ok" },
    h("summary", name, verdictBadge(test)),
    h("div.run", partsView(test, listing)),
  );
}

function caveatsView(caveats: readonly string[]): Element[] {
  return caveats.map((caveat) =>
    h("p.finding.warn.caveat", h("b", "Note: "), phrase(`${caveat}.`)),
  );
}

function preventedView(run: Prevented, listing: Listing): Element {
  const isHarm = run.verdict === "ub" && !run.allowedBy;
  const ending = run.verdict === "ub" || run.neverRan ? "" : ` (${verdictWords(run)})`;
  return h(
    "div",
    h(
      "details.prevented",
      { open: isHarm },
      h("summary", preventedTitle(run) + ending),
      h(
        "div.run",
        partsView({ ...run, diagnostics: [] }, run.source ? listingOf(run.source) : listing),
      ),
    ),
    caveatsView(preventedCaveats(run)),
  );
}

function diagnosticsView(diagnostics: readonly HelpedDiagnostic[]): Element | undefined {
  if (diagnostics.length === 0) return undefined;
  const sorted = diagnostics.toSorted(
    (a, b) => Number(b.level === "error") - Number(a.level === "error"),
  );
  const items = sorted
    .slice(0, MOST_DIAGNOSTICS)
    .map(({ level, code, message, line, notes = [], help = [] }) =>
      h(
        "li.finding",
        { class: level === "error" ? "bad" : "warn lint" },
        h("b", phrase(code ? `${level}[${code}]` : level)),
        ` at line ${line}: `,
        phrase(message),
        notes.map((note) => h("small", phrase(note))),
        help.map(helpView),
      ),
    );
  if (sorted.length > items.length)
    items.push(h("li.aside", `and ${sorted.length - items.length} more`));
  return h("ul.findings", items);
}

function samePlace(a: Position, b: Position): boolean {
  return a.line === b.line && a.column === b.column && a.endColumn === b.endColumn;
}

function markersOf({ diagnostics, ub, deadlock = [] }: RunResult): Marker[] {
  const markers = deadlock.map((remark): Marker => ({ ...remark, tone: "bad" }));
  for (const diagnostic of diagnostics.slice(0, MOST_DIAGNOSTICS)) {
    const { level, labels = [], message } = diagnostic;
    if (level === "warning" && !/^E\d/.test(diagnostic.code ?? "")) {
      markers.push({ ...diagnostic, text: "", tone: "warn" });
      continue;
    }
    const tone = level === "error" ? "bad" : "warn";
    markers.push(
      ...labels.map((remark): Marker => ({
        ...remark,
        tone: samePlace(remark, diagnostic) ? tone : "note",
      })),
    );
    if (!labels.some((remark) => samePlace(remark, diagnostic)))
      markers.push({ ...diagnostic, text: message, tone });
  }
  if (!ub) return markers;
  const story = ub.story?.length ? ub.story : [{ ...ub, text: ub.message }];
  const told = story.map((remark, index): Marker => {
    const order = story.length > 1 ? index + 1 : undefined;
    return { ...remark, order, tone: index === story.length - 1 ? "bad" : "note" };
  });
  return [...markers, ...told];
}

function behaviourView(
  run: RunResult,
  listing: Listing,
  side?: SideOptions,
): (Element | undefined)[] {
  const source = listingView(listing, markersOf(run));
  const { trace } = run;
  const body = trace?.steps.length
    ? stepperView(
        { trace, ending: endingOf(run), opening: side?.opening ?? trace.focus },
        source,
        !side,
      )
    : withLoans(source, run, listing);
  const isOneOfMany = (run.outcomes?.length ?? 1) > 1 && run.verdict === "ok";
  const isInStepper = trace !== undefined && outputUpTo(trace, trace.focus) === run.stdout;
  const showsOutput = !side && !isOneOfMany && !isInStepper;
  return [
    findingView(run),
    body,
    showsOutput ? outputView(trace ? "Whole output" : "Output", run.stdout) : undefined,
    outputView("Standard error", run.stderr ?? ""),
    outcomesView(run),
  ];
}

function withLoans(source: Element, { diagnostics }: RunResult, listing: Listing): Element {
  const drawings = diagnostics
    .flatMap((error) => loansDrawing(error, listing) ?? [])
    .slice(0, MOST_LOAN_FIGURES);
  if (drawings.length === 0) return source;
  return h(
    "div.panes",
    source,
    h(
      "div.state",
      drawings.map((one) => figure("loans", "Lifetimes of the loans", one)),
    ),
  );
}

function findingView({ ub, panic, reason, verdict, exitCode }: RunResult): Element | undefined {
  const finding = (tone: string, title: string, text: string): Element =>
    h("p.finding", { class: tone }, h("b", title), phrase(text));
  if (ub)
    return finding(
      "bad",
      `Undefined behaviour (${ub.rule ?? ub.kind})`,
      ` at line ${ub.line}: ${ub.message}`,
    );
  if (panic && verdict === "panic")
    return finding("bad", "Panic", ` at line ${panic.line}: ${shortenedOutput(panic.message)}`);
  if (verdict === "deadlock") return finding("bad", "Deadlock", ": every thread waits.");
  if (reason) return finding("warn", "Undecided", `: ${reason}`);
  return exitCode ? finding("warn", "Exit status", ` ${exitCode}`) : undefined;
}

function outputView(caption: string, text: string): Element | undefined {
  return text
    ? h("div.printed", h("div.caption", caption), h("pre.output", shortenedOutput(text)))
    : undefined;
}

function outcomesView({ outcomes = [], executions }: RunResult): Element | undefined {
  if (executions === undefined) return undefined;
  const items = outcomes
    .slice(0, MOST_OUTCOMES)
    .map(({ verdict, stdout, schedule }) =>
      h(
        "li",
        badge(VERDICTS[verdict].tone, VERDICTS[verdict].words),
        stdout ? h("pre.output", shortenedOutput(stdout)) : undefined,
        schedule ? h("small", "replay with ", h("code", `--schedule ${schedule}`)) : undefined,
      ),
    );
  const hidden = outcomes.length > items.length ? `, the first ${items.length} shown` : "";
  const caption = `${counted(outcomes.length, "outcome")} in ${counted(executions, "execution")}${hidden}`;
  return h("div", h("div.caption", caption), h("ul.outcomes", items));
}
