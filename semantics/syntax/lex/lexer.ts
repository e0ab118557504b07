/** Cuts source text into token trees, the input of both the grammar and `macro_rules!`. */
import { LimitExceeded } from "../../diagnostics.ts";
import { LIMITS } from "../../limits.ts";
import { type Span, USER_FILE } from "../../span.ts";
import type { Delimiter, Edition, TokenTree } from "../ast.ts";
import { syntaxError } from "../error.ts";
import { PATH_KEYWORDS, isKeyword } from "./keywords.ts";
import { checkEscapes } from "./literal.ts";

export const CLOSERS: Record<Delimiter, string> = { "(": ")", "[": "]", "{": "}" };

const PUNCTUATION = /<<=|>>=|\.\.[.=]?|::|->|<-|=>|&&|\|\||<<|>>|[-+*/%^&|<>=!]=?|[@.,;:#$?~]/y;
const SPACE = /[ \t-\r\u0085\u200e\u200f\u2028\u2029]+/y;
const ASCII_WORD = /[A-Za-z_]\w*/y;
const NUMBER =
  /0x[\da-fA-F_]*\w*|0[bo]\w*|\d[\d_]*(?:\.\d[\d_]*|\.(?![.A-Za-z_\u00aa-\u1fff\u3040-\ud7ff]))?(?:(?<!\.)(?:[eE][-+]?[\d_]*)?\w*)?/y;
const STRING_STOP = /["\\]/g;
const COMMENT_STOP = /\/\*|\*\//g;
const RAW_STRING_START = /#*"/y;
const CHARACTER = /'(?:\\.[^'\n]*|[^\\][\udc00-\udfff]?)'/y;
const SHEBANG = /#!(?!\s*(?:\[|\/[/*]))[^\n]*/y;

// Compiling Unicode's classes takes a while, and few programs need them.
let unicodeWord: RegExp | undefined;

export interface LexOptions {
  readonly edition: Edition;
  readonly file?: number;
  /** Whether a character that Rust has no use for is a token of a language variant. */
  readonly isExtraToken?: (character: string) => boolean;
}

interface OpenGroup {
  readonly delimiter: Delimiter;
  readonly lo: number;
  readonly outer: TokenTree[];
}

export function lex(text: string, options: LexOptions): TokenTree[] {
  return new Lexer(text, options).run();
}

class Lexer {
  private at = 0;
  private tokens: TokenTree[] = [];
  private readonly open: OpenGroup[] = [];
  private readonly file: number;

  constructor(
    private readonly text: string,
    private readonly options: LexOptions,
  ) {
    this.file = options.file ?? USER_FILE;
  }

  run(): TokenTree[] {
    if (this.text.length > LIMITS.sourceBytes) {
      throw new LimitExceeded("the size of the source", LIMITS.sourceBytes);
    }
    if (this.text.startsWith("\ufeff")) this.at = 1;
    this.eat(SHEBANG);
    for (this.eat(SPACE); this.at < this.text.length; this.eat(SPACE)) this.token();
    if (this.open.length > 0) {
      this.at = this.text.endsWith("\n") ? this.text.length - 1 : this.text.length;
      const { delimiter } = this.open.at(-1)!;
      this.fail(this.at, `this file contains an unclosed delimiter: \`${delimiter}\``);
    }
    return this.tokens;
  }

  private token(): void {
    const lo = this.at;
    const first = this.text[lo]!;
    const second = this.text[lo + 1];
    if (this.eatWord()) this.word(lo);
    else if (first === "(" || first === "[" || first === "{") this.openGroup(first);
    else if (first === ")" || first === "]" || first === "}") this.closeGroup(first);
    else if (first === "/" && second === "/") this.lineComment();
    else if (first === "/" && second === "*") this.blockComment();
    else if (first === '"') this.string(lo);
    else if (first === "'") this.characterOrLifetime(lo);
    else if (this.eat(PUNCTUATION)) this.push("punct", lo);
    else if (this.eat(NUMBER)) this.push("literal", lo);
    else this.strayCharacter(lo);
  }

