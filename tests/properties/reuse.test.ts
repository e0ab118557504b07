import { expect, test } from "vitest";
import { propertyCampaign } from "../../properties/builtin/fuzz.ts";
import { programSource, runSlice, sketchAt } from "../../properties/campaign/slice.ts";
import { mergeTallies } from "../../properties/campaign/tally.ts";
import { checkAndRun } from "../../properties/evaluate.ts";
import { withoutHelpers } from "../../properties/helper-crate.ts";
import { campaignOf } from "../../properties/subjects.ts";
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
  const campaign = campaignOf(propertyCampaign("soundness"));
  const files = Array.from({ length: 150 }, (_, at) => sketchAt(campaign, 400 + at))
    .map((sketch) => campaign.subject.programs(sketch)[0])
    .filter((file) => withoutHelpers(file, {}).base);
  expect(files.length).toBeGreaterThan(50);
  for (const file of files) {
    const whole = finish(checkAndRun({ ...file, helpers: undefined }, { model: "both" }));
    expect(finish(checkAndRun(file, { model: "both" }))).toEqual(whole);
  }
});

test("neither releases nor the lockstep change a campaign's result", () => {
  const campaign = campaignOf(propertyCampaign("soundness"));
  const together = runSlice(campaign, 500, 560);
  const alone = Array.from({ length: 60 }, (_, at) => {
    releaseSharedTerms(0);
    return runSlice(campaign, 500 + at, 501 + at);
  });
  expect(together.accepted).toBeGreaterThan(10);
  expect(alone.reduce(mergeTallies)).toEqual(together);
});

test("a worn subject is replaced by one that generates the same programs", () => {
  const campaign = campaignOf(propertyCampaign("drops"));
  const first = campaign.subject;
  const before = programSource(campaign, 700);
  first.isWorn = () => true;
  expect(campaign.subject).not.toBe(first);
  expect(programSource(campaign, 700)).toBe(before);
});
