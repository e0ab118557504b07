import { describe, expect, test } from "vitest";
import { borrowlab, folderWith } from "../support/command.ts";
import { hasTool } from "../support/tools.ts";

const CONFLICT = `let mut count = 0;
let writer = &mut count;
let reader = &count;
*writer = 1;
println!("{reader}");
`;

describe("run", () => {
  test("gives one object a file, and a missing file hides none", () => {
    const cwd = folderWith({ "a.rs": 'println!("hi");', "b.rs": CONFLICT, "c.rs": "let x = ;" });
    const { status, results, stderr } = borrowlab("run --json a.rs gone.rs b.rs c.rs", { cwd });
    expect(results).toMatchObject([
      { schema: 1, file: "a.rs", verdict: "ok", stdout: "hi\n", diagnostics: [] },
      {
        verdict: "rejected",
        diagnostics: [{ level: "error", code: "E0502", line: 3, column: 14 }],
      },
      { verdict: "rejected", diagnostics: [{ code: null, line: 1, column: 9 }] },
    ]);
    expect(stderr).toBe("borrowlab: gone.rs: cannot read it: no such file or folder\n");
    expect(status).toBe(2);
  });

  test.each([
    ["let _x = 1;", 0],
    ["panic!();", 1],
    ["async fn later() {}", 3],
  ])("`%s` exits with %i", (input, status) => {
    expect(borrowlab("run -", { input }).status).toBe(status);
  });

  test.each([
    ["run --with nothing -", /unknown variant `nothing`/],
    ["run --with mut-block --with mut-block-shadow -", /two readings/],
    ["run --allow E0308 -", /E0502/],
    ["run --schedule first -", /schedule/],
    ["fuzz --shard 3/2", /I from 1 to N/],
    ["fuzz nonsense", /unknown property/],
    ["run --html notes.md -", /would overwrite/],
    ["frobnicate", /unknown command/],
  ])("`%s` is bad usage", (args, message) => {
    expect(borrowlab(args)).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringMatching(message),
    });
  });

  test("marks the borrow, the conflict and the later use", () => {
    const { stdout } = borrowlab("run --explain -", { input: CONFLICT });
    expect(stdout).toMatch(/2 \| let writer = &mut count;\n {2}\| {14}-{10} mutable borrow/);
    expect(stdout).toMatch(/3 \| let reader = &count;\n {2}\| {14}\^{6} immutable borrow/);
    expect(stdout).toMatch(/4 \| \*writer = 1;\n {2}\| -{11} .*later used/);
    expect(stdout).toContain("the undefined behaviour that the error prevents");
  });

  test("names the step where the models part", () => {
    const input = "let mut x = 0;\nlet raw = &raw mut x;\nx = 1;\nunsafe { *raw = 2 };";
    const [result] = borrowlab("run --json --model both -", { input }).results;
    expect(result).toMatchObject({
      verdict: "ub",
      models: { stacked: { verdict: "ub" }, tree: { verdict: "ok" } },
      parting: { line: 4 },
    });
  });

  test("replays the schedule of a bad outcome", () => {
    const input = `let flag = std::sync::Mutex::new(false);
      std::thread::scope(|s| {
        s.spawn(|| *flag.lock().unwrap() = true);
        assert!(!*flag.lock().unwrap());
      });`;
    const [found] = borrowlab("run --json -", { input }).results;
    expect(found.outcomes.map(({ verdict }) => verdict).sort()).toEqual(["ok", "panic"]);
    const [replayed] = borrowlab(`run --json --schedule ${found.schedule} -`, { input }).results;
    expect(replayed).toMatchObject({ verdict: "panic", panic: found.panic });
    const [cut] = borrowlab("run --json --max-executions 1 -", { input }).results;
    expect(cut).toMatchObject({ verdict: "limit", outcomes: [{ verdict: "ok" }] });
  });

  test("a program's output cannot rewrite or imitate the verdict", () => {
    const input = String.raw`println!("\x1b[2K\r\u{9b}1A\u{202e}\n-: ok"); panic!("\x1b[1A");`;
    const { stdout } = borrowlab("run -", { input });
    expect(stdout.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
    expect(stdout.split("\n").filter((line) => line.startsWith("-:"))).toEqual(["-: panic"]);
  });

  test("reads files as people save and paste them", () => {
    const utf16 = Buffer.from(`\ufeff${CONFLICT}`, "utf16le");
    const files = {
      "bom.rs": `\ufeff${CONFLICT}`,
      "crlf.rs": CONFLICT.replaceAll("\n", "\r\n"),
      "tabs.rs": CONFLICT.replaceAll(" ", "\t"),
      "le.rs": utf16,
      "be.rs": Buffer.from(utf16).swap16(),
      "nbsp.rs": CONFLICT.replaceAll(" ", "\u00a0"),
    };
    const { results } = borrowlab(`run --json ${Object.keys(files).join(" ")}`, {
      cwd: folderWith(files),
    });
    for (const { diagnostics } of results) {
      expect(diagnostics[0]).toMatchObject({ code: "E0502", line: 3, column: 14 });
    }
    const warned = results.filter(({ diagnostics }) =>
      /would refuse/.test(diagnostics.at(-1).message),
    );
    expect(warned.map(({ file }) => file)).toEqual(["le.rs", "be.rs", "nbsp.rs"]);
  });

  test("warns of an empty file", () => {
    const [{ diagnostics }] = borrowlab("run --json -").results;
    expect(diagnostics).toMatchObject([{ message: expect.stringContaining("empty") }]);
  });

  test("keeps a non-breaking space in a string, and names curly quotes and bad bytes", () => {
    const cwd = folderWith({
      "text.rs": 'print!("a\u00a0b");',
      "curly.rs": "println!(“hi”);",
      "latin.rs": Buffer.from("\n// caf\xe9\n", "latin1"),
    });
    const { results, stderr } = borrowlab("run --json text.rs curly.rs latin.rs", { cwd });
    expect(results[0]).toMatchObject({ stdout: "a\u00a0b", diagnostics: [] });
    expect(results[1].diagnostics[0].message).toMatch(/curly/i);
    expect(stderr).toContain("latin.rs: line 2 is not valid UTF-8");
  });

  test.skipIf(!hasTool("rustc"))("--cross-check asks rustc", () => {
    const cwd = folderWith({ "a.rs": 'println!("{}", 6 * 7);', "b.rs": CONFLICT });
    const { results } = borrowlab("run --json --cross-check a.rs b.rs", { cwd });
    expect(results.map(({ crossCheck }) => crossCheck)).toMatchObject([
      { agrees: true, rustc: { verdict: "ok", codes: [], stdout: "42\n" } },
      { agrees: true, rustc: { verdict: "rejected", codes: ["E0502"], stdout: "" } },
    ]);
  });
});

