import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { check, desugar, fuzz, run } from "../../index.ts";
import { readClaimFile, readClaims } from "../../properties/claims/read.ts";

const block = (info, text) => `\`\`\`${info}\n${text}\n\`\`\`\n\n`;
const using = (rules) => ({ with: ["p"], proposals: [{ name: "p", rules }] });
const SOUND = "for $body: stmts;\nalways { $body }";

describe("proposals from public discussions", () => {
  const text = readFileSync(new URL("samples/proposals.md", import.meta.url), "utf8");

  test.each(readClaims(text, "proposals.md"))("$title", ({ text, attributes, outputs }) => {
    const expected = { verdict: "ok", stdout: `${outputs[0].text}\n` };
    expect(run(text, attributes.options)).toMatchObject(expected);
    expect(run(desugar(text, attributes.options))).toMatchObject(expected);
  });
});

test("the generator uses the manual's proposal by itself", async () => {
  const manual = readFileSync(new URL("../../docs/variants.md", import.meta.url), "utf8");
  const [proposal] = /^```proposal[^]*?^```\n/m.exec(manual);
  const [{ result, uses }] = await check(proposal + block("law,with=swap", SOUND), { runs: 80 });
  expect(result).toBe("holds");
  expect(uses.swap).toBeGreaterThan(20);
});

describe("hygiene survives printing", () => {
  test.each([
    [
      "a rule's variable beside the user's",
      "expr { $a:expr ~ $b:expr } => {{ let t = $a; t * 10 + $b }}",
      'let (t, t_1) = (1, 2); println!("{} {t}", (t + 2) ~ (t_1 ~ t));',
      "51 1\n",
    ],
    [
      "a function that the user's variable hides",
      "expr { $a:expr.twice } => { double($a) }",
      'fn double(n: i32) -> i32 { n * 2 }\nfn main() { let double = |n| n + 1; println!("{}", double(5.twice)); }',
      "11\n",
    ],
    [
      "a label",
      "stmt { once $body:block } => { 'l: loop { $body break 'l; } }",
      "'l: for i in 0..3 { once { print!(\"{i}\"); break 'l; } }",
      "0",
    ],
    [
      "a format string and a field's shorthand",
      'stmt { show $e:expr; } => { let w = 3; let x = $e; let S { x } = S { x }; println!("{x:w$}{{x}}"); }',
      'struct S { x: i32 } let (x, w) = (1, 2); show x + w; println!("{x} {w}");',
      "  3{x}\n1 2\n",
    ],
    [
      "a binding in `matches!`",
      "expr { $o:expr.above($n:expr) } => { matches!($o, Some(v) if v > $n * 2) }",
      'let v = 1; println!("{}", Some(5).above(v + 1));',
      "true\n",
    ],
    [
      "a use in the argument of the user's macro",
      "expr { $a:expr.succ } => { $a + 1 }",
      'macro_rules! twice { ($e:expr) => { $e * 2 } } println!("{}", twice!(1.succ));',
      "4\n",
    ],
  ])("%s", (_, rules, source, stdout) => {
    expect(run(source, using(rules))).toMatchObject({ verdict: "ok", stdout });
    expect(run(desugar(source, using(rules)))).toMatchObject({ verdict: "ok", stdout });
  });

  test("a rule's variable is out of the user's reach, and the user's out of the rule's", () => {
    for (const [rules, source] of [
      ["stmt { hide; } => { let t = 1; }", "hide; let _u = t;"],
      ["expr { peek!() } => { t }", "let t = 1; let _u = peek!();"],
    ]) {
      expect(run(source, using(rules)).diagnostics[0].code).toBe("E0425");
      expect(run(desugar(source, using(rules))).diagnostics[0].code).toBe("E0425");
    }
  });

  test("a use in a macro's body that could pass for standard Rust has no standard form", () => {
    const source = 'macro_rules! m { () => { 1i32.abs() } } print!("{}", m!());';
    const options = using("expr { $a:expr.abs() } => { -$a }");
    expect(run(source, options).stdout).toBe("-1");
    expect(desugar(source, options)).toBeUndefined();
  });
});

test("errors and panics in a right-hand side are placed at the use", () => {
  const options = using('\n\n\nexpr { $a:expr.must } => { $a.expect("a value") }');
  const { diagnostics } = run("let a = 1u8;\nlet b = a.must;", options);
  expect(diagnostics).toMatchObject([{ code: "E0599", line: 2, column: 9, endColumn: 15 }]);
  expect(run("let a: Option<u8> = None;\na.must;", options).panic.line).toBe(2);
});

