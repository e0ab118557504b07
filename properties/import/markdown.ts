/** Reads a post's Markdown, with the HTML and the BBCode that forums allow in it. */
import type { Nodes, RootContent } from "mdast";
import { fromMarkdown } from "mdast-util-from-markdown";
import { descendants, plainText } from "../claims/markdown.ts";
import { htmlContent } from "./html.ts";
import { evidentLanguage } from "./languages.ts";
import { postsInText } from "./text.ts";
import type { Thread } from "./thread.ts";

const FENCE = /^\s*(`{3,}|~{3,})([^`]*)$/;
const QUOTE = /^\s*\[quote(?:="?([^",\]]*)[^\]]*)?\]\s*(.*)$/i;
const END_OF_QUOTE = /^(.*)\[\/quote\]\s*$/i;
const CODE_TAG = /^\s*\[\/?code(?:=(\w+))?\]\s*$/i;

/** Also puts a blank line before each fence, which HTML above it would swallow. */
function withoutBbCode(markdown: string): string {
  const lines: string[] = [];
  let depth = 0;
  let open: string | undefined;
  const add = (...texts: string[]): number =>
    lines.push(...texts.map((text) => "> ".repeat(depth) + text));
  for (const written of markdown.split("\n")) {
    let line = written.replace(CODE_TAG, "```$1");
    const [, fence, info] = FENCE.exec(line) ?? [];
    const endsQuote = depth > 0 && END_OF_QUOTE.test(line);
    if (open && !endsQuote) {
      if (fence?.startsWith(open) && info?.trim() === "") open = undefined;
      add(line);
      continue;
    }
    open = fence;
    if (fence && lines.at(-1)?.trimEnd().endsWith(">")) add("");
    const [quote, author, rest = ""] = QUOTE.exec(line) ?? [];
    if (quote) {
      add("");
      depth++;
      if (author) add(`${author}:`, "");
      line = rest;
    }
    const last = depth > 0 ? END_OF_QUOTE.exec(line)?.[1] : undefined;
    add(last ?? line);
    if (last === undefined) continue;
    depth--;
    add("");
  }
  return lines.join("\n");
}

function sourceOf({ position }: Nodes, markdown: string): string {
  return markdown.slice(position?.start.offset, position?.end.offset);
}

/** Newcomers paste code without a fence. It then spans paragraphs, and indented blocks. */
function withBareCode(nodes: RootContent[], markdown: string): RootContent[] {
  const content: RootContent[] = [];
  let run: RootContent[] = [];
  const flush = (): void => {
    const [first, last] = [run[0]?.position?.start, run.at(-1)?.position?.end];
    const text = first && last ? markdown.slice(first.offset, last.offset) : "";
    const isBare = (node: RootContent): boolean =>
      node.type === "paragraph" &&
      /^[^`\n]*[;{]$/m.test(sourceOf(node, markdown)) &&
      !!evidentLanguage(sourceOf(node, markdown));
    const read = run.some(isBare) ? postsInText(text).flatMap((post) => post.content) : [];
    content.push(...(read.some(({ type }) => type === "code") ? read : run));
    run = [];
  };
  for (const node of nodes) {
    const isIndented =
      node.type === "code" && !FENCE.test(sourceOf(node, markdown).split("\n", 1)[0]!);
    if (node.type === "paragraph" || isIndented) {
      run.push(node);
    } else {
      flush();
      content.push(node);
    }
  }
  flush();
  return content;
}

export function markdownContent(written: string): RootContent[] {
  const markdown = withoutBbCode(written.replace(/\r\n?/g, "\n"));
  const root = fromMarkdown(markdown);
  root.children = withBareCode(root.children, markdown);
  for (const node of descendants(root)) {
    if (node.type !== "root" && node.type !== "blockquote" && node.type !== "listItem") continue;
    (node as { children: RootContent[] }).children = node.children.flatMap((child) =>
      child.type === "html" ? htmlContent(child.value) : [child],
    );
  }
  return root.children;
}

export function readMarkdown(markdown: string): Thread {
  const content = markdownContent(markdown);
  const [first, ...rest] = content;
  if (first?.type !== "heading" || first.depth !== 1) return { posts: [{ content }] };
  return { title: plainText(first), posts: [{ content: rest }] };
}
