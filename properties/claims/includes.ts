/** mdBook's `{{#include}}` and its kin. */
import { COMMENT_OR_LITERAL } from "../../semantics/paste.ts";
import { LIMITS } from "../../semantics/limits.ts";

/** What a `book.toml` means for the chapters under it. */
export interface Book {
  /** Undefined where `--edition` overrides it. */
  readonly edition?: string;
  /** Hides a line of Rust, as `# ` does. */
  readonly hidelines?: string;
  /** Reads `path`, as the file `from` names it, or throws a `BadInclude`. */
  read(path: string, from: string): { readonly file: string; readonly text: string };
}

export class BadInclude extends Error {}

export interface Directive {
  readonly name: string;
  readonly path: string;
  /** An anchor or a range of lines, or empty. */
  readonly part: string;
  /** For `playground`: the attributes of its block. */
  readonly words: readonly string[];
}

/** The first and the last line, from 1. */
export type LineRange = readonly [first: number, last: number];

const DIRECTIVE =
  /\\\{\{#.*\}\}|\{\{\s*#(include|rustdoc_include|playground|playpen)\s([^{}]+)\}\}/g;
const ANCHOR = /ANCHOR(_END)?:\s*([\w-]+)/;
/** mdBook's own bound. */
const DEEPEST = 10;
const MOST_INCLUDES = 1000;

function directiveOf(name: string, rest: string): Directive {
  const [target = "", ...words] = rest.trim().split(/\s+/);
  const [path = "", ...part] = target.split(":");
  return { name, path, part: part.join(":"), words };
}

export function directivesIn(text: string): Directive[] {
  return [...text.matchAll(DIRECTIVE)].flatMap(([, name, rest]) =>
    name && rest ? [directiveOf(name, rest)] : [],
  );
}

/** Outside a book, one in a string or a comment is just the program's text. */
export function hasDirective(code: string): boolean {
  if (!code.includes("{{")) return false;
  return directivesIn(code.replace(new RegExp(COMMENT_OR_LITERAL, "g"), "")).length > 0;
}

function anchorOf({ part }: Directive): string | undefined {
  const [first = ""] = part.split(":");
  return /^\d*$/.test(first) ? undefined : first;
}

/** Undefined if the file has no such lines. */
export function rangeOf(directive: Directive, lines: readonly string[]): LineRange | undefined {
  const anchor = anchorOf(directive);
  if (anchor === undefined) {
    const [from = "", to = from] = directive.part.split(":");
    const first = Math.max(1, Number(from));
    const last = /^\d+$/.test(to) ? Math.max(1, Number(to)) : Infinity;
    return first <= Math.min(last, lines.length) ? [first, last] : undefined;
  }
  const marks = (line: string, isEnd: boolean): boolean => {
    const [, end, name] = ANCHOR.exec(line) ?? [];
    return name === anchor && (end !== undefined) === isEnd;
  };
  const start = lines.findIndex((line) => marks(line, false));
  const end = lines.findIndex((line, index) => index > start && marks(line, true));
  return start < 0 ? undefined : [start + 2, end < 0 ? Infinity : end];
}

export function linesIn(text: string): string[] {
  return text.replace(/^\uFEFF|\r?\n$/g, "").split(/\r?\n/);
}

export function noSuchPart(directive: Directive): BadInclude {
  const what = anchorOf(directive) === undefined ? "lines" : "anchor";
  return new BadInclude(`\`${directive.path}\` has no ${what} \`${directive.part}\``);
}

/** `rustdoc_include` only hides the lines that it does not select, so all of them are compiled. */
function selected(directive: Directive, text: string): string {
  const lines = linesIn(text);
  const range = directive.name === "include" ? rangeOf(directive, lines) : [1, Infinity];
  if (!range) throw noSuchPart(directive);
  const [first = 1, last] = range;
  const taken = lines.slice(first - 1, last);
  const isAnchored = anchorOf(directive) !== undefined;
  return taken.filter((line) => !isAnchored || !ANCHOR.test(line)).join("\n");
}

export interface Expansion {
  readonly text: string;
  /** Those that were included. */
  readonly files: readonly string[];
}

export function expandIncludes(code: string, from: string, book: Book): Expansion {
  const files: string[] = [];
  let size = 0;
  const expand = (text: string, file: string, depth: number): string =>
    text.replace(DIRECTIVE, (whole, name?: string, rest?: string) => {
      if (!name || !rest) return whole.slice(1);
      const directive = directiveOf(name, rest);
      if (depth >= DEEPEST) {
        throw new BadInclude(`includes nest more than ${DEEPEST} deep at \`${directive.path}\``);
      }
      const included = book.read(directive.path, file);
      const part = selected(directive, included.text);
      size += part.length;
      if (files.push(included.file) > MOST_INCLUDES || size > LIMITS.sourceBytes) {
        throw new BadInclude("this block includes too much");
      }
      return expand(part, included.file, depth + 1);
    });
  return { text: expand(code, from, 0), files: [...new Set(files)] };
}
