import { expect, test } from "vitest";
import { propagateCopies } from "../../machine/fast/propagate.ts";
import { checkSource } from "../../machine/run.ts";
import { printBody } from "../../semantics/mir/print.ts";
import { elaboratedMirOf } from "../../semantics/mir/queries.ts";

function propagated(source: string, untagged: boolean): string {
  const { program } = checkSource(`fn main() { ${source} }`, {});
  return printBody(propagateCopies(elaboratedMirOf(program.main), untagged).body);
}

test("plain arithmetic needs no temporaries", () => {
  const text = propagated("let a = 1; let mut b = 2; b = a + b; b += a;", false);
  expect(text).toContain("_2 = copy _1 + copy _2");
  expect(text).toContain("_2 = copy _2 + copy _1");
});

test("a copy is not carried past a write to its source", () => {
  const text = propagated("let mut a = 1; let _b = a + { a = 5; 2 };", false);
  expect(text).toMatch(/= copy _1\n[^]*_1 = const 5/);
});

test("a reference gives way to its target only where nothing is retagged", () => {
  const source = "let mut a = (1, 2); let r = &mut a; r.1 = 3;";
  expect(propagated(source, false)).toContain("&mut _1");
  expect(propagated(source, true)).not.toContain("&mut _1");
});
