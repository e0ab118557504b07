import { expect, test } from "vitest";
import { propertyCampaign } from "../../properties/campaign/search.ts";
import { runSlice, sketchAt } from "../../properties/campaign/slice.ts";
import { subjectOf } from "../../properties/campaign/subjects.ts";
import { mergeTallies } from "../../properties/campaign/tally.ts";
import { checkAndRun } from "../../properties/evaluate.ts";
import { withoutHelpers } from "../../properties/helper-crate.ts";
import { finish } from "../../semantics/staged.ts";
import { releaseSharedTerms, sharedCache } from "../../semantics/types/intern.ts";
import { BOOL, CHAR, sliceTy, tupleTy } from "../../semantics/types/make.ts";

test("a term that is still in use outlives a release, and the caches do not", () => {
  const cache = sharedCache(() => ({}));
  const before = { cache: cache(), term: sliceTy(tupleTy([BOOL, CHAR, BOOL])) };
  expect(cache()).toBe(before.cache);
  for (let round = 0; round < 3; round++) {
    releaseSharedTerms(0);
    tupleTy([CHAR]);
  }
  expect(sliceTy(tupleTy([BOOL, CHAR, BOOL]))).toBe(before.term);
  expect(cache()).not.toBe(before.cache);
});

test("helper types in a crate of their own change no result", () => {
  const spec = propertyCampaign("soundness");
  const files = Array.from({ length: 150 }, (_, at) => sketchAt(spec, 400 + at))
    .map((sketch) => subjectOf(spec).programs(sketch)[0])
    .filter((file) => withoutHelpers(file, {}).base);
  expect(files.length).toBeGreaterThan(50);
  for (const file of files) {
    const whole = finish(checkAndRun({ ...file, helpers: undefined }, { model: "both" }));
    expect(finish(checkAndRun(file, { model: "both" }))).toEqual(whole);
  }
});

test("neither releases nor the lockstep change a campaign's result", () => {
  const spec = propertyCampaign("soundness");
  const together = runSlice(spec, 500, 560);
  const alone = Array.from({ length: 60 }, (_, at) => {
    releaseSharedTerms(0);
    return runSlice(spec, 500 + at, 501 + at);
  });
  expect(together.accepted).toBeGreaterThan(10);
  expect(alone.reduce(mergeTallies)).toEqual(together);
});
