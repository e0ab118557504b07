import { describe, expect, test } from "vitest";
import { runSource } from "../../machine/run.ts";
import { search } from "../../properties/campaign/search.ts";
import { programSource, runSlice, sketchAt } from "../../properties/campaign/slice.ts";
import { slot } from "../../properties/generate/sketch.ts";
import { campaignOf } from "../../properties/subjects.ts";
import { finish } from "../../semantics/staged.ts";
import { parseFile } from "../../semantics/syntax/parse.ts";
import { rewriteFn } from "../../semantics/syntax/walk.ts";

const lawCampaign = (law, more = {}) =>
  campaignOf({ subject: { law }, options: {}, seed: 1, runs: 100, ...more });

/** In `main`, `HERE(…)` stands for the template and its fillings. */
function judge(law, main) {
  const [item] = parseFile(`fn main() { ${main} }`).items;
  const generated = JSON.parse(
    JSON.stringify(item, (key, value) => (key === "span" ? { lo: 0, hi: 0, file: 0 } : value)),
  );
  const expr = (found) =>
    found.kind === "call" && found.callee.path?.segments[0].ident.name === "HERE"
      ? slot(found.args)
      : found;
  const sketch = { functions: [rewriteFn(generated, { expr })], derives: [] };
  return finish(lawCampaign(law).subject.judge(sketch, {}));
}

function meets(condition, main, holes = "$x: var", template = "") {
  const law = `for ${holes}; equiv { ${template} } { ${template} } where ${condition}`;
  const { status, detail } = judge(law, main);
  expect(status === "passed" || detail.startsWith("the condition"), detail).toBe(true);
  return status === "passed";
}

test("a panic in a helper type is not the template's", () => {
  const law = "for $x: var; always { drop($x); }";
  const trial = judge(law, "let mut a = i32::MAX; let b = Guard(&mut a); HERE(b);");
  expect([trial.runs[0].verdict, trial.status]).toEqual(["panic", "filtered"]);
  expect(
    judge("for $x: var; always { $x += 1; }", "let mut a = i32::MAX; &a; HERE(a);").status,
  ).toBe("failed");
});

