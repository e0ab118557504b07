import { describe, expect, test } from "vitest";
import { runSource } from "../../machine/run.ts";
import { decideClaim } from "../../properties/claims/decide.ts";
import { readClaims } from "../../properties/claims/read.ts";
import { renderReport } from "../../reports/html/report.ts";
import { claimMarkdown, runMarkdown } from "../../reports/markdown.ts";
import { claimLines } from "../../reports/terminal/claims.ts";
import { runLines, verdictText } from "../../reports/terminal/run.ts";
import { listingOf } from "../../reports/terminal/snippet.ts";
import { PLAIN } from "../../reports/terminal/text.ts";
import { fenced, reportOfProgram } from "./fixtures.ts";

function outputsOfProgram(source, options) {
  const result = runSource(source, { explain: true, ...options });
  const terminal = [
    ...runLines(result, listingOf("a.rs", source), PLAIN),
    verdictText(result, PLAIN),
  ];
  return [
    terminal.join("\n"),
    runMarkdown("a.rs", source, result),
    reportOfProgram(source, options),
  ];
}

function outputsOfClaim(claim) {
  const files = [{ file: "a.md", markdown: "", claims: [claim] }];
  const report = renderReport({ version: "1", command: "", files, runs: [], properties: [] });
  return [claimLines(claim, PLAIN).join("\n"), claimMarkdown(claim), report];
}

const decide = (info, source, run = {}) =>
  decideClaim(readClaims(fenced("Claim", info, source), "a.md")[0], { run, runs: 1 });

const RACY = `use std::sync::Mutex;
  let n = Mutex::new(0);
  std::thread::scope(|s| for i in 1..4 { let n = &n; s.spawn(move || *n.lock().unwrap() = i); });
  panic!();`;

const OF_THE_RUN = [
  [
    "std::io::stdin().read_line(&mut String::new()).unwrap();",
    {},
    "standard input, taken to be empty",
  ],
  ['print!("{:p}", &1);', { model: "both" }, "may depend on an address"],
  [RACY, { maxExecutions: 2 }, "not all schedules were tried"],
  ["std::mem::forget(vec![1]);", {}, "memory leaked"],
  ["let n = 1; n = 2;", { allow: ["E0384"] }, "cannot assign twice"],
  ["let\u00a0_n = 1;", {}, "rustc would refuse them"],
  ["#[test] fn t() {} fn main() {}", {}, "neither checked nor run"],
];
const OF_THE_USERS_CODE = [
  ["let mut n = 1; let _ = n;", {}, "unused_mut"],
  ["fn spare() {} let _n = 1;", {}, "never called"],
  ["fn spare() {}", {}, "nothing ran"],
];

describe("what qualifies a verdict is in every output", () => {
  test.each([...OF_THE_RUN, ...OF_THE_USERS_CODE])(
    "of `%s` and its claim",
    async (source, options, words) => {
      const claim = await decide(source === RACY ? "rust,should_panic" : "rust", source, options);
      expect(claim.result).toBe("holds");
      for (const text of [...outputsOfProgram(source, options), ...outputsOfClaim(claim)]) {
        expect(text).toContain(words);
      }
    },
  );

  test.each(OF_THE_RUN)("of `%s` on either side of a counterexample", (source, options, words) => {
    const law = { kind: "law", file: "a.md", line: 1, title: "Law", source: "", options: {} };
    const search = { result: "refuted", expected: "holds", programs: 1, accepted: 1, seed: 1 };
    const side = { ...runSource(source, options), source };
    const plain = { ...runSource("1;"), source: "1;" };
    for (const [left, right] of [
      [side, plain],
      [plain, side],
    ]) {
      const claim = { ...law, ...search, counterexample: { left, right, summary: "", index: 0 } };
      for (const text of outputsOfClaim(claim)) expect(text).toContain(words);
    }
  });

  test.each([
    [
      "#[test] fn a() {} #[test] #[ignore] fn b() {} #[test] fn c() { panic!() }",
      "1 test passed, 1 failed, 1 ignored",
    ],
    ["fn leak() -> &'static u8 { let n = 3; &n }", "was never called"],
    ["let mut next = vec![1, 0]; next[next[0]] = 9;", "no proof of harm"],
    [
      "let mut v = Vec::new(); v.push(1); let r = &v[0]; v.push(2); let _ = *r;",
      "does not make the error needless",
    ],
    ["let n = 1; n = 2; loop {}", "could not be finished"],
  ])("of `%s`", (source, words) => {
    for (const text of outputsOfProgram(source, { maxSteps: 5000 })) expect(text).toContain(words);
  });
});
