/** Writes observed results into a claim file. Only attributes and `output` blocks change. */
import type { RunResult } from "../../machine/result.ts";
import { errorCodes } from "../describe.ts";
import type { ClaimResult } from "../result.ts";
import { ASIDE, ERROR_CODE, VERDICT_WORDS, wordsOf } from "./attributes.ts";
import { accidentOf } from "./warnings.ts";
import type { Book } from "./includes.ts";
import { type Fenced, isClosed } from "./markdown.ts";
import {
  judgeProgram,
  lacksWarning,
  observedOutputs,
  observedVerdict,
  verdictDifference,
  visibleOutput,
} from "./program.ts";
import { type Claim, readClaimFile } from "./read.ts";

/** Each entry is one line of the file with its line ending. An edit replaces entries in place. */
type Lines = string[];

const FENCE = /^(.*?)(`{3,}|~{3,})([ \t]*)(.*?)([ \t]*(?:\r\n|\r|\n)?)$/;
const WORD_OR_ASIDE = new RegExp(`${ASIDE.source}|([^\\s,=({]+(?:\\s*=\\s*[^\\s,]+)?)`);
const SEPARATED = new RegExp(`[\\s,]*(?:${WORD_OR_ASIDE.source})`, "g");

export interface Blessing {
  readonly text: string;
  /** The claims that stay otherwise than marked. */
  readonly refused: readonly { readonly line: number; readonly why: string }[];
}

interface Decided {
  readonly claim: Claim;
  readonly result: ClaimResult;
}

/**
 * An undecided or malformed claim stays as it is, and so does one that is rightly `refuted`. The
 * edited text is read again, and an edit is kept only if its claim then comes out as marked.
 */
export function blessClaims(
  markdown: string,
  results: readonly ClaimResult[],
  file = "",
  book?: Book,
): Blessing {
  const { claims } = readClaimFile(markdown, file, book);
  const byLine = new Map(results.map((result) => [result.line, result]));
  const decided = claims.flatMap((claim, index) => {
    const result = byLine.get(claim.line);
    return result && result.result !== "undecided" ? [{ claim, result, index }] : [];
  });
  const wanted = decided.filter((one) => accidentIn(one) === undefined);
  const reread = readClaimFile(edited(markdown, wanted), file, book).claims;
  const isWhole = reread.length === claims.length;
  const kept = new Set(wanted.filter((one) => isWhole && passes(reread[one.index]!, one.result)));
  const refused = decided
    .filter((one) => !kept.has(one) && one.result.result !== one.result.expected)
    .map((one) => ({ line: one.claim.line, why: whyRefused(one) }));
  return { text: edited(markdown, [...kept]), refused };
}

function accidentIn({ claim, result }: Decided): string | undefined {
  if (result.kind !== "program" || !result.run || result.result === result.expected)
    return undefined;
  const { refuted, deliberate } = claim.attributes;
  return refuted || deliberate ? undefined : accidentOf(claim.text, result.run, result.options);
}

function passes(claim: Claim, result: ClaimResult): boolean {
  const run = result.kind === "program" ? result.run : undefined;
  const decision = run ? judgeProgram(claim, run).result : result.result;
  return !claim.problem && decision === (claim.attributes.refuted ? "refuted" : "holds");
}

function whyRefused(decided: Decided): string {
  const accident = accidentIn(decided);
  if (accident)
    return `it is rejected only for ${accident}; if that is meant, mark it \`deliberate\``;
  if (decided.claim.outputs.some(({ isDisputed }) => isDisputed)) {
    return "another code block stands before its `output` block, which may be that one's";
  }
  if (decided.claim.outputs.some(({ isIncluded }) => isIncluded)) {
    return "its `output` block is included from another file";
  }
  return "no attribute or `output` block can say what was observed";
}

function edited(markdown: string, decided: readonly Decided[]): string {
  const lines = markdown.match(/[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+/g) ?? [];
  for (const { claim, result } of decided) {
    if (result.expected === "refuted") {
      if (result.result === "holds") editWords(lines, claim, (word) => word !== "refuted", []);
    } else if (result.kind !== "program") {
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
  const kept = info.replace(SEPARATED, (whole, word?: string) =>
    word === undefined || keep(wordsOf(word).join("")) ? whole : "",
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
    if (name === "warns") return lacksWarning(run, value.replaceAll("-", "_"));
    return wrongVerdict && (VERDICT_WORDS.has(name) || ERROR_CODE.test(name));
  };
  const observed = [...VERDICT_WORDS].filter(([, ends]) => ends === verdict).map(([word]) => word);
  if (verdict === "rejected") observed.push(...errorCodes(run).filter((c) => ERROR_CODE.test(c)));
  editWords(lines, claim, (word) => !isStale(word), wrongVerdict ? observed : []);
}

function blessOutputs(lines: Lines, claim: Claim, run: RunResult): void {
  if (run.unspecified?.length || run.verdict === "limit" || run.verdict === "unsupported") return;
  if (claim.outputs.some(({ isDisputed, isIncluded }) => isDisputed || isIncluded)) return;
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
