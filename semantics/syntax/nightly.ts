/** The errors that stable rustc gives for what only a nightly compiler accepts. */
import { type Diagnostic, FatalError } from "../diagnostics.ts";
import type { Span } from "../span.ts";
import { syntaxDiagnostic } from "./error.ts";

export function nightlyDiagnostic(span: Span, message: string, feature: string): Diagnostic {
  const notes = [`this needs a nightly compiler and \`#![feature(${feature})]\``];
  return { ...syntaxDiagnostic(span, message, "E0658"), notes };
}

export function nightlyError(span: Span, message: string, feature: string): never {
  throw new FatalError(nightlyDiagnostic(span, message, feature));
}

/** Reads a table whose entries are `name:feature`, or a name that is its own feature. */
export function featureTable(entries: string): ReadonlyMap<string, string> {
  return new Map(
    entries.split(/\s+/).map((entry) => {
      const [name = "", feature = name] = entry.split(":");
      return [name, feature];
    }),
  );
}
