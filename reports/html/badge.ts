/** Verdicts, each with a sign and a word so that colour is never the only cue. */
import type { Element } from "hast";
import { h } from "hastscript";
import type { RunResult, Verdict } from "../../machine/result.ts";
import { qualifierOf } from "../caveats.ts";
import type { Standing } from "../outcome.ts";

export type Tone = "good" | "bad" | "warn";

export const SIGNS: Record<Tone, string> = { good: "✓", bad: "✗", warn: "?" };

export const STANDING_TONES: Record<Standing, Tone> = {
  passed: "good",
  failed: "bad",
  malformed: "bad",
  undecided: "warn",
};

export const VERDICTS: Record<Verdict, { words: string; tone: Tone }> = {
  ok: { words: "ok", tone: "good" },
  rejected: { words: "rejected", tone: "bad" },
  panic: { words: "panics", tone: "bad" },
  ub: { words: "undefined behaviour", tone: "bad" },
  deadlock: { words: "deadlock", tone: "bad" },
  unsupported: { words: "unsupported", tone: "warn" },
  limit: { words: "limit reached", tone: "warn" },
};

export function badge(tone: Tone, words: string): Element {
  return h("span.badge", { class: tone }, `${SIGNS[tone]} ${words}`);
}

/** "rejected with E0502" */
export function verdictWords(run: RunResult): string {
  const { verdict, diagnostics } = run;
  const qualifier = qualifierOf(run);
  if (qualifier) return `${VERDICTS[verdict].words} (${qualifier})`;
  const errors = diagnostics.filter(({ level }) => level === "error");
  const codes = [...new Set(errors.flatMap(({ code }) => code ?? []))].slice(0, 3);
  return VERDICTS[verdict].words + (codes.length > 0 ? ` with ${codes.join(", ")}` : "");
}

export function verdictBadge(run: RunResult): Element {
  return badge(VERDICTS[run.verdict].tone, verdictWords(run));
}
