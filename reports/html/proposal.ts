/** The card of a proposal, which has no verdict. */
import type { Element } from "hast";
import { h } from "hastscript";
import type { ProposalReport } from "../../semantics/proposals/report.ts";
import { passagesOf, titleOfProposal } from "../proposals.ts";
import { listingOf, listingView } from "./listing.ts";
import { phrase, visible } from "./text.ts";

function proposalCard(report: ProposalReport): Element {
  const title = titleOfProposal(report);
  return h(
    "article.card.proposal",
    { ariaLabel: visible(title) },
    h("header", h("span.statement", phrase(title))),
    listingView(listingOf(report.rules, (report.line ?? 0) + 1)),
    passagesOf(report).flatMap(({ sentence, code, isWarning }) => [
      h(isWarning ? "p.finding.warn" : "p.aside", phrase(sentence)),
      code ? listingView(listingOf(code)) : undefined,
    ]),
  );
}

/** By the line of their opening fence. */
export function proposalCards(reports: readonly ProposalReport[] = []): [number, Element][] {
  return reports.map((report) => [report.line ?? 0, proposalCard(report)]);
}
