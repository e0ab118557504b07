import { describe, expect, test } from "vitest";
import { search } from "../../properties/campaign/search.ts";
import { runSlice } from "../../properties/campaign/slice.ts";
import { apiOf } from "../../properties/generate/api/functions.ts";
import { instancesOf } from "../../properties/generate/api/instantiate.ts";
import { Support } from "../../properties/generate/support.ts";
import { campaignOf } from "../../properties/subjects.ts";
import { parseFile } from "../../semantics/syntax/parse.ts";
import { showTy } from "../../semantics/types/print.ts";

const lawCampaign = (law, runs = 60) =>
  campaignOf({ subject: { law }, options: {}, seed: 1, runs });
const crateOf = (text) => new Support({ items: parseFile(text).items }).crate;

test("the API is what safe code outside the module can call", () => {
  const crate = crateOf(`mod m {
    pub struct S(u8);
    impl S { pub fn new() -> S { S(0) } fn hidden(&self) {} pub unsafe fn raw(&self) {} }
    impl Drop for S { fn drop(&mut self) {} }
    impl Iterator for S { type Item = u8; fn next(&mut self) -> Option<u8> { None } }
    pub trait Named { fn name(&self) -> u8 { 1 } }
    impl Named for S {}
    mod inner { pub fn exported() {} pub fn buried() {} }
    pub use inner::exported;
    fn private() {}
  }`);
  expect(apiOf(crate).map(({ def }) => def.name)).toEqual(["new", "next", "name", "exported"]);
});

test.each([
  ["<T: Copy + Into<usize>>(a: T)", "usize"],
  ["<I: Iterator<Item = String>>(a: I)", "IntoIter<String>"],
  ["<I: IntoIterator>(a: I, b: I::Item)", "Vec<i32>, i32"],
  ["(a: impl AsRef<[u8]>)", "String"],
  ["<T: Own>(a: T)", "Wrap<i32>"],
  ["<const N: usize>(a: [u8; N])", "[u8; 2]"],
  ["<T, F: Fn(&T) -> bool + Copy>(a: F)", "fn(&i32) -> bool"],
  ["<T: Copy + Drop>(a: T)", undefined],
])("the bounds of `fn f%s` are met", (signature, inputs) => {
  const own = "trait Own {} struct Wrap<T>(T); impl<T> Own for Wrap<T> {}";
  const crate = crateOf(`${own} fn f${signature} {}`);
  const [call] = instancesOf(crate, apiOf(crate)[0]);
  expect(call?.inputs.map(showTy).join(", ")).toBe(inputs);
});

describe("a type with private fields", () => {
  const even = (step) => `mod m {
    pub struct Even(u32);
    impl Even {
      pub fn new(n: u32) -> Even { assert!(n % 2 == 0); Even(n) }
      pub fn checked(n: u32) -> Result<Even, ()> { if n % 2 == 0 { Ok(Even(n)) } else { Err(()) } }
      pub fn get(&self) -> u32 { self.0 }
      pub fn advance(&mut self) { self.0 += ${step}; }
    }
  }`;
  const law = (step, kind) => `${even(step)} for $e: ${kind}<m::Even>;
    always { assert!($e.get() % 2 == 0); }`;

  test("keeps its invariant, though a constructor refuses some arguments", async () => {
    const { result, reason } = await search(lawCampaign(law(2, "expr"), 80));
    expect(result, reason).toBe("holds");
  });

  test.each(["var", "expr"])("reaches the states of its methods, in a %s hole", async (kind) => {
    const { counterexample } = await search(lawCampaign(law(1, kind), 500));
    expect(counterexample?.left.source).toContain(".advance();");
  });

  test("is undecided if its only constructor always panics", async () => {
    const items = "mod m { pub struct S(()); pub fn make() -> S { panic!() } }";
    const found = await search(lawCampaign(`${items} for $s: expr<m::S>; always { $s; }`, 40));
    expect([found.result, found.reason]).toEqual([
      "undecided",
      expect.stringContaining("panicked"),
    ]);
  });
});

test("a trait object is made of each implementor", async () => {
  const law = `trait Shape { fn area(&self) -> i32; }
    struct Dot; impl Shape for Dot { fn area(&self) -> i32 { 0 } }
    struct Hole(Box<dyn Shape>); impl Shape for Hole { fn area(&self) -> i32 { -1 } }
    for $s: expr<Box<dyn Shape>>; always { assert!($s.area() >= 0); }`;
  expect((await search(lawCampaign(law))).result).toBe("refuted");
});

const BAG = `mod m {
  #[derive(Clone, Default)] pub struct Bag<T> { pub tag: u8, items: Vec<T> }
  pub struct Iter<'a, T>(&'a [T]);
  impl<T> Bag<T> {
    pub fn of(items: impl IntoIterator<Item = T>) -> Self { Bag { tag: 0, items: items.into_iter().collect() } }
    pub fn keep<F: Fn(&T) -> bool>(&mut self, test: F) { self.items.retain(test) }
    pub fn iter(&self) -> Iter<'_, T> { Iter(&self.items) }
    pub fn size<U>(&self) -> usize { size_of::<U>() }
  }
} use m::*;`;

test.each([
  [BAG, "Iter<String>"],
  ["enum Tree<T> { Leaf, Node(Box<Tree<T>>, T, Box<Tree<T>>, Box<Tree<T>>) }", "Tree<u8>"],
  ["struct Rc; enum Option { None }", "std::rc::Rc<std::option::Option<&'a str>>"],
  ["", "(std::time::Duration, std::pin::Pin<Box<i32>>, std::slice::Iter<u8>)"],
])("programs are well typed: %#", (items, type) => {
  const campaign = lawCampaign(`${items} for $x: var<${type}>; always { let _: &_ = &$x; }`);
  const { satisfied, filtered, undecided, suspect } = runSlice(campaign, 0, 20);
  expect(satisfied).toBeGreaterThan(3);
  expect({ ...undecided, ...suspect }).toEqual({});
  expect(Object.keys(filtered).join()).not.toMatch(/E0[1-2]\d\d|E0308|E04[0-3]\d|E0599|E06\d\d/);
});
