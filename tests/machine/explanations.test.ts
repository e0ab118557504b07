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

  const DIAL = `struct Dial(u8);
    impl Dial {
      fn knob(&mut self) -> &mut u8 { &mut self.0 }
      fn turn(&mut self) -> u8 { self.0 += 1; self.0 }
      fn set(&mut self, to: u8) { self.0 = to; }
    }
    let mut dial = Dial(0);`;

  test("passing an argument is told at the call, not at the parameter", () => {
    const source = `${DIAL}\nlet knob = dial.knob();\ndial.turn();\n*knob = 1;`;
    const { prevented } = runSource(source, { explain: true });
    expect(prevented.ub.message).toMatch(/to `turn` on line 9$/);
    expect(storyOf(prevented)).toEqual(["borrow 8", "conflict 9", "later-use 10"]);
  });

  test("a borrow without a name is blamed where its parent kept its permission", () => {
    const source = `${DIAL}\nlet r = &mut dial;\nr.set(r.turn());`;
    const { prevented } = runSource(source, { explain: true, model: "tree" });
    expect(storyOf(prevented)).toEqual(["borrow 9", "conflict 4", "call 9", "later-use 5"]);
    expect(prevented.ub.story[0].text).toContain("two-phase borrow");
    const lost = prevented.ub.permissions.after.filter((item) => item.permission === "Disabled");
    expect(lost.map(({ name }) => name)).toEqual(["&mut *r"]);
  });

  test.each([
    [
      "let p = std::alloc::alloc(std::alloc::Layout::new::<u64>()); p.write(3); let _n = *p.cast::<u64>();",
      "bytes 1..8 of the heap allocation",
    ],
    [
      "let pair = (1u16, 2u8); let _n = (&raw const pair).cast::<[u8; 4]>().read();",
      "byte 3 of `pair`",
    ],
    ["let _n = std::mem::transmute::<(u16, u8), u32>((1, 2));", "byte 3 of the value"],
  ])("uninitialized bytes are named: %s", (body, bytes) => {
    expect(runSource(`unsafe { ${body} }`).ub.message).toContain(bytes);
  });

  test("the models do not part at one expression, and neither allows what it finds later", () => {
    const stale =
      "let mut c = std::cell::Cell::new(0); let r = &mut c; *r = 2.into(); let p = &raw mut *r; c = 1.into();";
    const partingOf = (rest) =>
      runSource(`${stale}\nunsafe { ${rest} }`, { model: "both" }).parting;
    expect(partingOf("(*p).set(9);")).toBeUndefined();
    expect(partingOf("let s = &*p;\ns.set(9);").text).toMatch(/later, on line 3$/);
  });

  test("two pointers of one name are told apart", () => {
    const source = "let mut v = vec![1]; v.push({ v.clear(); 2 });";
    const { prevented } = runSource(source, { explain: true, model: "tree" });
    expect(prevented.ub.message).toContain("a write through another `&mut v`");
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
