/** Claims, properties and programs, each as a card with its verdict and its evidence. */
import type { Element } from "hast";
import { h } from "hastscript";
import type { RunResult } from "../../machine/result.ts";
import type { ClaimResult, PropertyResult, SearchResult } from "../../properties/result.ts";
import { settingsOf } from "../caveats.ts";
import {
  type CrossChecked,
  crossChecksOf,
  crossCheckSuffix,
  describeCrossCheck,
  withCrossCheck,
} from "../cross-check.ts";
import { counterexamplesOf, repairOf } from "../explanation.ts";
import {
  describeWarning,
  type Standing,
  standingOfClaim,
  standingOfProperty,
  standingOfRun,
} from "../outcome.ts";
import { gapsOf, isProbe, placeOf, qualifierOfClaim, SOUNDNESS, wasSearched } from "../probes.ts";
import { searchSummary } from "../terminal/claims.ts";
import { STANDING_TONES, badge, verdictWords } from "./badge.ts";
import { counterexampleView } from "./counterexample.ts";
import { listingOf, listingView } from "./listing.ts";
import { runView } from "./run.ts";
import { phrase, visible } from "./text.ts";

/** What the summary lists and links to. */
export interface Entry {
  readonly id: string;
  readonly title: string;
  readonly place: string;
  readonly standing: Standing;
  readonly badge: Element;
  readonly card: Element;
}

type Part = Element | undefined;

function entry(head: Omit<Entry, "card">, statement: string, parts: Part[]): Entry {
  const { id, title, place, standing } = head;
  const link = h("a.permalink", { href: `#${id}`, title: "Link to this result" }, visible(place));
  const header = h("header", head.badge, h("span.statement", phrase(statement)), link);
  const properties = {
    id,
    class: STANDING_TONES[standing],
    ariaLabel: visible(title),
    dataStanding: standing,
  };
  return { ...head, card: h("article.card", properties, header, parts) };
}

function verdictOf(claim: ClaimResult, standing: Standing, isMarked: boolean): string {
  if (standing === "malformed" || standing === "undecided") return standing;
  if (!isMarked) return claim.result;
  if (standing === "failed") return `${claim.result}, not as marked`;
  return claim.result === "refuted" ? "refuted, as marked" : "holds";
}

function crossCheckView(result: CrossChecked): Element[] {
  return crossChecksOf(result).map((check) => {
    const look =
      check.agrees === null ? "p.finding.warn" : check.agrees ? "p.aside" : "p.finding.bad";
    return h(look, h("b", "Cross-check"), phrase(`${describeCrossCheck(check)}.`));
  });
}

/** `isMarked`: the claim comes from a file, whose author says what to expect. */
export function claimEntry(claim: ClaimResult & CrossChecked, id: string, isMarked = true): Entry {
  const standing = standingOfClaim(claim);
  const listing = listingOf(claim.source, claim.line + 1);
  const tone = STANDING_TONES[standing];
  const where = claim.malformed ? `Line ${claim.malformed.line}: ` : "";
  const parts = [
    claim.reason ? h("p.finding", { class: tone }, phrase(where + claim.reason)) : undefined,
    ...crossCheckView(claim),
    ...(claim.warnings ?? []).map((warning) =>
      h("p.finding.warn", phrase(`Warning: ${describeWarning(warning)}`)),
    ),
  ];
  if (claim.kind === "program") {
    parts.push(claim.run ? runView(claim.run, listing) : listingView(listing));
  } else {
    // A caller's program has the API in it.
    if (claim.kind === "law" || !claim.counterexample) parts.push(listingView(listing));
    const gaps = gapsOf(claim).map((gap) => h("p.finding.warn", phrase(`Note: ${gap}.`)));
    parts.push(...searchView(claim), ...gaps);
  }
  const statement =
    claim.kind === "program"
      ? `Claim: the program ${claim.claim}`
      : `Claim: ${claim.kind === "law" ? "this law is true of all programs" : SOUNDNESS}`;
  const qualifier = qualifierOfClaim(claim);
  const verdict = verdictOf(claim, standing, isMarked && !isProbe(claim)) + crossCheckSuffix(claim);
  const shown = withCrossCheck(standing, claim);
  const head = {
    id,
    title: claim.title,
    place: placeOf(claim),
    standing: shown,
    badge: badge(STANDING_TONES[shown], verdict + (qualifier ? ` (${qualifier})` : "")),
  };
  return entry(head, statement + settingsOf(claim.options), parts);
}

export function propertyEntry(property: PropertyResult, id: string): Entry {
  const standing = standingOfProperty(property);
  const title = `Property \`${property.property}\``;
  const head = {
    id,
    title,
    place: `${property.seconds.toFixed(1)} s`,
    standing,
    badge: badge(STANDING_TONES[standing], property.result),
  };
  const reason = property.reason ? h("p.finding.warn", phrase(property.reason)) : undefined;
  return entry(head, title, [reason, ...searchView(property)]);
}

export function programEntry(
  file: string,
  source: string,
  result: RunResult & CrossChecked,
  id: string,
): Entry {
  const standing = withCrossCheck(standingOfRun(result), result);
  const head = {
    id,
    title: file,
    place: file,
    standing,
    badge: badge(STANDING_TONES[standing], verdictWords(result) + crossCheckSuffix(result)),
  };
  return entry(head, "", [...crossCheckView(result), runView(result, listingOf(source))]);
}

function repairView(search: Partial<SearchResult>): Part {
  const repair = repairOf(search);
  if (!repair) return undefined;
  const { lead, law, notes } = repair;
  return h(
    "div.repair",
    h("p.finding", { class: law === undefined ? "warn" : "good" }, phrase(lead)),
    law === undefined ? undefined : listingView(listingOf(law)),
    notes.map((note) => h("p.aside", phrase(note))),
  );
}

function searchView(search: Partial<SearchResult>): Part[] {
  if (!wasSearched(search)) return [];
  const rules = Object.entries(search.rules ?? {}).sort(([, a], [, b]) => b - a);
  const counts = rules.map(([rule, count]) =>
    h("li", h("code", rule), ` ${count.toLocaleString("en")}`),
  );
  return [
    h("p.aside.bounds", phrase(`Search: ${searchSummary(search)}.`)),
    search.scope ? h("p.aside.scope", phrase(search.scope)) : undefined,
    ...counterexamplesOf(search).map((found) => counterexampleView(found, found.title)),
    repairView(search),
    counts.length > 0
      ? h("details", h("summary", "Rules that fired"), h("ul.rules", counts))
      : undefined,
  ];
}
