import { describe, expect, test } from "vitest";
import { propertyCampaign, testProperty } from "../../properties/builtin/fuzz.ts";
import { conclude } from "../../properties/campaign/conclude.ts";
import { runHere } from "../../properties/campaign/search.ts";
import { mergeShards, readShard, shardRange } from "../../properties/campaign/shards.ts";
import { campaignRange, programSource, runSlice } from "../../properties/campaign/slice.ts";
import { mergeTallies, TallyCollector } from "../../properties/campaign/tally.ts";
import { campaignOf } from "../../properties/subjects.ts";

const holding = propertyCampaign("soundness", { runs: 60, seed: 3 });
const failing = propertyCampaign("soundness", { runs: 900, run: { allow: ["E0502"] } });

function shardsOf(spec, count) {
  return Array.from({ length: count }, (_, at) => {
    const { from, to } = shardRange(campaignOf(spec), at + 1, count);
    const shard = {
      index: at + 1,
      count,
      version: "1",
      spec,
      tally: runSlice(campaignOf(spec), from, to),
    };
    return readShard(JSON.parse(JSON.stringify(shard)));
  });
}

describe.each([
  ["holds", holding],
  ["refuted", failing],
])("a campaign that ends as %s", (result, spec) => {
  test("has one result however it is split", async () => {
    const whole = conclude(campaignOf(spec), await runHere(campaignOf(spec)));
    expect(whole.result).toBe(result);
    const shards = shardsOf(spec, 3);
    expect(conclude(campaignOf(spec), mergeShards(shards.toReversed(), campaignOf).tally)).toEqual(
      whole,
    );

    const [a, b, c] = shards.map(({ tally }) => tally);
    expect(mergeTallies(mergeTallies(a, b), c)).toEqual(mergeTallies(a, mergeTallies(b, c)));
    const collector = new TallyCollector(0);
    for (const slice of [c, a, b]) collector.add(slice);
    expect(conclude(campaignOf(spec), collector.tally)).toEqual(whole);
  });
});

test("a program depends on the seed and its number alone", () => {
  const later = programSource(campaignOf(holding), 41);
  programSource(campaignOf(holding), 7);
  expect(programSource(campaignOf({ ...holding, runs: 1000 }), 41)).toBe(later);
  expect(programSource(campaignOf({ ...holding, seed: 4 }), 41)).not.toBe(later);
  expect(programSource(campaignOf(holding), 42)).not.toBe(later);
});

test("a stopped campaign says where to go on", async () => {
  let slices = 0;
  const first = await testProperty("soundness", { runs: 80, shouldStop: () => slices++ > 0 });
  expect(first.resumeAt).toBe(first.programs);
  const rest = await testProperty("soundness", { runs: 80, start: first.resumeAt });
  const whole = await testProperty("soundness", { runs: 80 });
  expect(rest.resumeAt).toBeUndefined();
  expect(first.accepted + rest.accepted).toBe(whole.accepted);
});

test("merging names the shard that is amiss", () => {
  const [one, two, three] = shardsOf(holding, 3);
  const changed = (spec) => ({ ...two, spec: { ...holding, ...spec } });
  expect(() => mergeShards([one, three], campaignOf)).toThrow("shard 2/3 is missing");
  expect(() => mergeShards([one, two, two, three], campaignOf)).toThrow("shard 2/3 is given twice");
  expect(() => mergeShards([one, changed({ seed: 9 }), three], campaignOf)).toThrow(
    "its seed is 9, not 3",
  );
  expect(() => mergeShards([one, { ...two, version: "2" }, three], campaignOf)).toThrow(
    "its version",
  );
  const stopped = { ...two, tally: runSlice(campaignOf(holding), 20, 25) };
  expect(() => mergeShards([one, stopped, three], campaignOf)).toThrow("shard 2/3 is incomplete");
  expect(() => readShard({ ...one, tally: { ...one.tally, rules: null } })).toThrow("tally");
  expect(() => readShard({ ...one, index: 4 })).toThrow("number");
});

describe("exhaustive search", () => {
  const sourcesUpTo = (exhaustive) => {
    const spec = propertyCampaign("soundness", { exhaustive });
    return Array.from({ length: campaignRange(campaignOf(spec)).to }, (_, at) =>
      programSource(campaignOf(spec), at),
    );
  };

  test("lists each program once, and the smaller sizes first", () => {
    const [two, three] = [sourcesUpTo(2), sourcesUpTo(3)];
    expect(sourcesUpTo(1)).toHaveLength(3);
    expect(three.slice(0, two.length)).toEqual(two);
    expect(new Set(three).size).toBe(three.length);
    expect(three).toContain(
      "fn main() {\n    let mut a = 1;\n    let b = &mut a;\n    *b = 2;\n}\n",
    );
  });

  test("counts the programs, and finds a fault of that size", async () => {
    const sound = await testProperty("soundness", { exhaustive: 3 });
    expect(sound).toMatchObject({ result: "holds", programs: sourcesUpTo(3).length });
    const unsound = await testProperty("soundness", { exhaustive: 3, run: { allow: ["E0382"] } });
    expect(unsound.counterexample?.left.verdict).toBe("ub");
  });
});
