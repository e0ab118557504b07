import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { decideClaim } from "../../properties/claims/decide.ts";
import { readClaims } from "../../properties/claims/read.ts";
import { BIN, borrowlab, folderWith, ROOT } from "../support/command.ts";
import { hasTool } from "../support/tools.ts";
import { claimFilesOf, mentionedCommandsOf, SMALL_RUNS } from "./examples.ts";
import { stepsOf, transcriptPattern } from "./examples.ts";
import { PAGES } from "./pages.ts";

const TOOLS = { rustc: /--cross-check|fuzz .*\brustc\b/, parallel: /\bparallel\b/ };

/** A project that has borrowlab installed, and a copy of its examples. */
function project(): string {
  const folder = folderWith();
  mkdirSync(join(folder, "node_modules/.bin"), { recursive: true });
  symlinkSync(ROOT, join(folder, "node_modules/borrowlab"));
  symlinkSync(BIN, join(folder, "node_modules/.bin/borrowlab"));
  cpSync(join(ROOT, "examples"), join(folder, "examples"), { recursive: true });
  return folder;
}

function shell(command: string, cwd: string) {
  const PATH = [join(cwd, "node_modules/.bin"), process.env.PATH].join(delimiter);
  // `npx` would look for the package in a registry if the link were broken.
  const script = `exec 2>&1; ${command.replaceAll("npx borrowlab", "borrowlab")}`;
  const env = { ...process.env, PATH, NO_COLOR: "1" };
  return spawnSync("bash", ["-c", script], { cwd, env, encoding: "utf8", maxBuffer: 1 << 26 });
}

function perform(step, cwd: string, place: string) {
  if (step.file) {
    mkdirSync(dirname(join(cwd, step.file)), { recursive: true });
    return writeFileSync(join(cwd, step.file), step.text);
  }
  if (step.script) {
    writeFileSync(join(cwd, "script.mjs"), transformSync(step.script, { loader: "ts" }).code);
  }
  const { command = "node script.mjs", statuses = [0], output } = step;
  expect(command, `${place}: mark this block \`not run\``).not.toMatch(/\b(npm|git) /);
  const { status, stdout } = shell(command, cwd);
  expect(status, `${place}: ${command}\n${stdout}`).toBeOneOf(statuses);
  if (output && !transcriptPattern(output).test(stdout)) {
    expect(stdout, `${place}: ${command}`).toBe([...output, ""].join("\n"));
  }
}

const helps = new Map();
function helpOf(command: string): string {
  if (!helps.has(command)) helps.set(command, borrowlab(`help ${command}`).stdout);
  return helps.get(command);
}

for (const page of PAGES) {
  const steps = stepsOf(page);
  const needs = (use: RegExp) => steps.some(({ command = "" }) => use.test(command));
  const hasTools = Object.entries(TOOLS).every(([tool, use]) => !needs(use) || hasTool(tool));
  if (steps.length > 0) {
    test.runIf(hasTools)(`${page.path}: its commands run as shown`, () => {
      const cwd = project();
      for (const step of steps) perform(step, cwd, `${page.path}:${step.line}`);
    });
  }

  for (const claim of claimFilesOf(page).flatMap((text) => readClaims(text, page.path))) {
    test(`${page.path}: its claim "${claim.title}" comes out as marked`, async () => {
      const runs = claim.attributes?.refuted ? undefined : SMALL_RUNS;
      const { result, expected, reason } = await decideClaim(claim, { runs });
      expect(result, reason).toBe(expected);
    });
  }

  for (const { line, words } of mentionedCommandsOf(page)) {
    test(`${page.path}:${line}: the command exists, with its flags`, () => {
      const help = helpOf(words[0]);
      expect(help).toContain(`Usage: borrowlab ${words[0]}`);
      const known = help.match(/--[\w-]+/g);
      expect(words.filter((word) => word.startsWith("--") && !known.includes(word))).toEqual([]);
    });
  }
}

test("a transcript matches only what it shows", () => {
  const pattern = transcriptPattern(["a (1)", "…", "took … s"]);
  expect("a (1)\nb\nc\ntook 2 s\n").toMatch(pattern);
  expect("a (2)\ntook 2 s\n").not.toMatch(pattern);
  expect("a (1)\ntook 2 s\nmore\n").not.toMatch(pattern);
});
