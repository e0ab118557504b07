import { describe, expect, test } from "vitest";
import { check, probe, run } from "../../index.ts";
import { mergeTallies } from "../../properties/campaign/tally.ts";
import { runSlice } from "../../properties/campaign/slice.ts";
import { campaignOf } from "../../properties/subjects.ts";

const callerOf = ({ counterexample }, api) => counterexample.left.source.split(api.trimEnd())[1];

describe("a caller is found that", () => {
  test.each([
    [
      "keeps a result and drops its owner",
      `pub fn view<'a>(text: &String) -> &'a str { unsafe { &*(text.as_str() as *const str) } }`,
      /view\(/,
    ],
    [
      "forgets a guard",
      `pub struct Names(Option<*const str>);
       pub struct Entry<'a>(&'a mut Names, &'a str);
       impl Names {
         pub fn new() -> Names { Names(None) }
         pub fn enter<'a>(&'a mut self, name: &'a str) -> Entry<'a> { self.0 = Some(name); Entry(self, name) }
         pub fn current(&self) -> Option<String> { self.0.map(|name| unsafe { &*name }.to_string()) }
       }
       impl Drop for Entry<'_> { fn drop(&mut self) { self.0.0 = None } }`,
      /mem::forget/,
    ],
    [
      "passes an extreme index",
      `pub fn after(at: usize) -> u8 {
         if at.wrapping_add(1) > 2 { 0 } else { unsafe { *[1u8, 2].get_unchecked(at) } }
       }`,
      /usize::MAX/,
    ],
    [
      "chooses an over-aligned type",
      `pub fn copy<T: Copy>(value: T) -> T {
         let mut room = [0u128; 32];
         assert!(size_of::<T>() <= 256);
         let place = room.as_mut_ptr().wrapping_add(1).cast::<T>();
         unsafe { place.write(value); place.read() }
       }`,
      /repr\(align/,
    ],
    [
      "chooses a zero-sized type",
      `pub fn round_trip<T>(value: T) -> T {
         let layout = std::alloc::Layout::new::<T>();
         unsafe { let place = std::alloc::alloc(layout).cast::<T>(); place.write(value); place.read() }
       }`,
      /round_trip\(\(\)\)/,
    ],
    [
      "takes a handle to another instance",
      `pub struct Pool(Vec<u8>);
       pub struct Ticket(usize);
       impl Pool {
         pub fn new() -> Pool { Pool(vec![]) }
         pub fn add(&mut self) -> Ticket { self.0.push(1); Ticket(self.0.len() - 1) }
         pub fn get(&self, ticket: Ticket) -> u8 { unsafe { *self.0.get_unchecked(ticket.0) } }
       }`,
      /new\(\)[^]*new\(\)/,
    ],
    [
      "calls back from an element's impl",
      `pub struct Slot<T>(std::cell::UnsafeCell<Option<T>>);
       impl<T> Slot<T> {
         pub fn new() -> Self { Slot(None.into()) }
         pub fn set(&self, value: T) { unsafe { *self.0.get() = Some(value) } }
       }`,
      /CallsBack::new/,
    ],
    [
      "lies in an impl of the API's own trait",
      `pub trait Day { fn number(&self) -> usize; }
       pub fn hours(day: &dyn Day) -> u8 { unsafe { *[8, 8, 0].get_unchecked(day.number()) } }`,
      /impl api::Day for/,
    ],
    [
      "reads what a reader is given",
      `pub fn fill(mut source: impl std::io::Read) {
         let mut bytes = Vec::with_capacity(4);
         unsafe { bytes.set_len(4) };
         let _ = source.read(&mut bytes);
       }`,
      /impl std::io::Read for/,
    ],
  ])("%s", async (_, api, move) => {
    const result = await probe(api);
    expect(result.result).toBe("refuted");
    const { source, edition } = result.counterexample.left;
    const caller = callerOf(result, api);
    expect(caller).toMatch(move);
    expect(caller).not.toContain("unsafe");
    expect(caller.slice(caller.indexOf("fn main")).split("\n").length).toBeLessThan(16);
    expect(run(source, { edition }).verdict).toBe("ub");
  });
});

test.each([
  ["pub fn f() -> u8 { unsafe { *[1u8].as_ptr().add(1) } }", [], "needs no aliasing model"],
  [
    "pub fn f(a: &mut u8) { let p = a as *mut u8; let b = &*a; unsafe { *p = 1 }; let _c = *b; }",
    ["stacked", "tree"],
    "both forbid it",
  ],
  [
    "pub fn f(a: &[u8; 2]) -> u8 { unsafe { *(&a[0] as *const u8).add(1) } }",
    ["stacked"],
    "Tree Borrows allows it",
  ],
])("the models that the UB of `%s` needs are named", async (api, models, words) => {
  const { counterexample } = await probe(api);
  expect(counterexample.left.needsModel).toEqual(models);
  expect(counterexample.summary).toContain(words);
});

const SOUND = `pub fn first(items: &[u8]) -> Option<u8> {
    if items.is_empty() { None } else { Some(unsafe { *items.get_unchecked(0) }) }
}
fn hidden() { unsafe { std::hint::unreachable_unchecked() } }
pub struct Sealed(u8);
pub fn open(sealed: Sealed) -> u8 { sealed.0 }
macro_rules! never_used { () => { unsafe { std::hint::unreachable_unchecked() } } }`;

test("`holds` has its bounds, and names what no caller came to", async () => {
  const result = await probe(SOUND, { runs: 80 });
  expect(result).toMatchObject({ result: "holds", programs: 80, unreached: [4, 7] });
  expect(result.bounds).toMatch(/^80 generated callers with seed 1 .* under Stacked Borrows$/);
  expect(result.leftOut).toEqual([
    "`open` cannot be called: no safe way was found to make a `Sealed`",
  ]);
});

test.each([
  ["pub fn f() {}", /no `unsafe` block or impl/],
  ["fn f() { unsafe {} }", /no safe function that is `pub`/],
  ["pub struct S(u8);\npub fn f(_: S) { unsafe {} }", /no safe way was found to make a `S`/],
  ["\npub fn f() -> u8 { unsafe { true } }", /does not compile: at line 2.*E0308/],
  ["pub fn f( { unsafe {} }", /does not compile/],
  ["} pub fn f() { unsafe {} } mod other {", /does not compile/],
  ["let a = unsafe { 1 };", /statements outside any function/],
  ["pub fn f() {}\nfn g() { unsafe {} }", /reached no `unsafe` code/],
])("`%s` is undecided", async (api, reason) => {
  const result = await probe(api, { runs: 40 });
  expect(result).toMatchObject({ result: "undecided", reason: expect.stringMatching(reason) });
});

test("a claim counts the lines of its file, and is about no single run", async () => {
  const markdown = `# Title\n\n~~~rust,sound\n${SOUND}\n~~~\n\n~~~rust,sound,ub\n~~~\n`;
  const [sound, contradictory] = await check(markdown, { runs: 80 });
  expect(sound).toMatchObject({ kind: "api", result: "holds", unreached: [7, 10] });
  expect(contradictory.malformed).toBeDefined();
});

test("a steered caller does not depend on which process ran the survey", () => {
  const spec = (api) => ({ subject: { api }, options: {}, seed: 3, runs: 130 });
  const whole = runSlice(campaignOf(spec(SOUND)), 0, 130);
  // Other text makes another subject, whose survey is yet to be run.
  const other = campaignOf(spec(`${SOUND}\n`));
  const later = runSlice(other, 105, 130);
  expect(mergeTallies(runSlice(other, 0, 105), later)).toEqual(whole);
});
