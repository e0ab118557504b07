/** Whether the checker's answer on a completed program is an answer about the fragment. */
import type { DiagnosticReport, RunOptions } from "../../machine/result.ts";
import { type Checked, checkSource } from "../../machine/run.ts";
import { OWNERSHIP_CODES } from "../../semantics/ownership-codes.ts";
import type { Sketch } from "./sketch.ts";
import { isAdded, offsetsIn, patch, type Patched, unpatched } from "./text/patched.ts";
import { editsOf } from "./write.ts";

export interface Reading {
  readonly sketch: Sketch;
  readonly checked: Checked;
  readonly errors: readonly DiagnosticReport[];
}

/** Unlike a type error, this cannot come from a stand-in that does not fit its uses. */
export function isAboutOwnership({
  code,
  message,
}: Pick<DiagnosticReport, "code" | "message">): boolean {
  if (code === null) return /^lifetime may not|^captured variable|^borrowed data/.test(message);
  if (code === "E0277") return message.includes("between threads safely");
  return OWNERSHIP_CODES.includes(code) || ["E0106", "E0525", "static_mut_refs"].includes(code);
}

/** These say that something is still missing, or is nightly Rust. */
const INCOMPLETE =
  /^E0(004|046|063|268|282|283|392|405|411|412|422|424|425|432|433|531|554|599|609|658)$/;

const OUTLIVES = /^(E0515|E0521|E0597|E0716|E0621)?$/;

export const errorsOf = ({ diagnostics }: Checked["result"]): DiagnosticReport[] =>
  diagnostics.filter(({ level }) => level === "error");

export function hasStandIns({ holes, types, functions, traits }: Sketch): boolean {
  return holes.length + types.size + functions.length + traits.size > 0;
}

/** A field that had to be given `'static` may be all that such an error comes from. */
function inventsStatic(code: Patched): boolean {
  return Array.from(code.text.matchAll(/'static(?! str;)/g)).some(
    ({ index }) => isAdded(code, index) && code.text[index - 2] !== "+",
  );
}

export function readingOf(sketch: Sketch, options: RunOptions): Reading | undefined {
  const code = patch(unpatched(sketch.text), editsOf(sketch));
  const checked = checkSource(code.text, options);
  if (!checked.program) return undefined;
  const errors = errorsOf(checked.result);
  const offsetOf = offsetsIn(code.text);
  const isAnswer = (error: DiagnosticReport): boolean => {
    if (isAdded(code, offsetOf(error.line, error.column))) return false;
    if (error.code === "E0381" && sketch.skipsStatements) return false;
    if (!hasStandIns(sketch)) return !INCOMPLETE.test(error.code ?? "");
    return isAboutOwnership(error) && !(OUTLIVES.test(error.code ?? "") && inventsStatic(code));
  };
  return errors.every(isAnswer) ? { sketch, checked, errors } : undefined;
}
