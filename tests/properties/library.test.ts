import { expect, test } from "vitest";
import { check, desugar, fuzz, merge, run } from "../../index.ts";

test.each([
  [{ model: "trees" }, '`model` takes one of stacked, tree, both, none, not "trees"'],
  [{ modle: "tree" }, "unknown option `modle`"],
  [{ edition: "2021" }, "`edition` takes one of"],
  [{ edition: 2015 }, "`edition` takes one of"],
  [{ with: "tilde" }, "`with` takes an array"],
  [{ with: ["tidle"] }, "unknown variant `tidle`"],
  [{ allow: ["E0308"] }, "`allow` takes one of"],
  [{ maxSteps: NaN }, "`maxSteps` takes a whole number, 1 or more, not NaN"],
  [{ runs: 0 }, "`runs` takes a whole number"],
  [{ schedule: "first" }, "`schedule` takes"],
  [{ checkOnly: true }, "unknown option"],
  [null, "must be an object"],
])("the options %j are refused", async (options, message) => {
  expect(() => run("", options)).toThrow(message);
  expect(() => desugar("", options)).toThrow(message);
  await expect(check("", options)).rejects.toThrow(message);
  await expect(fuzz("drops", options)).rejects.toThrow(message);
});

test("one object of options serves each function, and may leave values undefined", async () => {
  const options = { edition: 2021, model: undefined, runs: 5, file: "a.md", schedule: "0" };
  expect(run("let gen = 1; drop(gen);", options).verdict).toBe("ok");
  const [claim] = await check("```rust\nlet _x = 1;\n```", options);
  expect(claim.options).toEqual({ edition: 2021 });
});

test("what is not text, or not a list of results, is refused", () => {
  expect(() => run(Buffer.from(""))).toThrow("the source must be a string");
  expect(() => merge("{}")).toThrow("must be an array");
  expect(() => merge([null])).toThrow("not a result");
});
