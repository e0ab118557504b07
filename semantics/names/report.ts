import type { Label } from "../diagnostics.ts";
import type { Span } from "../span.ts";
import type { Crate } from "./def.ts";

/** Records an error, unless the same one stands there already: a type may be lowered twice. */
export function report(
  crate: Crate,
  code: string | null,
  span: Span,
  message: string,
  labels?: readonly Label[],
): void {
  const repeated = crate.diagnostics.some(
    (known) => known.code === code && known.span.lo === span.lo && known.message === message,
  );
  if (repeated) return;
  crate.diagnostics.push({ level: "error", code, message, span, ...(labels && { labels }) });
}
