/**
 * npm run rules -- [--record | --reask] [--plain] [--only TEXT] [PATH…]
 * Compares borrowlab with the recorded answers. `--record` first asks rustc about the cases that
 * have none, and `--reask` about all of them. `--plain` uses the plain machine.
 */
import { writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { askRustc } from "../../cli/rustc.ts";
import { withWrittenMain } from "../../semantics/syntax/written-main.ts";
import { rustcFlagsFor, variantsNamed } from "../../semantics/variants/registry.ts";
import { formatAnswer, ourAnswer } from "./answers.ts";
import { readRuleFile, ruleFiles, RULES_FOLDER } from "./rule-files.ts";

const { values, positionals } = parseArgs({
  options: {
    record: { type: "boolean" },
    reask: { type: "boolean" },
    only: { type: "string" },
    plain: { type: "boolean" },
  },
  allowPositionals: true,
});
const files = ruleFiles(positionals.length > 0 ? positionals : [RULES_FOLDER]);

async function record(path: string) {
  const { markdown, cases } = readRuleFile(path);
  let updated = markdown;
  for (const rule of cases.toReversed()) {
    if (rule.answer && !(values.reask && rule.answer.from === "rustc")) continue;
    const { edition } = rule.options;
    const flags = rustcFlagsFor(rule.options.with);
    const program = withWrittenMain(rule.source, {
      edition,
      variants: variantsNamed(rule.options.with),
    });
    const answer = await askRustc({ ...program, edition, flags });
    const text = formatAnswer(answer, rule);
    if (rule.answer && rule.answer.text !== text) {
      console.log(`${path}:${rule.line}: rustc's answer changed`);
    }
    const [start, end] = rule.answerRange;
    updated = `${updated.slice(0, start)}\n\`\`\`rustc\n${text}\`\`\`\n${updated.slice(end)}`;
  }
  if (updated !== markdown) writeFileSync(path, updated);
}

if (values.record || values.reask) {
  for (const path of files) await record(path);
}

const machine = await import("../../machine/run.ts");
const runSource = (source, options) =>
  machine.runSource(source, { ...options, plainMachine: values.plain });
const tally = { passed: 0, failed: 0 };
for (const path of files) {
  for (const rule of readRuleFile(path).cases) {
    if (!rule.name.includes(values.only ?? "")) continue;
    let ours;
    try {
      ours = ourAnswer(rule, runSource);
    } catch (error) {
      ours = `${error.stack.split("\n").slice(0, 6).join("\n")}\n`;
    }
    if (ours === rule.answer?.text) {
      tally.passed++;
      continue;
    }
    tally.failed++;
    const messages = ours.startsWith("rejected")
      ? runSource(rule.source, rule.options).diagnostics.filter(({ level }) => level === "error")
      : [];
    console.log(`${path}:${rule.line}: ${rule.name}`);
    console.log(`  recorded: ${rule.answer?.text.trimEnd()}\n  ours:     ${ours.trimEnd()}`);
    for (const { line, message } of messages.slice(0, 4)) console.log(`    ${line}: ${message}`);
  }
}
console.log(`${tally.passed} passed, ${tally.failed} failed`);
process.exitCode = tally.failed > 0 ? 1 : 0;
