import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { rustcHost } from "../../cli/rustc-batch.ts";
import { decideClaim } from "../../properties/claims/decide.ts";
import { readClaims } from "../../properties/claims/read.ts";
import { errorCodes } from "../../properties/describe.ts";
import { hasTool } from "../support/tools.ts";

const FOLDER = new URL("../../examples/", import.meta.url);
/** A law that holds uses up its whole budget, so it gets a small one here. */
const RUNS_OF_TRUE_LAWS = 120;

const claims = readdirSync(FOLDER)
  .filter((name) => name.endsWith(".md"))
  .flatMap((name) => readClaims(readFileSync(new URL(name, FOLDER), "utf8"), name));

const decided = new Map();
function decide(claim) {
  const runs = claim.attributes.refuted ? undefined : RUNS_OF_TRUE_LAWS;
  if (!decided.has(claim)) decided.set(claim, decideClaim(claim, { runs }));
  return decided.get(claim);
}

const linesOfMain = (source) =>
  source.slice(source.indexOf("fn main")).trim().split("\n").length - 2;

describe("each example comes out as marked", () => {
  test.each(claims)("$file:$line $title", async (claim) => {
    const { result, expected, reason, counterexample } = await decide(claim);
    expect(result, reason ?? counterexample?.left.source).toBe(expected);
    if (counterexample) expect(linesOfMain(counterexample.left.source)).toBeLessThanOrEqual(14);
  });
});

test.runIf(hasTool("rustc"))("rustc treats each counterexample as reported", async () => {
  const sides = [];
  for (const claim of claims.filter(
    ({ kind, attributes }) => kind === "law" && attributes.refuted,
  )) {
    const { left, right } = (await decide(claim)).counterexample;
    // What a program with undefined behaviour does natively confirms nothing.
    sides.push(...[left, right].filter((side) => side?.plain && side.verdict !== "ub"));
  }
  expect(sides.length).toBeGreaterThan(40);
  for (const edition of new Set(sides.map((side) => side.edition))) {
    const own = sides.filter((side) => side.edition === edition);
    const answers = rustcHost().rustc!(
      own.map(({ plain }) => plain),
      edition,
    );
    own.forEach((side, at) => {
      const { verdict, stdout, plain } = side;
      expect(answers[at], plain).toEqual({ verdict, stdout, codes: errorCodes(side) });
    });
  }
});
