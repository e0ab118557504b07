/** A counterexample: its two sides together, with what differs marked. */
import type { Element } from "hast";
import { h } from "hastscript";
import type { Counterexample, Side } from "../../properties/result.ts";
import { settingsOf, withoutLints } from "../caveats.ts";
import { verdictBadge } from "./badge.ts";
import { partingStep } from "./graphs/runs.ts";
import { type Listing, listingOf, listingView } from "./listing.ts";
import { endingOf, runView } from "./run.ts";
import { graphFigure } from "./stepper.ts";
import { embedded, phrase, shortenedOutput } from "./text.ts";

export function counterexampleView(
  { left, right, summary }: Counterexample,
  title = "Counterexample",
): Element {
  const heading = h("p.finding.bad", h("b", `${title}: `), phrase(summary));
  if (!right)
    return h(
      "div.counterexample",
      heading,
      runView(withoutLints(left), listingOf(left.source)),
      plainView(left),
    );
  const sides = [sideView("Left", left, right), sideView("Right", right, left)];
  const hasRuns = left.trace !== undefined || right.trace !== undefined;
  return h(
    "div.counterexample.comparison",
    heading,
    h("div.sides", sides),
    hasRuns ? graphFigure("comparison", "States of both sides") : undefined,
    embedded([endingOf(left), endingOf(right)]),
  );
}

function sideView(name: string, side: Side, other: Side): Element {
  const opening =
    side.trace && side.verdict === "ok" && other.trace
      ? partingStep(side.trace, other.trace)
      : undefined;
  return h(
    "div.side",
    h("p.subhead", phrase(`${name}${settingsOf(side.settings ?? {})} `), verdictBadge(side)),
    outputView(side, other),
    h(
      "div",
      runView(withoutLints(side), compared(listingOf(side.source), listingOf(other.source)), {
        opening,
      }),
      plainView(side),
    ),
  );
}

/** The sides share their context, so what differs lies between a common start and a common end. */
function compared(listing: Listing, other: Listing): Listing {
  const { lines, first } = listing;
  const most = Math.min(lines.length, other.lines.length);
  let start = 0;
  while (start < most && lines[start] === other.lines[start]) start++;
  let end = 0;
  while (start + end < most && lines.at(-1 - end) === other.lines.at(-1 - end)) end++;
  const differing = new Set(
    lines.slice(start, lines.length - end).map((_, index) => first + start + index),
  );
  return { ...listing, differing };
}

function outputView(side: Side, other: Side): Element {
  if (side.verdict === "rejected" || side.stdout + other.stdout === "") return h("div");
  const [own, theirs] = [side, other].map(({ stdout }) => shortenedOutput(stdout).split("\n")) as [
    string[],
    string[],
  ];
  const at =
    other.verdict === "rejected" ? -1 : own.findIndex((line, index) => line !== theirs[index]);
  const lines = own.map((line, index) =>
    index === at
      ? h("mark", line || "(nothing)", h("small", "  ≠ first difference"), "\n")
      : line && `${line}\n`,
  );
  return h(
    "div.printed",
    h("div.caption", "Output"),
    h("pre.output", side.stdout || at >= 0 ? lines : "(nothing)"),
  );
}

function plainView({ plain, source }: Side): Element | undefined {
  if (plain === undefined || plain === source) return undefined;
  return h("details", h("summary", "The same in standard Rust"), listingView(listingOf(plain)));
}
