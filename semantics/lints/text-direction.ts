/** Characters that make an editor show code in another order than the compiler reads it. */
import type { Diagnostic } from "../diagnostics.ts";
import { COMMENT_OR_LITERAL } from "../paste.ts";
import type { SourceText } from "../source.ts";
import { USER_FILE } from "../span.ts";
import { lint } from "./catalog.ts";

const DIRECTION = /[\u202a-\u202e\u2066-\u2069]/;
/** A doc comment counts as the literal that it stands for. */
const PLAIN_COMMENT = /^\/\/(?!!|\/(?!\/))|^\/\*(?!!|\*(?![*/]))/;

export function lintTextDirection({ text }: SourceText): Diagnostic[] {
  if (!DIRECTION.test(text)) return [];
  return [...text.matchAll(new RegExp(COMMENT_OR_LITERAL, "gu"))]
    .filter(([piece]) => DIRECTION.test(piece))
    .map(({ 0: piece, index: lo }) => {
      const place = PLAIN_COMMENT.test(piece) ? "comment" : "literal";
      const message = `this ${place} has a character that changes the direction of text`;
      const span = { lo, hi: lo + piece.length, file: USER_FILE };
      return lint(`text_direction_codepoint_in_${place}`, message, span);
    });
}
