import { describe, expect, test } from "vitest";
import { check, run } from "../../index.ts";

describe("uncalled", () => {
  test("has every kind of function that the user wrote, and no other", () => {
    const { uncalled } = run(`use std::fmt::*;
      #[derive(Clone, PartialEq)] struct S;
      impl S { fn used(&self) {} fn idle(&self) {} }
      impl Debug for S { fn fmt(&self, _: &mut Formatter) -> Result { Ok(()) } }
      impl Display for S { fn fmt(&self, _: &mut Formatter) -> Result { Ok(()) } }
      impl Drop for S { fn drop(&mut self) {} }
      trait T { fn required(&self); fn provided(&self) {} }
      mod m { pub fn generic<T>() {} pub fn spare<T>() {} }
      const fn early() -> usize { 1 }
      fn pointed() {}
      fn promotes() -> &'static u8 { &(1 + 1) }
      thread_local! { static N: u8 = 1; }
      fn main() {
        fn inner() {}
        S.used(); print!("{S}"); m::generic::<[u8; early()]>();
        let _f: fn() = pointed;
      }`);
    expect(uncalled.toSorted()).toEqual(
      [
        "<S as Debug>::fmt",
        "S::idle",
        "T::provided",
        "m::spare",
        "main::inner",
        "pointed",
        "promotes",
      ].toSorted(),
    );
  });

  test("leaves out what any schedule entered", () => {
    const { uncalled } = run(`use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
      static SET: AtomicBool = AtomicBool::new(false);
      fn early() {} fn late() {} fn never() {}
      fn main() {
        let t = std::thread::spawn(|| SET.store(true, SeqCst));
        if SET.load(SeqCst) { late() } else { early() }
        t.join().unwrap();
      }`);
    expect(uncalled).toEqual(["never"]);
  });

  test.each([
    ["fn f() {}", true],
    ["fn f() {} fn main() {}", true],
    ["#[test] #[ignore] fn f() {}", true],
    ["thread_local! { static N: u8 = 1; } fn f() {}", true],
    ["fn f() {} f();", undefined],
  ])("whether nothing ran in `%s`", (source, nothingRan) => {
    const result = run(source);
    expect([result.verdict, result.nothingRan]).toEqual(["ok", nothingRan]);
  });
});

test("a claim that is only checked is not said to run", async () => {
  const [claim] = await check("```rust,compile_fail,no_run\npanic!();\n```");
  expect(claim.reason).toBe("the program is accepted, but nothing of it ran");
});

describe("a rejected program that is run anyway", () => {
  const prevented = (source, options = {}) => run(source, { explain: true, ...options }).prevented;

  test.each([
    ["a function", "fn reset() {\nlet n = 3;\nn = 0; }\nfn main() {}", 3, "reset"],
    ["a method", "struct S; impl S { fn m(&self) {\nlet n = 1; n = 2; } }", 2, "S::m"],
    ["a branch", "let s = String::new();\nif s.len() > 0 { drop(s);\ndrop(s); }", 3, "main"],
    ["a closure", "let _f = || { let s = String::new();\ndrop(s); drop(s); };", 2, "main"],
    [
      "code after a panic",
      'let s = String::new(); drop(s);\n"x".parse::<u8>().unwrap();\ndrop(s);',
      3,
      "main",
    ],
    [
      "the later use",
      'let mut v = vec![1]; let r = &v[0];\nv.clear();\nif v.len() > 0 { print!("{r}"); }',
      3,
      "main",
    ],
  ])("says that %s never ran", (_, source, line, name) => {
    expect(prevented(source).neverRan).toEqual([{ line, function: name }]);
  });

  test.each([
    "let n = 1; n = 2;",
    "struct S; let a = S; if true { let b = a; let c = a; }",
    "let mut n = 0; let r = &n; let mut f = || n += 1; let _ = *r;",
    "fn id<'a>(r: &u8) -> &'a u8 { r }\nid(&1);",
  ])("does not say so of `%s`", (source) => {
    const { verdict, neverRan } = prevented(source);
    expect([verdict, neverRan]).toEqual([expect.stringMatching(/ok|ub/), undefined]);
  });

  test.each(["stacked", "both"])("%s: what only one model forbids is marked", (model) => {
    const index = "let mut next = vec![1, 0]; next[next[0]] = 9;";
    expect(prevented(index, { model })).toMatchObject({ verdict: "ub", allowedBy: "tree" });
    const freed = 'let v = vec![1]; let r = &v[0]; drop(v); print!("{r}");';
    expect(prevented(freed, { model }).verdict).toBe("ub");
    expect(prevented(freed, { model }).allowedBy).toBeUndefined();
  });
});
