/** Where a `rust` block comes out as marked for another reason than its author will think. */
import type { RunOptions, RunResult } from "../../machine/result.ts";
import { DEFAULT_EDITION, runSource } from "../../machine/run.ts";
import { FatalError } from "../../semantics/diagnostics.ts";
import { cleanPaste } from "../../semantics/paste.ts";
import { parseProgram } from "../../semantics/syntax/parse.ts";
import { variantsFor } from "../../semantics/proposals/language.ts";
import { describeEnd } from "../describe.ts";
import { judgeProgram } from "./program.ts";
import type { Claim } from "./read.ts";

/** The errors for a name, a label, a lifetime, a module or a crate that is not there. */
const UNKNOWN_NAME = /^E0(261|405|412|42[2356]|43[23]|463|531|583|601)$/;
const UNKNOWN_MACRO = /^cannot find /;
/** What parsing a macro's arguments or its expansion says. */
const LATE_SYNTAX = /^(expected |unexpected |no rules expected |invalid format string)/;

export function parsed(
  text: string,
  options: RunOptions,
): ReturnType<typeof parseProgram> | undefined {
  const { edition = DEFAULT_EDITION } = options;
  try {
    return parseProgram(cleanPaste(text).text, { edition, variants: variantsFor(options) });
  } catch (error) {
    if (error instanceof FatalError) return undefined;
    throw error;
  }
}

/** Names the error, if the program is rejected only for its syntax or for unknown names. */
export function accidentOf(text: string, run: RunResult, options: RunOptions): string | undefined {
  const errors = run.diagnostics.filter(({ level }) => level === "error");
  const [first] = errors;
  if (run.verdict !== "rejected" || !first) return undefined;
  const kinds = errors.map(({ code, message }) => {
    if (code ? UNKNOWN_NAME.test(code) : UNKNOWN_MACRO.test(message)) return "an unknown name";
    return !code && LATE_SYNTAX.test(message) ? "a syntax error" : undefined;
  });
  const kind = kinds.every(Boolean) ? kinds[0] : !parsed(text, options) && "a syntax error";
  return kind ? `${kind} at line ${first.line} (${first.message})` : undefined;
}

function accidentWarning(claim: Claim, run: RunResult, options: RunOptions): string | undefined {
  const { verdict, codes, refuted, deliberate } = claim.attributes;
  const anyErrorPasses = verdict === "rejected" ? codes.length === 0 && !refuted : refuted;
  const accident = anyErrorPasses && !deliberate && accidentOf(claim.text, run, options);
  if (!accident) return undefined;
  const mark = refuted ? "refuted" : "compile_fail";
  return `\`${mark}\` is met only by ${accident}; if that is no accident, add \`deliberate\``;
}

const DENIES_WARNINGS = /\b(deny|forbid)\s*\([^)]*\bwarnings\b/;
const MODULE_PATH = /\b(super|crate|self)\s*::/;

/** rustdoc keeps a block as it is only if it is all items, and one of them is `fn main`. */
function onlyRustdocWraps(text: string, run: RunResult, options: RunOptions): boolean {
  const mayHideMain = run.verdict === "rejected" || /macro_rules|\bmain\s*;/.test(text);
  if (!MODULE_PATH.test(text) && !(mayHideMain && /\bmain\b/.test(text))) return false;
  const program = parsed(text, options);
  if (!program) return /\bfn\s+main\b/.test(text);
  const { items } = program.file;
  if (program.impliedMain) return items.length > 1 && !text.trimEnd().endsWith("(())");
  return !items.some((item) => item.kind === "fn" && item.ident.name === "main");
}

/** The verdict is rustc's for the text as written, and rustdoc adds to that text. */
function rustdocWarning(claim: Claim, run: RunResult, options: RunOptions): string | undefined {
  const changes: string[] = [];
  let { text } = claim;
  if (!options.test && onlyRustdocWraps(text, run, options)) {
    changes.push("puts all of it inside a new `fn main`");
    text = `fn main() { ${text}\n}`;
  }
  if (run.verdict === "rejected" && DENIES_WARNINGS.test(text)) {
    changes.push("adds `#![allow(unused)]`");
    text = `#![allow(unused)] ${text}`;
  }
  if (changes.length === 0) return undefined;
  const theirs = runSource(text, { ...options, trace: false, explain: false });
  // rustdoc knows nothing of outputs and warnings.
  const bare = { ...claim, outputs: [], attributes: { ...claim.attributes, warns: [] } };
  const { result } = judgeProgram(bare, theirs);
  if (result === judgeProgram(bare, run).result) return undefined;
  const how = changes.join(" and ");
  if (result === "undecided") return `rustdoc may judge this block otherwise: it ${how}`;
  return `rustdoc judges this block otherwise: it ${how}, and that program ${describeEnd(theirs)}`;
}

export function warningsOf(claim: Claim, run: RunResult, options: RunOptions): string[] {
  if (run.verdict === "limit" || run.verdict === "unsupported") return [];
  const warnings = [accidentWarning(claim, run, options), rustdocWarning(claim, run, options)];
  return warnings.filter((warning) => warning !== undefined);
}
