/** The includes that stand in a chapter's prose. */
import type { Nodes } from "mdast";
import { wordsInBook } from "./attributes.ts";
import { type Block, BOOKLESS_INCLUDE, type Origin, readBlock } from "./block.ts";
import {
  BadInclude,
  type Directive,
  directivesIn,
  type LineRange,
  linesIn,
  noSuchPart,
  rangeOf,
} from "./includes.ts";
import { linesOf } from "./markdown.ts";
import type { Unread } from "./unread.ts";

/** Lines of another Markdown file. Its claims are reported, and blessed, where they are written. */
export interface Part {
  readonly line: number;
  readonly file: string;
  readonly range: LineRange;
}

interface Playground {
  readonly block: Block;
  readonly words: readonly string[];
}

const STARTS_LINE = /^[\s>]*\{\{/;

function follow(
  directive: Directive,
  line: number,
  { file, book }: Origin,
): Part | Playground | Unread {
  const { name, path, words } = directive;
  if (!book)
    return {
      line,
      message: `the claims of \`${path}\` are not read: ${BOOKLESS_INCLUDE} is not modelled`,
    };
  if (name.startsWith("play")) {
    const point = { line, column: 1 };
    const node = { value: `{{#include ${path}}}`, position: { start: point, end: point } };
    const block = readBlock(node, [], { file, book, kind: "program", words });
    return { block, words: wordsInBook(["rust", ...words], book) };
  }
  try {
    const included = book.read(path, file);
    const range = rangeOf(directive, linesIn(included.text));
    if (!range) throw noSuchPart(directive);
    return { line, file: included.file, range };
  } catch (error) {
    if (!(error instanceof BadInclude)) throw error;
    return {
      block: {
        line,
        endLine: line,
        text: "",
        indents: [],
        problem: { line, message: error.message },
      },
      words: [],
    };
  }
}

/** One in the middle of a sentence cannot bring in a block. */
export function includesIn(
  node: Nodes,
  lines: readonly string[],
  origin: Origin,
): (Part | Playground | Unread)[] {
  const { line: first, endLine } = linesOf(node);
  return lines
    .slice(first - 1, endLine)
    .flatMap((text, index) =>
      STARTS_LINE.test(text)
        ? directivesIn(text).map((one) => follow(one, first + index, origin))
        : [],
    );
}
