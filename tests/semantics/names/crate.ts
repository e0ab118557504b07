import { constEvaluator } from "../../../machine/driver/const-eval.ts";
import { FAST } from "../../../machine/fast/fast-code.ts";
import { allDefs, buildCrate } from "../../../semantics/names/crate.ts";
import { expandFile } from "../../../semantics/syntax/expand/expand.ts";
import { parseFile } from "../../../semantics/syntax/parse.ts";

/** Resolves a program and returns a function that finds its definitions by name. */
export function defsOf(text, edition = 2024) {
  const options = { edition, variants: [] };
  const { file, diagnostics } = expandFile(parseFile(text, options), options);
  const crate = buildCrate(file, { ...options, diagnostics, evaluate: constEvaluator(FAST) });
  return (name) => allDefs(crate).find((def) => def.name === name);
}