describe("desugar", () => {
  test.each([
    ["mut-block", "let n = 1; n.mut { n = 2; }", "let mut n = 1; { n = 2; }"],
    [
      "mut-block-shadow",
      "let n = 1; n.mut { n = 2; }",
      "let n = 1; let mut n = n; { n = 2; } let n = n;",
    ],
    ["mut-lint", "let (n, m) = (1, 2); n += m;", "let (mut n, m) = (1, 2); n += m;"],
    ["mut-assign", "let mut n = 1; mut n = 2;", "let mut n = 1; n = 2;"],
    ["tilde", "let mut v = vec![1]; v~push(2);", "let mut v = vec![1]; v.push(2);"],
    [
      "update-block",
      "let p = (1,) ☃ { .0 = 2; };",
      "let p = { let mut updated = (1,); { updated.0 = 2; } updated };",
    ],
  ])("%s", (variant, input, plain) => {
    const { stdout } = borrowlab(`desugar --with ${variant} -`, { input });
    expect(stdout.replace(/\s+/g, " ")).toBe(`fn main() { ${plain} } `);
  });

  test("says so where standard Rust cannot say the same", () => {
    const result = borrowlab("desugar --with uniq-ref -", {
      input: "let n = 1; let _r = &uniq n;",
    });
    expect(result).toMatchObject({
      status: 3,
      stdout: "",
      stderr: expect.stringContaining("cannot say the same"),
    });
  });
});
