/** Tells what a law's own text did from what the generated code around it did. */
import { stackOf } from "../../machine/state/panic-stack.ts";
import type { RunResult } from "../../machine/result.ts";
import type { Checked } from "../../machine/run.ts";
import { hasText, type Span } from "../../semantics/span.ts";
import { isGeneratedCall } from "../generate/sketch.ts";
import type { Law } from "./law.ts";

function isInTemplate({ templates }: Law, span: Span): boolean {
  return templates.some((template) => template.span.lo <= span.lo && span.hi <= template.span.hi);
}

/**
 * Whether the law's own text panicked. A function of the law's that refuses the arguments which
 * the generator gave it does not count: that panic is the generator's accident.
 */
export function lawPanicked(law: Law, result: RunResult): boolean {
  const stack = result.verdict === "panic" ? stackOf(result.panic) : [];
  if (!stack[0] || !hasText(stack[0])) return false;
  const entry = stack.find((span) => !hasText(span) || isInTemplate(law, span));
  return !entry || !isGeneratedCall(entry);
}

/** The first error, if it lies in the law's text. One in generated code names a chance variable. */
export function writtenError({ program, result }: Checked): string | undefined {
  const first = (program?.diagnostics ?? []).find(({ level }) => level === "error");
  if (first) return hasText(first.span) ? first.message : undefined;
  return result.diagnostics.find(({ level }) => level === "error")?.message;
}
