/** Reads a page that was saved as plain text, where nothing marks the code. */
import type { ListItem, Paragraph, RootContent } from "mdast";
import { evidentLanguage, RUST, skeletonOf, TRANSCRIPT_START } from "./languages.ts";
import { announcesOutput } from "./quotes.ts";
import type { Post, Thread } from "./thread.ts";

const KEYWORD =
  /^(as|async|auto|await|break|char|class|const|continue|crate|def|double|dyn|else|enum|extern|final|float|fn|for|from|func|function|if|impl|import|in|int|let|long|loop|match|mod|move|mut|namespace|new|private|ptr|pub|public|raw|ref|return|self|static|struct|trait|type|union|unsafe|unsigned|use|using|var|void|where|while)$/;
const DECLARATION =
  /^(?:pub\b|(?:async |unsafe |const )*fn \w|impl[ <]|let \w.*=|(?:struct|enum|trait|def|class|func) \w+ ?[<({:]|(?:if|for|while|with) .*[\])\w]:$|import [\w.]+$|from \S+ import )/;
const CALL_OR_ASSIGNMENT = /^[*&(]*[\w.:[\]]+(?: ?[-+*/:]?= \S|!?\(.*\)$)/;
const COMMENT_OR_DIRECTIVE = /^(?:\/\/|\/\*|#\s*(?:include|define)\b|>>> )/;
const ASSEMBLY_LABEL = /^(?:\.\w+|\w+(?:::\w+)+|_\w+):$/;
const HIDDEN = /^#(?![![]|include|define) ?/;
/** What goes on a message of rustc's after a blank line. */
const MESSAGE_LINE =
  /^\s*(?:(?:error|warning|note|help)(?:\[\w+\])?: |--> |\d* *\|(?: |$)|\d+ +[~+-] |= (?:note|help)|For more information about|Some errors have|To learn more, run|test result:)/;
const STARTS_PROGRAM = /^\s*(?:[$❯%] |Running|running|thread |(?:-+ )?Standard)/;
const LONGEST_CODE_LINE = 400;
/** In lines. */
const LONGEST_LITERAL = 60;

const MONTH = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]*";
const DATE = `(?:${MONTH} (?:\\d\\d?(?:, (?:\\d{4}|'\\d\\d))?|\\d{4}|'\\d\\d)(?:,? \\d\\d?:\\d\\d ?[ap]m)?|\\d{4}-\\d\\d-\\d\\d|(?:\\d+|an?) \\w+ ago)`;
const NAME = "@?([\\w.-]{2,40})";
/** Who wrote the post that follows, and when, on one line or two. */
const BYLINE = new RegExp(
  `^${NAME}(?: (?:commented|opened|wrote|replied)(?: this issue)?(?: on)? |\\n| [·•] | (?=.*:\\d\\d))(${DATE})(?: +#?\\d+| • edited.*|:)?$`,
);
const BULLET = /^[•◦▪] /;
const END_OF_POST = /^\d+ Likes?$/;

const isBlank = (line: string | undefined): boolean => (line ?? "").trim() === "";

function isOfMessage(line: string): boolean {
  return (
    /^(?:\s|\.\.\.|LL |\S+\.rs:\d)/.test(line) ||
    MESSAGE_LINE.test(line) ||
    TRANSCRIPT_START.test(line)
  );
}

function bare(line: string): string {
  return skeletonOf(line.trim().replace(HIDDEN, ""))
    .replace(/\s# .*/, "")
    .trim();
}

/** In code, two names seldom follow each other with only a space between. */
function wordPairs(text: string): number {
  const words = text.split(" ");
  const isWord = (word = ""): boolean => /^[\p{L}’']+[,.:?!]?$/u.test(word) && !KEYWORD.test(word);
  return words.filter((word, at) => isWord(word) && /\p{L}$/u.test(word) && isWord(words[at + 1]))
    .length;
}

function isProse(line: string): boolean {
  if (line.length > LONGEST_CODE_LINE) return true;
  const text = bare(line);
  const pairs = wordPairs(text);
  const opensSentence = /^\p{Lu}[\p{Ll}’']*,? \p{Ll}+ [^=]/u.test(text);
  return pairs >= 3 || opensSentence || (pairs > 0 && /\p{L}[.?!:]$/u.test(text));
}

function isCode(line: string): boolean {
  if (line.length > LONGEST_CODE_LINE) return false;
  if (COMMENT_OR_DIRECTIVE.test(line.trim().replace(HIDDEN, ""))) return true;
  if (isProse(line)) return false;
  const text = bare(line);
  if (/^#!?\[.*\]$/.test(text)) return true;
  if (/[;{}([]$/.test(text) || ASSEMBLY_LABEL.test(text)) return true;
  if (/^(?:asm|llvm|toml)$/.test(evidentLanguage(text) ?? "")) return true;
  return wordPairs(text) === 0 && (DECLARATION.test(text) || CALL_OR_ASSIGNMENT.test(text));
}

function depthChange(line: string): number {
  const text = bare(line);
  return (text.match(/[{([]/g)?.length ?? 0) - (text.match(/[})\]]/g)?.length ?? 0);
}

const joined = (lines: readonly string[]): string => lines.join("\n").trimEnd();

/** Two blocks that follow each other on a page lose the gap between them when it is saved. */
function splitLanguages(lines: readonly string[]): string[] {
  const isStatement = (line: string): boolean => /[;{}]$/.test(bare(line));
  const first = lines.findIndex((line) => isStatement(line) || evidentLanguage(line) === RUST);
  const last = lines.findLastIndex(isStatement);
  for (const cut of [last + 1, first]) {
    if (cut <= 0 || cut >= lines.length) continue;
    const halves = [joined(lines.slice(0, cut)), joined(lines.slice(cut))];
    const [before, after] = halves.map(evidentLanguage);
    if (before !== after && ![before, after].includes(undefined)) return halves;
  }
  return [joined(lines)];
}

function belongTogether(before: string, after: string): boolean {
  const [first, second] = [before, after].map(evidentLanguage);
  if (first && second && first !== second) return false;
  if ((first ?? second) === RUST && ![before, after].every((code) => /[;{}\]]|\/\//.test(code)))
    return false;
  if (after.includes("#[cfg")) return true;
  const defined = (code: string): string[] => code.match(/^(?:fn|struct|enum|trait) \w+/gm) ?? [];
  return !defined(after).some((item) => defined(before).includes(item));
}

function paragraph(value: string): Paragraph {
  return { type: "paragraph", children: [{ type: "text", value }] };
}

class TextReader {
  private readonly posts: Post[] = [{ content: [] }];
  private at = 0;

  constructor(private readonly lines: readonly string[]) {}

  private get content(): RootContent[] {
    return this.posts.at(-1)!.content;
  }

  read(): Post[] {
    while (this.at < this.lines.length) {
      const line = this.lines[this.at]!;
      if (isBlank(line)) this.at++;
      else if (TRANSCRIPT_START.test(line)) this.transcript();
      else if (this.byline()) continue;
      else if (isCode(line)) this.code();
      else this.prose(line.trim());
    }
    return this.posts.filter(({ content }) => content.length > 0);
  }

  private nextFilled(from: number): number {
    let at = from;
    while (at < this.lines.length && isBlank(this.lines[at])) at++;
    return at;
  }

  private take(end: number): string[] {
    const taken = this.lines.slice(this.at, end);
    this.at = end;
    return taken;
  }

  private byline(): boolean {
    for (const last of [this.at, this.nextFilled(this.at + 1)]) {
      const lines = this.lines.slice(this.at, last + 1).filter((line) => !isBlank(line));
      const [, author, date] = BYLINE.exec(lines.map((line) => line.trim()).join("\n")) ?? [];
      if (author === undefined) continue;
      this.posts.push({ author, date, content: [] });
      this.at = last + 1;
      return true;
    }
    return false;
  }

  private prose(line: string): void {
    this.at++;
    if (END_OF_POST.test(line)) return void this.posts.push({ content: [] });
    if (BULLET.test(line)) return this.listItem(line.replace(BULLET, ""));
    const followsCode = this.content.at(-1)?.type === "code";
    const last = this.content.at(-1);
    const [text] =
      last?.type === "paragraph" && !isBlank(this.lines[this.at - 2]) ? last.children : [];
    if (text?.type === "text") text.value += `\n${line}`;
    else this.content.push(paragraph(line));
    if (followsCode && announcesOutput(line)) this.output();
  }

  private listItem(text: string): void {
    const item: ListItem = { type: "listItem", spread: false, children: [paragraph(text)] };
    const last = this.content.at(-1);
    if (last?.type === "list") last.children.push(item);
    else this.content.push({ type: "list", spread: false, children: [item] });
  }

  /** What a program printed has no signs of its own, so anything but a sentence or code will do. */
  private output(): void {
    const start = this.nextFilled(this.at);
    let end = start;
    while (!isBlank(this.lines[end]) && !END_OF_POST.test(this.lines[end]!)) end++;
    const lines = this.lines.slice(start, end);
    const isOther = (line: string): boolean =>
      TRANSCRIPT_START.test(line) || /;$/.test(line) || (isProse(line) && /[.?:]$/.test(line));
    if (lines.length === 0 || lines.some(isOther)) return;
    this.content.push({ type: "code", lang: "text", value: joined(lines) });
    this.at = end;
  }

  private transcript(): void {
    let end = this.at;
    // From there on, any line may be the program's.
    let isRunning = false;
    for (;;) {
      for (; !isBlank(this.lines[end]) && !END_OF_POST.test(this.lines[end]!); end++) {
        const line = this.lines[end]!;
        isRunning ||= STARTS_PROGRAM.test(line);
        if (!isRunning && !isOfMessage(line)) break;
      }
      const next = this.nextFilled(end);
      const line = this.lines[next] ?? "";
      const hasHeading = /Standard \w+[ -]*$/.test(this.lines[end - 1]!) && !END_OF_POST.test(line);
      if (line === "" || !(MESSAGE_LINE.test(line) || TRANSCRIPT_START.test(line) || hasHeading))
        break;
      end = next;
    }
    this.content.push({ type: "code", value: joined(this.take(end)) });
  }

  /** Up to a blank line outside all brackets, or to where prose starts. */
  private endOfCode(): number {
    let depth = 0;
    let closer: RegExp | undefined;
    for (let at = this.at; at < this.lines.length; at++) {
      const line = this.lines[at]!;
      if (at > this.at && !closer) {
        const isFlush = /^\S/.test(line);
        if (END_OF_POST.test(line) || (isFlush && TRANSCRIPT_START.test(line))) return at;
        if (depth > 0 ? isFlush && isProse(line) : isBlank(line) || !this.goesOn(at)) return at;
      }
      const rest = closer ? line.split(closer).slice(1).join('"') : line;
      if (closer && !closer.test(line)) continue;
      depth += depthChange(rest);
      closer = this.closerOf(bare(rest), at);
    }
    return this.lines.length;
  }

  /** What ends the comment or the string that this line leaves open, if a line nearby does. */
  private closerOf(code: string, at: number): RegExp | undefined {
    const hasOpenString = code.replaceAll('""', "").includes('"');
    const closer = code.includes("/*") ? /\*\// : hasOpenString ? /(?<!\\)"/ : undefined;
    const nearby = closer && this.lines.slice(at + 1, at + LONGEST_LITERAL);
    return nearby?.some((line) => closer?.test(line)) ? closer : undefined;
  }

  private goesOn(at: number): boolean {
    const line = this.lines[at]!;
    if (isCode(line)) return true;
    const isUnfinished = /[,=+|&]$/.test(bare(this.lines[at - 1]!));
    return !isProse(line) && (isUnfinished || /^(?:\s|"|where\b|\.|…|#|else\b|\w+ = )/.test(line));
  }

  private code(): void {
    splitLanguages(this.take(this.endOfCode())).forEach((value, index) => {
      const last = this.content.at(-1);
      if (index === 0 && last?.type === "code" && !last.lang && belongTogether(last.value, value)) {
        last.value += `\n\n${value}`;
      } else {
        this.content.push({ type: "code", value });
      }
    });
  }
}

const LONGEST_TITLE = 150;

export function postsInText(text: string): Post[] {
  return new TextReader(text.replaceAll("\u00a0", " ").split("\n")).read();
}

export function readText(text: string): Thread {
  const lines = text.replace(/^\s*\n/, "").split("\n");
  const [first = "", second] = lines;
  const isOther = isCode(first) || TRANSCRIPT_START.test(first) || BYLINE.test(first);
  const hasTitle =
    isBlank(second) && first.length <= LONGEST_TITLE && !isOther && !/[:.]$/.test(first);
  return {
    title: hasTitle ? first.trim() : undefined,
    posts: postsInText(lines.slice(hasTitle ? 1 : 0).join("\n")),
  };
}
