import { describe, expect, test } from "vitest";
import { example, fenced, reportOfClaims, reportOfProgram } from "./fixtures.ts";

const withoutScripts = (html) => html.replace(/<(script|style)[^]*?<\/\1>/g, "");
const textOf = (html) => withoutScripts(html).replace(/<[^>]+>/g, "");

describe("a report of claims", async () => {
  const html = await reportOfClaims(
    "Some *prose*.\n\n" +
      fenced("True", "rust", "let a = 1;") +
      fenced("True", "rust", "let a = 2;") +
      fenced("False", "rust", "let a = 1;\na = 2;") +
      "> - nested\n>   ```law\n>   always {\n>   ```\n",
  );

  test("lists failures first, each with a link of its own", () => {
    const links = [...html.matchAll(/<li><span class="badge (\w+)">.*?href="#([\w-]+)"/g)];
    expect(links.map(([, tone, id]) => `${tone} ${id}`)).toEqual([
      "bad claims-false",
      "bad claims-false-2",
      "good claims-true",
      "good claims-true-2",
    ]);
    for (const [, , id] of links) expect(html).toContain(`id="${id}"`);
  });

  test("keeps the prose, with each card where its block stood", () => {
    expect(html).toContain("Some <em>prose</em>.");
    expect(html).toMatch(/<blockquote>\s*<ul>\s*<li>nested\s*<article/);
  });

  test("says how to reproduce it", () => {
    expect(textOf(html)).toContain("borrowlab 1.2.3. To reproduce: borrowlab check");
  });
});

test("a chain of references is drawn as one", () => {
  const html = reportOfProgram(example("A chain of references"));
  expect(html).toContain("one points to x; two points to one; three points to two");
  expect(textOf(html)).not.toContain("expired");
});

test("a rejected program shows its loans and the run that was prevented", () => {
  const text = textOf(reportOfProgram(example("What the borrow checker prevents")));
  expect(text).toContain("&#x26;items: still live at line 4");
  expect(text).toContain("the undefined behaviour that the error prevents");
  expect(text).toContain("✗ dangling");
});

test("only the bytes at fault are marked", () => {
  const html = reportOfProgram(example("Where the two models part"));
  expect(textOf(html).match(/used here/g)).toHaveLength(1);
  expect(html).toMatch(/pair\[1\]: [^;]*not in this stack/);
});

test("a run of a million steps gives a small report that says what it left out", () => {
  const html = reportOfProgram(
    'let mut n = 0u64;\nwhile n < 400_000 { n += 1; if n % 100 == 0 { println!("{n}"); } }',
  );
  expect(html.length).toBeLessThan(600_000);
  expect(textOf(html)).toMatch(/\d,\d{3},\d{3} steps are left out/);
  expect(textOf(html)).toMatch(/characters left out/);
});
