/** Makes the sides of a counterexample from a failing case. */
import { desugarSource } from "../../machine/driver/desugar.ts";
import type { RunOptions } from "../../machine/result.ts";
import { variantsFor } from "../../semantics/proposals/language.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { printFile } from "../../semantics/syntax/print.ts";
import { runText } from "../evaluate.ts";
import type { Sketch } from "../generate/sketch.ts";
import type { Side } from "../result.ts";
import type { Subject } from "./subject.ts";

/** It is run again from its printed text, so that the lines in its result are real. */
export function runSide(file: ast.SourceFile, options: RunOptions): Side {
  const variants = variantsFor(options);
  const source = printFile(file, variants);
  const plain = variants.length === 0 ? source : desugarSource(source, options);
  return { source, ...(plain !== undefined && { plain }), ...runText(source, options) };
}

export function sidesOf(subject: Subject, sketch: Sketch, trace: boolean | undefined): Side[] {
  const options = { ...subject.options, ...(trace && { trace }) };
  if (subject.sidesOf) return subject.sidesOf(sketch, options);
  return subject.programs(sketch).map((file) => runSide(file, options));
}
