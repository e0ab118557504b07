/** Decides programs, claims and laws off the page's thread, which ends this one to stop it. */
import type { Element } from "hast";
import { toHtml } from "hast-util-to-html";
import { h } from "hastscript";
import type { RunOptions } from "../../machine/result.ts";
import { runExplained } from "../../properties/callers/harm.ts";
import { soundnessClaim } from "../../properties/callers/probe.ts";
import { decideClaim } from "../../properties/claims/decide.ts";
import {
  type Claim,
  readClaimFile,
  readClaims,
  withWarnings,
} from "../../properties/claims/read.ts";
import { importThread } from "../../properties/import/claim-file.ts";
import { markSnippet } from "../../properties/import/marks.ts";
import { readText } from "../../properties/import/text.ts";
import { harmless } from "../../properties/import/write.ts";
import type { ClaimResult } from "../../properties/result.ts";
import { variantsFor } from "../../semantics/proposals/language.ts";
import { reportOn } from "../../semantics/proposals/report.ts";
import { verdictWords } from "../html/badge.ts";
import { claimEntry, programEntry } from "../html/claim.ts";
import { proposalCards } from "../html/proposal.ts";
import { proseView } from "../html/prose.ts";
import { phrase } from "../html/text.ts";
import { summariseClaims } from "../outcome.ts";
import type { PlaygroundState } from "./link.ts";
import type { WorkerMessage } from "./messages.ts";

const PROGRESS_EVERY_MS = 100;

function send(message: WorkerMessage): void {
  postMessage(message);
}

function show(content: Element[], append = false): void {
  send({ kind: "results", html: toHtml(content), append });
}

function runProgram(text: string, options: RunOptions): string {
  send({ kind: "progress", text: "Running…" });
  const result = runExplained(text, { ...options, trace: true, explain: true });
  show([programEntry("", text, result, "result").card]);
  return `Done: ${verdictWords(result)}.`;
}

type ClaimOptions = RunOptions & Pick<PlaygroundState, "why">;

async function decide(
  claim: Claim,
  { why, ...run }: ClaimOptions,
  done: number,
  total: number,
): Promise<ClaimResult> {
  const which = total > 1 ? `Claim ${done + 1} of ${total}` : "Searching";
  let reported = performance.now();
  send({ kind: "progress", text: `${which}…`, fraction: done / total });
  return decideClaim(claim, {
    run: { ...run, explain: true },
    trace: true,
    why,
    onProgress({ to }, end) {
      if (performance.now() - reported < PROGRESS_EVERY_MS) return;
      reported = performance.now();
      const text = `${which}: ${to.toLocaleString("en")} of ${end.toLocaleString("en")} programs`;
      send({ kind: "progress", text, fraction: (done + to / end) / total });
    },
  });
}

async function checkLaw(text: string, options: ClaimOptions): Promise<string> {
  const [blank] = readClaims("```law\n```", "law");
  // Its fence would be on line 0, so that its lines are those of the editor.
  const result = await decide(
    { ...blank!, line: 0, title: "The law", text, indents: [] },
    options,
    0,
    1,
  );
  show([claimEntry(result, "result", false).card]);
  return `Done: ${result.malformed ? "malformed" : result.result}.`;
}

async function probeApi(text: string, options: RunOptions): Promise<string> {
  const result = await decide({ ...soundnessClaim("", text), title: "The API" }, options, 0, 1);
  show([claimEntry(result, "result").card]);
  return `Done: ${result.result}.`;
}

/** A text with no fence at all may be a thread that was copied from its page. */
async function asClaimFile(text: string, options: RunOptions): Promise<string> {
  if (/```|~~~/.test(text)) return text;
  send({ kind: "progress", text: "Looking for code…" });
  const { claims, markdown } = await importThread(readText(harmless(text)), (snippet, earlier) =>
    Promise.resolve(markSnippet(snippet, earlier, options)),
  );
  return claims.length > 0 ? markdown : text;
}

async function checkClaims(text: string, options: ClaimOptions): Promise<string> {
  const markdown = await asClaimFile(text, options);
  const file = readClaimFile(markdown, "claims");
  const claims = withWarnings(file);
  const proposals = file.proposals.flatMap(({ proposal, problem }) => (problem ? [] : proposal));
  const cards = new Map(proposalCards(proposals.map(({ name }) => reportOn(name, proposals))));
  if (claims.length === 0) {
    if (cards.size > 0) show([proseView(markdown, cards)]);
    return "There are no claims: put a program in a ```rust block or a law in a ```law block.";
  }
  const results: ClaimResult[] = [];
  for (const claim of claims) {
    const result = await decide(claim, options, results.length, claims.length);
    const { card } = claimEntry(result, `claim-${results.push(result)}`);
    cards.set(claim.line, card);
    show([h("h3", phrase(claim.title)), card], results.length > 1);
  }
  show([proseView(markdown, cards)]);
  return `Done: ${summariseClaims(results)}.`;
}

async function work({ mode, text, test, why, ...options }: PlaygroundState): Promise<string> {
  variantsFor(options);
  if (mode === "program") return runProgram(text, { ...options, test });
  if (mode === "api") return probeApi(text, options);
  return mode === "law"
    ? checkLaw(text, { ...options, why })
    : checkClaims(text, { ...options, why });
}

addEventListener("message", ({ data }: MessageEvent<PlaygroundState>) => {
  work(data).then(
    (text) => send({ kind: "done", text }),
    (error: unknown) =>
      send({ kind: "failed", text: error instanceof Error ? error.message : String(error) }),
  );
});
