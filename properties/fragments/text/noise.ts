/** Strips what came along with the code from a terminal, an editor or a web page. */
import { COMMENT_OR_LITERAL } from "../../../semantics/paste.ts";
import { type Edit, insertion, patch, type Patched } from "./patched.ts";

interface Row {
  readonly lo: number;
  readonly text: string;
}

function rowsOf(text: string): Row[] {
  return Array.from(text.matchAll(/[^\n]+/g), (match) => ({
    lo: match.index,
    text: match[0],
  })).filter((row) => row.text.trim() !== "");
}

const cut = ({ lo, text }: Row, length = text.length): Edit => ({ lo, hi: lo + length, text: "" });

const cutPrefix = (row: Row, prefix: RegExp): Edit =>
  cut(row, prefix.exec(row.text)?.[0].length ?? 0);

/** The matches of `pattern` that stand outside comments and literals. */
function inCode(text: string, pattern: string): RegExpExecArray[] {
  const matches = text.matchAll(new RegExp(`${COMMENT_OR_LITERAL}|(?<code>${pattern})`, "g"));
  return Array.from(matches).filter(({ groups }) => groups?.code !== undefined);
}

const replacing = ({ index, 0: found }: RegExpExecArray, text: string): Edit => ({
  lo: index,
  hi: index + found.length,
  text,
});

const ENTITY = "&(?:amp|lt|gt|quot|apos|nbsp|#\\d{2,5}|#x[\\da-fA-F]{2,4});";
const NAMED: Record<string, string> = {
  amp: "&",
  lt: "<",
  gt: ">",
  quot: '"',
  apos: "'",
  nbsp: " ",
};

function entities(text: string): Edit[] {
  if (inCode(text, ENTITY).length === 0) return [];
  return Array.from(text.matchAll(new RegExp(ENTITY, "g")), (match) => {
    const name = match[0].slice(1, -1);
    const character = NAMED[name] ?? String.fromCharCode(Number(`0${name.slice(1)}`));
    return replacing(match, character.replace(/\s/, " "));
  });
}

function typography(text: string): Edit[] {
  return inCode(text, "[“„][^“”\\n]*[”“]|[‘’…–−]").flatMap((match) => {
    const [found] = match;
    if (found.length > 1) {
      const ends = [match.index, match.index + found.length - 1];
      return ends.map((lo) => ({ lo, hi: lo + 1, text: '"' }));
    }
    return found === "…" ? [] : replacing(match, "‘’".includes(found) ? "'" : "-");
  });
}

/** What stands outside the fences is prose, and a fence of another language holds no Rust. */
function fences(text: string): Edit[] {
  const rows = rowsOf(text);
  const isFence = (row: Row): boolean => /^\s*(```|~~~)/.test(row.text);
  const marks = rows.filter(isFence);
  if (marks.length % 2 === 1) return marks.map((row) => cut(row));
  let inside: "rust" | "other" | undefined;
  return (marks.length > 0 ? rows : []).flatMap((row) => {
    if (!isFence(row)) return inside === "rust" ? [] : cut(row);
    if (inside) inside = undefined;
    else inside = /^\s*[`~]+\s*($|rust|rs\b)/i.test(row.text) ? "rust" : "other";
    return cut(row);
  });
}

