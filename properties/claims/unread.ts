/** Finds what a reader would take for a claim, though it is not read as one. */
import type { Code, Nodes } from "mdast";
import { isClosed, linesOf } from "./markdown.ts";

export interface Unread {
  readonly line: number;
  readonly message: string;
}

/** The language or an attribute of a claim, however it is spelled or adorned. */
const CLAIM_WORD =
  /rust|\b(rs|ru[st]{1,3}|rsut|urst|laws?|ub|refuted|deadlock|E\d{4})\b|compile.?fail|should.?panic|no.?run/i;
const OUTPUT_WORD = /\b(outputs?|ouput|stdout)\b/i;
/** Who names one of these says that the block is to be read, not run. */
const PROSE = /^(text|txt|plain|plaintext|none|markdown|md|diff|patch)$/i;
const TRANSCRIPT = /^(console|terminal|sh|bash|zsh|shell(-?session)?|powershell|cmd|toml)$/i;

const SURELY_RUST = /\bfn main\(\)|\blet mut\b|\b(println|assert|assert_eq|vec|panic)![([]/;
const PERHAPS_RUST =
  /;[ \t]*(\/\/.*)?$|\bfn \w|\w![([{]|^[ \t]*(pub |unsafe )?(let|struct|enum|trait|impl|mod|match|loop)\b/m;
const COMPILER_OUTPUT = /^[ \t]*((error|warning)(\[\w+\])?:|\$ |thread '|--> )/m;

/** The block shows a command or a message, so an `output` block after it is not its own. */
export function isTranscript({ lang }: Code): boolean {
  return !lang || PROSE.test(lang) || TRANSCRIPT.test(lang);
}

/** For a code block that is no claim. */
export function whyUnread(block: Code, isFenced: boolean): string | undefined {
  const { lang, meta, value } = block;
  const info = `${lang ?? ""} ${meta ?? ""}`.trim();
  if (CLAIM_WORD.test(lang ?? "") || /(^|[\s,.{])rust\b(?![-./])/i.test(info)) {
    return `this block is not checked: a claim's fence says \`rust\` or \`law\` and known attributes, not \`${info}\``;
  }
  if (/propos/i.test(lang ?? "")) {
    return `this block defines nothing: a proposal's fence says \`proposal,name=…\`, not \`${info}\``;
  }
  if (OUTPUT_WORD.test(lang ?? "")) {
    return `this block is not compared: an output's fence says \`output\`, not \`${info}\``;
  }
  const isNameless = !lang || lang.startsWith("{");
  const signs = isNameless ? PERHAPS_RUST : isTranscript(block) ? undefined : SURELY_RUST;
  if (!signs?.test(value) || COMPILER_OUTPUT.test(value)) return undefined;
  const cause = isNameless ? "it names no language" : `its language is \`${lang}\``;
  const cure = isFenced ? "mark it `rust`, or `text`" : "put it in a `rust` or `text` fence";
  return `this block looks like Rust but is not checked, since ${cause}; ${cure}`;
}

const FENCE_IN_LINE = /(?<![`~])(`{3,}|~{3,}|'{3}|´{3}|‘{3}|’{3})\s*([^\s`~'´‘’]+)/;
/** Too few backticks, or what HTML, a forum or a site generator has instead of a fence. */
const OTHER_MARKUP =
  /^[\s>]*(`{1,2}(rust|law)[\w,= ]*$|\[code[= ][^\]]*rust|\{[%{].*highlight rust)|<(pre|code)\b[^>]*\brust\b/i;
const ODD_SPACE = /[^\S \t]|\u200b/;

function whySwallowed(around: Nodes, before: string): string {
  const { line } = linesOf(around);
  if (around.type === "html") {
    return `it is inside the HTML that starts at line ${line}; put a blank line before it`;
  }
  if (around.type === "code") {
    return `it is inside the code block that starts at line ${line}, which is indented or not closed`;
  }
  if (ODD_SPACE.test(before)) return "a non-breaking or other special space stands before it";
  return "a fence is three backticks on a line of their own, indented by at most three spaces";
}

/** A block with a longer or another kind of fence quotes those inside it on purpose. */
function quotes(block: Nodes, fence: string, lines: readonly string[]): boolean {
  const extent = linesOf(block);
  const own = FENCE_START.exec(lines[extent.line - 1]?.slice(columnOf(block)) ?? "")?.[0];
  return block.type === "code" && !!own && !fence.startsWith(own) && isClosed(lines, extent);
}

const FENCE_START = /^(`{3,}|~{3,})/;

function columnOf({ position }: Nodes): number {
  return (position?.start.column ?? 1) - 1;
}

export function isFenced(block: Nodes, lines: readonly string[]): boolean {
  return FENCE_START.test(lines[linesOf(block).line - 1]?.slice(columnOf(block)) ?? "");
}

/** The opening fences that CommonMark takes for part of this paragraph, HTML or code block. */
export function swallowedFences(block: Nodes, lines: readonly string[]): Unread[] {
  const { line: first, endLine } = linesOf(block);
  const isCode = block.type === "code";
  const found: Unread[] = [];
  for (let line = isCode && isFenced(block, lines) ? first + 1 : first; line <= endLine; line++) {
    const text = lines[line - 1] ?? "";
    if (!isCode && OTHER_MARKUP.test(text)) {
      found.push({
        line,
        message: "this block is not read: a claim stands in a fence of three backticks",
      });
    }
    const match = FENCE_IN_LINE.exec(text);
    if (!match) continue;
    const [, fence = "", info = ""] = match;
    if (!CLAIM_WORD.test(info) && !OUTPUT_WORD.test(info)) continue;
    const before = text.slice(0, match.index);
    // In code, a fence after other text is in a comment or a string. In prose, it may be quoted.
    const isMention = isCode ? /[^\s>\u200b]/.test(before) : /` ?$/.test(before);
    if (isMention || quotes(block, fence, lines)) continue;
    found.push({ line, message: `this fence is not read: ${whySwallowed(block, before)}` });
  }
  return found;
}

export function bareCarriageReturn(markdown: string): Unread[] {
  const at = markdown.search(/\r(?!\n)/);
  if (at < 0) return [];
  const message =
    "this line ends in a bare carriage return, which was read as a line break; rustc does not take it for one";
  return [{ line: markdown.slice(0, at).split("\n").length, message }];
}
