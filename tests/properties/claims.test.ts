import { describe, expect, test } from "vitest";
import { blessClaims } from "../../properties/claims/bless.ts";
import { decideClaim } from "../../properties/claims/decide.ts";
import { readClaims } from "../../properties/claims/read.ts";

const block = (info, text) => `\`\`\`${info}\n${text}\n\`\`\`\n`;
const decideAll = (markdown, options = {}) =>
  Promise.all(readClaims(markdown, "a.md").map((claim) => decideClaim(claim, options)));
const decide = async (markdown, options?) => (await decideAll(markdown, options))[0];
const bless = async (markdown) => blessClaims(markdown, await decideAll(markdown)).text;

const TWICE = "let a = 1;\na = 2;";

describe("reading", () => {
  test("takes each `rust` and `law` block, titled by the heading above it", () => {
    const markdown = [
      "# One `x`\n",
      block("rust", "a"),
      block("text", "b"),
      block("", "c"),
      "Two\n---\n",
      block("law", "d"),
      block("rust,ignore", "e"),
      block("output", "f"),
    ].join("");
    const claims = readClaims(markdown, "a.md");
    expect(claims.map(({ title, kind, line, text }) => [title, kind, line, text])).toEqual([
      ["One `x`", "program", 2, "a"],
      ["Two", "law", 13, "d"],
    ]);
    expect(claims[1].problem).toBeUndefined();
  });

  test("reveals hidden lines as rustdoc does", () => {
    const [claim] = readClaims(block("rust", "# let a = 1;\n#\n  # b\n#[test]\n## c"), "a.md");
    expect(claim.text).toBe("let a = 1;\n\nb\n#[test]\n# c");
  });

  test.each([
    ["a tilde fence", `~~~rust,compile_fail\n${TWICE}\n~~~`, 3, 1],
    ["`Rust` and spaces", block("Rust compile_fail", TWICE), 3, 1],
    ["`rs`", block("rs, compile_fail", TWICE), 3, 1],
    ["no language", block("compile_fail", TWICE), 3, 1],
    [
      "CRLF and a byte-order mark",
      `\uFEFF${block("rust,compile_fail", TWICE)}`.replaceAll("\n", "\r\n"),
      3,
      1,
    ],
    ["an indented fence", block("rust,compile_fail", TWICE).replace(/^/gm, "  "), 3, 3],
    ["a quote", block("rust,compile_fail", TWICE).replace(/^/gm, "> "), 3, 3],
    ["a list", `1. item\n\n${block("rust,compile_fail", TWICE).replace(/^/gm, "   ")}`, 5, 4],
    ["a hidden line", block("rust,compile_fail", "let a = 1;\n# a = 2;"), 3, 3],
  ])("places an error in the user's file with %s", async (_, markdown, line, column) => {
    const { result, run } = await decide(markdown);
    expect(result).toBe("holds");
    expect(run.diagnostics.find(({ level }) => level === "error")).toMatchObject({ line, column });
  });
});

describe("a malformed block is reported, and the next claim is still decided", () => {
  test.each([
    [block("rust,compile_fial", ""), 1, "unknown attribute `compile_fial`"],
    [block("rust,with=nonsense", ""), 1, "nonsense"],
    [block("rust,model=stack", ""), 1, "unknown model"],
    [block("rust,E0384", ""), 1, "needs `compile_fail`"],
    [block("rust,ub,should_panic", ""), 1, "contradicts"],
    [block("output", "1"), 1, "follows no `rust` block"],
    [block("rust,compile_fail", "") + block("output", ""), 4, "has no output"],
    [block("law", "for $x: var;\nequiv { $x; }"), 3, "two blocks"],
    [block("law", "for $x: var;\nalways { $y; }"), 3, "`$y` is not declared"],
    [block("law", "for $x: var;\nalways { }\nwhere mutabel($x)"), 4, "unknown condition"],
    [block("law", "for $x: stmts;\nalways { }\nwhere copy($x)"), 4, "`$x` is `stmts`"],
    [block("law", "for $x: var;\nalways { }\nwhere mentions($x)"), 4, "takes two holes"],
    [block("law", "for $x: var<$y>, $y: var<$x>;\nalways { }"), 2, "tied to itself"],
  ])("%s", async (markdown, line, message) => {
    const [bad, good] = await decideAll(markdown + block("rust", ""));
    expect(bad).toMatchObject({ result: "undecided", malformed: { line } });
    expect(bad.reason).toContain(message);
    expect(good.result).toBe("holds");
  });
});

describe("programs", () => {
  const PRINT = 'println!("1");';
  test.each([
    ["holds", block("rust", PRINT) + block("output", "1")],
    ["refuted", block("rust", PRINT) + block("output", "2")],
    ["refuted", block("rust", PRINT) + block("output", "1") + block("output", "2")],
    ["refuted", block("rust", TWICE)],
    ["holds", block("rust,compile_fail,E0384", TWICE)],
    ["refuted", block("rust,compile_fail,E0382", TWICE)],
    ["refuted", block("rust,compile_fail", "loop {}")],
    ["holds", block("rust,should_panic", "panic!();")],
    ["refuted", block("rust,should_panic", "")],
    ["holds", block("rust,no_run", "panic!();")],
    ["holds", block("rust,warns=unused_mut", "let mut _a = 1; let mut b = 1; drop(b);")],
    ["refuted", block("rust,warns=unused_mut", "")],
    ["undecided", block("rust,warns=no_such_lint", "")],
    ["refuted", block("rust,with=mut-lint,warns=missing_mut", "")],
    ["undecided", block("rust", "loop {}")],
    ["undecided", block("rust,edition2015", "")],
    ["holds", block("rust,edition2021", "let gen = 1;")],
  ])("%s: %s", async (result, markdown) => {
    expect((await decide(markdown, { run: { maxSteps: 50_000 } })).result).toBe(result);
  });
});

describe("blessing", () => {
  const PRINT = 'println!("1");';
  test.each([
    [block("rust", TWICE), block("rust,compile_fail,E0384", TWICE)],
    [block("rust compile_fail E0382", TWICE), block("rust compile_fail E0384", TWICE)],
    [block("should_panic,edition2021", ""), block("rust,edition2021", "")],
    [block("rust,refuted", ""), block("rust", "")],
    [block("rust", PRINT), `${block("rust", PRINT)}\n${block("output", "1")}`],
    [block("rust", PRINT) + block("output", "2\n3"), block("rust", PRINT) + block("output", "1")],
    [`${block("rust", TWICE)}\n${block("output", "2")}`, block("rust,compile_fail,E0384", TWICE)],
    [
      '> ~~~rust\r\n> println!("~~~\\n\\nb");\r\n> ~~~',
      '> ~~~rust\r\n> println!("~~~\\n\\nb");\r\n> ~~~\r\n>\r\n> ~~~~output\r\n> ~~~\r\n>\r\n> b\r\n> ~~~~',
    ],
    [block("law", "always { panic!(); }"), block("law,refuted", "always { panic!(); }")],
  ])("%s", async (before, after) => {
    const around = (text) => `\uFEFF# Title \t\r\n\nprose  \n\n${text}`;
    const blessed = await bless(around(before));
    expect(blessed).toBe(around(after));
    expect(await bless(blessed)).toBe(blessed);
    for (const { result, expected } of await decideAll(blessed)) expect(result).toBe(expected);
  });

  test("leaves what is undecided, malformed or rightly refuted", async () => {
    const markdown = block("rust,oops", TWICE) + block("rust,refuted", TWICE);
    expect(await bless(markdown)).toBe(markdown);
  });
});
