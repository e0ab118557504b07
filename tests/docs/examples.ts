/** What a page shows being run. CONTRIBUTING.md describes the forms and their comments. */
import { nodesOf } from "./pages.ts";

export const SMALL_RUNS = 150;

/** `tests/properties/examples.test.ts` decides all the examples, so one file stands for them. */
const SMALL_BUDGET: [RegExp, string][] = [
  [/--runs (\d{4,}|[\d_]{5,})/g, `--runs ${SMALL_RUNS}`],
  [/--time [\d.]+/g, "--time 0.5"],
  [/--exhaustive \d+/g, "--exhaustive 2"],
  [/borrowlab (check|fuzz|probe)\b(?!.*--(runs|time|exhaustive))/g, `$& --runs ${SMALL_RUNS}`],
  [/borrowlab (check|fuzz|probe)\b(?!.*--jobs)/g, "$& --jobs 1"],
  [/ examples(?= |$)/g, " examples/variables.md"],
  [/(?<=seq |\{\}\/)\d+/g, "2"],
];

function withSmallBudget(command: string): string {
  return SMALL_BUDGET.reduce((text, [long, short]) => text.replace(long, short), command);
}

function shellCommands(text: string) {
  const lines = text.replaceAll("\\\n", "").split("\n");
  return lines
    .map((line) => line.replace(/(^|\s+)#.*/, ""))
    .filter(Boolean)
    .map((line) => ({ command: withSmallBudget(line) }));
}

/** A transcript runs as it is written, since its output depends on its budget. */
function transcriptCommands(text: string) {
  return text
    .split(/^\$ /m)
    .slice(1)
    .map((part) => {
      const [command, ...output] = part.trimEnd().split("\n");
      return { command, output };
    });
}

function stepsOfBlock({ lang, value, comment }) {
  const file = /^file: (\S+)$/.exec(comment)?.[1];
  if (file) return [{ file, text: `${value}\n` }];
  if (/^not run: \S/.test(comment)) return [];
  if (["js", "ts"].includes(lang) && value.includes('from "borrowlab"')) {
    return [{ script: value }];
  }
  const commands = { sh: shellCommands, bash: shellCommands, console: transcriptCommands };
  const steps = commands[lang]?.(value) ?? [];
  const statuses = /^status: (.*)$/.exec(comment)?.[1].split(" ").map(Number);
  if (statuses && statuses.length !== steps.length) {
    throw new Error(`\`${comment}\` needs one status for each of ${steps.length} commands`);
  }
  return steps.map((step, index) => ({ ...step, statuses: [statuses?.[index] ?? 0] }));
}

/** A search in a sentence or a table needs no file, so it runs unless it has a PLACEHOLDER. */
function stepsOfSpan({ value }) {
  if (!/^borrowlab fuzz [a-z]/.test(value) || /\b[A-Z]+\b|…/.test(value)) return [];
  return [{ command: withSmallBudget(value), statuses: [0, 1] }];
}

/** In the page's order: files to write, commands to run and scripts that use the library. */
export function stepsOf(page) {
  return nodesOf(page, "code", "inlineCode").flatMap((node) => {
    const steps = node.type === "code" ? stepsOfBlock(node) : stepsOfSpan(node);
    return steps.map((step) => ({ ...step, line: node.line }));
  });
}

/** The page itself, and the claim files that it quotes and does not save for a command. */
export function claimFilesOf(page): string[] {
  const quoted = nodesOf(page, "code").filter(
    ({ lang, comment }) => ["md", "markdown"].includes(lang) && !/^(file|not run): /.test(comment),
  );
  return [page.text, ...quoted.map(({ value }) => value)];
}

/** The commands that stand in sentences and tables, as words. */
export function mentionedCommandsOf(page) {
  return nodesOf(page, "inlineCode")
    .filter(({ value }) => /^(npx )?borrowlab\s+[a-z]/.test(value))
    .map(({ value, line }) => ({ line, words: value.replace(/^npx /, "").split(/\s+/).slice(1) }));
}

/** A line of `…` stands for any lines, and `…` within a line for any text. */
export function transcriptPattern(output: string[]): RegExp {
  const escaped = (text: string) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  const lines = output.map((line) =>
    line.trim() === "…" ? "(.*\\n)*" : `${escaped(line.trimEnd()).replaceAll("…", ".*")} *\\n`,
  );
  return new RegExp(`^${lines.join("")}\\n*$`);
}
