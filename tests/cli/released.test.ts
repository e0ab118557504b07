/** What users stored with a release opens whole. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { merge } from "../../index.ts";
import { decodeLink } from "../../reports/playground/link.ts";
import { borrowlab, folderWith, ROOT } from "../support/command.ts";

const cwd = join(ROOT, "tests/released");
const lines = (name) => readFileSync(join(cwd, name), "utf8").trim().split("\n");
const stored = (...names) => names.flatMap((name) => lines(`${name}.jsonl`).map(JSON.parse));
const anchorsOf = (report) =>
  [...readFileSync(report, "utf8").matchAll(/<article[^>]* id="([^"]*)"/g)].map(([, id]) => id);

test("a claim file gives the same claims, fields and links into the report", () => {
  const report = join(folderWith(), "r.html");
  const flags = `--runs 100 --jobs 1 --json --html ${report}`;
  const { status, results } = borrowlab(`check claims.md ${flags}`, { cwd });
  expect(results).toHaveLength(stored("check").length);
  stored("check").forEach((old, at) => {
    const { schema, file, line, title, kind, expected, result, options, run } = old;
    expect(results[at]).toMatchObject({
      schema,
      file,
      line,
      title,
      kind,
      expected,
      result,
      options,
    });
    expect(Object.keys(results[at])).toEqual(expect.arrayContaining(Object.keys(old)));
    expect(results[at].warnings).toBeUndefined();
    if (!run) return;
    expect(results[at].claim).toBe(old.claim);
    expect(results[at].run.verdict).toBe(run.verdict);
    expect(Object.keys(results[at].run)).toEqual(expect.arrayContaining(Object.keys(run)));
  });
  expect(anchorsOf(report)).toEqual(lines("report-anchors.txt"));
  expect(status).toBe(0);
});

test("shards merge into the result that the release gave unsharded", () => {
  expect(merge(stored("check-shard-2", "check-shard-1"))).toEqual(stored("check"));
  expect(merge(stored("exhaustive-shard-1", "exhaustive-shard-2"))).toEqual(stored("exhaustive"));
  const [drops] = merge(stored("fuzz-shard-1", "fuzz-shard-2"));
  expect({ ...drops, seconds: 0 }).toEqual({ ...stored("fuzz")[0], seconds: 0 });
});

test.each([0, 1])("an enumeration whose shard %i was stopped is incomplete", (at) => {
  const shards = stored("exhaustive-shard-1", "exhaustive-shard-2");
  const { tally } = shards[at].shard;
  Object.assign(tally, { to: tally.from, accepted: 0, satisfied: 0 });
  shards[at].resumeAt = tally.to;
  expect(() => merge(shards)).toThrow("is incomplete");
});

test("shards make a report, and the command expands their pattern", () => {
  const report = join(folderWith(), "r.html");
  const { status, stdout } = borrowlab(`merge check-shard-*.jsonl --html ${report}`, { cwd });
  expect(stdout).toContain("14 of 14 claims as marked.");
  expect(anchorsOf(report)).toEqual(lines("report-anchors.txt"));
  expect(status).toBe(0);
});

test.each(stored("links"))("a playground link in the mode $state.mode", async ({ link, state }) => {
  expect(await decodeLink(link)).toMatchObject(state);
});

/** Each object or array of a result, with each of its keys. */
function* fieldsOf(value) {
  if (typeof value !== "object" || value === null) return;
  for (const key of Object.keys(value)) {
    yield [value, key];
    yield* fieldsOf(value[key]);
  }
}

test("damage to any field of a shard is named, or is harmless to every output", async () => {
  const { CampaignError } = await import("../../properties/campaign/spec.ts");
  const { claimLines } = await import("../../reports/terminal/claims.ts");
  const { PLAIN } = await import("../../reports/terminal/text.ts");
  const { claimMarkdown } = await import("../../reports/markdown.ts");
  const { claimEntry } = await import("../../reports/html/claim.ts");
  const [first, second] = [stored("check-shard-1"), stored("check-shard-2")];
  let refused = 0;
  for (const at of [0, 3, 5, 13]) {
    for (const [holder, key] of fieldsOf(first[at])) {
      const sound = holder[key];
      for (const damage of [undefined, null, typeof sound === "string" ? 1 : "x"]) {
        holder[key] = damage;
        try {
          for (const claim of merge([JSON.parse(JSON.stringify(first[at])), second[at]])) {
            claimLines(claim, PLAIN, true);
            claimMarkdown(claim);
            claimEntry(claim, "id");
          }
        } catch (error) {
          expect(error, `${key}: ${damage}: ${error.stack}`).toBeInstanceOf(CampaignError);
          refused++;
        }
      }
      holder[key] = sound;
    }
  }
  expect(refused).toBeGreaterThan(500);
});
