import { printFile } from "../../semantics/syntax/print.ts";
import { variantsNamed } from "../../semantics/variants/registry.ts";
import type { RunOptions, RunResult } from "../result.ts";
import { checkSource } from "./check.ts";

function summary({ verdict, diagnostics }: RunResult): string {
  const codes = diagnostics.filter(({ level }) => level === "error").map(({ code }) => code);
  return [verdict, ...[...new Set(codes)].sort()].join();
}

/**
 * The program in standard Rust, or undefined where standard Rust cannot say the same.
 * A rewriting counts only if it is accepted, or rejected with the same codes, as the program is.
 */
export function desugarSource(text: string, options: RunOptions): string | undefined {
  const variants = variantsNamed(options.with ?? []);
  if (variants.length === 0) return text;
  const { file, program, result } = checkSource(text, options);
  if (!file || !program) return undefined;
  let candidates = [file];
  for (const variant of variants) {
    candidates = candidates.flatMap((from) => variant.toStandard?.(from, program.crate) ?? [from]);
  }
  return candidates
    .map((candidate) => printFile(candidate, variants))
    .find(
      (plain) => summary(checkSource(plain, { ...options, with: [] }).result) === summary(result),
    );
}
