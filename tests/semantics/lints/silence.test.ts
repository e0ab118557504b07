import { expect, test } from "vitest";
import { runSource } from "../../../machine/run.ts";

const denying = (source) => runSource(`#![deny(warnings)]\n${source}`, { checkOnly: true });

// rustc 1.95 rejects each of these, by the lint that stands first.
test.each([
  ["unused_parens", 'let (x) = 1; println!("{x}");'],
  ["unused_parens", "fn f() -> i32 { (1) } fn main() { let _ = f(); }"],
  ["unused_braces", "let _x: [i32; { 1 }] = [1];"],
  ["unused_comparisons", "let x = 1u8; let _ = x >= 0;"],
  ["unused_must_use", "let x = 1; x + 1;"],
  ["path_statements", "let x = 1; x;"],
  ["unreachable_code", "let x = 1; if x > 0 { return } else { return }; println!();"],
  ["while_true", "while true { break; }"],
  ["dead_code", "struct A { x: i32 } let mut a = A { x: 1 }; a.x = 2; let _b = a;"],
  ["dead_code", "enum E { A, B } match E::A { E::A => {}, E::B => {} }"],
  ["dead_code", "fn f() { g() } fn g() { f() } fn main() {}"],
  ["unconditional_recursion", "fn f() { f() } fn main() { f() }"],
  ["nonstandard_style", "struct lower; let _a = lower;"],
  ["unused_imports", "use std::mem::swap; fn main() { let swap = 1; let _ = swap + 1; }"],
  ["redundant_semicolons", "let _x = 1;; println!();"],
])("denied warnings are not passed where %s fires: %s", (lint, source) => {
  const { verdict, reason } = denying(source);
  expect(verdict).toBe("unsupported");
  expect(reason).toContain(lint);
});

test("nor where std's own function is linted", () => {
  expect(denying("let x = 1; drop(x);").reason).toContain("this call is not modelled (line 2)");
});
