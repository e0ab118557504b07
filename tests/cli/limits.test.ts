import { expect, test } from "vitest";
import { borrowlab, folderWith } from "../support/command.ts";

const doubling = `macro_rules! grow { ($($t:tt)*) => { grow!($($t)* $($t)*) }; } grow!(x);`;
const doublingType = Array.from({ length: 40 }, () => "let x = (x, x);").join("\n");
const doublingInstances = `
  struct S<N>(N);
  trait T { fn f<X>() {} }
  impl T for () {}
  impl<N: T> T for S<N> { fn f<X>() { N::f::<(X,)>(); N::f::<[X; 1]>(); } }
  <${"S<".repeat(40)}()${">".repeat(40)}>::f::<u8>();`;
const doublingBounds = Array.from(
  { length: 40 },
  (_, n) => `trait A${n + 1}<T>: A${n}<Box<T>> + A${n}<Vec<T>> {}`,
).join("\n");

test.each([
  ["an endless loop", "loop {}", /steps/],
  ["endless recursion", "fn f(n: u64) -> u64 { f(n) + 1 } f(0);", /call depth/],
  ["a huge vector", "let _v = vec![1u8; 1 << 40];", /memory/],
  ["endless printing", 'let line = "x".repeat(999); loop { println!("{line}"); }', /output/],
  ["endless spawning", "loop { std::thread::spawn(|| {}); }", /threads/],
  ["deep parentheses", `let _x = ${"(".repeat(5000)}1${")".repeat(5000)};`, /nesting/],
  ["a doubling macro", doubling, /macro/],
  ["a doubling type", `let x = 1;\n${doublingType}`, /type/],
  ["doubling instances", doublingInstances, /work/],
  ["doubling supertraits", `trait A0<T> {}\n${doublingBounds}`, /work/],
  ["two million lines", "let _x = 1;\n".repeat(2_000_000), /size/],
])("%s is past a limit, which is named", (_, source, reason) => {
  const cwd = folderWith({ "a.rs": source });
  const { status, results } = borrowlab("run --json a.rs", {
    cwd,
    node: ["--max-old-space-size=1024"],
  });
  expect(results).toMatchObject([{ verdict: "limit", reason: expect.stringMatching(reason) }]);
  expect(status).toBe(3);
});
