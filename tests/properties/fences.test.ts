/** Nothing that looks like a claim is passed over, or passed, without a word. */
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { check } from "../../index.ts";
import { blessClaims } from "../../properties/claims/bless.ts";
import { readClaims } from "../../properties/claims/read.ts";

const sample = (name) =>
  readFileSync(new URL(`../cli/samples/${name}.md`, import.meta.url), "utf8");
const block = (info, text) => `\`\`\`${info}\n${text}\n\`\`\`\n`;
const warningsOf = (results) => results.flatMap(({ warnings = [] }) => warnings);
const FINE = block("rust", "let _x = 1;");
const TWICE = "let mut_less = 1;\nmut_less = 2;";

describe("what is not read as a claim", () => {
  test("gets a warning with its line and the cause", async () => {
    expect(warningsOf(await check(sample("dropped-fences")))).toMatchObject([
      { line: 9, message: expect.stringContaining("inside the HTML that starts at line 7") },
      { line: 16, message: expect.stringContaining("inside the HTML") },
      { line: 21, message: expect.stringContaining("not `rust:main.rs`") },
      { line: 26, message: expect.stringContaining("non-breaking") },
    ]);
  });

  test.each([
    [block("", TWICE), 5, "names no language"],
    [`    ${TWICE.replace("\n", " ")}\n`, 5, "put it in a `rust` or `text` fence"],
    [block("js", 'println!("");'), 5, "its language is `js`"],
    ...["{.rust}", "{rust}", "rsut", "text,rust", "compile-fail", "ub", "laws", "rust,custom"].map(
      (info) => [block(info, "a"), 5, "is not checked"],
    ),
    [block("stdout", "1"), 5, "is not compared"],
    [block("rust,ignore-linux", TWICE), 5, "skips it"],
    [`See: ${block("rust", "a")}`, 5, "on a line of their own"],
    ["```rust let a = 1; ```", 5, "on a line of their own"],
    ["'''rust\na\n'''", 5, "three backticks"],
    ["``rust\na\n``", 5, "three backticks"],
    ['<pre><code class="language-rust">a</code></pre>', 5, "three backticks"],
    [block("rust", "a").replace(/^/gm, "    "), 5, "indented or not closed"],
    [`\`\`\`text\na\n\n${block("rust", "a")}`, 8, "starts at line 5"],
    [`<!--\n${block("law", "a")}-->`, 6, "inside the HTML"],
    ["one\rtwo", 5, "carriage return"],
  ])("%j", (text, line, message) => {
    expect(warningsOf(readClaims(`${FINE}\n${text}`, "a.md"))).toEqual([
      { file: "a.md", line, message: expect.stringContaining(message) },
    ]);
  });

  test.each([
    block("rust,ignore", TWICE),
    block("text", TWICE),
    block("sh", "rustc main.rs"),
    block("", "error[E0384]: cannot assign twice\n2 | let a = 1;"),
    `\`\`\`\`markdown\n${block("rust", TWICE)}\`\`\`\`\n`,
    "Start a block with ` ```rust `.",
  ])("but not %j", (text) => {
    expect(warningsOf(readClaims(`${FINE}\n${text}`, "a.md"))).toEqual([]);
  });

  test("is malformed in a file with no claim", async () => {
    const results = await check(block("rust:main.rs", TWICE));
    expect(results).toMatchObject([{ result: "undecided", malformed: { line: 1 } }]);
  });
});

test("a block comes out as under rustdoc 1.95, or a warning says why not", async () => {
  const results = await check(sample("rustdoc-attributes"));
  const otherwise = results.filter(({ warnings = [] }) =>
    warnings.some(({ message }) => /^rustdoc .* otherwise/.test(message)),
  );
  const titles = (result) =>
    results.flatMap((one) => (one.result === result && !otherwise.includes(one) ? one.title : []));
  expect(titles("holds").join(" ")).toBe(
    "rust_brace rust_comment no_run_panic hash_indent_str hash_trailing_str exit256",
  );
  expect(titles("refuted").join(" ")).toBe(
    "ignore_windows_bare ignore_and_target harness_bare standalone_bare editable_first",
  );
  expect(otherwise.map(({ title }) => title).join(" ")).toBe(
    "inner_deny_warnings main_and_stmts main_by_macro items_super",
  );
  expect(results).toHaveLength(15);
});

describe("a rejection that may be an accident", () => {
  test("is named", async () => {
    for (const { line, warnings } of await check(sample("compile-fail-by-accident"))) {
      expect(warnings[0]).toMatchObject({ line, message: expect.stringContaining("syntax error") });
    }
  });

  test.each([
    ["rust,compile_fail", "drop(nothing);", "an unknown name"],
    ["rust,compile_fail", 'printline!("");', "an unknown name"],
    ["rust,compile_fail", "let _map = HashMap::<u8, u8>::new();", "an unknown name"],
    ["rust,compile_fail", 'println!("{}" 1);', "a syntax error"],
    ["rust,refuted", "let x = ;", "a syntax error"],
    ["rust,compile_fail,E0425", "drop(nothing);", undefined],
    ["rust,compile_fail,deliberate", "let x = ;", undefined],
    ["rust,compile_fail", TWICE, undefined],
    ["rust,compile_fail", "fn f<'a, 'b>(x: &'a u8) -> &'b u8 { x }", undefined],
  ])("%s: %s", async (info, text, kind) => {
    const messages = warningsOf(await check(block(info, text))).map(({ message }) => message);
    expect(messages).toEqual(kind ? [expect.stringContaining(kind)] : []);
  });
});

test.each([
  sample("two-editions-accepted"),
  block("rust,model=tree,model=stacked", ""),
  block("rust,ub=aliasing,ub=dangling", ""),
])("two values for one setting are malformed: %#", async (markdown) => {
  const [{ malformed, reason }] = await check(markdown);
  expect(malformed).toBeDefined();
  expect(reason).toContain("contradicts");
});

test("front matter is no title, and hides no claim", () => {
  const titles = (text) => readClaims(text, "a.md").map(({ title }) => title);
  expect(titles(`---\ntitle: A post\n# a comment\n---\n${FINE}`)).toEqual(["Claim at line 5"]);
  expect(titles(`+++\n# a comment\ndraft = true\n+++\n${FINE}`)).toEqual(["Claim at line 5"]);
  expect(titles(`---\nNote: a rule\n\n${FINE}\n---\n`)).toEqual(["Claim at line 4"]);
});

describe("--bless", () => {
  const bless = async (markdown) => blessClaims(markdown, await check(markdown));
  const PRINT = block("rust", 'println!("1");');

  test("keeps the output of another language's block", async () => {
    const before = sample("bless-foreign-output");
    const text = before.replace(PRINT, `${PRINT}\n${block("output", "1")}`);
    expect(await bless(before)).toEqual({ text, refused: [] });
  });

  test("keeps a comment among the attributes", async () => {
    const { text } = await bless(block("rust should_panic (no ub here)", ""));
    expect(text).toBe(block("rust (no ub here)", ""));
  });

  test.each([
    [sample("bless-carriage-return"), "can say what was observed"],
    [PRINT + block("python", "print(2)") + block("output", "2"), "may be that one's"],
    [`${PRINT}<p>\n${block("rust", "a")}\n${block("output", "2")}`, "may be that one's"],
    [block("rust", "println!(“hi”);"), "only for a syntax error"],
    [block("rust", "drop(nothing);"), "only for an unknown name"],
  ])("refuses %j", async (text, why) => {
    expect(await bless(text)).toMatchObject({
      text,
      refused: [{ why: expect.stringContaining(why) }],
    });
  });
});
