import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { FatalError, LimitExceeded, Unsupported } from "../../../semantics/diagnostics.ts";
import { expandFile } from "../../../semantics/syntax/expand/expand.ts";
import { parseExpr, parseLaw, parseProgram, parseStmts } from "../../../semantics/syntax/parse.ts";
import { printExpr, printFile, printStmts } from "../../../semantics/syntax/print.ts";
import { variantsNamed } from "../../../semantics/variants/registry.ts";
import { TOUR } from "./tour.ts";

const expand = (text) => expandFile(parseProgram(text).file, { edition: 2024 });

describe("syntax errors", () => {
  test.each([
    ["let a = 1\nlet b = 2;", "expected `;`, found keyword `let`"],
    ["let a = ;", "expected an expression, found `;`"],
    ["let a: = 1;", "expected a type, found `=`"],
    ["f(a b);", "expected `,` or `)`, found `b`"],
    ["let type = 1;", "expected a pattern, found keyword `type`"],
    ["let a = “b”;", "is a curly quote"],
    ["fn main() { (]", "mismatched closing delimiter"],
    ["fn main() {", "unclosed delimiter"],
  ])("%j says what is wrong", (text, message) => {
    expect(() => parseProgram(text)).toThrow(message);
  });
});

describe("what is not modelled", () => {
  test.each([
    ["async fn f() {}", "an `async` function"],
    ["let a = b.await;", "`await`"],
    ['unsafe extern "C" { fn abs(a: i32) -> i32; }', "an `extern` block"],
    ["mod other;", "`mod other;`"],
    ["#[derive(Serialize)] struct S;", "the derive macro `Serialize`"],
    ["#[tokio::main] fn main() {}", "`#[tokio::main]`"],
    ['use log::info; fn main() { info!("a") }', "`info!` of another crate"],
    ['let a = include_str!("a");', "`include_str!`"],
  ])("%j is named", (text, name) => {
    expect(() => expand(text)).toThrow(Unsupported);
    expect(() => expand(text)).toThrow(name);
  });
});

describe("limits", () => {
  test.each([
    ["nested parentheses", `let a = ${"(".repeat(5000)}1${")".repeat(5000)};`],
    ["nested prefixes", `let a = ${"- ".repeat(50_000)}1;`],
    ["nested generics", `let a: ${"Box<".repeat(20_000)}u8${">".repeat(20_000)};`],
    ["a long sum", `let a = 1${" + 1".repeat(5000)};`],
    ["a doubling macro", "macro_rules! m { ($($t:tt)*) => { m!($($t)* $($t)*); }; } m!(a);"],
    ["a doubling fragment", "macro_rules! m { ($e:expr) => { m!(($e, $e)) }; } let a = m!(1);"],
  ])("%s", (_, text) => {
    expect(() => expand(text)).toThrow(LimitExceeded);
  });

  test.each([
    ["(", ")"],
    ["{ ", " }"],
    ["if a { ", " } else { 0 }"],
    ["vec![", "]"],
    ["f(|a| ", ")"],
    ["match a { _ => ", " }"],
  ])("%j nests 60 deep", (open, close) => {
    const { diagnostics } = expand(`let a = ${open.repeat(60)}1${close.repeat(60)};`);
    expect(diagnostics).toEqual([]);
  });
});

describe("a snippet without main", () => {
  test("keeps its offsets inside one", () => {
    const { file, impliedMain } = parseProgram("#![allow(unused)]\nlet a = 1;");
    expect(impliedMain).toBe(true);
    expect(printFile(file)).toBe("#![allow(unused)]\nfn main() {\n    let a = 1;\n}\n");
    expect(file.items[0].body.stmts[0].span).toMatchObject({ lo: 18, hi: 28 });
  });

  test("of items alone stays at the top", () => {
    const asTests = parseProgram("struct S;");
    expect([printFile(asTests.file), asTests.test]).toEqual(["struct S;\n", true]);
    const asProgram = parseProgram("struct S;", undefined, false);
    expect(printFile(asProgram.file)).toBe("struct S;\nfn main() {}\n");
  });

  test("may end in a result", () => {
    expect(printFile(parseProgram("f()?; Ok::<(), E>(())").file)).toContain("snippet().unwrap()");
  });
});

describe("laws", () => {
  const options = { edition: 2024, variants: variantsNamed(["mut-block"]) };

  test("have items, holes, templates and conditions", () => {
    const law = parseLaw(
      `impl T for S {}
       for $x: var<Vec<i32>>, $e: expr<$x>, $body: stmts;
       equiv { $x.mut { $body } *$x = $e; } { $body (a, $x) = f!($e); }
       where !copy($x), compiles`,
      options,
    );
    expect(law).toMatchObject({
      items: [{ kind: "impl" }],
      holes: [
        { name: "$x", kind: "var", type: { kind: "path" } },
        { name: "$e", inner: ["$x"] },
        { kind: "stmts" },
      ],
      form: "equiv",
      conditions: [
        { name: "copy", negated: true, args: ["$x"] },
        { name: "compiles", args: [] },
      ],
    });
    expect(law.templates.map(({ stmts }) => stmts.map(({ kind }) => kind))).toEqual([
      ["expr", "expr"],
      ["hole", "expr"],
    ]);
  });

  test.each([
    ["for $x: var; equiv { }", "`equiv` takes two blocks"],
    ["for $x: variable; always { }", "unknown kind of hole"],
    ["for x: var; always { }", "starts with `$`"],
    ["for $x: var; always { $y; }", "`$y` is not declared"],
    ["for $x: var, $x: expr; always { }", "declared twice"],
    ["for $x: var;", "a law needs"],
  ])("%j is malformed", (text, message) => {
    expect(() => parseLaw(text)).toThrow(message);
  });
});

describe("a variant's syntax", () => {
  const variants = variantsNamed(["tilde", "uniq-ref"]);

  test("parses in a macro's arguments, and only with the variant", () => {
    const text = 'println!("{:?}", a.b~pop());';
    expect(printStmts(parseStmts(text, { edition: 2024, variants }), variants)).toBe(text);
    expect(() => parseExpr("a.b~pop()")).toThrow(FatalError);
  });

  test("leaves its words their standard meaning", () => {
    expect(parseExpr("&uniq a", { edition: 2024, variants }).kind).toBe("variant");
    expect(printExpr(parseExpr("&uniq + 1", { edition: 2024, variants }))).toBe("&uniq + 1");
  });
});

test("damaged source gives a tree or a proper error", () => {
  const pieces = [
    "",
    "$",
    "<",
    ">>",
    "::",
    "'",
    '"',
    "#",
    "..",
    "!",
    "|",
    ";",
    ",",
    "fn ",
    " as ",
    "0.",
    "r#",
    "\\",
    "é",
  ];
  const edit = fc.record({
    at: fc.nat(TOUR.length),
    cut: fc.nat(6),
    put: fc.constantFrom(...pieces),
  });
  const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 2 }), (edits) => {
    const text = edits.reduce(
      (all, { at, cut, put }) => all.slice(0, at) + put + all.slice(at + cut),
      TOUR,
    );
    try {
      expand(text);
    } catch (error) {
      if (!(error instanceof FatalError || error instanceof Unsupported)) throw error;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
