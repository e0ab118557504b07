import { relative } from "node:path";
import { describe, expect, test } from "vitest";
import { runSource } from "../machine/run.ts";
import { ourAnswer } from "./support/answers.ts";
import { readRuleFile, ruleFiles, RULES_FOLDER } from "./support/rule-files.ts";

for (const path of ruleFiles([RULES_FOLDER])) {
  describe(relative(RULES_FOLDER, path), () => {
    for (const rule of readRuleFile(path).cases) {
      test(rule.name, () => expect(ourAnswer(rule, runSource)).toBe(rule.answer?.text));
    }
  });
}
