import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { run } from "../../index.ts";
import { answer } from "../../properties/fragments/answer.ts";
import { complete } from "../../properties/fragments/complete.ts";
import { renderReport } from "../../reports/html/report.ts";
import { runMarkdown } from "../../reports/markdown.ts";
import { runLines, verdictText } from "../../reports/terminal/run.ts";
import { listingOf } from "../../reports/terminal/snippet.ts";
import { PLAIN } from "../../reports/terminal/text.ts";
import { folderWith } from "../support/command.ts";
import { hasTool } from "../support/tools.ts";

const SAMPLES = readFileSync(new URL("samples/fragments.txt", import.meta.url), "utf8")
  .split(/^=== /m)
  .slice(1)
  .map((sample) => /^(?<name>.*): (?<expected>.*)\n(?<text>[^]*)/.exec(sample).groups);

const errorsOf = ({ diagnostics }) => diagnostics.filter(({ level }) => level === "error");

function summary(completions) {
  if (completions.length !== 1) return completions.length === 0 ? "none" : "depends";
  const errors = errorsOf(completions[0]);
  return errors.map(({ code, line }) => `${code} at ${line}`).join(", ") || completions[0].verdict;
}

const completionsOf = (text, options = {}, earlier = []) =>
  complete(text, options, earlier).map(({ completion }) => completion);

describe("completions", () => {
  const found = [];

  test.each(SAMPLES)("$name", ({ text, expected }) => {
    const completions = completionsOf(text);
    expect(summary(completions)).toBe(expected);
    for (const { assumptions, condition } of completions) {
      expect(assumptions).not.toEqual([]);
      expect(condition !== undefined).toBe(expected === "depends");
    }
    found.push(...completions);
  });

  test.skipIf(!hasTool("rustc"))("rustc gives each the same errors", () => {
    const programs = found.filter(({ source }) => !source.includes("#!["));
    const files = Object.fromEntries(programs.map(({ source }, at) => [`m${at}.rs`, source]));
    const lib = programs.map((_, at) => `mod m${at};`).join("\n");
    const flags = "--edition=2024 --crate-type=lib --emit=metadata --error-format=short -Awarnings";
    const { stderr } = spawnSync("rustc", [...flags.split(" "), "lib.rs"], {
      cwd: folderWith({ ...files, "lib.rs": lib }),
      encoding: "utf8",
    });
    const theirs = [...stderr.matchAll(/^m(\d+)\.rs:.*?: error(?:\[(E\d+)\])?/gm)];
    const ours = programs.flatMap((one, at) => errorsOf(one).map(({ code }) => `${at} ${code}`));
    expect(ours.length).toBeGreaterThan(50);
    expect(new Set(theirs.map(([, at, code]) => `${at} ${code ?? null}`))).toEqual(new Set(ours));
  });

  test("the verdict stays that of the text as given", () => {
    const result = run('let m: HashMap<u8, u8> = HashMap::new();\nprintln!("{}", m.len());');
    expect(result.verdict).toBe("rejected");
    expect(result.completions).toMatchObject([{ verdict: "ok", stdout: "0\n" }]);
    expect(answer("let a = 1; a = 2;").completions).toBeUndefined();
  });

  test("positions are those of the pasted text", () => {
    const text = "let mut n = 1; let r: &amp;i32 = &amp;n; n = 2; show(r);";
    const [error] = errorsOf(completionsOf(text)[0]);
    const marked = ({ column, endColumn }) => text.slice(column - 1, endColumn - 1);
    expect([error, ...error.labels].map(marked)).toEqual(
      expect.arrayContaining(["n = 2", "&amp;n", "r"]),
    );
  });

  test.each([
    'let v: Vec<u8> = load();\nprintln!("{}", v[0]);',
    'let v: Vec<u8> = Vec::new();\n...\nprintln!("{}", v[0]);',
    'let v = vec![1];\nprintln!("{}", v[LAST]);',
    'let mut p = std::ptr::null::<u8>();\naim(&mut p);\nunsafe { println!("{}", *p) }',
    'let r = std::panic::catch_unwind(|| work());\nprintln!("{}", r.is_ok());',
    "fn fill(v: &mut Vec<u8>) { ... }\nlet mut v = vec![];\nfill(&mut v);\nv.pop().unwrap();",
  ])("a stand-in never passes for code that ran: %j", (text) => {
    expect(completionsOf(text)).toMatchObject([{ verdict: "ok", nothingRan: true, stdout: "" }]);
  });

  test("what happens before any stand-in counts", () => {
    const text = "let p = vec![1].as_ptr();\nlet n = unsafe { *p };\nreport(n);";
    expect(completionsOf(text)).toMatchObject([{ verdict: "ub", ub: { line: 2 }, uncalled: [] }]);
  });

  test("a rejected one is not run through a stand-in either", () => {
    const text = 'let mut v: Vec<u8> = load();\nlet r = &v[0];\nv.clear();\nprintln!("{r}");';
    expect(completionsOf(text, { explain: true })[0].prevented).toBeUndefined();
  });

  test("added lines are told apart from the snippet's", () => {
    const [{ lines, completion }] = complete("let s = String::new();\n\nsend(s); // gone\n");
    expect(lines.filter(({ line }) => line !== undefined)).toEqual([
      { text: "let s = String::new();", line: 1 },
      { text: "", line: 2 },
      { text: "send(s); // gone", line: 3 },
    ]);
    expect(completion.source).toBe(lines.map(({ text }) => `${text}\n`).join(""));
  });

  test("an earlier snippet settles what would be open", () => {
    const text = "let a = Id::new();\nlet b = a;\nlet c = a;";
    const id = "struct Id(u8);\nimpl Id { fn new() -> Id { Id(0) } }";
    expect(summary(completionsOf(text))).toBe("depends");
    expect(summary(completionsOf(text, {}, [id]))).toBe("E0382 at 3");
    expect(summary(completionsOf(text, {}, [id, `#[derive(Clone, Copy)] ${id}`]))).toBe("ok");
  });

  test("an earlier snippet's own error is not this one's", () => {
    const earlier = "fn first(v: &Vec<u8>) -> &u8 { let n = v[0]; &n }";
    const text = 'let mut v = vec![1];\nlet r = first(&v);\nv.clear();\nprintln!("{r}");';
    expect(summary(completionsOf(text, {}, [earlier]))).toBe("E0502 at 3");
  });

  test("under a variant", () => {
    const text = "let table = Table::new();\ntable.mut { table.push(1); };";
    expect(summary(completionsOf(text, { with: ["mut-block"] }))).toBe("ok");
  });

  test("the manual's example", () => {
    const manual = readFileSync(new URL("../../docs/fragments.md", import.meta.url), "utf8");
    const readings = completionsOf(/```rust.*\n([^]*?)```/.exec(manual)[1]);
    expect(readings.map((one) => [one.condition, summary([one])])).toEqual([
      ["the result of `pick` borrows nothing", "ok"],
      ["the result of `pick` borrows from its argument", "E0502 at 3"],
    ]);
  });
});