describe("conditions", () => {
  const BODY = "$x: var, $b: stmts";
  const PLACES = "$p: place, $q: place";
  const VALUE = ["$e: expr", "let kept = $e;"];
  test.each([
    ["mutable($x)", true, "let mut a = 1; HERE(a);"],
    ["mutable($x)", false, "let a = &mut 1; HERE(a);"],
    ["local($x)", true, "{ let a = 1; HERE(a); }"],
    ["local($x)", false, "let a = 1; { HERE(a); }"],
    ["initialized($x)", true, "let a; a = 1; HERE(a);"],
    ["initialized($x)", false, "let a; if true { a = 1; } HERE(a);"],
    ["initialized($x)", false, "let a = (Box::new(1), 2); drop(a.0); HERE(a);"],
    ["initialized($x)", false, "let a = Box::new(1); loop { HERE(a); drop(a); }"],
    ["initialized($x)", false, "let a = Box::new(1); loop { HERE(a); }", undefined, "drop($x);"],
    ["borrowed($x)", true, "let a = 1; HERE(a); let b = &a;"],
    ["borrowed($x)", true, "let a = vec![1]; let b = a.first(); HERE(a);"],
    ["borrowed($x)", true, "let a = 1; let b = || a; HERE(a);"],
    ["borrowed($x)", true, "let a = 1; let b = &raw const a; HERE(a);"],
    ["borrowed($x)", true, "let a = 1; let mut b = vec![]; b.push(&a); HERE(a);"],
    ["borrowed($x)", true, "let a = 1; HERE(a, { let b = &a; });", BODY, "$b"],
    ["borrowed($x)", false, 'let a = vec![1]; let b = a.len(); println!("{:?}", a); HERE(a);'],
    ["borrowed($x)", false, "let a = 1; HERE(a);", undefined, "let own = &$x;"],
    ["copy($x)", true, "let a = (1, &2); HERE(a);"],
    ["copy($x)", false, "let a = &mut 1; HERE(a);"],
    ["copy($x)", false, "HERE(Box::new(1));", "$x: expr"],
    ["needs_drop($x)", true, "let a = Some(String::new()); HERE(a);"],
    ["needs_drop($x)", false, "let a = (1, String::new()); HERE(a.0);", "$x: place"],
    ["mentions($b, $x)", true, 'let a = 1; HERE(a, { println!("{}", a); });', BODY],
    ["mentions($b, $x)", false, "let a = 1; HERE(a, { let b = 2; });", BODY],
    ["in_closure", true, "let a = 1; let b = || { HERE(a); };"],
    ["in_closure", false, "let a = 1; let b = || a; HERE(a);"],
    ["borrowed($x)", true, "let a = 1; (|| { HERE(a); })();"],
    ["borrowed($x)", false, "let b = || { let a = 1; HERE(a); };"],
    ["initialized($x)", true, "let a = 1; let b = || { HERE(a); };"],
    ["initialized($x)", false, "let a: i32; let b = || { HERE(a); };"],
    ["initialized($x)", false, "let b = || { let a: i32; HERE(a); };"],
    ["mutable($x)", false, "let a = 1; HERE(a, { let mut a = 2; });", BODY],
    ["used_later($x)", true, "let a = 1; { HERE(a); } drop(a);"],
    ["used_later($x)", true, "let a = 1; for _ in 0..2 { HERE(a); }"],
    ["used_later($x)", true, "let a = 1; let b = || { HERE(a); }; b(); b();"],
    ["used_later($x)", false, "for _ in 0..2 { let a = 1; drop(a); HERE(a); }"],
    ["shadows($b)", true, "let a = 1; HERE(a, { let a = 2; });", BODY],
    ["shadows($b)", true, "let a = 1; HERE(a, { let own = 2; });", BODY, "let own = 1; $b"],
    ["shadows($b)", false, "let a = 1; HERE(a, { let b = a; });", BODY],
    ["panics($b)", true, 'let a = 1; HERE(a, { panic!("oops"); });', BODY, "$b"],
    ["panics($b)", false, 'let a = 1; HERE(a, { if false { panic!("oops"); } });', BODY, "$b"],
    ["panics($b)", false, 'let a = 1; HERE(a, { }); panic!("oops");', BODY, "$b"],
    ["disjoint($p, $q)", true, "let a = [1, 2]; HERE(a[0], a[1]);", PLACES],
    ["disjoint($p, $q)", false, "let a = (1, 2); HERE(a, a.1);", PLACES],
    ["disjoint($p, $q)", false, "let a = 1; let b = &a; HERE(a, *b);", PLACES],
    ["copy($e)", true, "HERE(v);", "$e: expr", "if let Some(v) = Some(1) { $e; }"],
    ["pure($e)", true, "let a = 1; HERE((a, Box::new(vec![2])));", ...VALUE],
    ["pure($e)", false, "let a = 1; HERE(a + 1);", ...VALUE],
    ["pure($e)", false, "let a = vec![1]; HERE(a[0]);", ...VALUE],
    ["pure($e)", false, "let a = String::new(); HERE(a);", ...VALUE],
    ["pure($e)", false, "let a = String::new(); HERE(Some(a));", ...VALUE],
    ["pure($e)", false, "HERE(Noisy(1).0);", ...VALUE],
    ["pure($e)", false, "let a = Cell::new(1); HERE(a.set(2));", ...VALUE],
    ["pure($e)", false, "let a = String::new(); HERE(Some(a));", "$e: expr", "let f = || $e;"],
    ["jumps($b)", true, "let a = 1; HERE(a, { if false { return; } });", BODY],
    ["jumps($b)", true, "let a = 1; 'l: loop { HERE(a, { loop { break 'l; } }); break; }", BODY],
    ["jumps($b)", false, "let a = 1; HERE(a, { loop { break; } let b = || return; });", BODY],
  ])("%s is %s of `%s`", (condition, truth, main, holes?, template?) => {
    expect(meets(condition, main, holes, template)).toBe(truth);
    expect(meets(`!${condition}`, main, holes, template)).toBe(!truth);
  });
});

describe("a law does not hold on too little evidence", () => {
  test.each([
    ["for $x: var; always { } where mutable($x), !mutable($x)", "`!mutable($x)` was not met"],
    ["for $x: var; always { } where copy($x), needs_drop($x)", "was not met"],
    ['always { let n: i32 = "one"; }', "E0308"],
    ["for $x: var; equiv { missing($x); } { missing($x); }", "E0425"],
    ["mod m { pub struct S(()); } for $x: var<m::S>; always { }", "build values of type `m::S`"],
    ["for $x: var<Missing>; always { }", "cannot find type `Missing`"],
    ["struct Ring(Box<Ring>); for $x: var<Ring>; always { }", "cannot build values of type `Ring`"],
    ["for $x: var<str>; always { }", "has no size"],
    ['always { std::fs::read("a"); }', "not modelled"],
    ["always { loop {} }", "did not end"],
    ["equiv { } { loop {} } where compiles", "had not ended"],
  ])("%s", async (law, reason) => {
    const found = await search(lawCampaign(law, { runs: 40, options: { maxSteps: 2000 } }));
    expect(found.result).toBe("undecided");
    expect(found.reason).toContain(reason);
  });
});