describe("a malformed proposal is reported at its line, and other claims are decided", () => {
  const FIRST = "expr { $a:expr.one } => { $a }\n";
  test.each([
    ["expr { two $a:expr } => { $b }", "binds no fragment `$b`"],
    ["expr { two $a:expr } => { $a + }", "does not parse as `expr`"],
    ["stmt { two $a:expr; } => { let = $a; }", "does not parse as `stmt`"],
    ["expr { two $a:expr } => { }", "does not parse as `expr`"],
    ["expr { two $a:exp } => { $a }", "invalid fragment specifier"],
    ["expr { two } { 2 }", "expected `=>`"],
    ["type { two } => { u8 }", "a rule starts with"],
    ["expr { $a:expr } => { $a }", "needs a token of its own"],
    ["expr { $a:stmt two } => { 2 }", "cannot start with `$a:stmt`"],
    ["expr { two($($a:expr),*) } => { $a }", "still repeating"],
    ["expr { two($($a:ident)* $b:ident) } => { $b }", "cannot match"],
    ["expr { $b:expr.one } => { 1 }", "clashes with the rule of `p` at line 2"],
    ["expr { two $a:expr } => { two ($a + 1) }", "expands without end"],
    ["expr { two $a:expr } => { two ($a + $a) }", "expands without end"],
  ])("%s", async (rule, message) => {
    const file =
      block("proposal,name=p", FIRST + rule) + block("rust,with=p", "1;") + block("rust", "1;");
    const [named, other] = await check(file);
    expect(named).toMatchObject({ result: "undecided", malformed: { line: 3 } });
    expect(named.reason).toContain(message);
    expect(other.result).toBe("holds");
  });

  test.each([
    ["proposal", "needs one name"],
    ["proposal,name=tilde", "that of a built-in variant"],
    ["proposal,name=p,with=nothing", "names no variant"],
    ["proposal,name=p,refuted", "unknown attribute"],
  ])("also where no claim names it: %s", async (info, message) => {
    const [own, other] = await check(block(info, FIRST) + block("rust", "1;"));
    expect(own).toMatchObject({ malformed: { line: 1 }, reason: expect.stringContaining(message) });
    expect(other.result).toBe("holds");
  });

  test("two readings of one syntax clash only when both are on", async () => {
    const file =
      block("proposal,name=p", "stmt { $x:ident.mut $b:block } => { $b }") +
      block("rust,with=p,with=mut-block", "1;") +
      block("rust,with=p", "1;");
    const [both, one] = await check(file);
    expect(both.reason).toContain("clashes with the variant `mut-block`");
    expect(one.result).toBe("holds");
  });

  test("a rule that is endless only for some uses gives no verdict", () => {
    const options = using("expr { go!(1) } => { go!(2) }\nexpr { go!($t:tt) } => { 0 }");
    expect(run("go!(1);", options).verdict).toBe("ok");
    const endless = using("expr { go!($($t:tt)*) } => { $($t)*!($($t)*) }");
    expect(run("go!(go);", endless)).toMatchObject({ verdict: "limit" });
  });
});

test("a right-hand side may use other proposals and variants", () => {
  const file =
    block("proposal,name=outer,with=inner", "stmt { $x:ident++; } => { bump $x by 1; }") +
    block(
      "proposal,name=inner,with=mut-block",
      "stmt { bump $x:ident by $n:expr; } => { $x.mut { $x += $n; } }",
    );
  const proposals = readClaimFile(file, "").proposals.map(({ proposal }) => proposal);
  const options = { with: ["outer"], proposals };
  const source = 'let n = 1; n++; print!("{n}");';
  expect(run(source, options).stdout).toBe("2");
  expect(run(desugar(source, options)).stdout).toBe("2");
});

describe("a search", () => {
  test("fills a hole that a rule takes as a token tree", async () => {
    const law = 'for $x: var<i32>;\nequiv { print!("{}", neg!($x)); } { print!("{}", -$x); }';
    const options = { ...using("expr { neg!($t:tt) } => { -$t }"), runs: 50 };
    expect(await check(block("law", law), options)).toMatchObject([{ result: "holds" }]);
  });

  test("that never used its proposal is undecided, and names a rule that it did not use", async () => {
    const item = "item { unit $name:ident; } => { struct $name; }";
    const file =
      block("proposal,name=items", item) +
      block("proposal,name=both", `${item}\nexpr { $a:expr.same } => { $a }`) +
      block("law,with=items", SOUND) +
      block("law,with=both", SOUND);
    const [items, both] = await check(file, { runs: 80 });
    expect(items).toMatchObject({ result: "undecided", uses: { items: 0 } });
    expect(both.result).toBe("holds");
    expect(both.bounds).toContain("but none of its rule at line 6");
  });

  test.each([
    "expr { $a:expr ?? $b:expr } => { $a.unwrap_or($b) }",
    "stmt { unless $c:expr $b:block } => { if !$c $b }",
    "pat { $p:pat? } => { Some($p) }",
  ])("writes `%s` so that it is read back", async (rules) => {
    const { result, uses } = await fuzz("roundtrip", { ...using(rules), runs: 15 });
    expect(result).toBe("holds");
    expect(uses.p).toBeGreaterThan(3);
  });
});

test("the report has an example, and the Rust that a rule captures or breaks", async () => {
  const file =
    block("proposal,name=forever", "expr { &forever $place:expr } => { &$place }") +
    block("proposal,name=lazy", "expr { lazy $body:block } => { || $body }") +
    block("proposal,name=postfix", "expr { $a:expr.use } => { $a.clone() }") +
    block("rust", "1;");
  const [{ proposals }] = await check(file);
  const [forever, lazy, postfix] = proposals;
  expect(forever.examples).toEqual([{ source: "&forever place", expansion: "&place" }]);
  expect(forever.conflicts).toContainEqual({ source: "let v = &forever (x);", effect: "captured" });
  expect(lazy.conflicts).toContainEqual({ source: "if lazy { body() }", effect: "broken" });
  expect(postfix.conflicts).toEqual([]);
});
