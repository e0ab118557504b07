import { printFile } from "../../semantics/syntax/print.ts";
import { variantsFor } from "../../semantics/proposals/language.ts";
import type { RunOptions, RunResult } from "../result.ts";
import { checkSource } from "./check.ts";

function summary({ verdict, diagnostics }: RunResult): string {
  const codes = diagnostics.filter(({ level }) => level === "error").map(({ code }) => code);
  return [verdict, ...[...new Set(codes)].sort()].join();
}

/**
 * The program in standard Rust, or undefined where standard Rust cannot say the same.
 * A rewriting counts only if it is accepted, or rejected with the same codes, as the program is.
 * With `nightly`, the variants that rustc has under a flag stay as they are.
 */
export function desugarSource(
  text: string,
  options: RunOptions,
  nightly = false,
): string | undefined {
  const variants = variantsFor(options);
  const kept = variants.flatMap(({ name, rustcFlag }) => (nightly && rustcFlag ? name : []));
  if (variants.length === kept.length) return text;
  const { file, program, result } = checkSource(text, options);
  if (!file || !program) return undefined;
  let candidates = [file];
  for (const variant of variants) {
    if (kept.includes(variant.name)) continue;
    candidates = candidates.flatMap((from) => variant.toStandard?.(from, program.crate) ?? [from]);
  }
  return candidates
    .map((candidate) => printFile(candidate, variants))
    .find(
      (plain) => summary(checkSource(plain, { ...options, with: kept }).result) === summary(result),
    );
}