describe("holes of written types are filled", () => {
  const ITEMS = `
    #[derive(Debug)] struct Point { x: u8, y: f64 }
    #[derive(Debug)] enum List { Nil, Cons(i32, Box<List>) }
    struct View<'a, T>(&'a T);
    struct Noisy;
    type Pairs = Vec<(char, bool)>;`;
  test.each([
    ...["u8", "&str", "&mut [i32]", "[String; 2]", "Option<Box<i32>>", "Result<i32, String>"],
    ...["Rc<RefCell<Vec<i32>>>", "&&mut i32", "std::sync::Mutex<i32>", "HashMap<i32, String>"],
    ...["AtomicUsize", "Box<[i32]>", "Box<dyn FnMut() -> i32>", "fn(i32) -> i32", "impl Fn()"],
    ...["RefMut<i32>", "*const i32", "Point", "List", "View<String>", "Noisy", "Pairs"],
  ])("%s", (type) => {
    const written = type.startsWith("impl") ? "_" : type;
    const law = `${ITEMS} for $x: var<${type}>; always { let seen: &${written} = &$x; }`;
    const { satisfied, filtered, undecided, suspect } = runSlice(lawCampaign(law), 0, 16);
    expect(satisfied).toBeGreaterThan(3);
    expect({ ...undecided, ...suspect }).toEqual({});
    expect(Object.keys(filtered).join()).not.toMatch(/E0308|E0277|E028\d|E04[0-3]\d|E0599/);
  });
});

test("generated names avoid the law's", () => {
  const campaign = lawCampaign("for $x: var; always { let (a, b) = (1, 2); }");
  for (let index = 0; index < 50; index++) {
    expect(programSource(campaign, index).match(/(?<!["'])\b[ab]\b/g)).toEqual(["a", "b"]);
  }
});

test("a hole in a macro of the law's own is filled", async () => {
  const twice = "macro_rules! twice { ($e:expr) => { $e + $e }; }";
  const law = `${twice} for $n: expr<i32>; equiv { let _ = twice!($n); } { let _ = 2 * $n; } where compiles`;
  expect((await search(lawCampaign(law))).result).toBe("refuted");
});

describe("a law is never refuted by the tool's own doing", () => {
  const SAME = "macro_rules! same { ($x:expr) => { $x } }";

  test("a filling in a macro keeps its imports and helper types", async () => {
    const law = `${SAME} for $e: expr; equiv { let _k = $e; } { let _k = same!($e); }`;
    expect((await search(lawCampaign(law, { runs: 150 }))).result).toBe("holds");
  });

  test("a filling's panic in a macro is not the template's", () => {
    const law = `${SAME} for $e: expr; always { same!($e); }`;
    expect(judge(law, "HERE(None::<i32>.unwrap());").status).toBe("filtered");
  });

  test.each([
    ['equiv { println!("{}", line!()); }\n{ println!("{}", line!()); }', "a line or column"],
    [
      'equiv { dbg!(1); print!("{}", column!()); } { print!("{}", column!()); }',
      "a line or column",
    ],
    ["always { assert!(std::panic::Location::caller().line() != 1); }", "a line or column"],
    [
      'equiv { let k = Box::new(1); print!("{:p}", Box::new(k)); } { print!("{:p}", Box::new(1)); }',
      "an address",
    ],
    ["always { assert!(HashSet::from([1, 2]).into_iter().next() == None); }", "hash order"],
  ])("%s", async (law, reason) => {
    const found = await search(lawCampaign(law, { runs: 10 }));
    expect([found.result, found.reason]).toEqual(["undecided", expect.stringContaining(reason)]);
  });
});

test("shrinking keeps a closure's signature", async () => {
  const mapped = "[1, 2].into_iter().map($f)";
  const law = `for $f: expr<impl FnMut(i32) -> i32>;
    refines { let r = ${mapped}.last(); } { let r = ${mapped}.next_back(); }`;
  const { source } = (await search(lawCampaign(law))).counterexample!.left;
  expect(runSource(source.replace("let r =", "let r: Option<i32> =")).verdict).toBeOneOf([
    "ok",
    "panic",
  ]);
});

test.each([
  ["let _ = &$x;", []],
  ["let copy = (&$x).clone();", ["Clone"]],
  ["std::mem::take(&mut $x);", ["Default"]],
  ["// clone\n assert_eq!($x, $x);", ["Debug", "PartialEq"]],
])("the helper types derive what `%s` needs", (template, derives) => {
  const campaign = lawCampaign(`for $x: var; always { ${template} }`, { exhaustive: 0 });
  expect(sketchAt(campaign, 0).derives).toEqual(derives);
});

test("raw pointers appear only in `unsafe` contexts", async () => {
  const law = "for $x: var<Box<i32>>; refines { } { let moved = $x; $x = moved; } where compiles";
  expect((await search(lawCampaign(law))).result).toBe("holds");
  const found = await search(lawCampaign(law, { subject: { law, unsafe: true }, runs: 3000 }));
  expect(found.counterexample?.right?.verdict).toBe("ub");
});

test("a law can be searched exhaustively", async () => {
  const law = "for $x: var; equiv { let _ = $x; } { drop($x); } where compiles";
  expect((await search(lawCampaign(law, { exhaustive: 0 }))).result).toBe("holds");
  expect((await search(lawCampaign(law, { exhaustive: 2 }))).result).toBe("refuted");
});
