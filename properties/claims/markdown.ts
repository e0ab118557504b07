/** A claim file as a tree of CommonMark. */
import type { Nodes, Root } from "mdast";
import { fromMarkdown } from "mdast-util-from-markdown";

export const LINE_BREAK = /\r\n|\r|\n/;

/** YAML or TOML that starts with a key. Prose between two rules does not. */
const FRONT_MATTER =
  /^(---|\+\+\+)[ \t]*[\r\n]+(?:#.*[\r\n]+)*["']?[\w.-]+["']?[ \t]*[:=][^]*?[\r\n](?:\1|\.\.\.)[ \t]*(?=[\r\n]|$)/;

/** Front matter is read as blank lines, unless it has a fence, which may be a claim. */
export function parseMarkdown(markdown: string): Root {
  const text = markdown
    .replace(/^\uFEFF/, "")
    .replace(FRONT_MATTER, (matter) =>
      /```|~~~/.test(matter) ? matter : matter.replace(/./g, ""),
    );
  return fromMarkdown(text);
}

/** In document order, without recursion: quotes and lists can nest to any depth. */
export function* descendants(root: Nodes): Generator<Nodes> {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    yield node;
    if ("children" in node) for (const child of node.children.toReversed()) pending.push(child);
  }
}

export function plainText(heading: Nodes): string {
  let text = "";
  for (const node of descendants(heading)) {
    if (node.type === "inlineCode") text += `\`${node.value}\``;
    else if ("value" in node) text += node.value;
    else if ("alt" in node) text += node.alt ?? "";
  }
  return text.replace(/\s*[\r\n]\s*/g, " ");
}

/** The lines of a block's opening and closing fences. */
export interface Fenced {
  readonly line: number;
  readonly endLine: number;
}

export function linesOf({ position }: Pick<Nodes, "position">): Fenced {
  const line = position?.start.line ?? 1;
  return { line, endLine: position?.end.line ?? line };
}

const CLOSING_FENCE = /^[\s>]*(`{3,}|~{3,})\s*$/;

/** A block that is not ends with its file, list item or quote. */
export function isClosed(lines: readonly string[], { line, endLine }: Fenced): boolean {
  const opening = /`{3,}|~{3,}/.exec(lines[line - 1] ?? "")?.[0] ?? "```";
  const closing = CLOSING_FENCE.exec(lines[endLine - 1] ?? "")?.[1];
  return endLine > line && closing?.startsWith(opening) === true;
}
