import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { BIN, borrowlab, folderWith } from "../support/command.ts";

afterEach(() => vi.unstubAllEnvs());

const claim = (title, code) => `## ${title}\n\n\`\`\`rust\n${code}\n\`\`\`\n\n`;
const commandsIn = (text) => text.split("\n").filter((line) => /^\s*::|##\[/.test(line));

test("GitHub Actions gets annotations, and no command from the text", () => {
  const hostile = 'panic!("50%0A ##[error]x");\n/*\n::add-mask::y\n*/';
  const cwd = folderWith({
    "a,b.md": claim("fine", "") + claim("x::y, 100%", hostile),
    "c.rs": "let n = 1;\nn = 2;",
  });
  vi.stubEnv("GITHUB_ACTIONS", "true").stubEnv("GITHUB_WORKSPACE", join(cwd, ".."));
  const annotation = expect.stringMatching(
    /^::error file=borrowlab-test-\w+\/a%2Cb\.md,line=9,title=x%3A%3Ay%2C 100%25%3A refuted::Claimed.*%0AFound.*50%250A /,
  );
  expect(commandsIn(borrowlab("check a,b.md", { cwd }).stdout)).toEqual([annotation]);
  const json = borrowlab("check a,b.md --json", { cwd });
  expect([commandsIn(json.stdout), commandsIn(json.stderr)]).toEqual([[], [annotation]]);
  expect(json.results[1].program).toBe(hostile);
  expect(commandsIn(borrowlab("check a,b.md --markdown", { cwd }).stdout)).toEqual([]);
  expect(borrowlab("run c.rs", { cwd }).stdout).toMatch(
    /^::error file=.*c\.rs,line=2,col=1,title=E0384::/m,
  );
});

test("--watch decides again only the claims that changed", async () => {
  const same = claim("same", "let _n = 1;") + claim("included", "{{#include a.rs}}");
  const cwd = folderWith({
    "book.toml": '[rust]\nedition = "2024"',
    "src/a.md": same + claim("edited", "panic!();"),
    "src/a.rs": "let _m = 1;",
  });
  const child = spawn(process.execPath, [BIN, "check", "src", "--watch", "--json"], { cwd });
  onTestFinished(() => void child.kill());
  let [stdout, stderr] = ["", ""];
  child.stdout.on("data", (text) => (stdout += text));
  child.stderr.on("data", (text) => (stderr += text));
  const round = (number) => vi.waitUntil(() => stderr.split("Watching").length > number, 60_000);
  await round(1);
  writeFileSync(join(cwd, "src/a.md"), `Moved down.\n\n${same}${claim("edited", "let _e = 1;")}`);
  await round(2);
  writeFileSync(join(cwd, "src/b.md"), claim("new", "let _b = 1;"));
  await round(3);
  writeFileSync(join(cwd, "src/a.rs"), "panic!();");
  await round(4);
  child.kill("SIGINT");
  expect(await once(child, "close")).toEqual([1, null]);
  const decided = stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(decided.map(({ title, result }) => `${title} ${result}`)).toEqual([
    "same holds",
    "included holds",
    "edited refuted",
    "edited holds",
    "new holds",
    "included refuted",
  ]);
});
