/** Writes observed results into a claim file. Only attributes and `output` blocks change. */
import type { RunResult } from "../../machine/result.ts";
import { errorCodes } from "../describe.ts";
import type { ClaimResult } from "../result.ts";
import { ERROR_CODE, VERDICT_WORDS, wordsOf } from "./attributes.ts";
import {
  observedOutputs,
  observedVerdict,
  verdictDifference,
  visibleOutput,
  warnsOf,
} from "./program.ts";
import { type Claim, type Fenced, readClaims } from "./read.ts";

/** Each entry is one line of the file with its line ending. An edit replaces entries in place. */
type Lines = string[];

const FENCE = /^(.*?)(`{3,}|~{3,})([ \t]*)(.*?)([ \t]*(?:\r\n|\r|\n)?)$/;
const CLOSING_FENCE = /^[\s>]*(`{3,}|~{3,})\s*$/;

/** An undecided or malformed claim stays as it is, and so does one that is rightly `refuted`. */
export function blessClaims(markdown: string, results: readonly ClaimResult[]): string {
  const lines = markdown.match(/[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+/g) ?? [];
  const byLine = new Map(results.map((result) => [result.line, result]));
  for (const claim of readClaims(markdown, "")) {
    const result = byLine.get(claim.line);
    if (!result || result.result === "undecided") continue;
    if (result.expected === "refuted") {
      if (result.result === "holds") editWords(lines, claim, (word) => word !== "refuted", []);
    } else if (result.kind === "law") {
      if (result.result === "refuted") editWords(lines, claim, () => true, ["refuted"]);
    } else if (result.run) {
      blessAttributes(lines, claim, result.run);
      blessOutputs(lines, claim, result.run);
    }
  }
  return lines.join("");
}

function editWords(
  lines: Lines,
  claim: Claim,
  keep: (word: string) => boolean,
  add: string[],
): void {
  const [, prefix, fence, gap, info = "", end] = FENCE.exec(lines[claim.line - 1] ?? "") ?? [];
  if (fence === undefined) return;
  const separator = /[\s,]+/.exec(info)?.[0] ?? ",";
  const kept = info.replace(/[\s,]*([^\s,=]+(?:\s*=\s*[^\s,]+)?)/g, (whole, word: string) =>
    keep(wordsOf(word).join("")) ? whole : "",
  );
  // A block that was Rust only by its first attribute must stay Rust without it.
  const language = keep(wordsOf(info)[0] ?? "") ? "" : "rust";
  const words = language + kept + add.map((word) => separator + word).join("");
  lines[claim.line - 1] = `${prefix}${fence}${gap}${words}${end}`;
}

function blessAttributes(lines: Lines, claim: Claim, run: RunResult): void {
  const wrongVerdict = verdictDifference(claim, run) !== undefined;
  const verdict = observedVerdict(run);
  const isStale = (word: string): boolean => {
    const [name = "", value = ""] = word.split("=");
    if (name === "warns") return !warnsOf(run, value.replaceAll("-", "_"));
    return wrongVerdict && (VERDICT_WORDS.has(name) || ERROR_CODE.test(name));
  };
  const observed = [...VERDICT_WORDS].filter(([, ends]) => ends === verdict).map(([word]) => word);
  if (verdict === "rejected") observed.push(...errorCodes(run).filter((c) => ERROR_CODE.test(c)));
  editWords(lines, claim, (word) => !isStale(word), wrongVerdict ? observed : []);
}

function blessOutputs(lines: Lines, claim: Claim, run: RunResult): void {
  if (run.unspecified?.length || run.verdict === "limit" || run.verdict === "unsupported") return;
  const ran = run.verdict !== "rejected" && !claim.attributes.noRun;
  const observed = ran ? observedOutputs(run) : [];
  if (claim.outputs.length === 0 && observed.every((output) => output === "")) return;
  const claimed = claim.outputs.map(({ text }) => visibleOutput(text));
  const missing = observed.filter((output) => !claimed.includes(output));
  const last = claim.outputs.at(-1) ?? claim;
  if (!isClosed(lines, last)) return;
  const stale = claim.outputs.filter((_, index) => !observed.includes(claimed[index] ?? ""));
  const layout = layoutOf(lines, last);
  for (const block of stale) {
    const output = missing.shift();
    if (output === undefined) removeBlock(lines, block);
    else replaceText(lines, block, output);
  }
  for (const output of missing) appendBlock(lines, last, layout, output);
}

function isClosed(lines: Lines, { line, endLine }: Fenced): boolean {
  return endLine > line && CLOSING_FENCE.test(lines[endLine - 1] ?? "");
}

interface Layout {
  /** What lists and quotes put in front of each line. */
  readonly prefix: string;
  readonly fence: string;
  readonly newline: string;
}

function layoutOf(lines: Lines, { line, endLine }: Fenced): Layout {
  const [, prefix = "", fence = "```"] = FENCE.exec(lines[endLine - 1] ?? "") ?? [];
  return { prefix, fence, newline: /\r\n|\r|\n/.exec(lines[line - 1] ?? "")?.[0] ?? "\n" };
}

function indented(output: string, { prefix, newline }: Layout): string {
  if (output === "") return "";
  const lines = output.split("\n").map((line) => (line === "" ? prefix.trimEnd() : prefix + line));
  return lines.join(newline) + newline;
}

/** The shortest fence like this one that no line of the output can close. */
function fenceAround(output: string, fence: string): string {
  let longer = fence;
  while (output.includes(longer)) longer += fence.charAt(0);
  return longer;
}

function replaceText(lines: Lines, block: Fenced, output: string): void {
  const layout = layoutOf(lines, block);
  const refence = (line = ""): string =>
    line.replace(/`{3,}|~{3,}/, (fence) => fenceAround(output, fence));
  lines.fill("", block.line, block.endLine - 1);
  lines[block.line - 1] = refence(lines[block.line - 1]) + indented(output, layout);
  lines[block.endLine - 1] = refence(lines[block.endLine - 1]);
}

function removeBlock(lines: Lines, { line, endLine }: Fenced): void {
  const blankBefore = /^[\s>]*$/.test(lines[line - 2] ?? "");
  lines.fill("", line - (blankBefore ? 2 : 1), endLine);
}

function appendBlock(lines: Lines, after: Fenced, layout: Layout, output: string): void {
  const { prefix, newline } = layout;
  const fence = prefix + fenceAround(output, layout.fence.slice(0, 3));
  const block = `${prefix.trimEnd()}${newline}${fence}output${newline}${indented(output, layout)}${fence}`;
  const closing = lines[after.endLine - 1] ?? "";
  lines[after.endLine - 1] = /[\r\n]$/.test(closing)
    ? closing + block + newline
    : closing + newline + block;
}