describe("editions", () => {
  const NOISY = 'struct N(u8); impl Drop for N { fn drop(&mut self) { print!("{}", self.0) } }';

  test.each([
    [
      "let c = std::cell::RefCell::new(1); match *c.borrow() { _ => {} }",
      { 2018: "rejected", 2021: "rejected" },
    ],
    [`${NOISY} if let 0 = N(1).0 {} else { print!("else") }`, { 2018: "ok", 2021: "ok" }],
    ["let mut p = (1, 2); let mut f = || p.0 += 1; p.1 += 1; f();", { 2018: "rejected" }],
    ["let gen = 1;", { 2018: "ok", 2021: "ok" }],
    ["let b: Box<std::fmt::Debug> = Box::new(1);", { 2018: "ok" }],
    ["let n = { String::new().as_str() }.len();", { 2018: "ok", 2021: "ok" }],
    ["for n in [1].into_iter() { let _ = *n; }", { 2018: "ok" }],
  ])("%s", (text, verdicts) => {
    const entries = Object.entries(answer(text).editions);
    expect(Object.fromEntries(entries.map(([year, { verdict }]) => [year, verdict]))).toEqual(
      verdicts,
    );
  });

  test("the later ones, from an old one", () => {
    expect(Object.keys(answer("let gen = 1;", { edition: 2018 }).editions)).toEqual(["2024"]);
  });

  test("none where they agree", () => {
    expect(answer("let n: u8 = vec![1].into_iter().sum();").editions).toBeUndefined();
  });
});

describe("help", () => {
  const editsOf = (text) =>
    errorsOf(answer(text)).flatMap(({ help = [] }) => help.map(({ source }) => source));

  test.each([
    ["let a = 1; { let a = 2; } a = 3;", "let mut a = 1; { let a = 2; } a = 3;"],
    ["fn f(v: Vec<u8>) { v.clear() }", "fn f(mut v: Vec<u8>) { v.clear() }"],
    ["fn f<'a>(v: &'a Vec<u8>) { v.clear() }", "fn f<'a>(v: &'a mut Vec<u8>) { v.clear() }"],
    [
      "struct S(u8); impl S { fn f(&self) { self.0 = 1 } }",
      "struct S(u8); impl S { fn f(&mut self) { self.0 = 1 } }",
    ],
    ["let mut n = 0; let f = || n += 1; f();", "let mut n = 0; let mut f = || n += 1; f();"],
    ["fn f(n: u8) -> impl Fn() -> u8 { || n }", "fn f(n: u8) -> impl Fn() -> u8 { move || n }"],
    ["let r = Rc::new(1);", "use std::rc::Rc;\nlet r = Rc::new(1);"],
    ["let o = Ordering::SeqCst;", "use std::sync::atomic::Ordering;\nlet o = Ordering::SeqCst;"],
    [
      'let _ = write!(String::new(), "");',
      'use std::fmt::Write;\nlet _ = write!(String::new(), "");',
    ],
  ])("%s", (text, edited) => {
    expect(editsOf(text)).toEqual([edited]);
  });

  test.each([
    "let r = std::rc::Rc::new(vec![1]); r.push(2);",
    "fn g(v: &Vec<u8>) { f(v) } fn f(v: &Vec<u8>) { v.clear() }",
    "mod m { fn f() { Rc::new(1); } }",
  ])("none that does not work: %s", (text) => {
    expect(answer(text).verdict).toBe("rejected");
    expect(editsOf(text)).toEqual([]);
  });
});

test.each([
  [
    "let a = Id::new(); let b = a; let c = a;",
    /depends on what is missing[^]*Copy[^]*E0382[^]*As given/,
  ],
  ["let gen = 1;", /under edition 2018 or 2021, the program is ok/],
  ["let a = 1; a = 2;", /help: declare it as mutable/],
])("every form of output shows it: %s", (source, words) => {
  const result = answer(source, { trace: true });
  const lines = [...runLines(result, listingOf("a.rs", source), PLAIN), verdictText(result, PLAIN)];
  const runs = [{ file: "a.rs", source, result }];
  expect(lines.join("\n")).toMatch(words);
  expect(runMarkdown("a.rs", source, result)).toMatch(words);
  expect(renderReport({ version: "1", command: "", files: [], runs, properties: [] })).toMatch(
    words,
  );
});
