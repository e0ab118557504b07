/** From a program's text or tree to the checker's answer. */
import { compile, type Program } from "../../semantics/compile.ts";
import {
  type Diagnostic,
  FatalError,
  LimitExceeded,
  Unsupported,
} from "../../semantics/diagnostics.ts";
import { LIMITS } from "../../semantics/limits.ts";
import type { Crate } from "../../semantics/names/def.ts";
import { cleanPaste } from "../../semantics/paste.ts";
import { SourceText } from "../../semantics/source.ts";
import { USER_FILE } from "../../semantics/span.ts";
import { finish, type Staged } from "../../semantics/staged.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { type ParsedProgram, parseProgram } from "../../semantics/syntax/parse.ts";
import { variantsFor } from "../../semantics/proposals/language.ts";
import type { RunOptions, RunResult } from "../result.ts";
import { constEvaluator } from "./const-eval.ts";
import { reportDiagnostics } from "./report-diagnostic.ts";
import { engineFor } from "./start.ts";

export const DEFAULT_EDITION = 2024;

/** A program after checking. `result` is final unless the program is accepted. */
export interface Checked {
  readonly accepted: boolean;
  readonly result: RunResult;
  readonly program?: Program;
  /** The tree before expansion. */
  readonly file?: ast.SourceFile;
}

const NO_SOURCE = new SourceText("");

export function isStackOverflow(error: unknown): boolean {
  return error instanceof Error && /call stack|too much recursion/i.test(error.message);
}

/** The result for an exception that the program caused. Any other is a bug, and is rethrown. */
export function resultOfFailure(error: unknown, source: SourceText): RunResult {
  if (error instanceof FatalError) {
    const diagnostics = reportDiagnostics([error.diagnostic], source, false);
    return { verdict: "rejected", stdout: "", diagnostics };
  }
  if (error instanceof Unsupported || error instanceof LimitExceeded) {
    const placed = error.span?.file === USER_FILE && source !== NO_SOURCE;
    const place = placed && error.span ? ` (line ${source.line(error.span.lo)})` : "";
    const verdict = error instanceof Unsupported ? "unsupported" : "limit";
    return { verdict, stdout: "", diagnostics: [], reason: error.message + place };
  }
  if (!isStackOverflow(error)) throw error;
  const reason = "the nesting of expressions or types is over the limit of the checker's stack";
  return { verdict: "limit", stdout: "", diagnostics: [], reason };
}

interface Setting {
  readonly warnings: boolean;
  /** What was found in the text already. */
  readonly found: readonly Diagnostic[];
  readonly base?: Crate;
}

function* check(
  read: () => { file: ast.SourceFile; test?: boolean },
  source: SourceText,
  options: RunOptions,
  { warnings, found, base }: Setting,
): Staged<Checked> {
  try {
    const { file, test } = read();
    const program = yield* compile(file, {
      edition: options.edition ?? DEFAULT_EDITION,
      variants: variantsFor(options),
      allow: options.allow ?? [],
      evaluate: constEvaluator(engineFor(options)),
      source,
      warnings,
      base,
      test,
    });
    const { accepted } = program;
    const all = [...found, ...program.diagnostics];
    const diagnostics = reportDiagnostics(all, source, options.trace === true);
    const uses = [...program.uses].map(([{ proposal, line }, count]) => ({
      proposal,
      line,
      count,
    }));
    const verdict = accepted ? "ok" : "rejected";
    const result: RunResult = {
      verdict,
      stdout: "",
      diagnostics,
      ...(uses.length > 0 && { uses }),
    };
    return { accepted, result, program, file };
  } catch (error) {
    return { accepted: false, result: resultOfFailure(error, source) };
  }
}

/**
 * For generated programs, so it looks for no warnings. `source` is the text that those of the
 * tree's nodes which have spans were parsed from.
 */
export function checkAst(
  file: ast.SourceFile,
  options: RunOptions,
  source = NO_SOURCE,
  base?: Crate,
): Staged<Checked> {
  return check(() => ({ file }), source, options, { warnings: false, found: [], base });
}

export function checkSource(pasted: string, options: RunOptions): Checked {
  const { text, warnings } = cleanPaste(pasted);
  const read = (): ParsedProgram => {
    if (text.length > LIMITS.sourceBytes) {
      throw new LimitExceeded("the file's size in bytes", LIMITS.sourceBytes);
    }
    const edition = options.edition ?? DEFAULT_EDITION;
    return parseProgram(text, { edition, variants: variantsFor(options) }, options.test);
  };
  return finish(check(read, new SourceText(text), options, { warnings: true, found: warnings }));
}
