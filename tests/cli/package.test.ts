import { execFileSync } from "node:child_process";
import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, ROOT } from "../support/command.ts";

const USE = `import * as borrowlab from "borrowlab";
const { verdict }: borrowlab.RunResult = borrowlab.run("let x = 1; x = 2;");
const [claim] = await borrowlab.check("~~~rust\\nlet _x = 1;\\n~~~");
console.log(Object.keys(borrowlab).join(), verdict, claim?.result);`;

test("the packed files alone run the main job, as a command and as a typed library", () => {
  const cwd = folderWith({
    "use.mts": USE,
    "node_modules/borrowlab/.keep": "",
    "claims.md": readFileSync(join(ROOT, "examples/variables.md")),
  });
  const run = (command: string, ...args: string[]) =>
    execFileSync(command, args, { cwd, encoding: "utf8" });
  const { files, bin, dependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  run(
    "cp",
    "-r",
    ...[...files.filter((name) => name[0] !== "!"), "package.json"].map((name) => join(ROOT, name)),
    "node_modules/borrowlab",
  );
  for (const name of Object.keys(dependencies)) {
    symlinkSync(join(ROOT, "node_modules", name), join(cwd, "node_modules", name));
  }
  expect(run(`node_modules/borrowlab/${bin.borrowlab}`, "check", "claims.md")).toContain(
    "14 of 14",
  );
  run(
    join(ROOT, "node_modules/.bin/tsc"),
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2022",
    "use.mts",
  );
  expect(run(process.execPath, "use.mjs")).toBe(
    "check,desugar,fuzz,importThread,merge,playground,probe,renderHtml,renderMarkdown,run rejected holds\n",
  );
});
