import { type Diagnostic, FatalError, LimitExceeded } from "../diagnostics.ts";
import { LIMITS } from "../limits.ts";
import type { Span } from "../span.ts";

export function syntaxDiagnostic(span: Span, message: string, code?: string): Diagnostic {
  return { level: "error", code: code ?? null, message, span, rule: "syntax" };
}

export function syntaxError(span: Span, message: string, code?: string): never {
  throw new FatalError(syntaxDiagnostic(span, message, code));
}

/** Brackets are counted by the lexer, but prefixes, generics and macros nest without them. */
export function withinStack<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    // Firefox's name for it is InternalError.
    if (error instanceof Error && /call stack|too much recursion/i.test(error.message)) {
      throw new LimitExceeded("the nesting of the program's syntax", LIMITS.nesting);
    }
    throw error;
  }
}
