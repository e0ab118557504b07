import { describe, expect, test } from "vitest";
import { crossCheck } from "../../cli/cross-check.ts";
import { desugarSource } from "../../machine/driver/desugar.ts";
import { runSource } from "../../machine/run.ts";
import { hasTool } from "../support/tools.ts";

const EARLY_RETURN = `fn first(items: &mut Vec<i32>) -> &i32 {
    if let Some(found) = items.first() { return found; }
    items.push(7);
    &items[0]
}
fn main() { println!("{}", first(&mut vec![])); }`;
const SUPER_LET = 'let r = { super let a = String::from("kept"); &a }; println!("{r}");';

describe("standard forms", () => {
  test.each([
    ["defer", 'struct Defer; let n = 1; defer { println!("{n}"); } defer { println!("2") }'],
    ["write-only-ref", `fn f<'a>(o: &'a write u8) { *o = 2 } let mut n = 1; f(&write n); dbg!(n);`],
    ["frozen-ref", 'let n = 1; let view: &frozen u8 = &frozen n; println!("{view}");'],
  ])("%s has one that prints the same", (variant, source) => {
    const options = { with: [variant] };
    const { verdict, stdout } = runSource(source, options);
    expect(verdict).toBe("ok");
    expect(runSource(desugarSource(source, options))).toMatchObject({ verdict, stdout });
  });

  test.each([
    ["polonius", EARLY_RETURN],
    ["super-let", SUPER_LET],
    ["defer", "let mut log = vec![1]; defer { log.clear(); } log.push(2);"],
    ["write-only-ref", "let mut n = 1; let out = &write n; *out += 1;"],
    ["frozen-ref", "let cell = std::cell::Cell::new(1); &frozen cell;"],
  ])("%s has none where its own rule decides", (variant, source) => {
    expect(desugarSource(source, { with: [variant] })).toBeUndefined();
  });
});

test("errors name a new reference, and places behind it, as the user wrote them", () => {
  const source = `struct P { x: u8 }
    fn f(out: &write P) -> u8 { out }
    fn g(out: &write P) { let a = &write out.x; let b = &write *out; *a = 1; }`;
  const errors = JSON.stringify(runSource(source, { with: ["write-only-ref"] }).diagnostics);
  expect(errors).toContain("found `&write P`");
  expect(errors).toContain("cannot borrow `*out`");
});

test.runIf(hasTool("rustc")).each([
  ["polonius", EARLY_RETURN],
  ["super-let", SUPER_LET],
])("a cross-check switches %s on in rustc", async (variant, source) => {
  const options = { with: [variant] };
  const check = await crossCheck(source, runSource(source, options), options);
  expect(check).toMatchObject({ agrees: true, rustc: { verdict: "ok" } });
});