  private eat(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.text)) return false;
    this.at = pattern.lastIndex;
    return true;
  }

  private eatWord(): boolean {
    const lo = this.at;
    const found = this.eat(ASCII_WORD);
    if (!(this.text.charCodeAt(this.at) > 0x7f)) return found;
    this.at = lo;
    unicodeWord ??= new RegExp("[\\p{XID_Start}_]\\p{XID_Continue}*", "uy");
    return this.eat(unicodeWord);
  }

  private span(lo: number): Span {
    return { lo, hi: this.at, file: this.file };
  }

  private fail(lo: number, message: string, code?: string): never {
    return syntaxError(this.span(lo), message, code);
  }

  private push(kind: "ident" | "lifetime" | "literal" | "punct", lo: number): void {
    this.tokens.push({ kind, text: this.text.slice(lo, this.at), span: this.span(lo) });
  }

  /** An identifier, or the prefix of a literal. */
  private word(lo: number): void {
    const next = this.text[this.at];
    if (next !== '"' && next !== "'" && next !== "#") return this.push("ident", lo);
    const word = this.text.slice(lo, this.at);
    const hasPrefixes = this.options.edition >= 2021;
    const isRaw = word === "r" || word === "br" || (word === "cr" && hasPrefixes);
    if (isRaw && this.eat(RAW_STRING_START)) return this.rawString(lo, word);
    if (next === '"' && (word === "b" || (word === "c" && hasPrefixes))) return this.string(lo);
    if (next === "'" && word === "b") return this.character(lo);
    if (next === "#" && word === "r") return this.rawIdent(lo);
    if (hasPrefixes) this.fail(lo, `prefix \`${word}\` is unknown`);
    this.push("ident", lo);
  }

  private rawIdent(lo: number): void {
    this.at++;
    if (!this.eatWord()) this.fail(lo, "found invalid character; only `#` is allowed here");
    const name = this.text.slice(lo + 2, this.at);
    if (PATH_KEYWORDS.has(name)) this.fail(lo, `\`${name}\` cannot be a raw identifier`);
    this.push("ident", lo);
  }

  private string(lo: number): void {
    STRING_STOP.lastIndex = this.at + 1;
    for (let stop; (stop = STRING_STOP.exec(this.text)); STRING_STOP.lastIndex++) {
      if (stop[0] === '"') {
        this.at = STRING_STOP.lastIndex;
        return this.quoted(lo);
      }
    }
    if (this.text[lo] === "b") this.fail(lo, "unterminated double quote byte string", "E0766");
    this.fail(lo, "unterminated double quote string", "E0765");
  }

  private rawString(lo: number, prefix: string): void {
    const closer = '"' + this.text.slice(lo + prefix.length, this.at - 1);
    const end = this.text.indexOf(closer, this.at);
    if (end < 0) this.fail(lo, "unterminated raw string", "E0748");
    this.at = end + closer.length;
    this.quoted(lo);
  }

  private quoted(lo: number): void {
    checkEscapes(this.text.slice(lo, this.at), this.span(lo));
    this.eatWord();
    this.push("literal", lo);
  }

  private characterOrLifetime(lo: number): void {
    if (this.eat(CHARACTER)) return this.quoted(lo);
    this.at++;
    const isRaw = this.options.edition >= 2021 && this.text.startsWith("r#", this.at);
    if (isRaw) this.at += 2;
    if (!this.eatWord() || this.text[this.at] === "'") {
      this.at = lo;
      return this.character(lo);
    }
    const name = this.text.slice(lo + 1, this.at);
    if (name !== "static" && name !== "_" && isKeyword(name, this.options.edition)) {
      this.fail(lo, "lifetimes and labels cannot use keyword names");
    }
    this.push("lifetime", lo);
  }

  private character(lo: number): void {
    if (this.eat(CHARACTER)) return this.quoted(lo);
    if (this.eat(/''/y)) this.fail(lo, "empty character literal");
    if (this.eat(/'[^'\n/]*'/y)) this.fail(lo, "character literal may only contain one codepoint");
    if (this.eat(/'\d\w*/y)) this.fail(lo, "lifetimes cannot start with a number");
    if (this.text[lo] === "b") this.fail(lo, "unterminated byte constant", "E0763");
    this.fail(lo, "unterminated character literal", "E0762");
  }

  private lineComment(): void {
    const lo = this.at;
    const end = this.text.indexOf("\n", lo);
    this.at = end < 0 ? this.text.length : end;
    const marker = this.text[lo + 2];
    if (marker === "!" || (marker === "/" && this.text[lo + 3] !== "/")) {
      this.docComment(lo, this.at);
    }
  }

  private blockComment(): void {
    const lo = this.at;
    const isDoc = /^\/\*(?:!|\*[^*/])/.test(this.text.slice(lo, lo + 4));
    COMMENT_STOP.lastIndex = lo + 2;
    for (let depth = 1; depth > 0;) {
      const stop = COMMENT_STOP.exec(this.text);
      if (!stop) this.fail(lo, "unterminated block comment", "E0758");
      depth += stop[0] === "/*" ? 1 : -1;
    }
    this.at = COMMENT_STOP.lastIndex;
    if (isDoc) this.docComment(lo, this.at - 2);
  }

  /** A doc comment is the attribute `#[doc = r"…"]`, with the comment's span on each token. */
  private docComment(lo: number, textEnd: number): void {
    if (this.file !== USER_FILE) return;
    const span = this.span(lo);
    const text = this.text.slice(lo + 3, textEnd);
    let hashes = "";
    while (text.includes('"' + hashes)) hashes += "#";
    const tokens: TokenTree[] = [
      { kind: "ident", text: "doc", span },
      { kind: "punct", text: "=", span },
      { kind: "literal", text: `r${hashes}"${text}"${hashes}`, span },
    ];
    this.tokens.push({ kind: "punct", text: "#", span });
    if (this.text[lo + 2] === "!") this.tokens.push({ kind: "punct", text: "!", span });
    this.tokens.push({ kind: "group", delimiter: "[", tokens, span });
  }

  private openGroup(delimiter: Delimiter): void {
    const lo = this.at++;
    if (this.open.length >= LIMITS.nesting) {
      throw new LimitExceeded("the nesting of brackets", LIMITS.nesting, this.span(lo));
    }
    this.open.push({ delimiter, lo, outer: this.tokens });
    this.tokens = [];
  }

  private closeGroup(closer: string): void {
    const lo = this.at++;
    const group = this.open.pop();
    if (!group) this.fail(lo, `unexpected closing delimiter: \`${closer}\``);
    const { delimiter, outer } = group;
    if (CLOSERS[delimiter] !== closer) {
      this.fail(group.lo, `mismatched closing delimiter: \`${closer}\` closes \`${delimiter}\``);
    }
    outer.push({ kind: "group", delimiter, tokens: this.tokens, span: this.span(group.lo) });
    this.tokens = outer;
  }

  private strayCharacter(lo: number): void {
    const point = this.text.codePointAt(lo)!;
    const character = String.fromCodePoint(point);
    this.at += character.length;
    if (this.options.isExtraToken?.(character)) return this.push("punct", lo);
    const name = `U+${point.toString(16).toUpperCase().padStart(4, "0")}`;
    if ("“”„‘’".includes(character)) {
      const straight = "‘’".includes(character) ? "'" : '"';
      this.fail(lo, `${character} (${name}) is a curly quote; Rust needs the straight ${straight}`);
    }
    const isVisible = /[\p{L}\p{N}\p{P}\p{S}]/u.test(character);
    this.fail(lo, `unknown start of token: ${isVisible ? `${character} (${name})` : name}`);
  }
}

/** Whether this is the `#` that stands for a doc comment. */
export function isDocComment(token: TokenTree | undefined): boolean {
  return token?.kind === "punct" && token.text === "#" && token.span.hi - token.span.lo > 1;
}