const SHELL_PROMPT = /^(?:[\w@~/.:[\]() -]*[$%❯➜]|\S+@\S+#|(?:PS )?[A-Z]:\\[^>]*>) ?(?=[a-z.]|$)/;
const COMMAND = /^(?:(cat|bat|type|less|more|head)|cargo|rustc|rustup|cd|ls|\.[/\\]\S+)(?:\s|$)/;

/** Only what `cat` and its like print is code. */
function shellSession(text: string): Edit[] {
  let isOutput = false;
  let inSession = false;
  return rowsOf(text).flatMap((row) => {
    const prompt = SHELL_PROMPT.exec(row.text)?.[0];
    const typed = row.text.slice(prompt?.length).trim();
    const command = prompt === undefined ? null : COMMAND.exec(typed);
    if (command) [inSession, isOutput] = [true, command[1] === undefined];
    else if (/^(?:pub |fn |use |struct |impl\b|let )/.test(row.text)) isOutput = false;
    return command || isOutput || (inSession && typed === "") ? cut(row) : [];
  });
}

const MESSAGE =
  /^(?:\s*error\[E\d+\]: |(?:error|warning): |\S+\.rs:\d+:\d+:|thread '.*panicked at|\s*(?:Compiling|Checking|Finished|Running) \S)/;
const MESSAGE_GOES_ON =
  /^\s*(?:-->|:::|\d*\s*\||\d+ +[-+~] |= |\.\.\.|\^|(?:note|help|error|warning)\b|For more information|Some errors|To learn more|\S+\.rs:\d+)/;

function compilerOutput(text: string): Edit[] {
  let inMessage = false;
  let hasRun = false;
  return rowsOf(text).flatMap((row) => {
    hasRun ||= /^(?:thread '.*panicked at|\s*Running `)/.test(row.text);
    inMessage = MESSAGE.test(row.text) || (inMessage && MESSAGE_GOES_ON.test(row.text));
    return inMessage || hasRun ? cut(row) : [];
  });
}

const NUMBER = /^\s*\d+(?:\s*[|│:.](?: |$)|\s*[|│]|\s|$)/;

function lineNumbers(text: string): Edit[] {
  const rows = rowsOf(text);
  const numbered = rows.filter((row) => NUMBER.test(row.text));
  const others = rows.filter((row) => !NUMBER.test(row.text));
  const numbers = numbered.map((row) => parseInt(row.text));
  const rises = numbers.every((number, index) => index === 0 || number > numbers[index - 1]!);
  const isMargin = (row: Row): boolean => /^\s*(?:[|│]|\.\.\.\s*$|-->)/.test(row.text);
  if (numbered.length === 0 || !rises || !others.every(isMargin)) return [];
  return [
    ...numbered.map((row) => cutPrefix(row, NUMBER)),
    ...others.filter((row) => row.text.trim() !== "...").map((row) => cut(row)),
  ];
}

function prompts(text: string): Edit[] {
  const rows = rowsOf(text);
  const quote = /^\s*> ?/;
  const repl = /^(?:>>>?|In \[\d+\]:) /;
  if (rows.some((row) => repl.test(row.text))) {
    // What the session printed is neither indented nor the end of a block.
    const isAnswer = (row: Row): boolean => !repl.test(row.text) && /^[^\s})\]]/.test(row.text);
    return rows.map((row) => (isAnswer(row) ? cut(row) : cutPrefix(row, repl)));
  }
  return rows.every((row) => quote.test(row.text)) ? rows.map((row) => cutPrefix(row, quote)) : [];
}

function diffMarks(text: string): Edit[] {
  const rows = rowsOf(text);
  if (!rows.some((row) => /^[-+](?:\s|$|let |fn |use |pub |[#}])/.test(row.text))) return [];
  return rows.flatMap((row) => {
    if (/^(?:-|\+\+\+ |@@ |diff --|index \w+\.\.)/.test(row.text)) return cut(row);
    return row.text.startsWith("+") ? cut(row, 1) : [];
  });
}

function hiddenLineMarks(text: string): Edit[] {
  const mark = /^\s*#(?: |$)/;
  return rowsOf(text).flatMap((row) => (mark.test(row.text) ? cutPrefix(row, mark) : []));
}

const SENTENCE =
  /^(?:[\p{L}\d'’`_]+[,.]? ){2,}[\p{L}\d'’`_]+[.:?!]?\s*$|^[A-Z][a-z]+(?: \w+)?:\s*$/u;

function prose(text: string): Edit[] {
  const starts = new Set(inCode(text, '(?<![^\\n])[^\\s"/]').map(({ index }) => index));
  const isCode =
    /^(?:pub|impl|unsafe|let|if|for|while|match|return|where|struct|enum|trait)\b|\bas\b \w+$/;
  return rowsOf(text)
    .filter((row) => starts.has(row.lo) && SENTENCE.test(row.text) && !isCode.test(row.text))
    .map((row) => cut(row));
}

/** An excerpt may stop before its blocks end, or take a brace of the block around it along. */
function braces(text: string): Edit[] {
  const edits: Edit[] = [];
  let depth = 0;
  for (const match of inCode(text, "[{}]")) {
    if (match[0] === "{") depth++;
    else if (depth > 0) depth--;
    else if (/^[\s}]*$/.test(text.slice(match.index))) edits.push(replacing(match, ""));
  }
  return depth > 0 ? [insertion(text.length, `\n${"}".repeat(depth)}`)] : edits;
}

/** In the order in which they come off. */
const LAYERS: readonly [(text: string) => Edit[], string][] = [
  [entities, "HTML entities are read as the characters they stand for."],
  [prompts, "Prompts and quotation marks at the start of a line are left out."],
  [fences, "Only the code between the Markdown fences is read."],
  [shellSession, "The shell's prompts, commands and their output are left out."],
  [compilerOutput, "The compiler's output is left out."],
  [lineNumbers, "The line numbers are left out."],
  [diffMarks, "The text is a diff, and is read as it is after the change."],
  [hiddenLineMarks, "Lines that rustdoc would hide are read as code."],
  [prose, "Lines of prose are left out."],
  [typography, "Curly quotes and dashes are read as plain ones."],
  [braces, "The braces are balanced at the end."],
];

/** Every line stays where it was. */
export function withoutNoise(pasted: Patched): { code: Patched; assumptions: string[] } {
  let code = pasted;
  const assumptions: string[] = [];
  for (const [find, assumption] of LAYERS) {
    const edits = find(code.text);
    if (edits.length === 0) continue;
    code = patch(code, edits);
    assumptions.push(assumption);
  }
  return { code, assumptions };
}
