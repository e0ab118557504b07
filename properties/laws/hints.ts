/** Notices where a law may not say what its author meant. */
import type * as ast from "../../semantics/syntax/ast.ts";
import type { Law } from "./law.ts";

/** These are written for what they do, not for their value. */
const STATEMENT_LIKE: readonly ast.Expr["kind"][] = [
  ...(["block", "if", "match", "loop", "while", "for", "variant"] as const),
  ...(["assign", "assignOp", "break", "continue", "return"] as const),
];
const YIELDING_MACROS = ["vec", "format", "matches"];

function isBare({ tail }: ast.Block): boolean {
  if (tail?.kind !== "macro") return tail !== undefined && !STATEMENT_LIKE.includes(tail.kind);
  return YIELDING_MACROS.includes(tail.call.path.segments.at(-1)!.ident.name);
}

/** `line` counts from 1, in the law's text. */
export function hintsFor(law: Law): { line: number; message: string }[] {
  const bare = law.isExpression ? undefined : law.templates.find(isBare);
  if (!bare) return [];
  const message =
    "this template ends in a bare expression, whose value is dropped unseen; " +
    `write \`${law.form} expr { … }\` to make the law one about values, or end it with \`;\``;
  return [{ line: law.source.line(bare.tail!.span.lo), message }];
}
