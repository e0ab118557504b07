import { expect, test } from "vitest";
import { search } from "../../properties/campaign/search.ts";
import { campaignOf } from "../../properties/subjects.ts";

const decide = (law, runs = 40) =>
  search(campaignOf({ subject: { law }, options: {}, seed: 1, runs }));

test("each side is read, checked and run in its own edition", async () => {
  const { counterexample } = await decide(
    "equiv #[edition2021] { let gen = [1].into_iter(); } #[edition2018] { let gen: i32 = [1].into_iter().next().unwrap(); }",
  );
  const { left, right } = counterexample!;
  expect([left.edition, left.verdict, right!.edition, right!.verdict]).toEqual([
    2021,
    "ok",
    2018,
    "rejected",
  ]);
});

test("a side has a model of its own", async () => {
  const body = "{ let mut n = [1, 2]; let p = &mut n[0] as *mut i32; unsafe { *p.add(1) = 3 }; }";
  const { left, right } = (await decide(`equiv ${body} #[model=tree] ${body}`)).counterexample!;
  expect([left.verdict, left.settings, left.edition]).toEqual(["ub", undefined, 2024]);
  expect([right!.verdict, right!.settings]).toEqual(["ok", { model: "tree" }]);
});

test("two readings of one syntax can be compared", async () => {
  const sides = ["mut-block", "mut-block-shadow"].map(
    (name) => `#[with=${name}] { $x.mut { $s } }`,
  );
  const found = await decide(`for $x: var, $s: stmts; equiv ${sides.join(" ")}`, 300);
  expect(found.counterexample!.right!.settings).toEqual({ with: ["mut-block-shadow"] });
});

test.each([
  ["#[edition2020]", "unknown attribute `edition2020`"],
  ["#[refuted]", "unknown setting `refuted`"],
  ["#[with=nothing]", "unknown variant `nothing`"],
  ["#[edition2021, edition2024]", "contradicts"],
])("%s is refused", (setting, message) => {
  expect(() => decide(`always ${setting} { }`)).toThrow(message);
});
