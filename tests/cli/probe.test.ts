import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { borrowlab, folderWith, ROOT } from "../support/command.ts";

const FILES = {
  "grid.rs": readFileSync(join(ROOT, "examples/grid.rs")),
  "sound.rs": "pub fn f(a: &u8) -> u8 { unsafe { *(a as *const u8) } }\nfn g() { unsafe {} }\n",
  "safe.rs": "pub fn f() {}\n",
};

test("each file gets its result, in the terminal and the report", () => {
  const cwd = folderWith(FILES);
  const args = "probe grid.rs sound.rs safe.rs --runs 100 --jobs 1 --html out.html";
  const { status, stdout } = borrowlab(args, { cwd });
  expect(status).toBe(1);
  expect(stdout).toMatch(/✗ grid\.rs: refuted \(unsound\)\n[^]*api::Grid::new/);
  expect(stdout).toContain("note: no caller exercised the `unsafe` code at line 2");
  expect(stdout).toContain("3 APIs: 1 unsound, 1 without a counterexample, 1 undecided.");
  const report = readFileSync(join(cwd, "out.html"), "utf8");
  expect(report).toContain("This needs no aliasing model.");
  expect(report).toContain("3 APIs: 1 unsound");
});

test("shards merge into the result of one search", () => {
  const cwd = folderWith(FILES);
  const shards = [1, 2].map(
    (index) =>
      borrowlab(`probe sound.rs --runs 60 --jobs 1 --json --shard ${index}/2`, { cwd }).stdout,
  );
  writeFileSync(join(cwd, "shards.jsonl"), shards.join(""));
  const { status, stdout } = borrowlab("merge shards.jsonl --markdown", { cwd });
  expect(status).toBe(0);
  expect(stdout).toContain("### sound.rs: **holds** (no proof of soundness)");
  expect(stdout).toContain("no counterexample in 60 generated callers");
  expect(stdout).toContain("**Note:** no caller exercised the `unsafe` code at line 2.");
});
