/**
 * A rule file is Markdown. Each case is a `##` heading and a `rust` block, followed by a `rustc`
 * block that `npm run rules -- --record` wrote, or by a `model` block for what rustc cannot tell.
 */
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import type { RunOptions } from "../../machine/result.ts";

export interface RuleCase {
  name: string;
  line: number;
  source: string;
  options: RunOptions;
  /** Also compare the warnings that borrowlab models. */
  warnings: boolean;
  answer?: { from: "rustc" | "model"; text: string };
  /** Where the answer block is, or belongs. */
  answerRange: [number, number];
}

export const RULES_FOLDER = new URL("../rules", import.meta.url).pathname;

export function ruleFiles(paths: readonly string[]): string[] {
  return paths.flatMap((path) =>
    statSync(path).isDirectory()
      ? readdirSync(path, { recursive: true, encoding: "utf8" })
          .filter((name) => name.endsWith(".md"))
          .sort()
          .map((name) => join(path, name))
      : [path],
  );
}

const CASE =
  /^## (?<name>.*)\n(?:(?!^## |^```)[^])*^```rust(?<attributes>.*)\n(?<source>[^]*?)^```\n(?<block>\s*^```(?<from>rustc|model)\n(?<text>[^]*?)^```\n)?/gm;

export function readRuleFile(path: string): { markdown: string; cases: RuleCase[] } {
  const markdown = readFileSync(path, "utf8");
  const cases = [...markdown.matchAll(CASE)].map((match): RuleCase => {
    const { name, attributes, source, block, from, text } = match.groups;
    const values = (key) =>
      [...attributes.matchAll(new RegExp(`${key}([\\w-]+)`, "g"))].map((m) => m[1]);
    const end = match.index + match[0].length;
    return {
      name,
      line: markdown.slice(0, match.index).split("\n").length,
      source,
      options: {
        edition: Number(values("edition")[0] ?? 2024),
        with: values("with="),
        allow: values("allow="),
      },
      warnings: /\bwarnings\b/.test(attributes),
      answer: block ? { from, text } : undefined,
      answerRange: [end - (block?.length ?? 0), end],
    };
  });
  const blocks = markdown.match(/^```rust\b/gm)?.length ?? 0;
  if (blocks !== cases.length) throw new Error(`${path}: each rust block needs a ## heading`);
  return { markdown, cases };
}
