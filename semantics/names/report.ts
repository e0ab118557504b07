import type { Label } from "../diagnostics.ts";
import type { Span } from "../span.ts";
import type { Crate } from "./def.ts";
import { defQuery } from "./query.ts";

const reported = defQuery(() => new Set<string>());

/** Records an error, unless the same one stands there already: a type may be lowered twice. */
export function report(
  crate: Crate,
  code: string | null,
  span: Span,
  message: string,
  labels?: readonly Label[],
): void {
  const known = reported(crate.root);
  const key = `${code} ${span.file} ${span.lo} ${message}`;
  if (known.has(key)) return;
  known.add(key);
  crate.diagnostics.push({ level: "error", code, message, span, ...(labels && { labels }) });
}
