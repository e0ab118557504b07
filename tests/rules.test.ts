import { relative } from "node:path";
import { describe, expect, test } from "vitest";
import { runSource } from "../machine/run.ts";
import { isWorse } from "../machine/search/severity.ts";
import { ourAnswer } from "./support/answers.ts";
import { readRuleFile, ruleFiles, RULES_FOLDER } from "./support/rule-files.ts";

/** A few schedules only, since the plain machine is slow. */
const PLAIN_THREADS = { maxExecutions: 8, maxSteps: 100_000 };

function observed({ verdict, stdout, ub, panic, exitCode, unspecified, outcomes }) {
  const isFixed = !outcomes && !unspecified?.includes("an address");
  return {
    verdict,
    ub: ub && [ub.kind, ub.rule, ub.line],
    ...(isFixed && { stdout, panic, exitCode }),
  };
}

/** Whatever runs is run by the plain rules too, and must do the same. */
function runBothWays(source, options) {
  const result = runSource(source, options);
  if (result.steps === undefined || result.verdict === "limit") return result;
  const limits = result.outcomes ? PLAIN_THREADS : {};
  const plain = runSource(source, { ...options, ...limits, plainMachine: true });
  const sawLess = plain.verdict === "limit" || isWorse(result.verdict, plain.verdict);
  if (result.outcomes && !plain.allSchedules && sawLess) return result;
  expect(observed(plain), "on the plain machine").toEqual(observed(result));
  return result;
}

for (const path of ruleFiles([RULES_FOLDER])) {
  describe(relative(RULES_FOLDER, path), () => {
    for (const rule of readRuleFile(path).cases) {
      test(rule.name, () => expect(ourAnswer(rule, runBothWays)).toBe(rule.answer?.text));
    }
  });
}
