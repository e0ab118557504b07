import { expect, test } from "vitest";
import { run } from "../../index.ts";
import { errorCodes } from "../../properties/describe.ts";
import { preventedCaveats, preventedTitle } from "../../reports/caveats.ts";

const explain = (source, options = {}) => run(source, { explain: true, ...options });

test.each([
  ["a Vec", "let mut v = Vec::new(); v.push(1); let a = &v[0]; v.push(2);"],
  [
    "a collected Vec",
    "let mut v: Vec<_> = (1..3).filter(|_| true).collect(); let a = &v[0]; v.push(2);",
  ],
  ["a String", `let mut s = String::new(); s.push('a'); let a = s.as_str(); s.push('b');`],
  [
    "a HashMap",
    "let mut m = std::collections::HashMap::new(); m.insert(1, 1); let a = &m[&1]; m.insert(2, 2);",
  ],
])("%s may be full", (_, start) => {
  const { prevented } = explain(`${start} println!("{a}");`, { model: "none" });
  expect(prevented).toMatchObject({ verdict: "ub", ub: { kind: "dangling" } });
  expect(prevented.assumptions).toEqual([expect.stringContaining("no more room than it needs")]);
  expect(preventedTitle(prevented)).toContain("a choice that std leaves open");
});

test.each([
  "let mut v = Vec::with_capacity(2); v.push(1); let a = &v[0]; v.push(2);",
  "let mut m = std::collections::HashMap::with_capacity(2); m.insert(1, 1); let a = &m[&1]; m.insert(2, 2);",
])("a capacity that was asked for is kept: %s", (start) => {
  const { prevented } = explain(`${start} println!("{a}");`, { model: "none" });
  expect(prevented).toMatchObject({ verdict: "ok", polonius: "rejected" });
  expect(preventedCaveats(prevented).join()).toContain("the checker may be conservative here");
});

const RENAME = `fn rename(name: &mut String, loud: bool) {
    let old = name.as_str();
    if loud { *name = String::from("LOUD"); }
    println!("{old}");
}`;

test.each([
  ["items alone", RENAME, /^fn main\(\)/, {}],
  ["a harmless main", `${RENAME}\nfn main() {}`, /^#\[test\]\nfn harm/, { test: true }],
  ["statements", `${RENAME}\nrename(&mut String::new(), false)`, /^;\s+fn harm[^]*harm\(\);$/, {}],
])("a caller follows %s", (_, text, caller, options) => {
  const result = explain(text);
  const { source, verdict } = result.prevented;
  expect([result.verdict, verdict]).toEqual(["rejected", "ub"]);
  expect(source.startsWith(text)).toBe(true);
  expect(source.slice(text.length).trim()).toMatch(caller);
  const again = explain(source, { ...options, model: "none" });
  expect(errorCodes(again)).toEqual(["E0506"]);
  expect(again.prevented.verdict).toBe("ub");
  expect(again.prevented.source).toBeUndefined();
});

test("what Polonius accepts does no harm, within the stated bounds", () => {
  const { prevented } = explain(`fn first_or_new(items: &mut Vec<u8>) -> &u8 {
      if let Some(first) = items.first() { return first; }
      items.push(0);
      &items[0]
  }`);
  expect(prevented).toMatchObject({ verdict: "ok", polonius: "accepted" });
  expect(prevented.searched.reached).toBeGreaterThan(0);
  expect(preventedCaveats(prevented)).toEqual([
    expect.stringContaining("no harm was found in 100 generated callers"),
    expect.stringContaining("accepts this code"),
  ]);
});

test("what only Stacked Borrows forbids is no harm, whoever calls it", () => {
  const { prevented } = explain(`fn set(a: &mut u8) { let b = &mut *a; let _c = *a; *b = 1; }`);
  expect(prevented.verdict).toBe("ok");
  expect(prevented.searched.reached).toBeGreaterThan(100);
});

test("the error is not blamed for the UB of the text's own unsafe code", () => {
  const { prevented } = explain(`fn f(at: usize) -> u8 {
      let a = 1; a = 2;
      unsafe { *[a].get_unchecked(at) }
  }`);
  expect(prevented.source).toBeUndefined();
});
