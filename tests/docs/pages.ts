/** The manual's pages, parsed. A new page is found by itself. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fromMarkdown } from "mdast-util-from-markdown";
import { visit } from "unist-util-visit";
import { ROOT } from "../support/command.ts";

export function readPage(path: string) {
  const text = readFileSync(join(ROOT, path), "utf8");
  return { path, text, tree: fromMarkdown(text) };
}

export const PAGES = [
  ...readdirSync(ROOT),
  ...readdirSync(join(ROOT, "docs"), { recursive: true }).map((name) => `docs/${name}`),
]
  .filter((path) => path.endsWith(".md"))
  .map(readPage);

/** The nodes of these types, each with its `line` and the text of a `comment` right above it. */
export function nodesOf(page, ...types: string[]) {
  const found = [];
  visit(page.tree, types, (node, index, parent) => {
    const before = parent.children[index - 1];
    const comment = before?.type === "html" ? /^<!--\s*([^]*?)\s*-->$/.exec(before.value) : null;
    found.push({ ...node, line: node.position.start.line, comment: comment?.[1] ?? "" });
  });
  return found;
}
