/** The text of a fenced block: includes expanded, hidden lines revealed. */
import type { Code } from "mdast";
import type { BlockKind } from "./attributes.ts";
import { BadInclude, type Book, expandIncludes, hasDirective } from "./includes.ts";
import { LINE_BREAK, linesOf } from "./markdown.ts";
import type { Claim } from "./read.ts";

export type Block = Pick<
  Claim,
  "line" | "endLine" | "text" | "indents" | "includes" | "inBook" | "problem"
> & { readonly isUnexpanded?: boolean };

export interface Origin {
  readonly file: string;
  readonly book?: Book;
}

interface Context extends Origin {
  readonly kind: BlockKind;
  readonly words: readonly string[];
}

export const BOOKLESS_INCLUDE = "an include outside the chapters of a `book.toml`";

/** As in rustdoc: `# ` hides a line, which loses the spaces around it, and `##` stands for `#`. */
export function reveal(line: string): string {
  const trimmed = line.trim();
  if (trimmed.startsWith("##")) return line.replace("##", "#");
  return trimmed === "#" || trimmed.startsWith("# ") ? trimmed.slice(2) : line;
}

function revealAll(lines: readonly string[], { book, words }: Context): string[] {
  const own = words.find((word) => word.startsWith("hidelines="))?.slice("hidelines=".length);
  const prefix = book && (own ?? book.hidelines);
  // A bare `#` would take attributes apart.
  if (!prefix || prefix === "#") return lines.map(reveal);
  return lines.map((line) =>
    line.trimStart().startsWith(prefix) ? line.replace(prefix, "") : reveal(line),
  );
}

function expanded(
  code: string,
  line: number,
  { file, book }: Origin,
): Omit<Block, "line" | "endLine" | "indents"> {
  if (!book) return { text: code, ...(hasDirective(code) && { isUnexpanded: true }) };
  try {
    const { text, files } = expandIncludes(code, file, book);
    return { text, inBook: true, ...(files.length > 0 && { includes: files }) };
  } catch (error) {
    if (!(error instanceof BadInclude)) throw error;
    return { text: code, problem: { line, message: error.message } };
  }
}

export function readBlock(
  node: Pick<Code, "value" | "position">,
  fileLines: readonly string[],
  context: Context,
): Block {
  const { line, endLine } = linesOf(node);
  const block = expanded(node.value, line, context);
  const written = block.text.split(LINE_BREAK);
  const lines = context.kind === "program" ? revealAll(written, context) : written;
  const width = (text = ""): number => text.trimEnd().length;
  const indents = (block.includes ? [] : lines).map((text, index) =>
    width(text) === 0 ? 0 : Math.max(0, width(fileLines[line + index]) - width(text)),
  );
  return { ...block, line, endLine, text: lines.join("\n"), indents };
}
