import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { check } from "../../index.ts";
import { borrowlab, folderWith } from "../support/command.ts";

const block = (title, info, text) => `## ${title}\n\n\`\`\`${info}\n${text}\n\`\`\`\n\n`;

const LISTING = `fn double(n: u8) -> u8 { n * 2 }
fn main() {
    // ANCHOR: all
    println!("one");
    // ANCHOR: two
    println!("{}", double(1));
    // ANCHOR_END: two
    // ANCHOR_END: all
}
`;
const UB = "let p = { let n = 1; &raw const n };\nunsafe { p.read() };";

test("a book is read as mdBook reads it", () => {
  const cwd = folderWith({
    "secret.rs": "const SECRET: u8 = 1;",
    "book/book.toml":
      '[book]\nsrc = "text"\n[rust]\nedition = "2021"\n[output.html.code.hidelines]\nrust = "~"',
    "book/code/listing.rs": LISTING,
    "book/code/nested.rs": "{{#include listing.rs:4}}",
    "book/code/circle.rs": "{{#include circle.rs}}",
    "book/code/out.txt": "one\n2\n",
    "book/README.md": `${block("left out", "rust", "bad")}<!-- ANCHOR: a -->\n${block("part", "rust", "let gen = 1;")}`,
    "book/text/a.md": [
      block("hidden", "rust", "{{#rustdoc_include ../code/listing.rs:two}}"),
      "```output\n{{#include ../code/out.txt}}\n```\n",
      block("anchor", "rust,compile_fail,E0425", "{{#include ../code/listing.rs:all}}"),
      block(
        "ranges",
        "rust",
        "{{#include ../code/listing.rs::2}}\n{{#include ../code/listing.rs:6:}}",
      ),
      block("nested", "rust", "{{#include ../code/nested.rs}}"),
      block("escaped", "rust", 'assert!(r"\\{{#include x}}".starts_with("{{"));'),
      block("classes", "panics,rust,hidelines=!!", "!!let n = 1;\nlet gen = n;"),
      block("prefix", "rust,edition2024,compile_fail,deliberate", "~let n = 1;\nlet gen = n;"),
      block("hidelines", "rust", "~let n = 1;\nlet _m = n;"),
      block("wrong", "rust,should_panic", "{{#include ../code/listing.rs}}"),
      block("untested", "Rust", "|n| n + m"),
      block("ub", "rust", UB),
      block("marked ub", "rust,ub", UB),
      block("nightly", "rust", "#![feature(never_type)]"),
      block("ignored", "rust,ignore", "{{#include missing.rs}}"),
      ...[
        "missing.rs",
        "../code/listing.rs:none",
        "../code/listing.rs:90",
        "../code/circle.rs",
        "../../secret.rs",
        "../code/link.rs",
      ].map((target) => block(target, "rust", `{{#include ${target}}}`)),
      "## playground\n\n{{#playground ../code/listing.rs editable}}\n\n{{#include ../README.md:a}}\n",
    ].join(""),
  });
  symlinkSync(join(cwd, "secret.rs"), join(cwd, "book/code/link.rs"));
  const { status, results, stdout } = borrowlab("check book/text --json", { cwd });
  const outcomes = results.map(({ title, result, malformed, reason }) => [
    title,
    malformed ? reason : result,
  ]);
  const holding = [
    "hidden",
    "anchor",
    "ranges",
    "nested",
    "escaped",
    "classes",
    "prefix",
    "hidelines",
    "marked ub",
    "playground",
    "part",
  ];
  expect(Object.fromEntries(outcomes)).toEqual({
    ...Object.fromEntries(holding.map((title) => [title, "holds"])),
    wrong: "refuted",
    ub: "undecided",
    nightly: "undecided",
    "missing.rs": expect.stringContaining("no such file"),
    "../code/listing.rs:none": expect.stringContaining("has no anchor `none`"),
    "../code/listing.rs:90": expect.stringContaining("has no lines `90`"),
    "../code/circle.rs": expect.stringContaining("nest more than 10 deep"),
    "../../secret.rs": expect.stringContaining("outside the book's folder"),
    "../code/link.rs": expect.stringContaining("outside the book's folder"),
  });
  expect(results.at(-1)).toMatchObject({ file: "book/README.md", line: 10 });
  expect([status, stdout.includes("SECRET")]).toEqual([2, false]);
});

test("blessing a chapter keeps its includes and its classes", () => {
  const chapter = block("a", "rust,should_panic,panics", "{{#include a.rs}}");
  const cwd = folderWith({ "book.toml": "", "src/a.md": chapter, "src/a.rs": "let _n = 1;" });
  const { status, stdout } = borrowlab("check src --bless", { cwd });
  expect(stdout).toContain("book.toml: it names no edition");
  expect([status, readFileSync(join(cwd, "src/a.md"), "utf8")]).toEqual([
    0,
    chapter.replace(",should_panic", ""),
  ]);
});

test("a damaged book.toml is named", () => {
  const cwd = folderWith({
    "book.toml": "[rust]\nedition = 2021",
    "src/a.md": block("a", "rust", ""),
  });
  const { status, stderr } = borrowlab("check src", { cwd });
  expect([status, stderr]).toEqual([
    2,
    expect.stringContaining("book.toml: `rust.edition` cannot be 2021"),
  ]);
});

test("outside a book an include is undecided, unless it is in a string", async () => {
  const results = await check(
    block("a", "rust,compile_fail", "{{#include a.rs}}") +
      block("b", "rust", 'let _s = "{{#include a.rs}}";') +
      "{{#include b.md}}",
  );
  expect(results).toMatchObject([
    { result: "undecided", reason: expect.stringContaining("book.toml") },
    { result: "holds", warnings: [{ message: expect.stringContaining("`b.md` are not read") }] },
  ]);
});
