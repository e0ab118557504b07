import fc from "fast-check";
import { expect, test } from "vitest";
import { contains, firstGap, fromRanges, unionAll } from "../../../semantics/borrowck/points.ts";
import { BitSet } from "../../../semantics/mir/bit-set.ts";

const SIZE = 2100;
const options = { seed: 1, numRuns: 100 };

test("copies of a bit set behave as independent sets", () => {
  const which = fc.nat(2);
  const bit = fc.oneof(fc.nat(SIZE - 1), fc.constantFrom(0, 31, 32, 1023, 1024, SIZE - 1));
  const action = fc.tuple(fc.constantFrom("add", "delete", "clone", "union"), which, which, bit);
  const property = fc.property(fc.array(action, { minLength: 30, maxLength: 60 }), (actions) => {
    const sets = [0, 1, 2].map(() => BitSet.empty(SIZE));
    const models = [0, 1, 2].map(() => new Set<number>());
    for (const [name, target, source, bit] of actions) {
      if (name === "clone") {
        sets[target] = sets[source].clone();
        models[target] = new Set(models[source]);
      } else if (name === "union") {
        const before = models[target].size;
        models[target] = new Set([...models[target], ...models[source]]);
        expect(sets[target].union(sets[source])).toBe(models[target].size > before);
      } else {
        sets[target][name](bit);
        models[target][name](bit);
      }
    }
    sets.forEach((set, index) => {
      const members = [];
      for (let bit = set.firstInRange(0, SIZE); bit >= 0; bit = set.firstInRange(bit + 1, SIZE)) {
        members.push(bit);
      }
      expect(members).toEqual([...models[index]].sort((a, b) => a - b));
    });
  });
  fc.assert(property, options);
});

test("a union of ranges holds exactly their points", () => {
  const range = fc.tuple(fc.nat(40), fc.integer({ min: 1, max: 6 })).map(([a, n]) => [a, a + n]);
  const property = fc.property(fc.array(fc.array(range, { maxLength: 4 })), (lists) => {
    const points = unionAll(lists.map((ranges) => fromRanges(ranges.flat())));
    const has = (point) => lists.flat().some(([start, end]) => start <= point && point < end);
    for (let point = 0; point < 50; point++) {
      expect(contains(points, point)).toBe(has(point));
      expect(has(firstGap(points, point))).toBe(false);
    }
  });
  fc.assert(property, options);
});
