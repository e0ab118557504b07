import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/command.ts";
import { readRuleFile, ruleFiles, RULES_FOLDER } from "../support/rule-files.ts";

/** `--allow` accepts these, but no error has them: E0712 needs nightly's `#[thread_local]`. */
const ONLY_ALLOWED = "semantics/ownership-codes.ts";

function sourceFiles(folder: string): string[] {
  return readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" })
    .map((name) => join(folder, name))
    .filter((path) => path.endsWith(".ts") && !path.includes(".generated."));
}

test("each error code has a rule case in which rustc gives it", () => {
  const given = ["semantics", "machine"]
    .flatMap(sourceFiles)
    .filter((path) => path !== ONLY_ALLOWED)
    .flatMap((path) => readFileSync(join(ROOT, path), "utf8").match(/\bE\d{4}\b/g) ?? []);
  const recorded = new Set(
    ruleFiles([RULES_FOLDER])
      .flatMap((path) => readRuleFile(path).cases)
      .filter(({ answer }) => answer?.from === "rustc")
      .flatMap(({ answer }) => answer.text.split("\n")[0].match(/E\d{4}/g) ?? []),
  );
  expect(new Set(given).size).toBeGreaterThan(250);
  expect([...new Set(given)].filter((code) => !recorded.has(code))).toEqual([]);
});
