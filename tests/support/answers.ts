/** Answers in the form in which rule files record them. */
import type { RuleCase } from "./rule-files.ts";

const MODELLED_WARNINGS = new Set([
  "unused_mut",
  "unused_variables",
  "unused_assignments",
  "const_item_mutation",
  "unreachable_patterns",
]);

function listed(diagnostics) {
  const sorted = diagnostics.toSorted(
    (a, b) => a.line - b.line || String(a.code).localeCompare(String(b.code)),
  );
  return [...new Set(sorted.map(({ code, line }) => `${code ?? "error"}@${line}`))];
}

function outputLines(stdout: string): string[] {
  return stdout === ""
    ? []
    : stdout
        .replace(/\n$/, "")
        .split("\n")
        .map((line) => `| ${line}`.trimEnd());
}

/** `rejected E0502@4`, or the verdict and then the output. */
export function formatAnswer(result, rule: RuleCase): string {
  const shown = result.diagnostics.filter(
    ({ level, code }) =>
      level === "error" ||
      (rule.warnings && result.verdict !== "rejected" && MODELLED_WARNINGS.has(code)),
  );
  const head = [result.verdict, ...listed(shown), result.reason ?? []].flat().join(" ");
  return [head, ...outputLines(result.stdout)].join("\n") + "\n";
}

/**
 * A `model` block has a line for each aliasing model: `stacked: ub aliasing 7`, `tree: ok`, or
 * `both: …`. The line of UB may be left out. An `outcomes:` line lists a threaded program's outputs.
 */
function modelAnswer(rule: RuleCase, runSource): string {
  let last;
  let outputShown = false;
  const lines = rule.answer.text
    .trimEnd()
    .split("\n")
    .flatMap((line) => {
      const [label, ...words] = line.split(/:? +/);
      if (line.startsWith("|")) {
        const output = outputShown ? [] : outputLines(last.stdout);
        outputShown = true;
        return output;
      }
      if (label === "outcomes") {
        const outputs = last.outcomes?.map(({ stdout }) => stdout.trim().replaceAll("\n", "/"));
        return `outcomes: ${[...new Set(outputs)].sort().join("; ")}`;
      }
      const answers = (label === "both" ? ["stacked", "tree"] : [label]).map((model) => {
        last = runSource(rule.source, { ...rule.options, model });
        const errors = listed(last.diagnostics.filter(({ level }) => level === "error"));
        const ub = last.ub
          ? [last.ub.kind, last.ub.line].slice(0, Math.max(1, words.length - 1))
          : [];
        return [last.verdict, ...ub, ...errors, last.reason ?? []].flat().join(" ");
      });
      return `${label}: ${[...new Set(answers)].join(" / ")}`;
    });
  return lines.join("\n") + "\n";
}

export function ourAnswer(rule: RuleCase, runSource): string {
  if (rule.answer?.from === "model") return modelAnswer(rule, runSource);
  return formatAnswer(runSource(rule.source, rule.options), rule);
}
