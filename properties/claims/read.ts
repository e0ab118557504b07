/** Finds the claims of a Markdown file. A malformed one is kept, with its problem. */
import type { Code, Nodes } from "mdast";
import { fromMarkdown } from "mdast-util-from-markdown";
import { type Attributes, blockKindOf, readAttributes, wordsOf } from "./attributes.ts";

/** The lines of a block's opening and closing fences. */
export interface Fenced {
  readonly line: number;
  readonly endLine: number;
}

export interface OutputBlock extends Fenced {
  readonly text: string;
}

/** Plain data, so it can be sent to a worker. */
export interface Claim extends Fenced {
  readonly file: string;
  readonly title: string;
  readonly kind: "program" | "law";
  /** The program or law, with hidden lines revealed. */
  readonly text: string;
  /** For each line of `text`, how many columns to its right it stands in the file. */
  readonly indents: readonly number[];
  readonly attributes: Attributes;
  readonly outputs: OutputBlock[];
  problem?: { readonly line: number; readonly message: string };
}

export const LINE_BREAK = /\r\n|\r|\n/;

export function readClaims(markdown: string, file: string): Claim[] {
  const text = markdown.replace(/^\uFEFF/, "");
  const lines = text.split(LINE_BREAK);
  const claims: Claim[] = [];
  let title: string | undefined;
  for (const node of headingsAndCode(fromMarkdown(text))) {
    if (node.type !== "code") {
      title = plainText(node).trim();
      continue;
    }
    const words = wordsOf(`${node.lang ?? ""} ${node.meta ?? ""}`);
    const kind = blockKindOf(words);
    if (kind === undefined) continue;
    const block = readBlock(node, lines, kind === "program");
    const place = { file, title: title || `Claim at line ${block.line}` };
    const last = claims.at(-1);
    if (kind === "output" && last) {
      attachOutput(last, block);
      continue;
    }
    const claimKind = kind === "law" ? "law" : "program";
    const attributes = readAttributes(kind === "output" ? [] : words, claimKind);
    const message =
      kind === "output" ? "this `output` block follows no `rust` block" : attributes.problem;
    const problem = message === undefined ? undefined : { line: block.line, message };
    claims.push({ ...place, ...block, kind: claimKind, attributes, outputs: [], problem });
  }
  return claims.filter((claim) => !claim.attributes.ignore);
}

/** In document order, without recursion: quotes and lists can nest to any depth. */
function headingsAndCode(root: Nodes): Nodes[] {
  const found: Nodes[] = [];
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.type === "heading" || node.type === "code") found.push(node);
    else if ("children" in node)
      for (const child of node.children.toReversed()) pending.push(child);
  }
  return found;
}

function plainText(heading: Nodes): string {
  let text = "";
  const pending = [heading];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.type === "inlineCode") text += `\`${node.value}\``;
    else if ("value" in node) text += node.value;
    else if ("alt" in node) text += node.alt ?? "";
    else if ("children" in node)
      for (const child of node.children.toReversed()) pending.push(child);
  }
  return text.replace(/\s*[\r\n]\s*/g, " ");
}

function readBlock(
  node: Code,
  fileLines: readonly string[],
  hidesLines: boolean,
): OutputBlock & { indents: number[] } {
  const line = node.position?.start.line ?? 1;
  const written = node.value.split(LINE_BREAK);
  const lines = hidesLines ? written.map(reveal) : written;
  const indents = lines.map((text, index) =>
    text === "" ? 0 : Math.max(0, (fileLines[line + index]?.length ?? 0) - text.length),
  );
  return { line, endLine: node.position?.end.line ?? line, text: lines.join("\n"), indents };
}

/** As in rustdoc: `# ` hides a line, and `##` stands for a `#` that does not. */
function reveal(line: string): string {
  return line.replace(/^(\s*)#(?: |$|(?=#))/, "$1");
}

function attachOutput(claim: Claim, { line, endLine, text }: OutputBlock): void {
  const { verdict, noRun } = claim.attributes;
  const silent = verdict === "rejected" ? "compile_fail" : noRun ? "no_run" : undefined;
  if (claim.kind === "law") {
    claim.problem ??= { line, message: "a law takes no `output` block" };
  } else if (silent) {
    claim.problem ??= { line, message: `a \`${silent}\` program is not run, so it has no output` };
  }
  claim.outputs.push({ line, endLine, text });
}
