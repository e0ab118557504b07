import { describe, expect, test } from "vitest";
import { check } from "../../index.ts";
import { programSource, runSlice } from "../../properties/campaign/slice.ts";
import { separate } from "../../properties/laws/why/separate.ts";
import { campaignOf } from "../../properties/subjects.ts";
import { readStored } from "../../properties/stored.ts";
import { claimEntry } from "../../reports/html/claim.ts";
import { claimMarkdown } from "../../reports/markdown.ts";
import { claimLines } from "../../reports/terminal/claims.ts";
import { PLAIN } from "../../reports/terminal/text.ts";

const campaign = (law) => campaignOf({ subject: { law }, options: {}, seed: 1, runs: 100 });
const decide = async (law, options) => (await check(`~~~law\n${law}\n~~~`, options))[0];

test.each([
  ["for $t: ty<i32>; always { }", "a `ty` hole has no type"],
  ["for $t: ty; always { drop($t); }", "an expression must stand here"],
  ["for $a: var<Option<$b>>, $b: var<Box<$a>>; always { }", "tied to itself"],
  ["for $s: stmts, $a: var<Option<$s>>; always { }", "it has no type"],
  ["for $t: ty, $a: var<$t::Item>; always { }", "nothing may follow it"],
])("`%s` is malformed", (law, message) => {
  expect(() => campaign(law)).toThrow(message);
});

test.each([
  "for $t: ty, $e: expr<Option<$t>>; always { let o: Option<$t> = $e; }",
  "for $t: ty, $x: var<$t>; always { $x = $t::default(); }",
  "for $p: pat<Option<(i32, &String)>>, $e: expr<$p>; always { matches!($e, $p); }",
  "for $r: expr<Result<i32, String>>; always { let n = $r?; }",
  "for $e: expr<Vec<i32>>; always expr { $e }",
])("the programs of `%s` are well typed", (law) => {
  const { satisfied, suspect, filtered } = runSlice(campaign(law), 0, 15);
  expect(satisfied).toBeGreaterThan(3);
  expect(suspect).toEqual({});
  expect(Object.keys(filtered).join()).not.toMatch(/E0308|E04[0-3]\d/);
});

test("a filling uses only what both templates bind around it", () => {
  const law = campaign(
    `for $s: stmts; equiv { let both = 1; let left = 2; $s } { let both = 1; $s }`,
  );
  const uses = (name) =>
    Array.from({ length: 40 }, (_, index) => programSource(law, index)).filter(
      (source) =>
        source.slice(source.indexOf("let left")).split(name).length > (name === "both" ? 1 : 2),
    ).length;
  expect(uses("both")).toBeGreaterThan(5);
  expect(uses(/\bleft\b(?!:)(?<!\.left)/)).toBe(0);
});

test("a law that holds says what it left out, and hints at a bare expression", async () => {
  const law = "for $e: expr<bool>; equiv { !$e } { $e } where compiles, !in_closure";
  const { result, scope, warnings, satisfied } = await decide(law, { runs: 80 });
  expect(result).toBe("holds");
  expect(scope).toContain(`ran ${satisfied} of its programs on both sides`);
  expect(scope).toMatch(/None of those that ran had a jump out of `\$e`/);
  expect(scope).not.toMatch(/a closure|a loop|`panic!`/);
  expect(warnings[0]).toMatchObject({ line: 2, message: expect.stringContaining("`equiv expr") });
});

describe("why", () => {
  test("the causes differ in kind, and the repair shows in each format", async () => {
    const law = "for $x: var; equiv { let _ = $x; } { drop($x); }";
    const found = await decide(law, { runs: 100, why: true });
    const names = found.causes.map(({ name }) => name);
    expect(names).toEqual(expect.arrayContaining(["a use after a move", "the order of drops"]));
    expect(found.repaired.law).toBe(`${law}\nwhere ${found.conditions.join(", ")}`);
    expect(found.repaired.bounds).not.toContain("seed 1 ");
    expect(readStored(JSON.parse(JSON.stringify(found))).conditions).toEqual(found.conditions);
    const page = JSON.stringify(claimEntry(found, "law").card);
    for (const shown of [claimLines(found, PLAIN).join("\n"), claimMarkdown(found), page]) {
      expect(shown).toContain(`Cause ${names.length} of ${names.length}`);
      expect(shown).toContain("With these conditions, it holds");
    }
  });

  test("a law that no condition repairs gets none", async () => {
    const law = 'equiv { println!("a"); } { println!("b"); }';
    const { causes, conditions, unrepaired } = await decide(law, { runs: 5, why: true });
    expect([causes[0].name, conditions]).toEqual(["a different value", null]);
    expect(unrepaired).toBeDefined();
  });

  test("conditions are chosen by what they keep", () => {
    const [wide, narrow, other] = ["local", "copy", "pure"].map((name) => ({ name, args: [] }));
    const seen = (...broken) => ({ broken: new Set(broken) });
    const failing = [seen(wide, narrow), seen(other, narrow)];
    const passing = (lost) => [seen(), seen(), ...Array.from({ length: lost }, () => seen(narrow))];
    expect(separate(failing, passing(0), new Set())).toEqual([narrow]);
    expect(separate(failing, passing(9), new Set())).toEqual([wide, other]);
    expect(separate([seen()], passing(0), new Set())).toBeUndefined();
  });
});
