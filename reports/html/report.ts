/** The report: one HTML file with every verdict and its evidence. */
import type { Element } from "hast";
import { h } from "hastscript";
import type { RunResult } from "../../machine/result.ts";
import { counted } from "../../properties/describe.ts";
import type { ClaimResult, PropertyResult } from "../../properties/result.ts";
import { type CrossChecked, summariseCrossChecks } from "../cross-check.ts";
import { type Standing, summariseClaims } from "../outcome.ts";
import { isProbe } from "../probes.ts";
import { SCRIPT, STYLE } from "./assets.generated.ts";
import { type Entry, claimEntry, programEntry, propertyEntry } from "./claim.ts";
import { legendView } from "./legend.ts";
import { renderPage, themeButton } from "./page.ts";
import { proposalCards } from "./proposal.ts";
import { proseView } from "./prose.ts";
import { phrase, visible } from "./text.ts";

export interface ReportInput {
  readonly version: string;
  /** The command that reproduces the report. */
  readonly command?: string;
  readonly files: readonly {
    file: string;
    markdown?: string;
    claims: readonly (ClaimResult & CrossChecked)[];
  }[];
  readonly runs: readonly { file: string; source: string; result: RunResult & CrossChecked }[];
  readonly properties: readonly PropertyResult[];
  /** What went wrong besides, such as a file that could not be read. */
  readonly problems?: readonly string[];
}

const URGENCY: readonly Standing[] = ["failed", "malformed", "undecided", "passed"];
/** A longer list of results that are as marked starts out closed. */
const LONGEST_OPEN_LIST = 12;

export function renderReport(input: ReportInput): string {
  const idOf = idMaker();
  const entries: Entry[] = [];
  const sections: Element[] = [];
  for (const { file, markdown, claims } of input.files) {
    const name = file.replace(/^.*[/\\]|\.\w+$/g, "");
    const own = claims.map((claim) => claimEntry(claim, idOf(`${name} ${claim.title}`)));
    const cards = new Map([
      ...claims.flatMap(({ proposals }) => proposalCards(proposals)),
      ...own.map(({ card }, index) => [claims[index]!.line, card] as const),
    ]);
    const empty = claims.length === 0 ? h("p.finding.bad", "This file has no claims.") : undefined;
    entries.push(...own);
    const content = claims.some(isProbe)
      ? [...cards.values()]
      : markdown === undefined
        ? own.flatMap(({ title, card }) => [h("h2", phrase(title)), card])
        : proseView(markdown, cards);
    sections.push(h("section.file", h("p.file-name", visible(file)), empty, content));
  }
  const others = [
    ...input.runs.map(({ file, source, result }) =>
      programEntry(file, source, result, idOf(`run ${file}`)),
    ),
    ...input.properties.map((property) =>
      propertyEntry(property, idOf(`property ${property.property}`)),
    ),
  ];
  entries.push(...others);
  sections.push(...others.map(({ title, card }) => h("section", h("h2", phrase(title)), card)));
  const headline = headlineOf(input, entries);
  const top = h("header.top", h("h1", "borrowlab report"), themeButton());
  const body = [h("main", top, summaryView(input, headline, entries), sections, legendView())];
  return renderPage({ title: `borrowlab: ${headline}`, style: STYLE, script: SCRIPT, body });
}

/** Ids come from titles, so that a link outlives edits elsewhere in the file. */
function idMaker(): (title: string) => string {
  const taken = new Set(["summary", "legend", "theme"]);
  return (title) => {
    const base =
      title
        .toLowerCase()
        .replace(/[^a-z0-9]+/g, "-")
        .slice(0, 80)
        .replace(/^-|-$/g, "") || "claim";
    let id = base;
    for (let number = 2; taken.has(id); number++) id = `${base}-${number}`;
    taken.add(id);
    return id;
  };
}

function headlineOf(input: ReportInput, entries: readonly Entry[]): string {
  const { files, runs, properties, problems = [] } = input;
  const claims = files.flatMap((file) => file.claims);
  const ok = runs.filter(({ result }) => result.verdict === "ok").length;
  const holding = properties.filter(({ result }) => result === "holds").length;
  const parts = [
    ...(claims.length > 0 ? [summariseClaims(claims)] : []),
    ...(runs.length > 0 ? [`${ok} of ${counted(runs.length, "program")} ok`] : []),
    ...(properties.length > 0
      ? [`no counterexample to ${holding} of ${properties.length} properties`]
      : []),
    ...(problems.length > 0 ? [counted(problems.length, "problem")] : []),
  ];
  const crossChecks = summariseCrossChecks([...claims, ...runs.map(({ result }) => result)]);
  return entries.length > 0 ? parts.join("; ") + crossChecks : "nothing was checked";
}

function entryList(entries: readonly Entry[]): Element {
  const items = entries.map(({ id, title, place, badge }) =>
    h(
      "li",
      badge,
      h(
        "span",
        h("a", { href: `#${id}` }, phrase(title)),
        place === title ? undefined : h("small", ` ${visible(place)}`),
      ),
    ),
  );
  return h("ul.entries", items);
}

function summaryView(input: ReportInput, headline: string, entries: readonly Entry[]): Element {
  const sorted = entries.toSorted(
    (a, b) => URGENCY.indexOf(a.standing) - URGENCY.indexOf(b.standing),
  );
  const passed = sorted.filter(({ standing }) => standing === "passed");
  const isLong = passed.length > LONGEST_OPEN_LIST;
  const searches = [...input.files.flatMap(({ claims }) => claims), ...input.properties];
  const seeds = new Set(
    searches.flatMap((search) => ("seed" in search ? (search.seed ?? []) : [])),
  );
  const seed = seeds.size > 0 ? `, seed ${[...seeds].join(", ")}` : "";
  return h(
    "section#summary",
    h("p.headline", headline),
    input.problems?.map((problem) => h("p.finding.bad", phrase(problem))),
    entryList(isLong ? sorted.slice(0, -passed.length) : sorted),
    isLong
      ? h("details", h("summary", `The ${passed.length} that passed`), entryList(passed))
      : undefined,
    h(
      "p.aside",
      `borrowlab ${input.version}${seed}.`,
      input.command && [" To reproduce: ", h("code.command", visible(input.command))],
    ),
    seeds.size > 0
      ? h(
          "p.aside",
          "A law “holds” if the search found no counterexample within the bounds given with it. That is no proof.",
        )
      : undefined,
  );
}
