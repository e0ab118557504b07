import { describe, expect, test } from "vitest";
import { check, run } from "../../index.ts";

const DANGLING = `let stale: *const u8 = { let b = Box::new(7u8); &*b };
assert_eq!(unsafe { *stale }, 7);`;

const verdicts = ({ tests }) => tests.map(({ name, verdict }) => `${name} ${verdict}`);

describe("tests", () => {
  test("each has a result, and the file has the worst", () => {
    const result = run(`#[test] fn fails() { panic!() }
mod m { #[test] fn reads() { ${DANGLING} } }
#[test] #[ignore = "slow"] fn skipped() {}
#[test] fn passes() {}`);
    expect(verdicts(result)).toEqual([
      "fails panic",
      "m::reads ub",
      "passes ok",
      "skipped ignored",
    ]);
    expect(result).toMatchObject({ verdict: "ub", ub: { kind: "dangling", line: 3 } });
    expect(result.uncalled).toEqual(["skipped"]);
  });

  test("`should_panic` excuses neither UB nor an abort", () => {
    const result = run(`#[test] #[should_panic] fn reads() { ${DANGLING} panic!() }
      #[test] #[should_panic] fn aborts() { std::process::abort() }`);
    expect(verdicts(result)).toEqual(["aborts panic", "reads ub"]);
  });

  test("a failure that is no panic has the line of its test", () => {
    const { tests } = run(`\n#[test] fn a() -> Result<(), u8> { Err(1) }
      #[test] fn b() { std::process::exit(3) }`);
    expect(tests.map(({ verdict, panic }) => `${verdict} ${panic.line}`)).toEqual([
      "panic 2",
      "panic 3",
    ]);
  });

  test("the schedules of a test's threads are explored", () => {
    const result = run(`static mut N: u8 = 0;
      #[test] fn races() { std::thread::scope(|s| { s.spawn(|| unsafe { N = 1 }); unsafe { N = 2 } }); }`);
    expect(result.tests[0].ub.kind).toBe("data-race");
    expect(result.schedule).toBe(result.tests[0].schedule);
  });

  test("a static carries one test's doing into the next", () => {
    const result = run(`static mut KEPT: *const u8 = &0;
      #[test] fn a() { print!("a"); let n = 1; unsafe { KEPT = &n } }
      #[test] fn b() { print!("b"); let _n = unsafe { *KEPT }; }
      #[test] fn c() {}`);
    expect(verdicts(result)).toEqual(["a ok", "b ub", "c ok"]);
    expect(result.tests[1]).toMatchObject({ stdout: "b", afterOtherTests: true });
  });

  test("each model has its own verdict", () => {
    const { verdict, models } = run(
      "#[test] fn a() {} #[test] fn b() { let mut x = 0; let p = &raw mut x; let r = &mut x; unsafe { *p }; *r = 1; }",
      { model: "both" },
    );
    expect([verdict, models.stacked.verdict, models.tree.verdict]).toEqual(["ub", "ub", "ok"]);
  });

  test("beside a `main` they run only when asked for, and the result says so", () => {
    const source = "fn main(_: u8) {}\n#[cfg(test)] mod tests { #[test] fn fails() { panic!() } }";
    expect(run(source.replace("_: u8", ""))).toMatchObject({ verdict: "ok", testsLeftOut: true });
    const tested = run(source, { test: true });
    expect(verdicts(tested)).toEqual(["tests::fails panic"]);
    expect(tested.testsLeftOut).toBeUndefined();
  });

  test("a claim has them with `test_harness`, as under rustdoc", async () => {
    const block = (info) => `\`\`\`${info}\n#[test] fn fails() { panic!() }\n\`\`\`\n`;
    const [harness, plain] = await check(block("rust,test_harness") + block("rust"));
    expect(harness.reason).toBe("the program panics (explicit panic) in the test `fails`");
    expect(plain).toMatchObject({ result: "holds", run: { testsLeftOut: true, nothingRan: true } });
  });
});
