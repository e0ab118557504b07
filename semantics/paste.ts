/** Undoes what editors and web pages do to code, keeping every line and column where it was. */
import type { Diagnostic } from "./diagnostics.ts";
import { USER_FILE } from "./span.ts";

/** Spaces that rustc does not take for white space. */
const ODD_SPACE = "[\\u00a0\\u1680\\u2000-\\u200b\\u202f\\u205f\\u3000\\ufeff]";

export const COMMENT_OR_LITERAL = [
  "//.*",
  "/\\*[^]*?\\*/",
  '\\b[bc]?r(#*)"[^]*?"\\1',
  '"(?:[^"\\\\]+|\\\\[^])*"',
  "'(?:[^'\\\\]|\\\\.)'",
].join("|");

/** Inside a comment or literal, an odd space is the user's own text. */
const ODD_SPACE_OR_TEXT = new RegExp(`${ODD_SPACE}|${COMMENT_OR_LITERAL}`, "gu");

/** An editor shows it as a line break, though a `//` comment runs on past it. */
function bareCarriageReturn(text: string): Diagnostic[] {
  const lo = text.indexOf("\r");
  if (lo < 0) return [];
  const message =
    "a bare carriage return is no line break to rustc, so a `//` comment runs on past it; save the file with LF or CRLF line ends";
  return [{ level: "warning", code: null, message, span: { lo, hi: lo + 1, file: USER_FILE } }];
}

export function cleanPaste(pasted: string): { text: string; warnings: Diagnostic[] } {
  const unixText = pasted.replace(/^\ufeff/, "").replaceAll("\r\n", "\n");
  const returns = bareCarriageReturn(unixText);
  if (!new RegExp(ODD_SPACE).test(unixText)) return { text: unixText, warnings: returns };
  const warnings: Diagnostic[] = [];
  const text = unixText.replace(ODD_SPACE_OR_TEXT, (match: string, _hashes: string, lo: number) => {
    if (match.length > 1) return match;
    const code = match.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
    warnings[0] ??= {
      level: "warning",
      code: null,
      message: `non-breaking or other special spaces (U+${code}) were read as plain ones; rustc would refuse them`,
      span: { lo, hi: lo + 1, file: USER_FILE },
    };
    return " ";
  });
  return { text, warnings: [...warnings, ...returns] };
}
