import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import GithubSlugger from "github-slugger";
import { toString } from "mdast-util-to-string";
import { describe, expect, test } from "vitest";
import { ROOT } from "../support/command.ts";
import { nodesOf, PAGES, readPage } from "./pages.ts";

const PROJECT_PATH = /^(semantics|machine|properties|reports|cli|tests|examples|docs)\/[\w./-]*$/;

function anchorsOf(path: string): string[] {
  const slugger = new GithubSlugger();
  return nodesOf(readPage(path), "heading").map((heading) => slugger.slug(toString(heading)));
}

function linksOf(page) {
  return nodesOf(page, "link", "image", "definition")
    .filter(({ url }) => !/^[a-z]+:/.test(url))
    .map(({ url, line }) => {
      const [file, anchor] = url.split("#").map(decodeURIComponent);
      return { url, line, anchor, path: file ? join(dirname(page.path), file) : page.path };
    });
}

function resolves({ path, anchor }): boolean {
  if (!existsSync(join(ROOT, path))) return false;
  return anchor === undefined || (path.endsWith(".md") && anchorsOf(path).includes(anchor));
}

describe.each(PAGES)("$path", (page) => {
  test("its links and anchors resolve", () => {
    const broken = linksOf(page).filter((link) => !resolves(link));
    expect(broken.map(({ line, url }) => `${line}: ${url}`)).toEqual([]);
  });

  test("the files that it names exist", () => {
    const missing = nodesOf(page, "inlineCode").filter(
      ({ value }) => PROJECT_PATH.test(value) && !existsSync(join(ROOT, value)),
    );
    expect(missing.map(({ line, value }) => `${line}: ${value}`)).toEqual([]);
  });
});

test("the README links to every page", () => {
  const linked = ["README.md", ...linksOf(readPage("README.md")).map(({ path }) => path)];
  expect(PAGES.map(({ path }) => path).filter((path) => !linked.includes(path))).toEqual([]);
});
