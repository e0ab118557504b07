import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { BIN, borrowlab, folderWith } from "../support/command.ts";

const block = (attributes: string, body: string) => `\`\`\`${attributes}\n${body}\n\`\`\`\n`;
const TRUE_CLAIM = `## Fine\n\n${block("rust", "let _x = 1;")}`;
const FALSE_LAW = block("law", "for $x: var;\nequiv { drop($x); } { let _ = $x; }");

describe("check", () => {
  test("one bad claim or file hides no other", () => {
    const cwd = folderWith({
      "claims/a.md": `${block("rust,shouldpanic", "")}\n${block("law", "for $x: var;\nequiv {")}\n${TRUE_CLAIM}`,
      "claims/deeper/b.md": block("rust,with=nothing", "") + block("rust", "panic!();"),
    });
    const { status, results, stderr } = borrowlab("check --json gone.md claims", { cwd });
    expect(results.map(({ result }) => result).join()).toBe(
      "undecided,undecided,holds,undecided,refuted",
    );
    expect(stderr).toMatch(
      /gone.md: cannot read.*\n.*a.md:1: .*shouldpanic.*\n.*a.md:7: .*\n.*b.md:1: unknown variant/,
    );
    expect(stderr).not.toMatch(/\n\s+at /);
    expect(status).toBe(2);
  });

  test("a file with no claims says so and does not pass", () => {
    const result = borrowlab("check -", { input: "# Only prose\n" });
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining("no claims") });
  });

  test("--bless changes only the results, in the file's own encoding", () => {
    const file = (attributes: string) =>
      Buffer.from(
        `\ufeff# É  \n\n${block(attributes, "let x = 1;\nx = 2;")}end`.replaceAll("\n", "\r\n"),
        "utf16le",
      );
    const cwd = folderWith({ "a.md": file("rust") });
    expect(borrowlab("check --bless a.md", { cwd }).status).toBe(0);
    expect(readFileSync(join(cwd, "a.md"))).toEqual(file("rust,compile_fail,E0384"));
    expect(readdirSync(cwd)).toEqual(["a.md"]);
  });

  test("--markdown gives the verdicts and counterexamples, with users' text escaped", () => {
    const input = `## \\<b\\> \\[x](javascript:y)\n\n${FALSE_LAW}\n~~~rust\nprint!("\\n\`\`\`\\n");\n~~~\n`;
    const { stdout, status } = borrowlab("check --markdown -", { input });
    expect(stdout).toContain("### \\<b\\> \\[x\\](javascript:y): **refuted**");
    expect(stdout).toMatch(/The left side .*\n\n```rust\n[^]*The right side /);
    expect(stdout).toContain("````rust\nprint!");
    expect(status).toBe(1);
  });

  test("--html writes a report and leaves the JSON as it was", () => {
    const options = { cwd: folderWith(), input: TRUE_CLAIM + FALSE_LAW };
    const without = borrowlab("check --json -", options).results;
    expect(borrowlab("check --json --html out/r.html -", options).results).toEqual(without);
    expect(readFileSync(join(options.cwd, "out/r.html"), "utf8")).toContain("Fine");
  });
});

describe("campaigns", () => {
  const timeless = (results) => results.map((result) => ({ ...result, seconds: 0 }));

  test("threads do not change the result", () => {
    const alone = borrowlab("fuzz drops --runs 600 --json --jobs 1").results;
    expect(timeless(borrowlab("fuzz drops --runs 600 --json --jobs 2").results)).toEqual(
      timeless(alone),
    );
  });

  test("merge joins the shards of a claim file, and names those that are amiss", () => {
    const input = TRUE_CLAIM + FALSE_LAW;
    const shard = (flags: string) =>
      borrowlab(`check --json --runs 100 ${flags} -`, { input }).stdout;
    const cwd = folderWith({
      1: shard("--shard 1/2"),
      2: shard("--shard 2/2"),
      other: shard("--shard 2/2 --seed 9"),
    });
    expect(borrowlab("merge --json 2 1", { cwd }).results).toEqual(
      borrowlab("check --json --runs 100 -", { input }).results,
    );
    const problems = {
      1: "shard 2/2 is missing",
      "1 1 2": "shard 1/2 is given twice",
      "1 other": "its seed is 9",
    };
    for (const [files, problem] of Object.entries(problems)) {
      expect(borrowlab(`merge ${files}`, { cwd })).toMatchObject({
        status: 2,
        stderr: expect.stringContaining(problem),
      });
    }
  });

  test("Ctrl-C prints the result so far and how to go on", async () => {
    const child = spawn(process.execPath, [BIN, "check", "--json", "--time", "100", "-"]);
    child.stdin.end(TRUE_CLAIM + block("law", "for $body: stmts;\nalways { $body }"));
    const text = { stdout: "", stderr: "" };
    for (const name of ["stdout", "stderr"])
      child[name].on("data", (chunk) => (text[name] += chunk));
    await once(child.stdout, "data");
    setTimeout(() => child.kill("SIGINT"), 1000);
    const [status] = await once(child, "close");
    const { programs } = JSON.parse(text.stdout.split("\n")[1]);
    expect(text.stderr).toContain(`--start ${programs}`);
    expect(status).toBe(3);
  });

  test("--emit saves each program", () => {
    const cwd = folderWith();
    borrowlab("fuzz soundness --runs 3 --emit out", { cwd });
    const names = readdirSync(join(cwd, "out"));
    expect(names).toHaveLength(3);
    expect(readFileSync(join(cwd, "out", names[0]), "utf8")).toContain("fn main()");
  });
});
