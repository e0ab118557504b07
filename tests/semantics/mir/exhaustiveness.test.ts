import fc from "fast-check";
import { expect, test } from "vitest";
import { runSource } from "../../../machine/run.ts";

test.each([
  ["Some(1u8)", "Some(0) => {}", "`None`"],
  ["Some(1u8)", "None | Some(0) => {}", "`Some(1_u8..=u8::MAX)`"],
  ["(true, false)", "(true, _) | (_, true) => {}", "`(false, false)`"],
  ["&[0u8][..]", "[] | [_] => {}", "`&[_, _, ..]`"],
  ["0i8", "0 => {}", "`i8::MIN..=-1_i8` and `1_i8..=i8::MAX`"],
  ['"text"', '"" => {}', "`&_`"],
])("a match on %s with %s lacks %s", (value, arms, witness) => {
  const [error] = runSource(`match ${value} { ${arms} }`).diagnostics;
  expect(error.message).toBe(`non-exhaustive patterns: ${witness} not covered`);
});

/** A pattern is its text and the test that it stands for. */
const wild = fc.constant({ text: "_", matches: () => true });
const flag = fc.oneof(
  wild,
  fc.boolean().map((b) => ({ text: `${b}`, matches: (value) => value === b })),
);
const orOf = (option) =>
  fc.array(option, { minLength: 1, maxLength: 2 }).map((options) => ({
    text: `(${options.map(({ text }) => text).join(" | ")})`,
    matches: (value) => options.some((each) => each.matches(value)),
  }));
const option = fc.oneof(
  wild,
  fc.constant({ text: "None", matches: (value) => value === null }),
  flag.map((inner) => ({
    text: `Some(${inner.text})`,
    matches: (value) => value !== null && inner.matches(value),
  })),
);
const pair = fc.tuple(orOf(option), orOf(option)).map(([left, right]) => ({
  text: `(${left.text}, ${right.text})`,
  matches: ([a, b]) => left.matches(a) && right.matches(b),
}));

const OPTIONS = [null, false, true];
const VALUES = OPTIONS.flatMap((a) => OPTIONS.map((b) => [a, b]));

test("a match is accepted if each value has an arm, and then takes the first", () => {
  const verdicts = new Set();
  const property = fc.property(fc.array(orOf(pair), { maxLength: 4 }), (arms) => {
    const result = runSource(`
      let options = [None, Some(false), Some(true)];
      for a in options { for b in options {
        match (a, b) { ${arms.map(({ text }, index) => `${text} => print!("${index}"),`).join("")} }
      } }`);
    const taken = VALUES.map((value) => arms.findIndex((arm) => arm.matches(value)));
    const expected = taken.includes(-1) ? ["rejected", ""] : ["ok", taken.join("")];
    expect([result.verdict, result.stdout]).toEqual(expected);
    verdicts.add(result.verdict);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
  expect(verdicts.size).toBe(2);
});
