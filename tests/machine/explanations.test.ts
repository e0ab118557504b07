import { describe, expect, test } from "vitest";
import { runSource } from "../../machine/run.ts";

const lostToWrite = (between = "") => `let mut x = 1;
let p = &mut x as *mut i32;
let r = unsafe { &mut *p };
${between}
unsafe { *p = 2 };
${between.replaceAll("*r += 1", "std::hint::black_box(0)")}
*r = 3;`;

const storyOf = ({ ub }) => ub.story.map(({ role, line }) => `${role} ${line}`);

describe("explanations", () => {
  test.each(["stacked", "tree"])("%s: a lost permission is told in the user's names", (model) => {
    const result = runSource(lostToWrite(), { model });
    expect(result.ub.message).toBe(
      "writing through `r` is not allowed: it lost its permission for `x` to a write through `p` on line 5",
    );
    expect(storyOf(result)).toEqual(["borrow 3", "conflict 5", "later-use 7"]);
    const { before, after } = result.ub.permissions;
    expect(before.map(({ name }) => name)).toEqual(["x", "p", "r"]);
    const usable = after.filter(({ permission }) => permission !== "Disabled");
    expect(usable.map(({ name }) => name)).toEqual(["x", "p"]);
  });

  test("a protector names its function", () => {
    const source = `fn set(r: &mut i32, p: *mut i32) { unsafe { *p = *r } }
      fn main() { let mut x = 0; let p = &raw mut x; set(unsafe { &mut *p }, p); }`;
    expect(runSource(source).ub.message).toContain("`r`, which is protected until `set` returns");
  });

  test("freed memory has where it was made and freed", () => {
    const result = runSource(
      "let b = Box::new(1);\nlet p = &raw const *b;\ndrop(b);\nunsafe { *p };",
    );
    expect(storyOf(result)).toEqual(["declaration 1", "conflict 3", "later-use 4"]);
  });
});

describe("leaks", () => {
  const leaks = (source) =>
    runSource(source).diagnostics.flatMap(({ code, line }) => (code === "memory_leak" ? line : []));

  test("are warned of where they were allocated", () => {
    expect(leaks("drop(vec![0]);\nlet v = vec![1];\nstd::mem::forget(v);")).toEqual([2]);
  });

  test("do not include what a static holds", () => {
    expect(leaks("static mut KEPT: &u8 = &0;\nunsafe { KEPT = Box::leak(Box::new(1)) };")).toEqual(
      [],
    );
  });
});

describe("traces", () => {
  test("a step shows what changed, and the output adds up", () => {
    const source = `let a = Box::new(1);\nlet b = a;\nprintln!("{b}");`;
    const { trace, stdout, steps } = runSource(source, { trace: true });
    const move = trace.steps.find(({ at }) => at.line === 2);
    const cellsOf = (name) =>
      move.changes.find(({ location }) => trace.locations[location].name === name).cells;
    expect(cellsOf("a")[0].text).toBe("moved");
    expect(trace.locations[cellsOf("b")[0].pointsTo.location].kind).toBe("heap");
    expect(trace.steps.map(({ output }) => output ?? "").join("")).toBe(stdout);
    expect(steps).toBe(runSource(source).steps);
  });

  test("a long run keeps its story and says what it left out", () => {
    const result = runSource(lostToWrite("for _ in 0..10_000 { *r += 1; }"), { trace: true });
    const { steps, fault, focus, tags } = result.trace;
    expect(result.steps).toBeGreaterThan(100_000);
    expect(JSON.stringify(result.trace).length).toBeLessThan(150_000);
    expect([steps[fault.lostAt].at.line, steps[focus].at.line]).toEqual([5, 7]);
    expect(tags[fault.tag]).toBe("r");
    const skipped = steps.reduce((sum, step) => sum + (step.skipped ?? 0), 0);
    expect(skipped).toBeGreaterThan(result.steps * 0.9);
  }, 60_000);
});

test.each([
  ["loop {}", "the number of steps"],
  ["let v = vec![0u8; 1 << 20]; loop { drop(v.clone()) }", "the number of steps"],
  ["fn f() { f() }\nfn main() { f() }", "the call depth"],
  ["vec![1u8; 1 << 40];", "memory"],
])("%s meets a limit", (source, limit) => {
  const { verdict, reason } = runSource(source, { maxSteps: 100_000 });
  expect([verdict, reason]).toEqual(["limit", expect.stringContaining(limit)]);
});

test.each([
  "static mut A: u8 = 1; const B: u8 = unsafe { A };",
  "static mut A: u8 = 1; static B: u8 = unsafe { A = 2; 3 };",
  "static A: u8 = A;",
  "const A: usize = unsafe { std::mem::transmute(&1) };",
])("%s has no value", (items) => {
  const { diagnostics } = runSource(`${items}\nfn main() {}`);
  expect(diagnostics.filter(({ level }) => level === "error").map(({ code }) => code)).toEqual([
    "E0080",
  ]);
});
