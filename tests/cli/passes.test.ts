/** Status 0 means that everything was looked at, and that every output was written. */
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { BIN, borrowlab, folderWith, ROOT } from "../support/command.ts";

const sample = (name) => fs.readFileSync(join(ROOT, `tests/cli/samples/${name}.md`), "utf8");
const block = (text) => `\`\`\`rust\n${text}\n\`\`\`\n`;
const FINE = block("let _x = 1;");

function start(args, cwd) {
  const child = spawn(process.execPath, [BIN, ...args.split(" ")], { cwd });
  const text = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].on("data", (chunk) => (text[name] += chunk));
  return { child, ended: once(child, "close").then(([status]) => ({ status, ...text })) };
}

describe("lost output", () => {
  test("a closed pipe changes neither the status nor the report", async () => {
    const cwd = folderWith({ "a.md": sample("closed-pipe") });
    const { child, ended } = start("check a.md --html r.html", cwd);
    child.stdout.destroy();
    child.stderr.destroy();
    expect((await ended).status).toBe(1);
    expect(fs.readFileSync(join(cwd, "r.html"), "utf8")).toContain("5 of 6 claims");
  });

  test.skipIf(!fs.existsSync("/dev/full"))("a full disk fails, and --bless still writes", () => {
    const cwd = folderWith({ "a.md": block("panic!();") });
    const stdio = ["ignore", fs.openSync("/dev/full", "w"), "pipe"];
    const args = [BIN, "check", "--bless", "a.md"];
    const { status, stderr } = spawnSync(process.execPath, args, { cwd, stdio, encoding: "utf8" });
    fs.closeSync(stdio[1]);
    expect(stderr).toContain("the disk is full");
    expect(fs.readFileSync(join(cwd, "a.md"), "utf8")).toContain("should_panic");
    expect(status).toBe(2);
  });
});

describe("one claim does not take the others with it", () => {
  const HUNGRY = "let mut all = Vec::new(); for i in 0..3_000_000 { all.push(Box::new(i)); }";
  const node = ["--max-old-space-size=48"];

  test("by exhausting the heap", () => {
    const cwd = folderWith({ "a.md": block(HUNGRY) + FINE, "a.rs": HUNGRY, "b.rs": "let _x = 1;" });
    expect(borrowlab("check a.md", { cwd, node })).toMatchObject({
      status: 3,
      stdout: expect.stringMatching(/more memory[^]*1 of 2 claims as marked, 1 undecided/),
    });
    const { status, results } = borrowlab("run --json a.rs b.rs", { cwd, node });
    expect([status, ...results.map(({ verdict }) => verdict)]).toEqual([3, "limit", "ok"]);
  });

  test("by running on after Ctrl-C", async () => {
    const before = block("panic!();") + block("loop {}") + FINE;
    const cwd = folderWith({ "a.md": before });
    const { child, ended } = start("check a.md --bless --max-steps 1_000_000_000_000", cwd);
    await once(child.stdout, "data");
    await sleep(200);
    child.kill("SIGINT");
    expect(await ended).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("0 of 3 claims as marked, 1 not as marked, 2 undecided"),
      stderr: expect.stringContaining("not blessed"),
    });
    expect(fs.readFileSync(join(cwd, "a.md"), "utf8")).toBe(before);
  });
});

describe("merge calls a shard incomplete", () => {
  test("that was killed", async () => {
    const cwd = folderWith({ "a.md": sample("killed-shards") });
    for (const index of [1, 2]) {
      const flags = `--json --jobs 1 --runs 1000000 --shard ${index}/2`;
      const { child, ended } = start(`check a.md ${flags}`, cwd);
      await once(child.stdout, "data");
      child.kill("SIGKILL");
      fs.writeFileSync(join(cwd, `shard-${index}.json`), (await ended).stdout);
    }
    expect(borrowlab("merge shard-*.json", { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/shard 1\/2 is incomplete.*\n.*shard 2\/2 is incomplete/),
    });
  });

  test("that could not read a file", () => {
    const cwd = folderWith({ "a.md": FINE });
    const input = borrowlab("check --json --shard 1/1 a.md gone.md", { cwd }).stdout;
    expect(borrowlab("merge -", { input })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("it left out gone.md"),
    });
  });
});

test("warnings and unreadable files show in the reply and the report", () => {
  const cwd = folderWith({
    "claims/a.md": FINE,
    "claims/b.md": "```rust:b\n```",
    "far/c.md": FINE,
  });
  fs.symlinkSync(join(cwd, "far"), join(cwd, "claims/linked"));
  const { stdout } = borrowlab("check claims gone.md --markdown --html r.html", { cwd });
  for (const text of [stdout, fs.readFileSync(join(cwd, "r.html"), "utf8")]) {
    expect(text).toContain("claims/linked: this link to a folder was not followed");
    expect(text).toContain("claims/b.md:1: this block is not checked");
    expect(text).toContain("gone.md: cannot read it");
  }
  expect(borrowlab("check claims", { cwd }).stdout).toMatch(/linked[^]*b.md:1[^]*2 warnings/);
});

test("--bless fails where it cannot make a claim pass, or may not write", () => {
  const files = { "cr.md": sample("bless-carriage-return"), "locked.md": block("panic!();") };
  const cwd = folderWith(files);
  fs.chmodSync(join(cwd, "locked.md"), 0o444);
  expect(borrowlab("check --bless cr.md", { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("cr.md:3: this claim cannot be blessed"),
  });
  expect(borrowlab("check --bless locked.md", { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("read-only"),
  });
  for (const name in files) expect(fs.readFileSync(join(cwd, name), "utf8")).toBe(files[name]);
});

test("a Rust file with bare carriage returns gets a warning", () => {
  const { results } = borrowlab("run --json -", { input: "// one\rpanic!();\r" });
  expect(results[0].diagnostics[0].message).toContain("bare carriage return");
});
